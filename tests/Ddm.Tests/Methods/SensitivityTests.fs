module Ddm.Tests.SensitivityTests

open System
open Expecto
open MathNet.Numerics.Distributions
open Ddm
open Ddm.Core
open Ddm.Tests.Planted

let private ishigami (x: float[]) =
    sin x[0] + 7.0 * sin x[1] ** 2.0 + 0.1 * x[2] ** 4.0 * sin x[0]

/// The variances of the function's terms: x1, x2, and x1 with x3.
let private one, two, both =
    0.5 * (1.0 + 0.1 * Math.PI ** 4.0 / 5.0) ** 2.0, 49.0 / 8.0, 0.01 * Math.PI ** 8.0 * 8.0 / 225.0

let private variance = one + two + both

let private exact =
    [ one; two; 0.0; one + both; two; both ]
    |> List.map (fun part -> part / variance)

/// `runs` gives a point's two values from its mean and two noises.
let private estimate (rows: int) (deviation: float) (runs: float -> float -> float -> float * float) (seed: int) =
    let random = Design.random seed 0

    let point () =
        Array.init 3 (fun _ -> (2.0 * random.NextDouble() - 1.0) * Math.PI)

    let noise () =
        deviation * Normal.Sample(random, 0.0, 1.0)

    Array.init rows (fun _ ->
        Sobol.row (point ()) (point ())
        |> Array.map (fun x -> runs (ishigami x) (noise ()) (noise ())))
    |> Sobol.estimate random
    |> Option.get

let private twice mean first second : float * float = mean + first, mean + second

let private once mean first _ : float * float = mean + first, mean + first

let private hits (indices: Sobol.Indices) =
    List.map2
        (fun (interval: Interval) -> interval.Covers)
        (List.ofArray (Array.append indices.First indices.Total))
        exact

let private instant =
    scenario {
        network (complete 3)
        steps 1
    }

[<Tests>]
let tests =
    testList
        "Methods: sensitivity"
        [ test "Ishigami's indices are recovered" {
              let indices = estimate 16384 0.0 twice 1

              for interval, truth in Seq.zip (Array.append indices.First indices.Total) exact do
                  let error = (interval.High - interval.Low) / 2.0 / Estimate.Z
                  Expect.isLessThan error 0.012 "the standard error"
                  Expect.isLessThan (abs (interval.Value - truth)) (3.5 * error) $"{interval} against {truth}"

              Expect.floatClose Accuracy.high indices.Noise.Value 0.0 "no noise"
          }
          test "intervals cover Ishigami's indices at the stated rate, with and without noise" {
              for deviation in [ 0.0; 3.0 ] do
                  let all = [ for seed in 1..100 -> estimate 384 deviation twice seed ]

                  for index, covered in List.indexed (List.transpose (List.map hits all)) do
                      expectCoverage $"index {index} at a noise of {deviation}" covered

                  Expect.isLessThan (rate (List.collect hits all)) (0.95 + slack 600) "not too wide"

                  if deviation > 0.0 then
                      expectCoverage "noise" [ for indices in all -> indices.Noise.Covers(9.0 / (9.0 + variance)) ]
          }
          test "with one run a point, noise spoils the indices" {
              expectUndercoverage
                  "one run"
                  [ for seed in 1..20 do
                        yield! hits (estimate 384 3.0 once seed) ]
          }
          test "a rare value at a mixed point does not blow an index up" {
              let row (index: int) =
                  let usual = 0.001 * float (index % 7)

                  [| usual; 0.003; (if index % 8 = 0 then 1.0 else usual) |]
                  |> Array.map (fun value -> value, value)

              let indices =
                  Sobol.estimate (Design.resampling 1L) (Array.init 64 row) |> Option.get

              Expect.isLessThan indices.Total[0].High 2.0 "the total index"
          }
          test "the model's runs give the indices of a known sum, whole numbers included" {
              // Variances: 8/12 for the steps, 4/12 for the bias, and 1 for the noise, which is a run's own.
              let sum =
                  metric "sum" (fun run -> float run.Scenario.Steps + run.ConfidenceAt(1, 0))

              let results =
                  experiment "sum" {
                      start (
                          scenario {
                              start instant
                              noise 1.0
                          }
                      )

                      engine Engine.Reference
                      runs 2048
                      sensitivity sum [ vary Steps 1 3; vary Bias -1.0 1.0; vary Threshold 50.0 60.0 ]
                  }
                  |> compute

              for index, truth in List.zip results.SobolIndices [ 2.0 / 3.0; 1.0 / 3.0; 0.0 ] do
                  for interval in [ index.First; index.Total ] do
                      let width = interval.High - interval.Low
                      Expect.isLessThan width 0.3 "the width"
                      Expect.isLessThanOrEqual (abs (interval.Value - truth)) width $"{index.Parameter}: {interval}"

              Expect.stringContains (findings results) "T > β > ρ" "the ranking"

              Expect.equal
                  [ for row in table "sensitivity.csv" results -> row["parameter"] ]
                  [ "steps"; "beta"; "rho" ]
                  "rows"
          }
          test "a metric that is constant, or missing, gets a note and no indices" {
              let results =
                  experiment "flat" {
                      start instant
                      runs 16
                      sensitivity Disagreement [ vary Decay 0.0 0.1 ]
                      sensitivity ConsensusTime [ vary Decay 0.0 0.1 ]
                  }
                  |> compute

              Expect.isEmpty results.SobolIndices "indices"
              Expect.stringContains (notes results) "does not clearly vary" "notes"
              Expect.stringContains (notes results) "have no finite value" "notes"
          }
          test "shards can split the design, and rows share no runs" {
              let work =
                  Computation.check (
                      experiment "known" {
                          runs 8
                          sensitivity Disagreement [ vary Decay 0.0 0.1 ]
                      }
                  )

              let jobs: Job[] = Array.tail (Computation.knownJobs work)
              Expect.isFalse (Computation.searches work) "nothing is searched"

              Expect.equal
                  (jobs |> Array.countBy (fun job -> job.FirstRun, job.Runs))
                  [| for row in 0..7 -> (2 * row, 2), 3 |]
                  "jobs"
          }
          test "a design holds its cells only where they are slow to make" {
              let holds (scenario: Scenario) =
                  experiment "held" {
                      start scenario
                      runs 2
                      sensitivity Disagreement [ vary Decay 0.0 0.1 ]
                  }
                  |> Computation.check
                  |> Computation.knownJobs
                  |> Array.tail
                  |> Array.map _.HoldsCell

              Expect.allEqual (holds (Scenario())) false "a plain scenario"
              Expect.allEqual (holds (Scenario().WithBias(normal 0.0 1.0))) true "one that needs a trial run"
          }
          test "mistakes are refused before any run" {
              let varying ranges =
                  experiment "a" { sensitivity Disagreement ranges }

              rejected [ "nothing to vary" ] (varying [])
              rejected [ "delta 2 times" ] (varying [ vary Decay 0.0 0.1; vary Decay 0.1 0.2 ])
              rejected [ "at most 1" ] (varying [ vary Plus 0.0 0.6; vary Minus 0.0 0.41 ])
              rejected [ "rho from 0 to 5" ] (varying [ vary Threshold 0.0 5.0 ])
              rejected [ "finite" ] (varying [ vary Bias 0.0 nan ])

              rejected
                  [ "fewer runs" ]
                  { varying [ vary Decay 0.0 0.1 ] with
                      Runs = 1_000_000 }
          } ]
