/// A value that the settings decide has no interval, and one that only happened not to vary keeps its own.
module Ddm.Tests.Statistics.FixedValueTests

open Ddm
open Ddm.Tests
open Expecto

let private study (campaign: Campaign) =
    experiment "fixed" {
        start (
            scenario {
                network (twoBlocks 100 4)
                sources campaign
                steps 8
                commitment 3
            }
        )

        sweep Plus [ 0.02; 0.1 ]
        runs 16
        series [ PlusShare; PlusShare |> against 0.02 ]
    }

let private isPoint (estimate: Estimate) = estimate.Low = estimate.High

[<Tests>]
let tests =
    testList
        "fixed values"
        [ test "a share at step 0 has no band, and at step 1 it has one though no run differs" {
              let ends (metric: string) (step: int) =
                  Lab.rows "series.csv" (Lab.compute (study (plus 0.1)))
                  |> List.findBack (fun row -> row["metric"] = metric && row["step"] = string step)
                  |> fun row -> row["sd"], row["low"], row["high"]

              Expect.equal (ends "plus_share" 0) ("0", "0.1", "0.1") "the share"
              Expect.equal (ends "plus_share_against_0.02" 0) ("0", "0.08", "0.08") "a contrast"
              let deviation, low, high = ends "plus_share" 1
              Expect.isTrue (deviation = "0" && low <> high) "noise might have moved someone"
          }

          test "only what the placement decides is fixed" {
              let check (campaign: Campaign) (expected: (Metric * bool) list) =
                  let cell = (Lab.results (study campaign)).At 0.1

                  for metric, isFixed in expected do
                      Expect.equal (isPoint (cell.Series metric).[0]) isFixed $"the series of {metric}"
                      Expect.equal (isPoint (cell.Estimate(metric |> atStep 0))) isFixed $"{metric} at step 0"

              let inBlock = inGroup "block" 0

              check
                  (plus 0.1)
                  [ Reach, true
                    SpatialEntropy, true
                    Disagreement, false
                    LargestCascade, false
                    inBlock PlusShare, false
                    inBlock MinusShare, true ]

              check (plus 0.1 |> at (block 0)) [ inBlock PlusShare, true ]
          } ]
