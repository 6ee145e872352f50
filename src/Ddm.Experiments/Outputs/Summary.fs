/// The table that every experiment has, and the one with a row for each run.
module internal Ddm.Summary

open Ddm.Core
open Ddm.Figures

[<Literal>]
let File = "summary.csv"

[<Literal>]
let RunsFile = "runs.csv"

type Statistic =
    | Mean
    | Deviation
    | Low
    | High
    | Missing

let columnOf (metric: Metric) (statistic: Statistic) : string =
    match statistic with
    | Mean -> metric.Column + "_mean"
    | Deviation -> metric.Column + "_sd"
    | Low -> metric.Column + "_low"
    | High -> metric.Column + "_high"
    | Missing -> metric.Column + "_missing"

let field (estimate: Estimate) (statistic: Statistic) : string =
    match statistic with
    | Mean -> Numbers.measured estimate.Mean
    | Deviation -> Numbers.measured estimate.Deviation
    | Low -> Numbers.measured estimate.Low
    | High -> Numbers.measured estimate.High
    | Missing -> Numbers.whole (int64 estimate.Missing)

/// What each column holds, with its metric's place in the plan. The paper's means and deviations lead.
let statistics (plan: Plan) : (int * Metric * Statistic) list =
    let paper, others = plan.Metrics |> List.indexed |> List.splitAt paperMetrics.Length

    [ for metrics, wanted in
          [ paper, [ Mean; Deviation ]
            paper, [ Low; High ]
            others, [ Mean; Deviation; Low; High; Missing ]
            paper, [ Missing ] ] do
          for (index, metric), statistic in List.allPairs metrics wanted do
              if statistic <> Missing || metric.MayBeMissing then
                  index, metric, statistic ]

/// The rows of a plan that has some of the whole one's cells. Other cells' rules may add columns.
let part (whole: Plan) (plan: Plan) (ensembles: Ensemble[]) : Table =
    let settings, statistics = Plan.settings whole, statistics plan
    let further = Measures.statistics plan

    let row (cell: Planned) (ensemble: Ensemble) =
        let estimates =
            plan.Metrics
            |> List.mapi (fun index metric -> Probes.estimate metric index ensemble)
            |> Array.ofList

        List.map (Plan.field cell) settings
        @ [ Numbers.whole (int64 cell.Runs); Numbers.whole plan.Seed ]
        @ List.map (fun (index, _, statistic) -> field estimates[index] statistic) statistics
        @ [ for metric in further do
                let found =
                    Probes.statistic metric (Measures.columnOf plan (Metric.compared metric)) ensemble

                yield! List.map (field found) [ Mean; Low; High ] ]

    { Columns =
        List.map (fun (naming: Naming) -> naming.Column) settings
        @ [ "runs"; "seed" ]
        @ List.map (fun (_, metric, statistic) -> columnOf metric statistic) statistics
        @ List.collect (fun (metric: Metric) -> [ metric.Column; columnOf metric Low; columnOf metric High ]) further
      Rows = Seq.map2 row plan.Cells ensembles }

let table (plan: Plan) (ensembles: Ensemble[]) : Table = part plan plan ensembles

/// A note for each metric whose mean leaves runs out. Most summaries lack some consensus times, so that is said only
/// to those who ask for them.
let private missingNotes (plan: Plan) (ensembles: Ensemble[]) : Note list =
    let isWorthSaying (metric: Metric) =
        (metric.Column <> ConsensusTime.Column
         && not (NarrativeChecks.isBehaviour metric))
        || plan.Requested
           |> List.exists (fun asked -> (Metric.compared asked).Column = metric.Column)

    [ for column, metric in List.indexed plan.Metrics do
          if
              isWorthSaying metric
              && ensembles
                 |> Array.exists (fun ensemble -> (ensemble.Column column).Count < ensemble.Runs)
          then
              yield! Measures.missingNote metric.Column (Seq.zip plan.Cells (Measures.estimates plan ensembles metric)) ]

let output: Output =
    Output.ofSummary "summary" [] (fun plan ->
        refuseAny (
            plan.Requested
            |> List.collect (fun metric -> mistakesOf (attempt (fun () -> Measures.check plan metric)))
        )

        if plan.KeepsRuns then
            Probes.refuseIfTooManyKept
                "`eachRun`, `scatter`, `against` or a statistic across runs"
                (Probes.summaryJobs plan)

        fun context ->
            let ensembles = context.Summary.Value
            let contrasts = Contrasts.product plan ensembles
            let whole = table plan ensembles |> Theories.beside plan context.Threads

            { contrasts with
                Files = Artifact.ofWriter File (Table.write whole) :: contrasts.Files
                Notes = missingNotes plan ensembles })

let private valueIn (plan: Plan) (metric: Metric) : Ensemble -> int -> float =
    let column = Measures.columnOf plan metric
    fun ensemble run -> ensemble.Value(run, column)

/// Saved work keeps a run's behaviour only as these indicators. A run without one gives −1.
let private behaviourIn (plan: Plan) : Ensemble -> int -> int =
    let shares = behaviourMetrics |> List.map (valueIn plan)

    fun ensemble run ->
        shares
        |> List.tryFindIndex (fun value -> value ensemble run = 1.0)
        |> Option.defaultValue -1

let private nameOf (behaviour: int) : string =
    Array.tryItem behaviour behaviourNames |> Option.defaultValue ""

let private runsTable (plan: Plan) (context: Context) : Artifact =
    let metrics = plan.Metrics |> List.filter (NarrativeChecks.isBehaviour >> not)

    let values, behaviour = metrics |> List.map (valueIn plan), behaviourIn plan

    seq {
        for cell, ensemble in Seq.zip plan.Cells context.Summary.Value do
            let swept = Plan.sweptFields plan cell

            for run in 0 .. cell.Runs - 1 do
                swept
                @ [ Numbers.whole (int64 run); nameOf (behaviour ensemble run) ]
                @ List.map (fun value -> Numbers.measured (value ensemble run)) values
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
            [| for ensemble in context.Summary.Value do
                   for run in 0 .. min perCell ensemble.Runs - 1 -> ensemble, run |]

        let points (kind: int, members: (Ensemble * int)[]) =
            let values metric =
                members |> Array.map (fun (ensemble, run) -> valueIn plan metric ensemble run)

            Charts.curve
                (nameOf kind)
                (if kind < 0 then Ink.Neutral else Ink.Nth kind)
                Stroke.Points
                (values x)
                (values y)

        let curves =
            runs
            |> Array.groupBy (fun (ensemble, run) -> behaviour ensemble run)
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
                      Note $"The scatter plot shows the first {perCell} runs of each cell; {RunsFile} has them all." ] }

    let prepare (plan: Plan) =
        List.iter Probes.refuseUnlessPlain [ x; y ]
        make plan

    { Output.ofSummary "scatter" [ x; y ] prepare with
        KeepsRuns = true }
