/// A summary for the eye: what varies, the paper's metrics, and those asked for. Numbers are never wrapped to fit.
module internal Ddm.Cli.TerminalTable

open Ddm

let private measured (moments: Core.Moments) : string =
    moments.Mean.ToString "F3"
    + (if moments.Count > 1 then
           "±" + moments.Deviation.ToString "F3"
       else
           "")

let render (plan: Plan) (samples: Core.Ensemble[]) : string =
    let fields (naming: Naming) =
        [ for cell in plan.Cells -> Plan.field cell naming ]

    let shared, varying =
        Plan.settings plan
        |> List.filter (fun naming -> naming.Column <> Sources.Naming.Column)
        |> List.partition (fun naming -> (List.distinct (fields naming)).Length = 1)

    // Two lines of heading, then a line for each cell.
    let columns =
        [ for naming in varying do
              "" :: naming.Column :: fields naming
          for metric in paperMetrics @ List.collect (Measures.each plan.Cells) plan.Requested do
              let index = Measures.columnOf plan metric
              let words = "" :: List.ofArray (metric.Column.Split '_')

              List.skip (words.Length - 2) words
              @ [ for sample in samples -> measured (sample.Column index) ] ]

    let aligned (column: string list) =
        let width = column |> List.map String.length |> List.max
        column |> List.map _.PadLeft(width)

    let runs = Numbers.counted (int64 plan.Runs) "run"

    [ shared
      |> List.map (fun naming -> naming.Column + " " + (fields naming).Head)
      |> String.concat ", "
      ""
      yield! columns |> List.map aligned |> List.transpose |> List.map (String.concat "  ")
      ""
      $"Mean ± deviation over {runs}, seed {plan.Seed}. Pipe it for a CSV with more columns." ]
    |> String.concat "\n"
