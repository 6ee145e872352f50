module Ddm.Tests.DynamicsTests

open Expecto
open Ddm.Core
open Ddm.Tests.Cells

/// For each agent with noise: what the update equation leaves unexplained at each step, in deviations.
let private residuals (run: Run) =
    let steps, setup = run.Scenario.Steps, run.Setup
    let stances = Array.init steps (stancesAt run >> Array.ofList)

    [| for agent in agentsOf run do
           let neighbours = run.Graph.Neighbours agent

           if setup.Noise[agent] > 0.0 then
               Array.init steps (fun step ->
                   let now = run.ConfidenceAt(step, agent)
                   let heard = neighbours |> Array.sumBy (fun other -> stances[step][other])
                   let expected = now + float heard - setup.Decay[agent] * (now - setup.Bias[agent])
                   (run.ConfidenceAt(step + 1, agent) - expected) / setup.Noise[agent]) |]

let private whiteness engine (scenarios: Scenario list) =
    let paths =
        [| for index, scenario in List.indexed scenarios do
               yield! residuals (Run().Perform(Cell.Check scenario, 3L, index, (engine: IEngine), Detail.Confidences)) |]

    let all = Array.concat paths

    let shifted lag =
        Evidence.ofCorrelation all[lag..] all[.. all.Length - 1 - lag]

    [ "the mean", Evidence.ofMean 0.0 all
      "the variance", Evidence.ofMean 1.0 (Seq.map (fun value -> value * value) all)
      "the values past 4", Evidence.ofCount 6.334e-5 all.Length (all |> Seq.filter (fun e -> abs e > 4.0) |> Seq.length)
      "the correlation between steps", shifted 1
      "the correlation between agents", shifted paths[0].Length
      "the variance of a whole path's sum",
      Evidence.ofMean 1.0 (paths |> Seq.map (fun path -> Array.sum path ** 2.0 / float path.Length)) ]

let private duel = on (Network.Regular(20, 4)) 200 |> sources 8 0.3 0.3

let private families =
    [ "the paper's settings", List.replicate 40 duel
      "no decay", List.replicate 40 (decay 0.0 duel)
      "silent sleepers", List.replicate 40 (duel |> noise 0.02 |> campaigns 8 [ Campaign(1, 0.1, Start = 90) ])
      "mixed scenarios", List.init 50 MixedScenarios.numbered ]

let private mirrored (scenario: Scenario) =
    scenario.WithCampaigns
        [ for campaign in scenario.Campaigns -> Campaign(-campaign.Stance, campaign.Share, Start = campaign.Start) ]

[<Tests>]
let tests =
    testList
        "Dynamics"
        [ for name, scenarios in families do
              test $"the fast engine's confidences follow the update equation, with {name}" {
                  whiteness (Matching.fast ()) scenarios |> Evidence.allAgree
              }

          test "the reference engine's confidences follow the update equation" {
              whiteness (Matching.reference ()) (List.init 50 MixedScenarios.numbered)
              |> Evidence.allAgree
          }

          test "frozen sources break the update equation" {
              whiteness (Matching.frozen ()) (List.replicate 10 duel) |> Evidence.someDiffer
          }

          for engine in engines do
              test $"a stance follows from the confidence, unless it is forced ({engine})" {
                  for number in 0..20 do
                      let run = Simulation.One(MixedScenarios.numbered number, engine = engine)

                      for step in 1 .. run.Scenario.Steps do
                          for agent in agentsOf run do
                              let confidence = run.ConfidenceAt(step, agent)
                              let excess = abs confidence - run.Setup.Threshold[agent]

                              let expected =
                                  match forcedAt run step agent with
                                  | 0 when excess > 0.0 -> sign confidence
                                  | forced -> forced

                              // Within float32's rounding of the threshold, either stance is right.
                              if abs excess > 1e-5 && run.StanceAt(step, agent) <> expected then
                                  failtest $"scenario {number}: agent {agent} is not at {expected} at step {step}"
              }

              test $"watching a run does not change it ({engine})" {
                  for scenario in List.init 21 MixedScenarios.numbered @ [ duel; duel.WithSteps 3000 ] do
                      let watch detail =
                          Run().Perform(Cell.Check scenario, 5L, 2, engine, detail)

                      for detail in [ Detail.History; Detail.Cascades; Detail.Flips; Detail.Confidences ] do
                          let watched, plain = watch detail, watch Detail.None

                          for name, metric in Matching.allMetrics do
                              Expect.equal (metric watched) (metric plain) $"{name}, keeping {detail}"

                          Expect.sequenceEqual watched.Flips plain.Flips $"the flips, keeping {detail}"
              }

              Seeded.property $"without noise, changing every sign mirrors the run ({engine})"
              <| fun (seed: int64) (tau: byte) (start: byte) (tilt: sbyte) ->
                  let scenario =
                      on (Network.ScaleFree(20, 4)) 40
                      |> noise 0.0
                      |> campaigns (int tau % 12) [ Campaign(1, 0.2); Campaign(-1, 0.3, Start = int start % 5) ]

                  let run = Simulation.One(bias (float tilt / 16.0) scenario, seed, 0, engine)

                  let mirror =
                      Simulation.One(bias (float tilt / -16.0) (mirrored scenario), seed, 0, engine)

                  Seq.forall (fun step -> stancesAt run step = List.map (~-) (stancesAt mirror step)) [ 0..40 ]
                  && Matching.paperMetrics
                     |> List.forall (fun (_, metric) -> metric run = metric mirror)

              test $"with noise, neither sign is favoured ({engine})" {
                  let leaning scenario =
                      Simulation.Many(scenario, 600, (fun run -> run.FinalPlus - run.FinalMinus), 1L, engine)
                      |> Evidence.ofSymmetric

                  let quiet = on (Network.Regular(16, 4)) 60 |> noise 0.8
                  Evidence.agrees "the lean without sources" (leaning quiet)
                  Evidence.agrees "the lean with equal sources" (leaning (sources 4 0.25 0.25 quiet))
                  Evidence.someDiffer [ "the lean with a bias", leaning (bias 0.5 quiet) ]
              } ]
