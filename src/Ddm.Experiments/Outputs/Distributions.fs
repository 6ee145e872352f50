/// Histograms and survival curves. Each run gives the shares of its agents, or of its one value, so the intervals rest
/// on runs, which are independent, and never on agents, which are not.
module internal Ddm.Distributions

open System
open Ddm.Core
open Ddm.Figures

[<Literal>]
let HistogramFile = "histogram.csv"

[<Literal>]
let SurvivalFile = "survival.csv"

[<Literal>]
let MostBins = 1000

/// More curves than this cannot be told apart in one panel.
[<Literal>]
let private MostCurves = 12

/// Their moments take 24 bytes each.
[<Literal>]
let private MostRows = 50_000_000L

/// How a metric's values are counted into rows, and shown.
[<NoEquality; NoComparison>]
type private Counting =
    {
        Metric: Metric
        /// With the metric and the cell, it determines the rows.
        Key: string
        Rows: Cell -> int
        RowOf: Cell -> float -> int
        /// Whether a row's share takes in those of all later rows.
        IsCumulative: bool
        /// A row's own fields, or None for one that stays out of the table.
        Fields: int -> string list option
        /// Given the number of rows: each point's place on the axis, and its row.
        Points: int -> float[] * int[]
        /// What a curve cannot show, with its share.
        Unseen: Estimate[] -> (string * float) list
        Up: string
    }

let private counted (metric: Metric) : string =
    match metric.Form with
    | MetricForm.ByGroup({ Form = MetricForm.OfAgents _ }, _)
    | MetricForm.OfAgents { Keys = None } -> "agents"
    | MetricForm.OfAgents _ -> "keys"
    | _ -> "runs"

let private job (plan: Plan) (counting: Counting) (cell: Planned, metric: Metric) : Job =
    let rowOf = counting.RowOf cell.Cell

    let valuesIn (run: Run) =
        match metric.Form with
        | MetricForm.OfAgents values ->
            let step = AgentMetric.stepOf values run
            let valueOf = values.At run step
            AgentMetric.members values metric.Group run step |> Array.map valueOf.Invoke
        | _ -> [| metric.Measure plan.Classifier run |]

    // A run in which the group is empty has no shares.
    let measure =
        Measure(fun run shares ->
            let values = valuesIn run
            shares.Clear()

            for value in values do
                let row = rowOf value
                shares[row] <- shares[row] + 1.0

            if counting.IsCumulative then
                for row in shares.Length - 2 .. -1 .. 0 do
                    shares[row] <- shares[row] + shares[row + 1]

            for row in 0 .. shares.Length - 1 do
                shares[row] <- shares[row] / float values.Length)

    let names =
        [ $"{counting.Key} over {counted metric}"
          metric.Column
          if metric.ReadsClassifier then
              plan.Classifier.Key ]

    Probes.job plan (Probes.create names [ metric ] false (counting.Rows cell.Cell) measure) cell

let private shares (counting: Counting) (ensemble: Ensemble) : Estimate[] =
    let support =
        { Least = 0.0
          Most = 1.0
          IsChance = (counted counting.Metric = "runs")
          UnseenRuns = Estimate.UnseenRunsOfMean
          IsFixed = false }

    Array.init (counting.Rows ensemble.Cell) (fun row ->
        Estimate.create support ensemble.Runs (ensemble.Column row) (Extremes()))

/// Each cell with each of the metric's groups. Raises the metric's mistakes.
let private partsOf (plan: Plan) (metric: Metric) : (Planned * Metric)[] =
    let parts = Measures.parts plan.Cells metric

    parts
    |> List.filter (_.Form.IsOfAgents >> not)
    |> List.iter Probes.refuseUnlessPlain

    Array.allPairs plan.Cells (Array.ofList parts)

/// Whole percentages, which never round to none or all.
let private percent (share: float) : string =
    if share < 0.01 then "under 1%"
    elif share > 0.99 && share < 1.0 then "over 99%"
    else Numbers.whole (int64 (round (100.0 * share))) + "%"

let private draw
    (plan: Plan)
    (context: Context)
    (file: string)
    (counting: Counting)
    (found: ((Planned * Metric) * Ensemble)[])
    : Product =
    let curve (number: int) ((cell: Planned, part: Metric), ensemble: Ensemble) =
        let all = shares counting ensemble

        let name =
            [ Charts.legendName cell.Settings
              if Metric.isByGroup counting.Metric then
                  Metric.groupName part
              for what, share in counting.Unseen all do
                  if share > 0.0 then
                      $"{percent share} {what}" ]

        let places, rows = counting.Points all.Length
        let points = Array.map (Array.get all) rows

        let values () =
            let runs = Spreads.kept context [| job plan counting (cell, part) |]
            rows |> Seq.map (fun row -> Spreads.column row runs[0])

        { (Charts.banded (Charts.titled name) (Ink.Nth number) Stroke.Steps places points
           |> Spreads.attach points values) with
            BandName = "95% interval" }

    let curves = found |> Seq.truncate MostCurves |> Seq.mapi curve |> List.ofSeq

    let across = Charts.scale (Charts.metricLabel counting.Metric)

    let up =
        { Charts.scale counting.Up with
            Range = Some(Charts.spanOfCurves curves) }

    { Output.nothing with
        Panels = [ Output.panel file "" (Chart.Curves(across, up, curves, [])) ]
        Notes =
            [ yield!
                  Measures.missingNote
                      $"The distribution of {counting.Metric}"
                      [ for (cell, _), ensemble in found -> cell, (shares counting ensemble)[0] ]
              if found.Length > MostCurves then
                  Note
                      $"The figure shows the first {MostCurves} distributions of {counting.Metric}; {file} has them all." ] }

/// Draws one counting, and writes the rows of `written`, which is empty or starts with that one.
let private output
    (word: string)
    (file: string)
    (columns: string list)
    (own: Counting)
    (written: Counting list)
    (plan: Plan)
    : Prepared<unit> =
    for (column, _), count in written |> List.countBy (fun each -> each.Metric.Column, counted each.Metric) do
        if count > 1 then
            refuse $"`{word}` is given {column} {count} times; give it once, or name your metrics apart."

    let parts = partsOf plan own.Metric
    let size = parts |> Array.sumBy (fun (cell, _) -> int64 (own.Rows cell.Cell))

    if size > MostRows then
        refuse
            $"""{file} would have {Numbers.counted size "row"}, and the limit is {Numbers.counted MostRows "row"}; take fewer cells."""

    let rows (counting: Counting, found: ((Planned * Metric) * Ensemble)[]) =
        seq {
            for (cell, part), ensemble in found do
                let leading = Plan.sweptFields plan cell @ [ part.Column; counted part ]

                for row, estimate in Array.indexed (shares counting ensemble) do
                    for fields in Option.toList (counting.Fields row) do
                        leading @ fields @ Table.estimateFields estimate
        }

    Output.fromJobs (Array.map (job plan own) parts) (fun context ->
        let found = Array.zip parts context.Ensembles

        // The later ones' jobs are those of their own outputs, so their runs have been saved.
        let later (other: Counting) =
            let theirs = partsOf plan other.Metric
            other, Array.zip theirs (context.Evaluate(Array.map (job plan other) theirs))

        { draw plan context file own found with
            Files =
                [ if not written.IsEmpty then
                      (own, found) :: List.map later written.Tail
                      |> Seq.collect rows
                      |> Table.named
                          file
                          (Plan.sweptColumns plan @ [ "metric"; "over" ] @ columns @ Table.estimateColumns) ] })

/// The rows are: below the first edge, each bin, above the last edge, and no value. The last bin holds its upper edge.
let private binned (metric: Metric, edges: float[]) : Counting =
    let bins = edges.Length - 1
    let ends = Array.concat [ [| -infinity |]; edges; [| infinity |] ]

    let rowOf (value: float) =
        match Array.BinarySearch(edges, value) with
        | _ when Double.IsNaN value -> bins + 2
        | edge when edge >= 0 -> min (edge + 1) bins
        | next -> ~~~next

    { Metric = metric
      Key = "histogram " + String.concat " " (Array.map Numbers.exact edges)
      Rows = fun _ -> bins + 3
      RowOf = fun _ -> rowOf
      IsCumulative = false
      Fields =
        fun row ->
            Some(
                if row > bins + 1 then
                    [ ""; "" ]
                else
                    [ Numbers.exact ends[row]; Numbers.exact ends[row + 1] ]
            )
      Points = fun _ -> edges, Array.append [| 1..bins |] [| bins |]
      Unseen =
        fun all ->
            [ "below the bins", all[0].Mean
              "above the bins", all[bins + 1].Mean
              (if metric.Range.IsWaitingTime then
                   "not by the end"
               else
                   "without a value"),
              all[bins + 2].Mean ]
      Up = $"share of {counted metric}" }

let histogram (metric: Metric, edges: float[]) (written: (Metric * float[]) list) : Output =
    Output.create OutputKind.Cells [ "histogram"; string metric ] (fun plan ->
        for _, given in (metric, edges) :: written do
            if given.Length < 2 || given.Length > MostBins + 1 then
                refuse
                    $"`histogram` takes from 2 to {MostBins + 1} edges of bins; give a list such as [ 0.0 .. 0.05 .. 1.0 ]."

        if
            not (
                Array.forall Double.IsFinite edges
                && Array.pairwise edges |> Array.forall (fun (low, high) -> low < high)
            )
        then
            refuse $"the edges of the histogram of {metric} must be finite numbers, each above the one before."

        output "histogram" HistogramFile [ "from"; "to" ] (binned (metric, edges)) (List.map binned written) plan)

/// Row t + 1 counts the times after t and up to t + 1, and the last row those that have not come by the last step.
/// All are watched to that step, so the share that still waits is Kaplan and Meier's estimate.
let private waiting (metric: Metric) : Counting =
    { Metric = metric
      Key = "survival"
      Rows = fun cell -> cell.Steps + 2
      RowOf =
        fun cell time ->
            if time <= float cell.Steps then
                int (ceil (max 0.0 time))
            else
                cell.Steps + 1
      IsCumulative = true
      Fields =
        fun row ->
            if row = 0 then
                None
            else
                Some [ Numbers.whole (int64 row - 1L) ]
      Points = fun rows -> Charts.steps (rows - 2), [| 1 .. rows - 1 |]
      Unseen = fun _ -> []
      Up = $"share of {counted metric} still waiting" }

let survival (metric: Metric) (written: Metric list) : Output =
    Output.create OutputKind.Cells [ "survival"; string metric ] (fun plan ->
        let prepared =
            output "survival" SurvivalFile [ "step" ] (waiting metric) (List.map waiting written) plan

        if not (metric.Range.IsWaitingTime || metric.Code.IsSome && not metric.IsChance) then
            refuse
                $"`survival` needs the step at which something happens, and {metric} is not one; choose FirstSharing, ConsensusTime or your own, or use `histogram`."

        prepared)
