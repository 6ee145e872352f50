/// From the metrics that a script names to the summary's columns, and from those to estimates.
module internal Ddm.Measures

open Ddm.Core

/// Each group adds five columns to the summary. An attribute with more values is most likely a name or a measurement.
[<Literal>]
let private MostGroups = 200

let private valuesOf (cells: Planned[]) (attribute: string) : string[] =
    let networks =
        cells
        |> Seq.map _.Cell
        |> Seq.distinctBy (fun cell -> cell.NetworkKey, cell.Network.File)
        |> Seq.map _.Network

    let rules = cells |> Seq.map _.Cell.Dynamics |> Seq.distinct
    Group.ValuesOf(Array.ofSeq networks, Array.ofSeq rules, attribute)

/// The metrics that one stands for: one for each group of a `by`, or else itself. Raises its mistakes in these cells.
// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec parts (cells: Planned[]) (metric: Metric) : Metric list =
    match metric.Form, metric.Group with
    | MetricForm.Contrast(compared, baseline), _ -> parts cells compared |> List.map (Metric.contrast baseline)
    | MetricForm.Statistic(measured, kind), _ -> parts cells measured |> List.map (Metric.statistic kind)
    | MetricForm.ByGroup(whole, attribute), _ ->
        match valuesOf cells attribute with
        | [||] -> refuse $"no agent has a value of \"{attribute}\"; group by another attribute."
        | values when values.Length > MostGroups ->
            refuse
                $"\"{attribute}\" has {values.Length} values, and `by` takes at most {MostGroups}; choose some with `inGroup`, or add an attribute with fewer."
        | values ->
            let all = [ for value in values -> whole.InGroup.Value(Group(attribute, value)) ]
            all.Head.Check(Seq.map _.Cell cells)
            all
    | _, Some group ->
        metric.Check(Seq.map _.Cell cells)
        let values = valuesOf cells group.Attribute

        if not (Array.contains group.Value values) then
            let listed =
                String.concat ", " (Array.truncate 20 values)
                + (if values.Length > 20 then ", …" else "")

            refuse $"no agent has \"{group.Value}\" as its {group.Attribute}; the values are {listed}."

        [ metric ]
    | _, None ->
        metric.Check(Seq.map _.Cell cells)
        [ metric ]

/// As `parts`, where each run must give one value.
let each (cells: Planned[]) (metric: Metric) : Metric list =
    let all = parts cells metric

    for part in List.map Metric.compared all do
        if part.Form.IsOfAgents then
            Probes.refuseUnlessPlain part

    all

/// Raises the mistakes of a metric's groups and of its baseline.
let check (plan: Plan) (metric: Metric) : unit =
    NarrativeChecks.check plan.Cells (Metric.compared metric)
    each plan.Cells metric |> ignore

    if readsTrees metric then
        plan.Cells |> Array.iter (fun cell -> InfluenceTracer.Check cell.Cell.Dynamics)

    Metric.baseline metric |> Option.iter (Baselines.indices plan >> ignore)

/// The plain metrics that a summary must measure for these. Those with mistakes are left for `check` to report.
let columns (cells: Planned[]) (metrics: Metric list) : Metric list =
    let tiesChange = cells |> Array.exists _.Cell.TiesChange

    // Scripts older than `Reach` may have a metric or a parameter of its name, and theirs stays.
    let isParameter (cell: Planned) =
        cell.Settings
        |> List.exists (fun setting -> setting.Naming.Column = Reach.Column)

    metrics
    @ (if Array.exists isParameter cells then [] else [ Reach ])
    @ NarrativeChecks.metrics cells
    |> List.map (Metric.compared >> NarrativeChecks.forSummary)
    |> List.distinctBy _.Column
    |> List.collect (fun metric -> attempt (fun () -> each cells metric) |> Result.defaultValue [])
    |> List.distinctBy _.Column
    |> List.map (fun metric ->
        // A step without ties has no disagreement.
        if
            tiesChange
            && List.contains metric.Column [ Disagreement.Column; FinalDisagreement.Column ]
        then
            { metric with MayBeMissing = true }
        else
            metric)

let columnOf (plan: Plan) (metric: Metric) : int =
    plan.Metrics |> List.findIndex (fun known -> known.Column = metric.Column)

/// For each cell, a plain metric of the summary, or a contrast or a statistic of one.
let estimates (plan: Plan) (summary: Ensemble[]) (metric: Metric) : Estimate[] =
    let compared = Metric.compared metric
    Probes.refuseUnlessPlain compared
    let column = columnOf plan compared

    match Metric.baseline metric with
    | Some value ->
        Baselines.indices plan value
        |> Array.map2
            (fun ensemble baseline -> Probes.difference compared (ensemble, column) (summary[baseline], column))
            summary
    | None -> summary |> Array.map (Probes.statistic metric column)

/// The statistics across runs that an experiment names, group by group.
let statistics (plan: Plan) : Metric list =
    plan.Requested
    |> List.filter _.Form.IsStatistic
    |> List.collect (each plan.Cells)
    |> List.distinctBy _.Column

/// A note if some of these estimates leave runs out.
let missingNote (what: string) (estimates: (Planned * Estimate) seq) : Note list =
    match
        estimates
        |> Seq.filter (fun (_, estimate) -> estimate.Missing > 0)
        |> List.ofSeq
    with
    | [] -> []
    | lacking ->
        let cell, worst = lacking |> List.maxBy (fun (_, estimate) -> estimate.MissingShare)

        let others =
            (lacking |> List.distinctBy (fun (cell, _) -> cell.Position)).Length - 1

        let lack =
            if lacking |> List.exists (fun (_, estimate) -> estimate.Extremes.Infinite > 0) then
                "is infinite or has no value"
            else
                "has no value"

        let place = if cell.Label = "" then "" else $" at {cell.Label}"

        let elsewhere =
            if others = 0 then
                ""
            else
                $""", and lacks values in {Numbers.counted (int64 others) "other cell"}"""

        let runs = Numbers.counted (int64 worst.AllRuns) "run"

        [ Note.Of
              $"{what} {lack} in {worst.Missing} of {runs}{place}{elsewhere}. Its means are over the other runs only." ]
