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
        | Some setting -> unbox setting.Value
        | None -> parameter.Get scenario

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

/// Each step of an axis sets one parameter, or several that move together.
type internal Axis = Setting list list

/// What an experiment will compute.
[<NoEquality; NoComparison>]
type internal Plan =
    {
        Name: string
        Title: string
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
    /// The value of a parameter as tables give it. A trait that differs between agents is given in words.
    let field (cell: Planned) (naming: Naming) : string =
        let swept =
            cell.Settings
            |> List.tryFindBack (fun setting -> setting.Naming.Column = naming.Column)

        let scenario = cell.Cell.Scenario

        let known =
            modelParameters @ furtherParameters
            |> List.tryFind (fun (parameter: Parameter) -> obj.ReferenceEquals(parameter.Naming, naming))

        match swept, known with
        | Some setting, _ -> setting.Text
        | _, Some same when obj.ReferenceEquals(same, Threshold) -> cell.Cell.ThresholdText
        | _, Some same when obj.ReferenceEquals(same, Decay) -> scenario.Decay.ToString()
        | _, Some same when obj.ReferenceEquals(same, Noise) -> scenario.Noise.ToString()
        | _, Some same when obj.ReferenceEquals(same, Bias) -> scenario.Bias.ToString()
        | _, Some same when same.Naming.Column = Parameters.Network.Naming.Column -> scenario.Network.Name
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

    /// The cells whose first swept values are these: a tuple such as (8, 0.3), or one value.
    let matching (values: obj) (cells: Planned[]) : Result<Planned[], string list> =
        let texts =
            match values with
            | :? Runtime.CompilerServices.ITuple as tuple -> List.init tuple.Length (fun index -> tuple[index])
            | only -> [ only ]
            |> List.map (fun value ->
                match value with
                | :? float as number -> Numbers.exact (Numbers.tidy number)
                | other -> Convert.ToString(other, Globalization.CultureInfo.InvariantCulture))

        let startsSo (cell: Planned) =
            cell.Settings |> List.truncate texts.Length |> List.map _.Text = texts

        match Array.filter startsSo cells with
        | [||] ->
            let order = cells[0].Settings |> List.map _.Naming.Word |> String.concat ", "
            Error [ $"""there is no cell ({String.concat ", " texts}); give swept values, in the order ({order}).""" ]
        | found -> Ok found

    /// A checked cell near another: for claims and for methods that search.
    let varied (settings: Setting list) (cell: Planned) : Cell =
        Cell.Check(Setting.applyAll settings cell.Cell.Scenario)
