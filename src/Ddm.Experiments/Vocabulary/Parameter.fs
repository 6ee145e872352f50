namespace Ddm

open System

type internal Naming =
    {
        /// The word of the language, and a flag.
        Word: string
        /// The column in tables, and a flag.
        Column: string
        /// The paper's symbol, or else the word.
        Symbol: string
        Help: string
    }

    /// For an axis: "commitment τ".
    member this.Label: string =
        if this.Symbol = this.Word then
            this.Word
        else
            this.Word + " " + this.Symbol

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
            | other -> other, nan

        { Naming = naming
          Value = value
          Text =
            if Double.IsFinite number then
                Numbers.exact number
            else
                Convert.ToString(value, Globalization.CultureInfo.InvariantCulture)
          Number = number
          Apply = set (unbox value) }

module internal Setting =
    /// For methods and flags, which make numbers: None unless the parameter takes numbers. Whole ones are rounded.
    let ofNumber (parameter: Parameter) : (float -> Setting) option =
        match parameter with
        | :? Parameter<float> as real -> Some real.Setting
        | :? Parameter<int> as whole -> Some(round >> int >> whole.Setting)
        | _ -> None

    /// In the order given, but the network first: its size and degree apply to it.
    let applyAll (settings: Setting list) (scenario: Scenario) : Scenario =
        let networks, others =
            settings |> List.partition (fun setting -> setting.Value :? Network)

        List.fold (fun current setting -> setting.Apply current) scenario (networks @ others)

    /// "τ = 8, ζ± = 0.3"
    let describe (settings: Setting list) : string =
        settings
        |> List.map (fun setting -> setting.Naming.Symbol + " = " + setting.Text)
        |> String.concat ", "
