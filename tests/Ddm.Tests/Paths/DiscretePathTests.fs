/// The discrete rules draw by counter, so their tuned paths must give the plain stepper's very flips.
module Ddm.Tests.Paths.DiscretePathTests

open Ddm.Core
open Ddm.Tests
open Ddm.Tests.Cells
open Ddm.Tests.Paths.Worlds
open Expecto
open MathNet.Numerics.Distributions

let private anyShare () =
    Trait.Drawn(ContinuousUniform(0.0, 1.0))

let private rules =
    [ "voter", Dynamics.Voter, AgentSetting.Activity
      "sis", Dynamics.Sis(constant 0.15, constant 0.3), AgentSetting.Recovery
      "sir", Dynamics.Sir(constant 0.2, constant 0.2), AgentSetting.Transmission
      "the independent cascade", Dynamics.Sir(constant 0.4, constant 1.0), AgentSetting.Activity
      "certain spread", Dynamics.Sis(constant 1.0, constant 0.0), AgentSetting.Recovery
      "no spread", Dynamics.Sir(constant 0.0, constant 0.1), AgentSetting.Transmission
      "sis with drawn chances", Dynamics.Sis(anyShare (), anyShare ()), AgentSetting.Recovery
      "majority", Dynamics.Majority(constant 0.25), AgentSetting.Quorum
      "the linear threshold", Dynamics.Threshold(anyShare ()), AgentSetting.Quorum ]

let private variants (setting: AgentSetting) (scenario: Scenario) =
    let duel = scenario |> sources 5 0.05 0.05

    [ "one stance", scenario.WithInitialStances [ Campaign(1, 0.2) ]
      "a duel", duel
      "zealots",
      scenario
      |> campaigns 1 [ Campaign(1, 0.03).WithoutEnd(); Campaign(-1, 0.1).WithStart 30 ]
      "activity", duel.With(AgentSetting.Activity, constant 0.3)
      "events", duel.WithEvents(pausing 7 :: someEvents setting 0.6) ]

[<Tests>]
let tests =
    testList
        "Paths of the discrete rules"
        [ for name, rule, setting in rules do
              test $"{name}: the books are the plain stepper's" {
                  let fast = Watched()

                  for network in weighted 80 :: unweighted do
                      // The small ones outlast a window of the ledger.
                      let scenario =
                          (on network (if network.Agents < 100 then 300 else 60)).WithDynamics rule

                      for variant, scenario in variants setting scenario do
                          let what = $"{variant} on {network.Name} of {network.Agents}"

                          books (Matching.reference ()) Detail.None 0 scenario
                          |> expectSame what (books fast Detail.None 0 scenario)

                          // A broadcast is among the events.
                          let otherwise = if name = "voter" then InColumns else OnFrontier

                          let due =
                              if network.Name = "weights" || name = "sis with drawn chances" then
                                  [ otherwise ]
                              elif variant = "events" then
                                  [ Blocks; otherwise ]
                              else
                                  [ Blocks ]

                          Expect.equal fast.Taken (set due) $"{what}: the paths"
              }

          test "a listener with more speakers than a count holds is heard in full" {
              let scenario = (on (star 66_000) 3).WithDynamics(Dynamics.Majority(constant 0.9))
              let scenario = scenario.WithInitialStances [ Campaign(1, 1.0) ]
              Expect.equal (Simulation.One scenario).FinalPlus 1.0 "everyone stays at +1"
          }

          test "another run's books are told apart" {
              let scenario =
                  (on unweighted.Head 50).WithDynamics Dynamics.Voter |> sources 5 0.2 0.2

              let run index =
                  books (Matching.fast ()) Detail.None index scenario

              Expect.throws (fun () -> expectSame "two runs" (run 0) (run 1)) "the comparison can fail"
          } ]
