/// The table of the contrasts that an experiment names.
module internal Ddm.Contrasts

open Ddm.Core

[<Literal>]
let File = "contrasts.csv"

/// More are better read in the table.
[<Literal>]
let private MostFindings = 12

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
            [ if rows.Length <= MostFindings then
                  for cell, metric, _, estimate in rows -> $"{metric.Symbol} at {cell.Label}: {estimate}." ] }
