namespace Ddm

open System
open System.Runtime.CompilerServices

[<ReferenceEquality>]
type internal Naming =
    {
        /// The word of the language, and a flag.
        Word: string
        /// The column in tables, and a flag.
        Column: string
        /// The paper's symbol, or else the word.
        Symbol: string
        Help: string
        /// The setting of the agents that it stands for, if it is one.
        AgentSetting: Core.AgentSetting option
        /// Whether other parameters change what it sets, and so must follow it.
        GoesFirst: bool
    }

    /// For an axis: "commitment τ".
    member this.Label: string =
        if this.Symbol = this.Word then
            this.Word
        else
            this.Word + " " + this.Symbol

/// How tables show a value that is no number.
module internal Values =
    let private ofCampaign (campaign: Campaign) : string =
        if campaign.IsCounted then
            $"{campaign.Word} at {campaign.Placement}"
        else
            $"{campaign.Word} {Numbers.exact campaign.Share} at {campaign.Placement}"

    let private listed (texts: string list) : string =
        if texts.IsEmpty then "none" else String.concat ", " texts

    let text (value: obj) : string =
        match value with
        | :? float as number -> Numbers.exact (Numbers.tidy number)
        | :? Trait as agents -> agents.InWords
        | :? Campaign as campaign -> ofCampaign campaign
        | :? (Campaign list) as all -> listed (List.map ofCampaign all)
        | :? (Intervention list) as all -> listed (List.map string all)
        | :? (string * Intervention list) as arm -> fst arm
        | other -> Convert.ToString(other, Globalization.CultureInfo.InvariantCulture)

    /// Tells apart two values of one name, such as `sir` with different settings.
    let detail (value: obj) : string =
        match value with
        | :? Dynamics as rule -> rule.Description
        | other -> text other

    /// Whether a script means this swept value, although the sweep shows it under a longer name.
    let areSame (swept: obj) (named: obj) : bool =
        obj.ReferenceEquals(swept, named)
        || (swept :? Dynamics && detail swept = detail named)

/// A parameter with one of its values: `Commitment => 8`.
[<NoEquality; NoComparison>]
type Setting =
    internal
        {
            Naming: Naming
            Value: obj
            Text: string
            /// NaN for a value that is no number.
            Number: float
            Apply: Scenario -> Scenario
        }

/// Something that can be set or swept.
[<AbstractClass>]
type Parameter internal (naming: Naming) =
    member internal _.Naming: Naming = naming

    member internal _.AgentSetting: Core.AgentSetting option = naming.AgentSetting

    /// Its column in tables.
    override _.ToString() : string = naming.Column

/// Something that can be set or swept, with values of one type.
[<Sealed>]
type Parameter<'T> internal (naming: Naming, get: Scenario -> 'T, set: 'T -> Scenario -> Scenario) =
    inherit Parameter(naming)

    member internal _.Get(scenario: Scenario) : 'T = get scenario

    member internal _.Setting(given: 'T) : Setting =
        let value, number =
            match box given with
            | :? float as number -> box (Numbers.tidy number), Numbers.tidy number
            | :? int as number -> box number, float number
            | :? Trait as agents -> box agents, agents.Shared
            | other -> other, nan

        { Naming = naming
          Value = value
          Text =
            if Double.IsFinite number then
                Numbers.exact number
            else
                Values.text value
          Number = number
          Apply = set (unbox value) }

module internal Parameter =
    let naming (word: string, column: string, symbol: string, help: string) : Naming =
        { Word = word
          Column = column
          Symbol = symbol
          Help = help
          AgentSetting = None
          GoesFirst = false }

    let private known = ConditionalWeakTable<Core.AgentSetting, Parameter<float>>()

    let private declare (setting: Core.AgentSetting) : Parameter<float> =
        let get (scenario: Scenario) =
            match scenario.ValueOf setting with
            | null -> setting.DerivedFrom scenario.Network.MeanHearing
            | value -> value.Shared

        Parameter<float>(
            { naming (setting.Name, setting.Column, setting.Symbol, setting.Help) with
                AgentSetting = Some setting },
            get,
            fun value scenario -> scenario.With(setting, Trait.op_Implicit value)
        )

    /// The one parameter that gives all agents the same value of a setting.
    let ofSetting (setting: Core.AgentSetting) : Parameter<float> = known.GetValue(setting, declare)

    let settingOf (parameter: Parameter) : Core.AgentSetting =
        parameter.AgentSetting
        |> Option.defaultWith (fun () ->
            refuse
                $"{parameter.Naming.Word} is not a setting of the agents; take one such as Threshold, or a `setting` of your own.")

module internal Setting =
    /// For methods and flags, which make numbers: None unless the parameter takes numbers. Whole ones are rounded.
    let ofNumber (parameter: Parameter) : (float -> Setting) option =
        match parameter with
        | :? Parameter<float> as real -> Some real.Setting
        | :? Parameter<int> as whole -> Some(round >> int >> whole.Setting)
        | _ -> None

    /// In the order given, but the network and its like first: its size and degree apply to it.
    let applyAll (settings: Setting list) (scenario: Scenario) : Scenario =
        let first, others =
            settings
            |> List.partition (fun setting -> setting.Naming.GoesFirst || setting.Value :? Network)

        List.fold (fun current setting -> setting.Apply current) scenario (first @ others)

    /// "τ = 8, ζ± = 0.3"
    let describe (settings: Setting list) : string =
        settings
        |> List.map (fun setting -> setting.Naming.Symbol + " = " + setting.Text)
        |> String.concat ", "
