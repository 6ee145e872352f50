namespace Ddm

open Ddm.Core

/// One cell of a finished experiment. What the experiment did not keep is computed when it is asked for.
[<Sealed>]
type CellResult
    internal (plan: Plan, cell: Planned, summary: Ensemble, evaluate: Job -> Ensemble, cells: int -> CellResult) =
    let point = Point(cell.Settings, cell.Cell.Scenario)

    let checkedOne (metric: Metric) =
        if Metric.isByGroup metric then
            refuse $"{metric.Column} has a value for each group; use `ByGroup`, or choose one with `inGroup`."

        Measures.each plan.Cells metric |> List.exactlyOne

    /// An ensemble with a plain metric, and its column there.
    let ensemble (keepsRuns: bool) (metric: Metric) =
        let isSame (known: Metric) =
            known.Column = metric.Column && Metric.sharesCode known metric

        match List.tryFindIndex isSame plan.Metrics with
        | Some column when plan.KeepsRuns || not keepsRuns -> summary, column
        | _ ->
            let job =
                Probes.job plan (Probes.ofMetrics plan.Classifier keepsRuns [ metric ]) cell

            if keepsRuns then
                Probes.refuseIfTooManyKept "`EachRun` or a difference" [| job |]

            evaluate job, 0

    let baseline (value: SweptValue) =
        cells (Baselines.finder plan value cell.Position)

    member private _.Planned: Planned = cell

    member private _.Kept(metric: Metric) : Ensemble * int = ensemble true metric

    /// Its value of any parameter: `cell.Value Commitment`.
    member _.Value(parameter: Parameter<'T>) : 'T = point.Value parameter

    /// All its settings.
    member _.Scenario: Scenario = cell.Cell.Scenario

    /// The number of its runs.
    member _.Runs: int = cell.Runs

    /// A metric's difference from another cell, taken run by run: this one's value less the other's.
    member this.Difference(metric: Metric, other: CellResult) : Estimate =
        let plain = checkedOne metric
        Probes.refuseUnlessPlain plain
        let own = this.Kept plain

        Probes.difference
            plain
            own
            (if obj.ReferenceEquals(this, other) then
                 own
             else
                 other.Kept plain)

    /// A metric's mean, deviation and 95% interval.
    member this.Estimate(metric: Metric) : Estimate =
        match (checkedOne metric).Form with
        | MetricForm.Contrast(compared, value) -> this.Difference(compared, baseline value)
        | MetricForm.Statistic(measured, _) ->
            let runs, column = ensemble true measured
            Probes.statistic metric column runs
        | _ ->
            let runs, column = ensemble false metric
            Probes.estimate metric column runs

    /// A metric's mean, or the value of a statistic such as `variance`.
    member this.Mean(metric: Metric) : float = (this.Estimate metric).Mean

    /// Each group's value of the attribute, with its estimate: `cell.ByGroup(MinusShare |> by "party")`.
    member this.ByGroup(metric: Metric) : (string * Estimate) list =
        if not (Metric.isByGroup metric) then
            refuse $"{metric.Column} is not split into groups; pipe it to `by`, or use `Estimate`."

        [ for part in Measures.each plan.Cells metric -> part.Group.Value.Value, this.Estimate part ]

    /// A metric's value in each run.
    member this.EachRun(metric: Metric) : float[] =
        match (checkedOne metric).Form with
        | MetricForm.Contrast(compared, value) ->
            Seq.map2 (-) (this.EachRun compared) ((baseline value).EachRun compared)
            |> Array.ofSeq
        | _ ->
            let runs, column = ensemble true metric
            Array.init cell.Runs (fun run -> runs.Value(run, column))

    /// A metric at each step from 0 to T.
    member _.Series(metric: Metric) : Estimate[] =
        let other =
            Metric.baseline (checkedOne metric)
            |> Option.map (fun value -> (baseline value).Planned)

        evaluate (Probes.seriesJob plan cell other [ metric ])
        |> Series.estimates other metric 0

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
            (let plan = computed.Value.Plan
             let all: CellResult[] = Array.zeroCreate plan.Cells.Length

             for index in 0 .. all.Length - 1 do
                 all[index] <-
                     CellResult(plan, plan.Cells[index], computed.Value.Summary[index], evaluate, Array.get all)

             all)

    /// The cells that start with each list of swept values.
    let starting =
        lazy
            ([| for index, cell in Array.indexed computed.Value.Plan.Cells do
                    let key = [ for each in cell.Settings -> CellName.KeyOf(each.Number, each.Text) ]
                    for length in 1 .. key.Length -> List.take length key, index |]
             |> Array.groupBy fst
             |> Array.map (fun (key, found) -> key, Array.map snd found)
             |> dict)

    member internal _.Computed: Computed = computed.Value

    /// The folder with its tables, figures and report.
    member _.Folder: string =
        computed.Force() |> ignore
        folder

    /// Every cell. The last sweep varies fastest.
    member _.Cells: CellResult list = List.ofArray cells.Value

    /// The cell with these swept values, in the order of the sweeps: `results.At(8, 0.3)`.
    member this.At(values: 'Values) : CellResult =
        let name = CellName values

        // A search also finds the values that a sweep shows under a longer name.
        let search () =
            let planned = this.Computed.Plan.Cells
            refuseAny (mistakesOf (Plan.matching planned name))
            Array.filter (Array.get planned >> name.Matches) [| 0 .. planned.Length - 1 |]

        let isKnown, found = starting.Value.TryGetValue name.Key

        match (if isKnown then found else search ()) with
        | [| only |] -> cells.Value[only]
        | several -> refuse $"{several.Length} cells start with these values; give one value for each swept parameter."

    /// What `tipping` and `fitBoundary` found, cell by cell. A cell may have no crossing, or several.
    member this.TippingPoints: TippingPoint list =
        this.Computed.All (function
            | Conclusion.Crossing found -> [ found ]
            | _ -> [])

    /// What `bestSources` and `bestTargets` found, cell by cell.
    member this.BestAgents: BestAgents list =
        this.Computed.All (function
            | Conclusion.Best found -> [ found ]
            | _ -> [])

    /// What `sensitivity` found, for each cell and parameter.
    member this.SobolIndices: SobolIndex list =
        this.Computed.All (function
            | Conclusion.Index found -> [ found ]
            | _ -> [])

    /// What `calibrate` and `recover` found, for each cell and parameter.
    member this.Posteriors: Posterior list =
        this.Computed.All (function
            | Conclusion.Estimated found -> [ found ]
            | _ -> [])

    /// What `fitTo` found: each candidate in the script's order, and then the two baselines.
    member this.Fits: Fit list =
        this.Computed.All (function
            | Conclusion.Fitted(fits, _) -> fits
            | _ -> [])
