/// The tuned paths of the paper's rule, against the plain stepper and against one another.
module Ddm.Tests.Paths.DiffusionPathTests

open Ddm.Core
open Ddm.Tests
open Ddm.Tests.Cells
open Ddm.Tests.Paths.Worlds
open Expecto
open MathNet.Numerics.Distributions

let private cell delta sigma rho network steps =
    on network steps |> decay delta |> noise sigma |> threshold rho

let private discount value (scenario: Scenario) =
    scenario.With(AgentSetting.Discount, constant value)

let private busyCells (network: Network) =
    let steps = if network.Agents <= 128 then 600 else 100
    let heavy = cell 1.0 2.0 2.0 network steps

    [ "most flip", heavy
      "a few flip", heavy |> threshold 5.0
      "some sleep", cell 1.0 0.2 0.5 network steps |> sources 3 0.2 0.2
      "sources sleep and wake", heavy |> sources 20 0.1 0.1
      "zealots", heavy |> campaigns 1 [ Campaign(1, 0.1).WithoutEnd() ]
      "traits", heavy.WithBias(Trait.Drawn(Normal(0.0, 1.0))).WithDecay(Trait.Drawn(ContinuousUniform(0.2, 1.0)))
      "events", heavy.WithEvents(someEvents AgentSetting.Threshold 1.0) ]

let private weighedCells =
    [ "direction", on (directed 40) 150
      "weights", on (weighted 40) 150
      "distrust", on (signed 40) 150 |> discount 0.4
      "normalised weights", on (Network.Normalised(Network.ScaleFree(40, 4))) 150
      "confirmation bias", on (Network.Regular(40, 4)) 150 |> discount 0.7
      "confirmation bias with events",
      (on (weighted 40) 150 |> discount 0.7).WithEvents(someEvents AgentSetting.Discount 0.1) ]
    |> List.map (fun (name, scenario) -> name, scenario |> decay 0.1 |> sources 8 0.3 0.3)

/// Each step's confidence less what the rule expects of it, over σ. The rule is written out here once more.
let private surprises (gamma: float) (scenario: Scenario) =
    let run = Simulation.One scenario

    [| for agent in agentsOf run do
           for step in 0 .. scenario.Steps - 1 do
               let own, confidence = run.StanceAt(step, agent), run.ConfidenceAt(step, agent)

               let evidence =
                   agentsOf run
                   |> List.map (fun other -> run.Graph.Weight(other, agent) * float (run.StanceAt(step, other)))
                   |> List.sumBy (fun heard ->
                       if heard * float own < 0.0 then
                           (1.0 - gamma) * heard
                       else
                           heard)

               (run.ConfidenceAt(step + 1, agent) - (0.9 * confidence + evidence)) / 0.2 |]

let private ofSquares (values: float[]) =
    Evidence.ofMean 1.0 (values |> Array.map (fun value -> value * value))

[<Tests>]
let tests =
    testList
        "Paths of the paper's rule"
        [ // A run whose confidences are watched is never handed to the busy path.
          test "where many flip, the books are those of one flip at a time" {
              let fast = Matching.fast ()

              // Up to 128 agents have a loop of their own, in which P − M must fit a byte.
              for network in star 128 :: Network.ScaleFree(33, 6) :: unweighted do
                  for name, scenario in busyCells network do
                      let whole = books fast Detail.None 0 scenario
                      let what = $"{name} on {network.Name} of {network.Agents}"
                      expectSame what whole (books fast Detail.Confidences 0 scenario)
                      let paused = scenario.WithEvents [ yield! scenario.Events; pausing 37 ]
                      expectSame $"{what}, with pauses" whole (books fast Detail.None 0 paused)
          }

          // The leaves' levels are near 5000, where float32 puts one in 5000 exactly on the threshold.
          test "a level exactly on a threshold counts alike on both paths" {
              let fast = Matching.fast ()

              for stance, leaves in List.allPairs [ 1; -1 ] [ 60; 100; 140 ] do
                  let scenario =
                      cell 1.0 0.0002 1.0 (star leaves) 2000
                      |> campaigns 1 [ (at stance [ 0 ]).WithoutEnd() ]

                  expectSame "a star" (books fast Detail.None 0 scenario) (books fast Detail.Confidences 0 scenario)
          }

          test "in double precision, the books are the plain stepper's on the same noise" {
              let fast = Watched()

              for network in unweighted do
                  let duel = on network 120 |> sources 8 0.3 0.3

                  for name, scenario in
                      [ "no noise", duel |> noise 0.0
                        "little noise", duel |> noise 1e-5
                        "a standstill", duel |> noise 0.0 |> decay 0.5 |> threshold 1.0
                        "oscillation", duel |> noise 1e-5 |> decay 1.0 |> threshold 1.0
                        "events", (duel |> noise 0.0).WithEvents(someEvents AgentSetting.Bias 7.0) ] do
                      expectSame
                          $"{name} on {network.Name} of {network.Agents}"
                          (books fast Detail.None 0 scenario)
                          (books (PlainOnTape()) Detail.None 0 scenario)

                      Expect.equal fast.Taken (set [ Precise ]) "the path"
          }

          test "a run that ends early, since nobody can flip, misses no late flip" {
              let fast, duel =
                  Matching.fast (), on (Network.Regular(100, 4)) 1500 |> sources 8 0.3 0.3

              for name, scenario in
                  [ "a slow decay", duel |> noise 0.0 |> decay 0.002
                    "no decay", duel |> noise 0.0 |> decay 0.0 |> threshold 300.0
                    "a rest on the threshold", duel |> noise 0.0 |> decay 0.2
                    "noise about a rest near the threshold", duel |> noise 1e-5 |> decay 0.2 |> threshold 5.00005
                    "a bias that tells late", on (Network.Regular(100, 4)) 1500 |> noise 1e-5 |> bias 4.9998
                    "a late change, which reads the confidences",
                    (duel |> noise 0.0).WithEvents
                        [ Intervention.Change(AgentSetting.Threshold, 390.0, Placement.Random.Top 100).WithStep 1200 ] ] do
                  for index in 0..3 do
                      expectSame
                          name
                          (books fast Detail.None index scenario)
                          (books (PlainOnTape()) Detail.None index scenario)
          }

          for name, scenario in weighedCells do
              test $"{name}: the sleeping path agrees with the plain stepper in distribution" {
                  Expect.equal (pathsOf scenario) (set [ Sleeping ]) "the path"

                  Matching.againstReference (Matching.fast ()) 1L (Evidence.runs 200 1000) scenario
                  |> Evidence.allAgree
              }

          test "it does not agree with a stepper that discounts less" {
              let sample gamma engine =
                  let scenario = snd weighedCells[4] |> discount gamma
                  Matching.measure Matching.paperMetrics engine 1L 200 scenario

              List.zip (sample 0.7 (Matching.fast ())) (sample 0.5 (Matching.reference ()))
              |> List.map (fun (own, other) -> "a metric", Evidence.ofSymmetric (Array.map2 (-) own other))
              |> Evidence.someDiffer
          }

          test "with weights and a discount, every step of a confidence follows the rule, asleep or awake" {
              let scenario = snd weighedCells[2]
              Evidence.agrees "the variance of the noise" (ofSquares (surprises 0.4 scenario))
              Evidence.someDiffer [ "without the discount", ofSquares (surprises 0.0 scenario) ]
          }

          test "weighted disagreement is exactly 0 at consensus" {
              let all = Simulation.One(on (weighted 40) 200 |> bias 9.0)
              Expect.equal (all.Consensus, all.FinalDisagreement) (true, 0.0) "the end"
          } ]
