/// Work that several outputs ask for is done once.
module Ddm.Tests.Outputs.OnceTests

open Ddm
open Ddm.Tests
open Expecto

let private brief =
    scenario {
        network (regular 20 4)
        sources (opposing 0.2)
        commitment 2
        steps 20
    }

let private precise =
    experiment "e" {
        start brief
        sweep Commitment [ 1; 4 ]
        precision Disagreement 0.001 200
        series [ PlusShare ]
        eachNode
    }

[<Tests>]
let tests =
    testList
        "work is done once"
        [ test "an output is prepared once, and again only after a precision" {
              for declared, expected in
                  [ { precise with
                        Precision = None
                        Runs = 4 },
                    1
                    precise, 2 ] do
                  let prepared = ref 0

                  let counting =
                      Output.create OutputKind.Cells [ "counting" ] (fun _ ->
                          prepared.Value <- prepared.Value + 1
                          Output.fromJobs [||] (fun _ -> Output.nothing))

                  let work = Computation.check (Experiment.withOutput counting declared)
                  Computation.cautions work |> ignore
                  Forecast.bound (Core.Evaluator()) Core.Shard.Whole work |> ignore
                  Computation.perform (Core.Evaluator(Threads = 1)) work |> ignore
                  Expect.equal prepared.Value expected "preparations"
          }

          test "outputs share the runs of a precision, and keep their values" {
              use scratch = new Checkout.Scratch()
              use saved = new Core.Checkpoints(scratch.Path "saved", false)
              let evaluator = Core.Evaluator(Threads = 1, Checkpoints = saved)
              let computed = Computation.perform evaluator (Computation.check precise)
              Expect.equal evaluator.ComputedRuns (computed.Plan.Cells |> Array.sumBy (_.Runs >> int64)) "runs"
              let apart = Lab.compute precise

              for file in [ "summary.csv"; "series.csv"; "nodes.csv" ] do
                  Expect.equal (Lab.text file computed) (Lab.text file apart) file
          }

          test "cells that share a baseline's run each get their own contrast over time" {
              let results =
                  experiment "e" {
                      start brief
                      sweep Plus [ 0.1; 0.3 ]
                      sweep Commitment [ 1; 4; 8 ]
                      runs 8
                      series [ PlusShare |> against 4 ]
                  }
                  |> Lab.results

              let ends =
                  Lab.rows "series.csv" results.Computed
                  |> List.filter (fun row -> row["step"] = "20")

              for cell, row in List.zip results.Cells ends do
                  let expected = cell.Mean PlusShare - (results.At(cell.Value Plus, 4)).Mean PlusShare
                  Expect.floatClose Accuracy.medium (float row["mean"]) expected (string cell)
          } ]
