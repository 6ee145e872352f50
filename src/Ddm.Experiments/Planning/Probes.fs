/// What is taken from runs, and the estimates that follow from it.
module internal Ddm.Probes

open System
open System.Buffers
open System.Threading
open Ddm.Core

/// They take 8 bytes each, in memory and in the saved work.
[<Literal>]
let private MostKeptValues = 500_000_000L

let refuseUnlessPlain (metric: Metric) : unit =
    match metric.Form with
    | MetricForm.Plain -> ()
    | MetricForm.ByGroup _ ->
        refuse $"{metric.Column} has a value for each group, where one value is needed; choose a group with `inGroup`."
    | MetricForm.Contrast _ ->
        refuse $"{metric.Column} compares two cells, where a value of one is needed; leave out `against` here."
    | MetricForm.Statistic _ ->
        refuse
            $"{metric.Column} is a statistic across runs, where a value of each run is needed; use it in `measure`, `lines`, `heatmaps` or `expect`."
    | MetricForm.OfAgents _ ->
        refuse
            $"{metric.Column} has a value for each agent, where one for the run is needed; pipe it to `average`, or use it in `histogram` or `survival`."

let refuseIfTooManyKept (what: string) (jobs: Job[]) : unit =
    let values = jobs |> Array.sumBy (fun job -> int64 job.Runs * int64 job.Probe.Width)

    if values > MostKeptValues then
        let cells = Numbers.counted jobs.LongLength "cell"
        let runs = Numbers.counted (jobs |> Seq.map _.Runs |> Seq.max |> int64) "run"
        let columns = Numbers.counted (int64 jobs[0].Probe.Width) "column"
        let most = Numbers.counted MostKeptValues "value"
        refuse $"{what} would keep {cells} × {runs} × {columns}, and the limit is {most}; take fewer runs or cells."

/// Nothing but its runs tells how skewed a user's metric is, or whether it was ever infinite.
let private needsExtremes (metric: Metric) : bool =
    metric.Code.IsSome && not metric.IsChance

/// A probe whose key follows the metrics' functions and groups too.
let create (names: string list) (metrics: Metric list) (keepsRuns: bool) (width: int) (measure: Measure) : Probe =
    let code = metrics |> List.choose _.Code |> Array.ofList
    let groups = metrics |> List.choose _.Group
    let keepsExtremes = List.exists needsExtremes metrics

    let key =
        [ yield! names
          if code.Length > 0 then
              Fingerprint().AddClosure(code).ToString()
          if keepsExtremes then
              "extremes" ]

    let members (cell: Cell) =
        groups
        |> List.map (fun group -> "; " + group.KeyIn cell.Network)
        |> String.concat ""

    Probe(
        String.concat "," key,
        width,
        measure,
        KeepsRuns = keepsRuns,
        HasOwnCode = (code.Length > 0),
        KeepsExtremes = keepsExtremes,
        CellKey = members
    )

/// One value for each metric.
let ofMetrics (classifier: Classifier) (keepsRuns: bool) (metrics: Metric list) : Probe =
    List.iter refuseUnlessPlain metrics

    let measures =
        metrics
        |> List.map (fun metric -> OptimizedClosures.FSharpFunc<_, _, _>.Adapt metric.Measure)
        |> Array.ofList

    // Without labels the thresholds have no effect, but runs have been saved under keys that hold them.
    let labelling =
        if metrics |> List.exists _.ReadsClassifier then
            [ classifier.Key ]
        else
            [ classifier.Presence
              classifier.Victory
              classifier.Perturbation
              classifier.Delay
              classifier.Churn ]
            |> List.map Numbers.exact

    let measure =
        Measure(fun run values ->
            for index in 0 .. measures.Length - 1 do
                values[index] <- measures[index].Invoke(classifier, run))

    create (List.map _.Column metrics @ labelling) metrics keepsRuns measures.Length measure

/// Each metric in turn, at steps 0 to `steps`.
let overTime (steps: int) (metrics: Metric list) : Probe =
    List.iter refuseUnlessPlain metrics
    let all = metrics |> List.map Metric.seriesOf |> Array.ofList

    let measure =
        Measure(fun run values ->
            for index in 0 .. all.Length - 1 do
                all[index].Write.Invoke(run, values.Slice(index * (steps + 1), steps + 1)))

    create
        [ "over time: " + String.concat "," (all |> Array.map _.Column) ]
        metrics
        false
        (all.Length * (steps + 1))
        measure

let job (plan: Plan) (probe: Probe) (cell: Planned) : Job =
    Job(cell.Cell, probe, plan.Seed, cell.Runs, plan.Engine, 0)

/// A job for later, when the script may have changed a value that the cell's functions read. Its key is made anew.
let anew (probe: Probe) (job: Job) : Job =
    let cell =
        if job.Cell.HasOwnCode then
            Cell.Check job.Cell.Scenario
        else
            job.Cell

    Job(cell, probe, job.Seed, job.Runs, job.Engine, job.FirstRun)

let summaryProbe (plan: Plan) : Probe =
    ofMetrics plan.Classifier plan.KeepsRuns plan.Metrics

let summaryJobs (plan: Plan) : Job[] =
    plan.Cells |> Array.map (job plan (summaryProbe plan))

/// Each thread's spare run, and which one it holds.
let private twins: ThreadLocal<Run * (Cell * int64 * Engine * int) option ref> =
    new ThreadLocal<_>(fun () -> Run(), ref None)

/// Cells take turns at each run, so those with one baseline share its run. A user's function may have changed since.
let private twinOf (baseline: Job) (run: Run) : Run =
    let twin, held = twins.Value
    let wanted = Some(baseline.Cell, baseline.Seed, baseline.Engine, run.Index)

    if held.Value <> wanted || baseline.Cell.HasOwnCode then
        held.Value <- None

        twin.Perform(baseline.Cell, baseline.Seed, run.Index, baseline.Engine, run.Wanted, false)
        |> ignore

        held.Value <- wanted

    twin

/// A probe's values less those of the same run in another job. That run is made again, since to keep each run's
/// series would take runs × steps values.
let private less (baseline: Job) (isOwn: bool) (probe: Probe) : Probe =
    let measure =
        Measure(fun run values ->
            probe.Measure.Invoke(run, values)

            let twin = if isOwn then run else twinOf baseline run

            let others = ArrayPool<float>.Shared.Rent values.Length
            probe.Measure.Invoke(twin, others.AsSpan(0, values.Length))

            for index in 0 .. values.Length - 1 do
                values[index] <- values[index] - others[index]

            ArrayPool<float>.Shared.Return others)

    Probe(
        "less " + baseline.Key,
        probe.Width,
        measure,
        HasOwnCode = (probe.HasOwnCode || baseline.Cell.HasOwnCode),
        KeepsExtremes = true,
        CellKey = probe.CellKey
    )

/// The series of some metrics in a cell: plain ones, or contrasts with one baseline.
let seriesJob (plan: Plan) (cell: Planned) (baseline: Planned option) (metrics: Metric list) : Job =
    let probe = overTime cell.Cell.Steps (List.map Metric.compared metrics)

    match baseline with
    | None -> job plan probe cell
    | Some other when other.Cell.Steps = cell.Cell.Steps ->
        job plan (less (job plan probe other) (other.Cell = cell.Cell) probe) cell
    | Some other ->
        refuse
            $"a contrast over time needs equal steps, but ({cell.Label}) has {cell.Cell.Steps} and ({other.Label}) has {other.Cell.Steps}; compare along another sweep."

/// A plain metric's estimate, from a job's total.
let estimate (metric: Metric) (column: int) (ensemble: Ensemble) : Estimate =
    // Which other metrics share the probe must not change an interval.
    let extremes =
        if needsExtremes metric then
            ensemble.ExtremesOf column
        else
            Extremes()

    Estimate.create (Metric.support ensemble.Cell metric) ensemble.Runs (ensemble.Column column) extremes

/// As `estimate`, or a statistic of the column's runs, which the ensemble must keep.
let statistic (metric: Metric) (column: int) (ensemble: Ensemble) : Estimate =
    match metric.Form with
    | MetricForm.Statistic(measured, kind) ->
        Array.init ensemble.Runs (fun run -> ensemble.Value(run, column))
        |> RunStatistic.estimate kind (Metric.support ensemble.Cell measured) measured.Range.IsWaitingTime
    | _ -> estimate metric column ensemble

/// A plain metric in one ensemble less that in another, over the runs that both keep. Each comes with the metric's column.
let difference (metric: Metric) (left: Ensemble, leftColumn: int) (right: Ensemble, rightColumn: int) : Estimate =
    let support =
        Estimate.supportOfDifference (Metric.support left.Cell metric) (Metric.support right.Cell metric)

    let found =
        Estimate.ofRuns support (min left.Runs right.Runs) (fun run ->
            left.Value(run, leftColumn) - right.Value(run, rightColumn))

    // Equal jobs share one ensemble.
    if obj.ReferenceEquals(left, right) then
        Estimate.exactly found
    else
        found

/// One metric of an ensemble that `seriesJob` took, given its place among them.
let series (metric: Metric) (place: int) (ensemble: Ensemble) : Estimate[] =
    let length = ensemble.Cell.Steps + 1

    match metric.Form with
    | MetricForm.Contrast(compared, _) ->
        let own = Metric.support ensemble.Cell compared
        let support = Estimate.supportOfDifference own own

        let all =
            Array.init length (fun step -> Estimate.ofColumn support (place * length + step) ensemble)

        // Until some run first differs, the two cells share their history.
        let shared =
            all
            |> Array.takeWhile (fun found -> found.Extremes.Least = 0.0 && found.Extremes.Greatest = 0.0)

        Array.append (Array.map Estimate.exactly shared) (Array.skip shared.Length all)
    | _ -> Array.init length (fun step -> estimate metric (place * length + step) ensemble)

/// Runs one run again, to look into it.
let rerun (plan: Plan) (detail: Detail) (index: int) (cell: Planned) : Run =
    Run().Perform(cell.Cell, plan.Seed, index, plan.Engine, detail, false)
