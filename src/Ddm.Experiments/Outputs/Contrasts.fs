/// The table of the contrasts that an experiment names.
module internal Ddm.Contrasts

open Ddm.Core

[<Literal>]
let File = "contrasts.csv"

/// More are better read in the table.
[<Literal>]
let private MostFindings = 12

/// One sentence for a contrast of many cells: each alternative's mean over the other sweeps, or else the extremes.
let private overview
    (plan: Plan)
    (metric: Metric, baseline: SweptValue)
    (found: (Planned * Estimate) list)
    : string option =
    let axis, _ = Baselines.locate plan baseline
    let known = found |> List.filter (fun (_, estimate) -> estimate.Missing = 0)
    let alternatives = known |> List.groupBy (fun (cell, _) -> cell.Position[axis])

    // Averages can be compared only over the same cells.
    let spans =
        alternatives
        |> List.distinctBy (snd >> List.map (fun (cell, _) -> List.removeAt axis cell.Position))

    // The mean of the intervals' ends is cautious, whatever the cells' correlation.
    let averaged (step: int, cells: (Planned * Estimate) list) =
        let average (part: Estimate -> float) = List.averageBy (snd >> part) cells

        let name =
            match plan.Axes[axis][step] with
            | [ only ] when System.Double.IsNaN only.Number -> only.Text
            | settings -> Setting.describe settings

        average _.Mean,
        $"{name}, {Numbers.brief (average _.Mean)} ({Numbers.brief (average _.Low)} to {Numbers.brief (average _.High)})"

    let at (cell: Planned, estimate: Estimate) = $"{estimate} at {cell.Label}"

    match spans with
    | [] -> None
    | [ _, cells ] when cells.Length > 1 && alternatives.Length <= MostFindings ->
        let ranked = alternatives |> List.map averaged |> List.sortBy fst |> List.map snd

        Some
            $"""{metric.Symbol}, averaged over {cells.Length} cells each, with 95%% intervals. From the lowest: {String.concat "; " ranked}."""
    | _ ->
        let ordered = known |> List.sortBy (snd >> _.Mean)

        let among =
            if known.Length < found.Length then
                ", among the cells in which every run has a value"
            else
                ""

        Some $"{metric.Symbol} goes from {at ordered.Head} to {at (List.last ordered)}{among}."

/// A row for each contrast and each cell but the baselines themselves.
let product (plan: Plan) (summary: Ensemble[]) : Product =
    let rows =
        [ for metric in
              plan.Requested
              |> List.collect (Measures.each plan.Cells)
              |> List.distinctBy _.Column do
              for value in Option.toList (Metric.baseline metric) do
                  let baselines, estimates =
                      Baselines.indices plan value, Measures.estimates plan summary metric

                  for index, cell in Array.indexed plan.Cells do
                      if baselines[index] <> index then
                          cell, metric, value, estimates[index] ]

    let fields (cell: Planned, metric: Metric, value: SweptValue, estimate: Estimate) =
        Plan.sweptFields plan cell
        @ [ (Metric.compared metric).Column
            value.Text
            Numbers.whole (int64 estimate.AllRuns) ]
        @ Table.estimateFields estimate
        @ [ Numbers.whole (int64 estimate.Missing) ]

    let columns =
        Plan.sweptColumns plan
        @ [ "metric"; "against"; "runs" ]
        @ Table.estimateColumns
        @ [ "missing" ]

    { Output.nothing with
        Files =
            [ if plan.Requested |> List.exists _.Form.IsContrast then
                  Table.named File columns (Seq.map fields rows) ]
        Findings =
            if rows.Length <= MostFindings then
                [ for cell, metric, _, estimate in rows -> $"{metric.Symbol} at {cell.Label}: {estimate}." ]
            else
                [ for _, alike in rows |> List.groupBy (fun (_, metric, _, _) -> metric.Column) do
                      let _, metric, value, _ = alike.Head
                      overview plan (metric, value) [ for cell, _, _, estimate in alike -> cell, estimate ] ]
                |> List.choose id
                |> List.truncate MostFindings }
