/// What a curve of means needs to show another band than its intervals.
module internal Ddm.Spreads

open Ddm.Core
open Ddm.Figures

/// `values` gives each point's value in every run. It is called only if a figure shows quantiles.
let attach (estimates: Estimate[]) (values: unit -> float[] seq) (curve: Curve) : Curve =
    { curve with
        BandName = "95% interval of the mean"
        Spread =
            Some
                { Errors = estimates |> Array.map (fun each -> each.Deviation / sqrt (float each.Runs))
                  Values = values } }

/// Does jobs again, keeping each run.
let kept (context: Context) (jobs: Job[]) : Ensemble[] =
    let keeping (job: Job) =
        let probe =
            Probe(
                "each run: " + job.Probe.Key,
                job.Probe.Width,
                job.Probe.Measure,
                KeepsRuns = true,
                HasOwnCode = job.Probe.HasOwnCode,
                CellKey = job.Probe.CellKey
            )

        Probes.anew probe job

    let again = Array.map keeping jobs
    Probes.refuseIfTooManyKept "a band of `quantiles`" again
    context.Evaluate again

let column (index: int) (ensemble: Ensemble) : float[] =
    Array.init ensemble.Runs (fun run -> ensemble.Value(run, index))

/// For some cells, a metric of the summary in every run, or a contrast of one.
let ofSummary (plan: Plan) (context: Context) (metric: Metric) (cells: int[]) : float[] seq =
    let own (cell: int) =
        column (Measures.columnOf plan (Metric.compared metric)) context.Summary.Value[cell]

    match Metric.baseline metric with
    | Some value ->
        let baselines = Baselines.indices plan value

        cells
        |> Seq.map (fun cell -> Seq.map2 (-) (own cell) (own baselines[cell]) |> Array.ofSeq)
    | None when plan.KeepsRuns -> Seq.map own cells
    | None ->
        let probe = Probes.ofMetrics plan.Classifier false [ metric ]

        kept context [| for cell in cells -> Probes.job plan probe plan.Cells[cell] |]
        |> Seq.map (column 0)
