/// The table that every experiment has, and the one with a row for each run.
module internal Ddm.Summary

open Ddm.Core
open Ddm.Figures

[<Literal>]
let File = "summary.csv"

[<Literal>]
let private RunsFile = "runs.csv"

/// Each statistic's column, its metric's place in the plan, and its field. The paper's means and deviations lead.
let private statistics (plan: Plan) : (string * int * (Estimate -> string)) list =
    let column (index: int, metric: Metric) (name: string, pick: Estimate -> float) =
        metric.Column + "_" + name, index, (fun estimate -> Numbers.measured (pick estimate))

    let moments metric =
        List.map (column metric) [ "mean", _.Mean; "sd", _.Deviation ]

    let interval metric =
        List.map (column metric) [ "low", _.Low; "high", _.High ]

    let missing (index: int, metric: Metric) =
        [ if metric.MayBeMissing then
              metric.Column + "_missing", index, (fun (estimate: Estimate) -> Numbers.whole (int64 estimate.Missing)) ]

    let paper, others = plan.Metrics |> List.indexed |> List.splitAt paperMetrics.Length

    List.collect moments paper
    @ List.collect interval paper
    @ List.collect (fun metric -> moments metric @ interval metric @ missing metric) others
    @ List.collect missing paper

/// The rows of a plan that has some of the whole one's cells. Other cells' rules may add columns.
let part (whole: Plan) (plan: Plan) (samples: Ensemble[]) : Table =
    let settings, statistics = Plan.settings whole, statistics plan

    let row (cell: Planned) (sample: Ensemble) =
        let estimates =
            plan.Metrics
            |> List.mapi (fun index metric -> Probes.estimate metric index sample)
            |> Array.ofList

        List.map (Plan.field cell) settings
        @ [ Numbers.whole (int64 cell.Runs); Numbers.whole plan.Seed ]
        @ List.map (fun (_, index, field) -> field estimates[index]) statistics

    { Columns =
        List.map (fun (naming: Naming) -> naming.Column) settings
        @ [ "runs"; "seed" ]
        @ List.map (fun (name, _, _) -> name) statistics
      Rows = Seq.map2 row plan.Cells samples }

let table (plan: Plan) (samples: Ensemble[]) : Table = part plan plan samples

/// A note for each metric whose mean leaves runs out. Most summaries lack some consensus times, so that is said only
/// to those who ask for them.
let private missingNotes (plan: Plan) (samples: Ensemble[]) : string list =
    let isWorthSaying (metric: Metric) =
        metric.Column <> ConsensusTime.Column
        || plan.Requested
           |> List.exists (fun asked -> (Metric.compared asked).Column = metric.Column)

    [ for column, metric in List.indexed plan.Metrics do
          if
              isWorthSaying metric
              && samples
                 |> Array.exists (fun sample -> (sample.Column column).Count < sample.Runs)
          then
              yield! Measures.missingNote metric.Column (Seq.zip plan.Cells (Measures.estimates plan samples metric)) ]

let output: Output =
    Output.ofSummary "summary" [] (fun plan ->
        refuseAny (
            plan.Requested
            |> List.collect (fun metric -> mistakesOf (attempt (fun () -> Measures.check plan metric)))
        )

        if plan.KeepsRuns then
            Probes.refuseIfTooManyKept "`eachRun`, `scatter` or `against`" (Probes.summaryJobs plan)

        fun context ->
            let samples = context.Summary.Value
            let contrasts = Contrasts.product plan samples

            { contrasts with
                Files = Artifact.ofWriter File (Table.write (table plan samples)) :: contrasts.Files
                Notes = missingNotes plan samples })

let private behaviourIn (plan: Plan) : Ensemble -> int -> int =
    let shares = behaviourMetrics |> List.map (Output.valueIn plan)
    fun sample run -> shares |> List.findIndex (fun value -> value sample run = 1.0)

let private runsTable (plan: Plan) (context: Context) : Artifact =
    let metrics =
        plan.Metrics
        |> List.filter (fun metric -> not (List.exists (LanguagePrimitives.PhysicalEquality metric) behaviourMetrics))

    let values, behaviour = metrics |> List.map (Output.valueIn plan), behaviourIn plan

    seq {
        for cell, sample in Seq.zip plan.Cells context.Summary.Value do
            let swept = Plan.sweptFields plan cell

            for run in 0 .. cell.Runs - 1 do
                swept
                @ [ Numbers.whole (int64 run); behaviourNames[behaviour sample run] ]
                @ List.map (fun value -> Numbers.measured (value sample run)) values
    }
    |> Table.named RunsFile (Plan.sweptColumns plan @ [ "run"; "behaviour" ] @ List.map string metrics)

let eachRun: Output =
    { Output.ofSummary "eachRun" [] (fun plan context ->
          { Output.nothing with
              Files = [ runsTable plan context ] }) with
        KeepsRuns = true }

/// More points than this only hide each other, and swell the SVG.
[<Literal>]
let private MostPoints = 6144

let scatter (x: Metric) (y: Metric) : Output =
    let make (plan: Plan) (context: Context) =
        let behaviour, perCell = behaviourIn plan, max 1 (MostPoints / plan.Cells.Length)

        let runs =
            [| for sample in context.Summary.Value do
                   for run in 0 .. min perCell sample.Runs - 1 -> sample, run |]

        let points (kind: int, members: (Ensemble * int)[]) =
            let values metric =
                members
                |> Array.map (fun (sample, run) -> Output.valueIn plan metric sample run)

            Charts.curve behaviourNames[kind] (Ink.Nth kind) Stroke.Points (values x) (values y)

        let curves =
            runs
            |> Array.groupBy (fun (sample, run) -> behaviour sample run)
            |> Array.sortBy fst
            |> Array.map points

        let chart =
            Chart.Curves(
                Charts.scale (Charts.metricLabel x),
                Charts.scale (Charts.metricLabel y),
                List.ofArray curves,
                []
            )

        { Output.nothing with
            Files = [ runsTable plan context ]
            Panels = [ Output.panel RunsFile (Numbers.counted runs.LongLength "run") chart ]
            Notes =
                [ if plan.Cells |> Array.exists (fun cell -> cell.Runs > perCell) then
                      $"The scatter plot shows the first {perCell} runs of each cell; {RunsFile} has them all." ] }

    let prepare (plan: Plan) =
        List.iter Probes.refuseUnlessPlain [ x; y ]
        make plan

    { Output.ofSummary "scatter" [ x; y ] prepare with
        KeepsRuns = true }
