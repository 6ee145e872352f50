namespace Ddm

open Ddm.Core

/// One cell of a finished experiment. What the experiment did not keep is computed when it is asked for.
[<Sealed>]
type CellResult internal (plan: Plan, cell: Planned, summary: Ensemble, evaluate: Job -> Ensemble) =
    let point = Point(cell.Settings, cell.Cell.Scenario)
    let sample (probe: Probe) = evaluate (Probes.job plan probe cell)

    /// Its value of any parameter: `cell.Value Commitment`.
    member _.Value(parameter: Parameter<'T>) : 'T = point.Value parameter

    /// All its settings.
    member _.Scenario: Scenario = cell.Cell.Scenario

    /// The number of its runs.
    member _.Runs: int = cell.Runs

    /// A metric's mean, deviation and 95% interval.
    member _.Estimate(metric: Metric) : Estimate =
        match
            plan.Metrics
            |> List.tryFindIndex (fun known -> obj.ReferenceEquals(known, metric))
        with
        | Some column -> Probes.estimate metric column summary
        | None -> Probes.estimate metric 0 (sample (Probes.ofMetrics plan.Classifier false [ metric ]))

    /// A metric's mean.
    member this.Mean(metric: Metric) : float = (this.Estimate metric).Mean

    /// A metric's value in each run.
    member _.EachRun(metric: Metric) : float[] =
        let runs = sample (Probes.ofMetrics plan.Classifier true [ metric ])
        Array.init cell.Runs (fun run -> runs.Value(run, 0))

    /// A metric at each step from 0 to T.
    member _.Series(metric: Metric) : Estimate[] =
        Probes.series cell.Cell.Steps 0 (sample (Probes.overTime cell.Cell.Steps [ courseOf metric ]))

    /// One of its runs, numbered from 0.
    member _.Run(index: int) : Run =
        Probes.rerun plan Detail.None index cell

    /// Its swept values.
    override _.ToString() : string = cell.Label

/// What `run` gives back.
[<Sealed>]
type Results internal (folder: string, computed: Lazy<Computed>, evaluate: Job -> Ensemble) =
    let cells =
        lazy
            (Array.map2
                (fun cell sample -> CellResult(computed.Value.Plan, cell, sample, evaluate))
                computed.Value.Plan.Cells
                computed.Value.Summary)

    member internal _.Computed: Computed = computed.Value

    /// The folder with its tables, figures and report.
    member _.Folder: string =
        computed.Force() |> ignore
        folder

    /// Every cell. The last sweep varies fastest.
    member _.Cells: CellResult list = List.ofArray cells.Value

    /// The cell with these swept values, in the order of the sweeps: `results.At(8, 0.3)`.
    member this.At(values: 'Values) : CellResult =
        let planned = this.Computed.Plan.Cells

        match Plan.matching (box values) planned with
        | Ok [| only |] -> cells.Value[planned |> Array.findIndex (fun cell -> cell.Position = only.Position)]
        | Ok several ->
            refuse $"{several.Length} cells start with these values; give one value for each swept parameter."
        | Error mistakes -> refuse mistakes.Head

    /// What `tipping` and `fitBoundary` found, cell by cell. A cell may have no crossing, or several.
    member this.TippingPoints: TippingPoint list = this.Computed.Values<TippingPoint>()

    /// What `sensitivity` found, for each cell and parameter.
    member this.SobolIndices: SobolIndex list = this.Computed.Values<SobolIndex>()

    /// What `calibrate` and `recover` found, for each cell and parameter.
    member this.Posteriors: Posterior list = this.Computed.Values<Posterior>()
