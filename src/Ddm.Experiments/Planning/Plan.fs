namespace Ddm

open System
open Ddm.Core

/// One combination of the swept values.
[<Sealed>]
type Point internal (settings: Setting list, scenario: Scenario) =
    /// Its value of any parameter: `cell.Value Plus`.
    member _.Value(parameter: Parameter<'T>) : 'T =
        match
            settings
            |> List.tryFindBack (fun setting -> setting.Naming.Column = parameter.Naming.Column)
        with
        | Some { Value = :? 'T as value } -> value
        | _ -> parameter.Get scenario

    /// All its settings.
    member _.Scenario: Scenario = scenario

/// A point that has been checked.
[<NoEquality; NoComparison>]
type internal Planned =
    {
        /// Its index on each axis.
        Position: int list
        /// The swept values, axis by axis.
        Settings: Setting list
        Cell: Cell
        Runs: int
    }

    member this.Label: string = Setting.describe this.Settings

/// How a script names cells, by their first swept values: a tuple such as (8, 0.3), or one value.
[<Sealed>]
type internal CellName(given: obj) =
    let values =
        match given with
        | :? Runtime.CompilerServices.ITuple as tuple -> List.init tuple.Length (fun index -> tuple[index])
        | only -> [ only ]

    /// NaN for a value that is no number.
    let numberOf (value: obj) =
        match value with
        | :? float as number -> Numbers.tidy number
        | :? int as number -> float number
        | _ -> nan

    let wanted = [ for value in values -> value, numberOf value, Values.text value ]

    /// Networks, rules and the like have no equality, so they go by their names.
    let isMeant (setting: Setting) (value: obj, number: float, name: string) =
        if Double.IsFinite setting.Number && Double.IsFinite number then
            setting.Number = number
        else
            setting.Text = name || Values.areSame setting.Value value

    member _.Key: Choice<float, string> list =
        [ for _, number, name in wanted -> CellName.KeyOf(number, name) ]

    static member KeyOf(number: float, name: string) : Choice<float, string> =
        if Double.IsFinite number then
            Choice1Of2 number
        else
            Choice2Of2 name

    member _.Texts: string list = [ for _, _, name in wanted -> name ]

    member _.Matches(cell: Planned) : bool =
        cell.Settings.Length >= wanted.Length
        && Seq.forall2 isMeant cell.Settings wanted

    override _.ToString() : string = string given

/// Each step of an axis sets one parameter, or several that move together.
type internal Axis = Setting list list

/// What an experiment will compute.
[<NoEquality; NoComparison>]
type internal Plan =
    {
        Name: string
        Title: string
        /// The scenario that the sweeps change.
        Start: Scenario
        /// About lines of the experiment that a later one overrode.
        Overridden: string list
        Axes: Axis list
        /// The last axis varies fastest.
        Cells: Planned[]
        /// The cells that `trace` names.
        Traced: Planned list
        /// The summary's: the standard ones, then the others that are used.
        Metrics: Metric list
        /// Those that the script names, as it names them: with contrasts, and not yet split into groups.
        Requested: Metric list
        KeepsRuns: bool
        /// Whether tables and charts show theory too.
        HasTheory: bool
        Runs: int
        Seed: int64
        Engine: Engine
        Classifier: Classifier
    }

    /// The parameters that are swept, each once.
    member this.Swept: Naming list =
        this.Axes
        |> List.collect List.concat
        |> List.map _.Naming
        |> List.distinctBy _.Column

module internal Plan =
    [<Literal>]
    let MostCells = 1_000_000

    /// The columns that say what was simulated: the paper's, those of other rules and settings in play, and the swept.
    let settings (plan: Plan) : Naming list =
        let further (cell: Cell) : Parameter list =
            [ yield! LayerWeights.all cell.Network
              if not (cell.Dynamics.SharesRuleWith driftDiffusion) then
                  Parameters.Dynamics
              if cell.Narratives.AreMany then
                  Parameters.Narratives
                  Others
              if cell.TakesTurns then
                  Parameters.Schedule
              for setting in cell.SettingsInForce do
                  Parameter.ofSetting setting
              if not (isNull cell.FeedInForce) then
                  Parameters.Feed
              if cell.InitialStances.Length > 0 then
                  InitialPlus
                  InitialMinus ]

        Seq.append modelParameters (plan.Cells |> Seq.collect (_.Cell >> further))
        |> Seq.map _.Naming
        |> Seq.distinct
        |> fun inPlay -> Seq.append inPlay plan.Swept
        |> Seq.distinctBy _.Column
        |> List.ofSeq

    /// The value of a parameter as tables give it. A trait that differs between agents is given in words.
    let field (cell: Planned) (naming: Naming) : string =
        let swept =
            cell.Settings
            |> List.tryFindBack (fun setting -> setting.Naming.Column = naming.Column)

        let scenario = cell.Cell.Scenario

        let known =
            modelParameters @ furtherParameters @ LayerWeights.all scenario.Network
            |> List.tryFind (fun (parameter: Parameter) -> obj.ReferenceEquals(parameter.Naming, naming))

        match swept, known with
        | Some setting, _ -> setting.Text
        | _ when naming.AgentSetting.IsSome -> cell.Cell.TextOf naming.AgentSetting.Value
        | _, Some(:? Parameter<Network>) -> scenario.Network.Name
        | _, Some(:? Parameter<Dynamics>) -> scenario.Dynamics.Name
        | _, Some(:? Parameter<Schedule>) -> string scenario.Schedule
        | _, Some(:? Parameter<Feed>) -> string scenario.Feed
        | _, Some(:? Parameter<int> as whole) ->
            attempt (fun () -> Numbers.whole (int64 (whole.Get scenario)))
            |> Result.defaultValue ""
        | _, Some(:? Parameter<float> as real) ->
            attempt (fun () -> Numbers.exact (real.Get scenario)) |> Result.defaultValue ""
        | _ -> ""

    /// The leading columns of any table but the summary, and a cell's fields under them.
    let sweptColumns (plan: Plan) : string list = plan.Swept |> List.map _.Column

    let sweptFields (plan: Plan) (cell: Planned) : string list = plan.Swept |> List.map (field cell)

    /// The cells that outputs of single runs show: the traced ones, or else the first.
    let focus (plan: Plan) : Planned list =
        if plan.Traced.IsEmpty then
            [ plan.Cells[0] ]
        else
            plan.Traced

    let matching (cells: Planned[]) (name: CellName) : Result<Planned[], string list> =
        match Array.filter name.Matches cells with
        | [||] ->
            let order = cells[0].Settings |> List.map _.Naming.Word |> String.concat ", "

            Error
                [ $"""there is no cell ({String.concat ", " name.Texts}); give swept values, in the order ({order}).""" ]
        | found -> Ok found

    /// A checked cell near another: for claims and for methods that search.
    let varied (settings: Setting list) (cell: Planned) : Cell =
        Cell.Check(Setting.applyAll settings cell.Cell.Scenario)

    /// Every setting that plays a part in a cell, as a label and a value in plain words.
    let inWords (cell: Cell) : (string * string) list =
        let scenario, label =
            cell.Scenario, (fun (parameter: Parameter) -> parameter.Naming.Label)

        let whole (number: int) = Numbers.whole (int64 number)

        let ifAny (parameter: Parameter<float>) =
            match parameter.Get scenario with
            | value when value > 0.0 -> [ label parameter, Numbers.exact value ]
            | _ -> []

        let others = attempt (fun () -> Others.Get scenario)

        let isUsual (campaign: Campaign) =
            campaign.Placement = anywhere
            && (campaign.Start, campaign.Times, campaign.Permanent) = (0, 1, false)
            && campaign.Duration.Value = scenario.Commitment
            && (campaign.Stance <= 1 || others.IsOk)

        [ "network", cell.Network.Name
          label Agents, whole cell.Agents
          yield! ifAny Degree
          if cell.Network :? SmallWorldNetwork then
              yield! ifAny Rewiring
          if cell.Network :? BlockNetwork then
              yield! ifAny Crossing
          for weight in LayerWeights.all cell.Network do
              label weight, Numbers.exact ((weight :?> Parameter<float>).Get scenario)
          if not (cell.Dynamics.SharesRuleWith driftDiffusion) then
              "dynamics", cell.Dynamics.Name
          if cell.TakesTurns then
              "schedule", string scenario.Schedule
          if not (isNull cell.FeedInForce) then
              "feed", string scenario.Feed
          if cell.Narratives.AreMany then
              label Parameters.Narratives, whole cell.Narratives.Count
          if cell.Narratives.Names.Count > 0 then
              label NarrativeNames, string cell.Narratives
          label Commitment, whole scenario.Commitment
          label Plus, Numbers.exact (Plus.Get scenario)
          label Minus, Numbers.exact (Minus.Get scenario)
          if cell.Narratives.AreMany && others.IsOk then
              label Others, Numbers.exact (Others.Get scenario)
          if not (Array.forall isUsual cell.Campaigns) then
              "campaigns", cell.Campaigns |> Seq.map _.InWords |> String.concat "; "
          if cell.InitialStances.Length > 0 then
              "initial stances",
              cell.InitialStances
              |> Seq.map (fun held -> $"{held.Count} {held.Word} at {held.Placement}")
              |> String.concat "; "
          for struct (setting, value) in cell.Settings do
              if not (setting.IsIdleAt value) then
                  label (Parameter.ofSetting setting), (if isNull value then cell.TextOf setting else value.InWords)
          if cell.Events.Length > 0 then
              "events", cell.Events |> Seq.map string |> String.concat "; "
          label Steps, whole cell.Steps ]
