/// Histograms, survival curves, and a user's own curves over a chart.
module Ddm.Tests.Outputs.DistributionTests

open System
open Ddm
open Ddm.Core
open Ddm.Figures
open Ddm.Tests
open Expecto

let private rumour =
    scenario {
        network (regular 30 4)
        sources [ plus 0.1 ]
        commitment 4
        steps 25
    }

let private study =
    experiment "e" {
        start rumour
        sweep Arm [ "nothing", []; "ban", [ remove (top 8 anywhere) |> fromStep 2 ] ]
        runs 70
        series [ Reach ]
    }

let private means (file: string) (arm: string) (computed: Computed) =
    Lab.rows file computed
    |> List.filter (fun row -> row["arm"] = arm)
    |> Lab.column "mean"
    |> List.map float

let private close (actual: float list) (expected: float list) (what: string) =
    List.iter2 (fun one other -> Expect.floatClose Accuracy.high one other what) actual expected

let private refusal (declared: Experiment) =
    String.concat " " (Lab.mistakes declared)

[<Tests>]
let distributions =
    testList
        "distributions"
        [ test "the share of agents who have yet to share is all but the reach, so those who never do stay" {
              let computed = Lab.compute (study |> survival FirstSharing)

              for arm in [ "nothing"; "ban" ] do
                  close (means "survival.csv" arm computed) (means "series.csv" arm computed |> List.map ((-) 1.0)) arm

              Expect.isGreaterThan (List.last (means "survival.csv" "ban" computed)) 0.1 "some never share"
          }

          test "over runs, a time that is late or never comes stays in the curve" {
              let time =
                  metric "time" (fun run -> [| 0.0; 1.5; 2.0; 25.0; 26.0; nan; infinity |][run.Index % 7])

              let found = Lab.compute (study |> survival time) |> means "survival.csv" "ban"
              close [ for step in [ 0; 1; 2; 24; 25 ] -> 7.0 * found[step] ] [ 6.0; 6.0; 4.0; 4.0; 3.0 ] "sevenths"
          }

          test "a bin holds its lower edge, the last both, and every other value has a row" {
              let value =
                  metric "value" (fun run -> [| -1.0; 0.0; 1.0; 1.5; 2.0; infinity; nan |][run.Index % 7])

              let computed = Lab.compute (study |> histogram value [ 0.0; 1.0; 2.0 ])
              let rows = Lab.rows "histogram.csv" computed |> List.take 5
              Expect.equal (Lab.column "from" rows) [ "-Inf"; "0"; "1"; "2"; "" ] "from"
              close (means "histogram.csv" "ban" computed |> List.map ((*) 7.0)) [ 1.0; 1.0; 3.0; 1.0; 1.0 ] "sevenths"
              let struct (low, _) = Estimate.wilson (1.0 / 7.0) 70
              close [ float rows.Head["low"] ] [ low ] "Wilson's interval"
          }

          test "over agents it counts each run's confidences at the step, and its deviation is between runs" {
              let results =
                  Lab.results (study |> histogram (Confidence |> atStep 3) [ 0.0; 2.0; 50.0 ])

              let each =
                  [| for index in 0..69 do
                         let run = (results.At "nothing").Run index

                         let inside =
                             [ 0..29 ] |> List.filter (fun agent -> run.ConfidenceAt(3, agent) >= 2.0)

                         float inside.Length / 30.0 |]

              let row = (Lab.rows "histogram.csv" results.Computed)[2]
              let deviation = MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation each
              Expect.isGreaterThan deviation 0.0 "the runs differ"
              close [ float row["mean"]; float row["sd"] ] [ Array.average each; deviation ] "share"
              Expect.equal (row["metric"], row["over"]) ("confidence_at_3", "agents") "names"
          }

          test "several share a table, with their groups, and have the same bytes on any threads" {
              let entropy = agentMetric "entropy" (fun run agent -> run.TemporalEntropyOf agent)

              let declared =
                  study
                  |> histogram (Reach |> by "block") [ 0.0; 1.0 ]
                  |> histogram entropy [ 0.0; 0.5; 1.0 ]

              let on (threads: int) =
                  Computation.perform (Evaluator(Threads = threads)) (Computation.check declared)
                  |> Lab.text "histogram.csv"

              Expect.equal (on 1) (on 3) "bytes"

              Expect.equal
                  (Tool.rows (on 1) |> Lab.column "metric" |> List.distinct)
                  [ "reach_block_0"; "entropy" ]
                  "metrics"
          }

          test "other edges, steps or functions are other work" {
              let key (metric: Metric) (edges: float list) =
                  (List.last (Computation.check (study |> histogram metric edges)).Prepared).Jobs[0].Key

              let keys =
                  [ key Confidence [ 0.0; 1.0 ]
                    key Confidence [ 0.0; 2.0 ]
                    key (Confidence |> atStep 3) [ 0.0; 1.0 ]
                    key (agentMetric "confidence" (fun _ _ -> 0.0)) [ 0.0; 1.0 ]
                    key (agentMetric "confidence" (fun _ _ -> 1.0)) [ 0.0; 1.0 ] ]

              Expect.equal (List.distinct keys) keys "keys"
          }

          test "mistakes are refused by name, before any run" {
              for declared, cause in
                  [ study |> histogram Reach [ 1.0 ], "from 2 to 1001 edges"
                    study |> histogram Reach (Seq.initInfinite float), "from 2 to 1001 edges"
                    study |> histogram Reach [ 0.0; 1.0; 1.0 ], "each above the one before"
                    study |> histogram Reach [ 0.0; nan ], "finite"
                    study |> histogram (Reach |> against "ban") [ 0.0; 1.0 ], "compares two cells"
                    study |> survival Reach, "needs the step"
                    study |> survival FirstSharing |> survival FirstSharing, "2 times"
                    experiment "e" { sweep Agents [ 100_000 ] } |> histogram Confidence [ 0.0; 1.0 ], "take fewer steps"
                    experiment "e" { measure [ FirstSharing ] }, "a value for each agent" ] do
                  Expect.stringContains (refusal declared) cause "cause"
          } ]

let private curvesOf (declared: Experiment) =
    match (Presentation.figures (Lab.compute declared)).Head.Panels.Head.Chart with
    | Chart.Curves(_, _, curves, _) -> curves
    | _ -> failtest "it is a map"

[<Tests>]
let additions =
    testList
        "a user's own curves"
        [ test "a function spans the axis, and points stay as given, each with a pen of its own" {
              let curves =
                  curvesOf (
                      study
                      |> addCurve "square" (fun x -> x * x)
                      |> addPoints "seen" [ 3.0, 0.5; 1.0, 0.2 ]
                  )

              let square, seen = curves[2], curves[3]
              Expect.equal (square.X[0], Array.last square.X) (0.0, 25.0) "ends"
              Expect.equal square.Y (square.X |> Array.map (fun x -> x * x)) "heights"
              Expect.equal (seen.X, seen.Y, seen.Stroke) ([| 3.0; 1.0 |], [| 0.5; 0.2 |], Stroke.Points) "points"
              Expect.equal (curves |> List.distinctBy _.Ink).Length 4 "inks"
          }

          test "however many are added, the results keep their colours" {
              let colours (declared: Experiment) =
                  let curves = curvesOf declared
                  curves |> List.take 2 |> List.map (Palette.pens curves >> _.Colour)

              let crowded =
                  List.fold (fun current count -> current |> addPoints (string count) [ 0.0, 0.0 ]) study [ 1..9 ]

              Expect.equal (colours crowded) (colours study) "colours"
          }

          test "it is refused where it cannot be drawn" {
              let named =
                  experiment "e" {
                      start rumour
                      sweep Arm [ "one", []; "other", [] ]
                      runs 2
                      lines [ Reach ]
                  }

              for drawn, cause in
                  [ (fun () -> named |> addLine "a" [ 0.0, 1.0 ]), "an axis of numbers"
                    (fun () -> study |> addPoints "a" []), "no points"
                    (fun () -> study |> addCurve "a" (fun _ -> Double.NaN)), "no point with two finite numbers" ] do
                  Expect.stringContains (List.head (mistakesOf (attempt (drawn >> curvesOf)))) cause "cause"
          } ]
