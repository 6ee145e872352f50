/// What holds for any mix of events, under every rule.
module Ddm.Tests.Scenarios.MixedEventTests

open Ddm
open Ddm.Tests
open Expecto

let private horizon = 90

let private rewirer =
    policy "rewirer" 7 (fun now ->
        [ for agent in now.Agents do
              for other in now.HeardBy agent do
                  if now.StanceOf agent * now.StanceOf other < 0 && now.Random.NextDouble() < 0.3 then
                      cutTies [ other.Id, agent.Id ]
                      let fresh = now.Agents[now.Random.Next now.Agents.Count]

                      if fresh.Index <> agent.Index then
                          addTies [ fresh.Id, agent.Id ] ])

/// A scenario without events, and events for it in order of time. `size` scales their sizes.
let private mixed (rules: Dynamics list) (deviations: float list) (size: int) (number: int) =
    let random = Core.Rng().Start(14L, number, Core.Purpose.Design)
    let pick (choices: 'T list) = choices[random.Next choices.Length]

    let settings =
        scenario {
            network (pick [ twoBlocks 40 4; regular 36 4; normalised (scaleFree 30 4) ])
            set Dynamics (pick rules)
            noise (pick deviations)
            decay (pick [ 0.0; 0.0625; 0.25 ])
            sources [ minus 0.1; plus 0.1 |> startingAt (pick [ 0; 16 ]) ]
            set InitialPlus (pick [ 0.0; 0.1 ])
            commitment 6
            steps horizon
        }

    let event () =
        let agents =
            top (size * random.Next(1, 6)) (pick [ anywhere; hubs; cluster; pageRank ])

        let sometimesBrief = pick [ id; forSteps 1; forSteps 20 ]

        pick
            [ remove agents
              mute agents |> sometimesBrief
              change (pick [ Threshold; Bias; Noise; Decay; Discount; Activity; Quorum; Recovery ]) 0.5 agents
              |> sometimesBrief
              broadcast (pick [ -1.5; 0.5 ]) agents |> sometimesBrief
              cutBetween (size * 6) everyone everyone
              addBetween (size * 6) (top 9 anywhere) everyone
              launch (plusAt agents)
              (if size = 0 then
                   policy "idle" 3 (fun now -> [ mute (top (now.Random.Next 1) anywhere) ])
               else
                   rewirer) ]
        |> fromStep (pick [ 0; 5; 6; 15; 16; 17; 40; horizon - 1 ])

    settings, List.init 4 (fun _ -> event ()) |> List.sortBy _.Step

let private everyRule =
    [ driftDiffusion
      driftDiffusion
      driftDiffusion
      voter
      sis 0.2 0.3
      sir 0.3 0.1
      majority 0.3
      complexContagion 0.3 ]

let private upTo last (run: Run) =
    [ for step in 0..last -> Cells.stancesAt run step, string (run.DisagreementAt step), run.PlusAt step ]

let private one engine (settings: Scenario) (events: Intervention list) =
    Core.Simulation.One(settings.WithEvents events, 1L, 0, engine)

[<Tests>]
let tests =
    testList
        "Mixes of events"
        [ test "no event changes anything up to its step" {
              let changedLater =
                  [ for number in 0..59 do
                        for engine in Cells.engines do
                            let settings, events = mixed everyRule [ 0.2; 0.5; 0.0 ] 1 number
                            let kept = number % events.Length

                            let all, fewer =
                                one engine settings events, one engine settings (List.take kept events)

                            Expect.equal (upTo events[kept].Step all) (upTo events[kept].Step fewer) $"mix {number}"
                            upTo horizon all <> upTo horizon fewer ]

              Expect.isGreaterThan (changedLater |> List.filter id).Length 60 "mixes in which the events matter"
          }

          test "an event of size 0 changes no bit" {
              for number in 0..39 do
                  let settings, events = mixed everyRule [ 0.2; 0.5 ] 0 number
                  let idle, without = one Engine.Fast settings events, one Engine.Fast settings []
                  Expect.equal idle.Outcome without.Outcome $"mix {number}"

                  Expect.equal
                      (string (idle.ConfidenceAt(horizon, 3)))
                      (string (without.ConfidenceAt(horizon, 3)))
                      "a confidence"
          }

          test "without noise, the tuned paths give the plain stepper's stances" {
              for number in 0..99 do
                  let settings, events = mixed everyRule [ 0.0 ] 1 number

                  let quiet =
                      events
                      |> List.filter (fun event ->
                          tryUnbox<Core.ChangeEffect> event.Effect
                          |> Option.forall (fun change -> change.Setting <> Core.AgentSetting.Noise))

                  let history engine =
                      List.init (horizon + 1) (Cells.stancesAt (one engine settings quiet))

                  Expect.equal (history Engine.Fast) (history Engine.Reference) $"mix {number}"
          }

          test "with noise, they agree with it in distribution" {
              for number in 0..11 do
                  let settings, events = mixed [ driftDiffusion ] [ 0.05; 0.4 ] 1 number

                  Matching.againstReference (Matching.fast ()) 1L 80 (settings.WithEvents events)
                  |> Evidence.allAgree
          }

          test "an engine that ignores the events does not" {
              let settings, _ = mixed [ driftDiffusion ] [ 0.4 ] 1 1

              Matching.againstReference (Matching.frozen ()) 1L 80 (settings.WithEvents [ mute (top 9 hubs) ])
              |> Evidence.someDiffer
          }

          test "a replayed run equals the first pass, and leaves nothing behind for the next" {
              let workspace = Core.Run()

              for number in 0..59 do
                  let settings, events = mixed everyRule [ 0.2; 0.0 ] 1 number
                  let cell = Core.Cell.Check(settings.WithEvents events)
                  let run = workspace.Perform(cell, 1L, 0, Engine.Fast, Core.Detail.None, true)
                  let first = run.Outcome
                  (run.ConfidenceAt(1, 1), run.GraphAt 9, run.CascadesAt 9) |> ignore

                  let comparable (outcome: Core.Outcome) =
                      $"{outcome.TemporalEntropy} {outcome.SpatialEntropy} {outcome.Disagreement}"

                  Expect.equal (comparable run.Outcome) (comparable first) $"the replay of mix {number}"
                  Expect.equal (comparable (one Engine.Fast settings events).Outcome) (comparable first) "a fresh run"
          } ]
