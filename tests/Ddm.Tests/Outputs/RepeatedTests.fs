/// An output that is given twice loses no rows.
module Ddm.Tests.Outputs.RepeatedTests

open Ddm
open Ddm.Tests
open Expecto

let private study () =
    experiment "twice" {
        start (
            scenario {
                sources (plus 0.1)
                steps 10
            }
        )

        sweep Commitment [ 2; 5 ]
        runs 4
    }

let private words = experiment ""

let private tablesOf (computed: Computed) =
    computed.Products |> List.collect _.Panels |> List.map _.Table

/// The table of both lines is the first's rows and then the second's, however often they are repeated.
let private keepsBoth (file: string) (first: Experiment -> Experiment) (second: Experiment -> Experiment) =
    test $"{file} has the rows of each line, once" {
        let rows lines =
            Lab.rows file (Lab.compute (lines (study ())))

        Expect.isNonEmpty (rows second) "the second alone"
        Expect.equal (rows (first >> second >> first)) (rows first @ rows second) "rows"
    }

[<Tests>]
let tests =
    testList
        "repeated outputs"
        [ keepsBoth "trajectory.csv" (fun e -> words.Trajectory(e, 0)) (fun e -> words.Trajectory(e, 1))
          keepsBoth "agent.csv" (fun e -> words.Follow(e, 0, "3")) (fun e -> words.Follow(e, 0, "4"))
          keepsBoth "series.csv" (fun e -> words.Series(e, [ PlusShare ])) (fun e ->
              words.Series(e, [ Reach |> against 2 ]))
          keepsBoth "trace_reach.csv" (fun e -> words.Trace(e, Reach, [ 2 ])) (fun e -> words.Trace(e, Reach, [ 5 ]))

          test "panels and replays stay in the order of their lines, and `scatter` has every metric" {
              let computed =
                  Lab.compute (
                      experiment "mixed" {
                          start (scenario { steps 10 })
                          runs 2
                          trajectory 0
                          scatter Reach Disagreement
                          trajectory 1
                          scatter Reach SignJumps
                          replay 0
                          replay 1
                      }
                  )

              Expect.equal (tablesOf computed) [ "trajectory.csv"; "runs.csv"; "trajectory.csv"; "runs.csv" ] "panels"

              Expect.equal
                  (computed.Products |> List.collect _.Replays |> List.map _.Title)
                  [ "run 0"; "run 1" ]
                  "replays"

              Expect.isTrue ((Lab.rows "runs.csv" computed).Head.ContainsKey "sign_jumps") "the second's column"
          }

          test "two different series of one name are refused, on whichever lines they stand" {
              let one = metricOverTime "own" (fun run step -> run.PlusAt step)
              let other = metricOverTime "own" (fun run step -> run.MinusAt step)
              let both = words.Series(words.Series(study (), [ one ]), [ other ])
              Expect.stringContains (Lab.mistakes both).Head "two series are named \"own\"" "the mistake"
          } ]
