module Ddm.Tests.AppendixTests

open Expecto
open Ddm.Core
open Ddm.Tests.Cells

[<Tests>]
let tests =
    testList
        "Appendix"
        [ for engine in engines do
              test $"among fixed neighbours, confidence tends to the stated mean and variance ({engine})" {
                  let scenario =
                      on (star 5) 150
                      |> decay 0.1
                      |> noise 0.5
                      |> bias -3.0
                      |> campaigns 0 [ (at 1 [ 1..3 ]).WithoutEnd(); (at -1 [ 4 ]).WithoutEnd() ]

                  let finals =
                      Simulation.Many(scenario, 1500, (fun run -> run.ConfidenceAt(150, 0)), 1L, engine)

                  let mean = Appendix.EquilibriumConfidence(3, 1, 0.1, -3.0)
                  let squares = finals |> Array.map (fun final -> (final - mean) ** 2.0)
                  Expect.equal mean 17.0 "the formula"
                  Evidence.agrees "the mean" (Evidence.ofMean mean finals)
                  Evidence.agrees "the variance" (Evidence.ofMean (Appendix.StationaryVariance(0.1, 0.5)) squares)
                  Evidence.someDiffer [ "a variance of σ² / δ", Evidence.ofMean 2.5 squares ]
              }

              test $"sign jumps stay under their bound, and reach half of it in the worst case ({engine})" {
                  // Without memory, an agent at +1 whose one neighbour is at -1 jumps when its noise is below 1 - ρ.
                  let scenario =
                      on (path 2) 2
                      |> threshold 2.0
                      |> decay 1.0
                      |> noise 1.0
                      |> campaigns 1 [ at 1 [ 0 ]; (at -1 [ 1 ]).WithoutEnd() ]

                  let jumps =
                      Simulation.Many(scenario, 10_000, (fun run -> int run.SignJumps), 1L, engine)

                  let bound = Appendix.SignJumpBound(1, 2.0, 1.0, 0.0)
                  Evidence.agrees "the jumps" (Evidence.ofCount (bound / 2.0) jumps.Length (Array.sum jumps))
              }

          test "the closed forms hold at their limits" {
              near 1e-12 (Appendix.SignJumpBound(4, 5.0, 0.2, 0.0)) 5.733031e-7 "2 Φ(-5)"
              Expect.equal (Appendix.SignJumpBound(4, 5.0, 0.2, -2.0)) 1.0 "a bound is at most 1"
              Expect.equal (Appendix.SignJumpBound(4, 5.0, 0.0, 0.0)) 0.0 "no noise"
              Expect.equal (Appendix.StationaryVariance(0.0, 0.2)) infinity "no decay"
              Expect.equal (Appendix.StationaryVariance(1.0, 0.5)) 0.25 "no memory"
              Expect.equal (Appendix.EquilibriumConfidence(2, 2, 0.0, 1.5)) 1.5 "balanced neighbours"
          } ]
