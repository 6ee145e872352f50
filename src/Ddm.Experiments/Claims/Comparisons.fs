namespace Ddm

open Ddm.Core

/// A plain metric, or a statistic of one, in a checked cell, with its weight in a sum.
[<NoEquality; NoComparison>]
type internal Summand =
    { Factor: float
      Measured: Metric
      Source: Planned }

/// One expectation, in one cell and group.
[<ReferenceEquality>]
type internal Comparison =
    {
        Summands: Summand list
        /// The quantity and where it is taken, in words.
        Subject: Lazy<string>
        AtLeast: float
        AtMost: float
        IncludesLimits: bool
    }

/// An expectation over all the cells of an experiment.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Condition =
    | One of Comparison
    | All of Condition list
    | Any of Condition list

/// Turns expectations into the comparisons that they need.
module internal Comparisons =
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec ranges (expectation: Expectation) : (Quantity * float * float) list =
        match expectation with
        | Expectation.Within(quantity, least, most, _) -> [ quantity, least, most ]
        | Expectation.All parts
        | Expectation.Any parts -> List.collect ranges parts

    let termsOf (expectation: Expectation) : Term list =
        ranges expectation |> List.collect (fun (quantity, _, _) -> quantity.Terms)

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec leaves (condition: Condition) : Comparison list =
        match condition with
        | Condition.One comparison -> [ comparison ]
        | Condition.All parts
        | Condition.Any parts -> List.collect leaves parts

    let summands (conditions: Condition list) : Summand list =
        conditions |> List.collect leaves |> List.collect _.Summands

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec mapSummands (change: Summand -> Summand) (condition: Condition) : Condition =
        match condition with
        | Condition.One comparison ->
            Condition.One
                { comparison with
                    Summands = List.map change comparison.Summands }
        | Condition.All parts -> Condition.All(List.map (mapSummands change) parts)
        | Condition.Any parts -> Condition.Any(List.map (mapSummands change) parts)

    /// The symbol and the value of each setting that a sweep or a term gives a cell.
    let place (cell: Planned) : (string * string) list =
        [ for setting in cell.Settings -> setting.Naming.Symbol, setting.Text ]

    /// The swept settings that a term leaves as they are, and then its own.
    let private settings (term: Term, cell: Planned) : Setting list =
        let isReplaced (swept: Setting) =
            term.Given
            |> List.exists (fun given -> given.Naming.Column = swept.Naming.Column)

        List.filter (isReplaced >> not) cell.Settings @ term.Given

    /// "D̄[τ = 2] − D̄[τ = 3] at ζ = 0.02". Each term comes with its cell; what all share is said once.
    let private describe (terms: (Term * Planned) list) : string =
        let same (setting: Setting) (other: Setting) =
            setting.Naming.Column = other.Naming.Column && setting.Text = other.Text

        let everywhere (setting: Setting) =
            terms |> List.forall (settings >> List.exists (same setting))

        let words (index: int) (term: Term, cell: Planned) =
            let own =
                settings (term, cell) |> List.filter (everywhere >> not) |> Setting.describe

            (if term.Weight < 0.0 then (if index = 0 then "−" else " − ")
             elif index = 0 then ""
             else " + ")
            + (if abs term.Weight = 1.0 then
                   ""
               else
                   Numbers.brief (abs term.Weight) + " ")
            + term.Metric.Symbol
            + (if own = "" then "" else $"[{own}]")

        let place = Setting.describe (List.filter everywhere (settings terms.Head))

        String.concat "" (List.mapi words terms)
        + (if place = "" then "" else " at " + place)

    /// The terms once for each group, if some are split by an attribute.
    let private inEachGroup (plan: Plan) (terms: Term list) : Term list list =
        let parts = terms |> List.map (fun term -> Measures.each plan.Cells term.Metric)

        let split =
            List.zip terms parts
            |> List.filter (fun (term, _) -> Metric.isByGroup term.Metric)
            |> List.map snd

        if (split |> List.distinctBy (List.map Metric.groupName)).Length > 1 then
            refuse "an expectation is split by two attributes; use one `by`, or choose groups with `inGroup`."

        [ for group in 0 .. (if split.IsEmpty then 0 else split.Head.Length - 1) ->
              List.map2
                  (fun (term: Term) (each: Metric list) ->
                      { term with
                          Metric = each[min group (each.Length - 1)] })
                  terms
                  parts ]

    /// An expectation in every cell. Cells that it does not tell apart, as `inArm` makes them, count once.
    let condition (plan: Plan) (expectation: Expectation) : Condition =
        let terms = termsOf expectation

        let finders =
            terms
            |> List.collect (fun term -> Option.toList (Metric.baseline term.Metric) @ term.MovedTo)
            |> List.distinct
            |> List.map (fun value -> value, Baselines.finder plan value)
            |> Map.ofList

        let move (cell: Planned) (value: SweptValue) = plan.Cells[finders[value]cell.Position]
        let cellOf (cell: Planned) (term: Term) = List.fold move cell term.MovedTo

        let isOwnBaseline (cell: Planned) (term: Term) =
            let own = cellOf cell term

            Metric.baseline term.Metric
            |> Option.exists (fun value -> (move own value).Position = own.Position)

        let ofTerm (runs: int) (term: Term, cell: Planned) =
            let summand (factor: float) (source: Planned) =
                { Factor = factor
                  Measured =
                    if term.Metric.Form.IsContrast then
                        Metric.compared term.Metric
                    else
                        term.Metric
                  Source =
                    { source with
                        Settings =
                            settings (term, source)
                            |> List.rev
                            |> List.distinctBy _.Naming.Column
                            |> List.rev
                        Cell =
                            if term.Given.IsEmpty then
                                source.Cell
                            else
                                Plan.varied term.Given source
                        Runs = runs } }

            [ summand term.Weight cell
              for value in Option.toList (Metric.baseline term.Metric) do
                  summand -term.Weight (move cell value) ]

        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec build (cell: Planned) (part: Expectation) =
            match part with
            | Expectation.All parts -> Condition.All(List.map (build cell) parts)
            | Expectation.Any parts -> Condition.Any(List.map (build cell) parts)
            | Expectation.Within(quantity, least, most, includesLimits) ->
                Condition.All
                    [ for grouped in inEachGroup plan quantity.Terms do
                          let placed = grouped |> List.map (fun term -> term, cellOf cell term)

                          Condition.One
                              { Summands = List.collect (ofTerm (snd placed.Head).Runs) placed
                                Subject = lazy (describe placed)
                                AtLeast = least
                                AtMost = most
                                IncludesLimits = includesLimits } ]

        // A claim on a contrast is about the other cells. A baseline's contrast is 0 by definition.
        let isTrivial (cell: Planned) =
            let contrasts = terms |> List.filter _.Metric.Form.IsContrast
            not contrasts.IsEmpty && List.forall (isOwnBaseline cell) contrasts

        let cells =
            plan.Cells
            |> Seq.filter (isTrivial >> not)
            |> Seq.distinctBy (fun cell -> terms |> List.map (fun term -> (cellOf cell term).Position))
            |> List.ofSeq

        if cells.IsEmpty then
            refuse "an expectation compares a baseline only with itself; name another arm, or add one."

        Condition.All [ for cell in cells -> build cell expectation ]
