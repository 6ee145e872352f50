module Ddm.Tests.SelectionTests

open Expecto
open Ddm
open Ddm.Tests
open Ddm.Tests.Planted

/// A small graph without symmetries, on which some agents need two sharing neighbours.
let private tangle (graphSeed: int) =
    let random = Design.random graphSeed 0

    let chords = [ for _ in 1..7 -> random.Next 11, random.Next 11 ]

    scenario {
        network (Cells.given 11 (List.pairwise [ 0..10 ] @ chords))
        set Dynamics (complexContagion 0.5)
        commitment 2
        steps 12
    }

let private triples =
    [ for a in 0..10 do
          for b in a + 1 .. 10 do
              for c in b + 1 .. 10 -> [ a; b; c ] ]

let private over (settings: Scenario) (count: int) =
    experiment "e" {
        start settings
        runs count
    }

let private found (declared: Experiment) = (compute declared).BestAgents.Head

let private finalShare (settings: Scenario) = Core.Simulation.One(settings).FinalPlus

[<Tests>]
let tests =
    testList
        "Methods: the best agents"
        [ test "on small graphs the best sources do as well as any set that enumeration finds" {
              for graphSeed in 1..4 do
                  let settings = tangle graphSeed

                  let each =
                      [ for set in triples -> finalShare (settings.WithCampaigns [ plusAt (ids set) ]) ]

                  for goal, extreme in [ highest, List.max; lowest, List.min ] do
                      let best =
                          over settings 2
                          |> bestSources (plusAt (top 3 anywhere)) (goal PlusShare)
                          |> found

                      let own = finalShare (settings.WithCampaigns [ plusAt (ids best.Ids) ])
                      Expect.equal (own, best.Estimate.Mean) (extreme each, extreme each) $"graph {graphSeed}"

                  Expect.isGreaterThan (List.max each) (List.min each) "the choice matters"
          }

          test "the best agent to remove is the bridge, and not the hub" {
              // 0 - 1 - 2 leads to a chain of seven, and 0 - 10 to a hub with four leaves.
              let ties =
                  List.pairwise [ 0..9 ] @ [ for leaf in [ 0; 11; 12; 13; 14 ] -> 10, leaf ]

              let settings =
                  scenario {
                      network (Cells.given 15 ties)
                      set Dynamics (sir 1.0 1.0)
                      sources [ minusAt (ids [ 0 ]) ]
                      commitment 1
                      steps 20
                  }

              let best =
                  over settings 2
                  |> bestTargets (remove (top 1 (ids [ 1..14 ]))) (lowest Reach)
                  |> found

              Expect.equal best.Ids [ "1" ] "the agent"
              Cells.near 1e-12 best.AgainstNobody.Mean (-9.0 / 15.0) "against nobody"
              Cells.near 1e-12 best.AgainstHubs.Mean (-4.0 / 15.0) "against hubs"
          }

          test "where all sets are alike, the fresh runs show no gain, though the runs that chose do" {
              let alike =
                  scenario {
                      network (complete 12)
                      set Dynamics (sir 0.08 1.0)
                      commitment 1
                      steps 12
                  }

              let truth =
                  Core.Simulation.Many(alike.WithCampaigns [ plusAt (ids [ 0; 1 ]) ], 8192, (fun run -> run.Reach), 99L)
                  |> Array.average

              let results =
                  [ for seed in 1L .. 20L ->
                        { over alike 16 with Seed = seed }
                        |> bestSources (plusAt (top 2 anywhere)) (highest Reach)
                        |> compute ]

              let errors (mean: Results -> float) =
                  let all = results |> List.map mean

                  (List.average all - truth)
                  / (MathNet.Numerics.Statistics.Statistics.StandardDeviation all / sqrt 20.0)

              let whenChosen (each: Results) =
                  float (System.Text.RegularExpressions.Regex.Match(findings each, @"it was (0\.\d+)").Groups[1].Value)

              Expect.isLessThan (abs (errors _.BestAgents.Head.Estimate.Mean)) 3.5 "on fresh runs"
              Expect.isGreaterThan (errors whenChosen) 3.5 "on the search's own"
          }

          test "a cascade's best seed tries once, and a forced source gets a note" {
              let star =
                  scenario {
                      network (Cells.given 5 [ for leaf in 1..4 -> 0, leaf ])
                      set Dynamics (sir 0.5 1.0)
                      steps 5
                  }

              for steps, exact in [ 0, 0.6; 1, 0.8 ] do
                  let results =
                      over star 2000
                      |> bestSources (plusAt (top 1 anywhere) |> lasting steps) (highest Reach)
                      |> compute

                  let best = results.BestAgents.Head
                  Expect.equal best.Ids [ "0" ] "the hub"
                  Cells.near (4.0 * best.Estimate.Deviation / sqrt 2000.0) best.Estimate.Mean exact "the reach"
                  Expect.equal ((notes results).Contains "lasting 0") (steps > 0) "the note"
          }

          test "sources that work only in pairs are found far from the hubs" {
              // Only two agents can be moved, each by two of its three neighbours together.
              let chain (first: int) =
                  [ first, first + 2
                    first + 1, first + 2
                    first + 2, first + 3
                    first + 3, first + 4 ]

              let settings =
                  scenario {
                      network (Cells.given 160 ([ for leaf in 1..149 -> 0, leaf ] @ chain 150 @ chain 155))

                      set
                          Dynamics
                          (rule "needs" [] (fun me heard ->
                              let canMove = me.Agent.Index = 152 || me.Agent.Index = 157
                              if canMove && heard.Plus >= 2.0 then 1 else me.Stance))

                      commitment 1
                      steps 3
                  }

              let best =
                  over settings 2
                  |> bestSources (plusAt (top 4 anywhere)) (highest Reach)
                  |> found

              Cells.near 1e-12 best.Estimate.Mean (6.0 / 160.0) "four sources, and one more for each pair"
          }

          test "another campaign's sources are no candidates, and the script's own order is shown too" {
              let settings = (tangle 1).WithCampaigns [ minusAt (ids [ 2..10 ]) ]

              let results =
                  over settings 2
                  |> bestSources (plusAt (top 2 betweenness)) (highest PlusShare)
                  |> bestTargets (launch (plusAt (top 1 anywhere)) |> fromStep 3) (highest PlusShare)
                  |> compute

              Expect.equal (table "best_agents.csv" results |> Lab.column "id" |> List.sort) [ "0"; "1" ] "the agents"

              Expect.equal
                  (table "best.csv" results |> Lab.column "choice")
                  [ "best"; "hubs"; "betweenness"; "chance"; "nobody" ]
                  "the choices"

              Expect.hasLength (table "best_2_agents.csv" results) 1 "the second search"
          }

          test "ids on a graph that each run draws anew get a note" {
              for graph, isNoted in [ scaleFree 9 2, true; lattice 3 3, false ] do
                  let results =
                      over ((tangle 1).WithNetwork graph) 2
                      |> bestSources (plusAt (top 1 anywhere)) (highest Reach)
                      |> compute

                  Expect.equal ((notes results).Contains "its own graph") isNoted graph.Name
          }

          test "mistakes are refused before any run" {
              let study = over (tangle 1) 2
              let goal = highest Reach
              rejected [ "12 agents"; "only 11" ] (study |> bestSources (plusAt (top 12 anywhere)) goal)
              rejected [ "above 0" ] (study |> bestTargets (remove hubs) goal)
              rejected [ "no move follows" ] (study |> bestTargets (remove (top 1 hubs) |> fromStep 12) goal)
              rejected [ "a start" ] (study |> bestSources (plus 0.2 |> lasting 0 |> startingAt 2) goal)

              rejected
                  [ "commitment above 0"; "lasting 0" ]
                  (over (Scenario(Steps = 5)) 2 |> bestSources (plus 0.02) goal)

              rejected [ "by distance" ] (study |> bestTargets (remove (top 1 (distance 1))) goal)
              rejected [ "each group" ] (study |> bestTargets (remove (top 1 hubs)) (highest (Reach |> by "block")))
              refuses [ "none to choose" ] (fun () -> study |> bestTargets (cutTies [ 0, 1 ]) goal)
          }

          test "tipping finds an event's last useful step, and its least useful size" {
              // The rumour moves one agent a step along a chain of 20.
              let chain events =
                  scenario {
                      network (Cells.path 20)
                      set Dynamics (sir 1.0 1.0)
                      sources [ minusAt (ids [ 0 ]) ]
                      commitment 1
                      steps 30
                      set Events events
                  }

              let fromTheEnd = rankedBy "index" (fun agent -> float agent.Index)

              let crossing (declared: Experiment) =
                  (compute declared).TippingPoints.Head.At.Value

              let timed =
                  experiment "e" {
                      start (chain [ remove (ids [ 10 ]) ])
                      runs 64
                      tipping EventStep (0, 25) Reach 0.775
                  }

              let sized =
                  experiment "e" {
                      start (chain [ remove (top 1 fromTheEnd) ])
                      runs 64
                      tipping EventCount (0, 19) Reach 0.625
                  }

              Cells.near 1e-9 (crossing timed) 10.5 "the step"
              Cells.near 1e-9 (crossing sized) 7.5 "the size"
          }

          test "tipping points and Sobol indices work with every rule" {
              let copycat = rule "copycat" [] (fun _ heard -> sign (heard.Plus - heard.Minus))

              for dynamics in
                  [ driftDiffusion
                    voter
                    sis 0.1 0.3
                    sir 0.1 0.3
                    majority 0.5
                    complexContagion 0.5
                    copycat ] do
                  let results =
                      experiment "e" {
                          start (
                              scenario {
                                  agents 40
                                  set Dynamics dynamics
                                  commitment 2
                                  steps 3
                              }
                          )

                          runs 128
                          tipping Plus (0.0, 1.0) Reach 0.6
                          sensitivity Reach [ vary Plus 0.0 0.6; vary Activity 0.9 1.0 ]
                      }
                      |> compute

                  Expect.isTrue (List.exactlyOne results.TippingPoints).Rises $"{dynamics}"
                  let share, activity = results.SobolIndices[0], results.SobolIndices[1]
                  Expect.isGreaterThan share.Total.Low activity.Total.High $"{dynamics}"
          } ]
