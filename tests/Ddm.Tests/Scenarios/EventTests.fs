/// Each event on a few agents without noise, worked by hand.
module Ddm.Tests.Scenarios.EventTests

open Ddm
open Ddm.Tests
open Expecto

/// Node 0 shares +1 throughout. The others keep all that they hear, and share once it passes 1.5.
let private on (graph: Network) (events: Intervention list) =
    scenario {
        network graph
        sources (plusAt (ids [ 0 ]) |> permanent)
        threshold 1.5
        decay 0
        noise 0
        steps 6
        set Events events
    }

let private both (settings: Scenario) (check: Run -> unit) =
    for engine in Cells.engines do
        check (Core.Simulation.One(settings, 1L, 0, engine))

let private overTime (value: int -> 'T) = List.init 7 value

let private stances (run: Run) agent =
    overTime (fun step -> run.StanceAt(step, agent))

let private confidences (run: Run) agent =
    overTime (fun step -> run.ConfidenceAt(step, agent))

let private refused parts events =
    Cells.refusedWith parts (on (Cells.path 3) events)

[<Tests>]
let tests =
    testList
        "Events"
        [ test "a removed agent counts at the event's step, is not heard in its move, and then counts in nothing" {
              both (on (Cells.path 4) [ remove (ids [ 1 ]) |> fromStep 3 ]) (fun run ->
                  Expect.equal (confidences run 2) [ 0.0; 0.0; 0.0; 1.0; 1.0; 1.0; 1.0 ] "its neighbour"
                  let third = 1.0 / 3.0
                  Expect.equal (overTime run.PlusAt) [ 0.25; 0.25; 0.5; 0.5; third; third; third ] "the share"
                  Expect.equal (overTime run.DisagreementAt) [ 0.5; 0.5; third; third; 0.5; 0.5; 0.5 ] "disagreement"
                  Expect.equal (overTime (fun step -> run.GraphAt(step).Edges)) [ 3; 3; 3; 3; 1; 1; 1 ] "ties"
                  Expect.equal (run.Reach, run.RemovedAt 1, run.Graph.Edges) (0.5, 3, 3) "what stays"
                  Cells.near 1e-12 (run.TemporalEntropyOf 1) (1.0 - 2.0 / 3.0 * log 2.0 / log 3.0) "its entropy")
          }

          test "removing the last dissenter makes a consensus, and steps without ties are left out of disagreement" {
              both (on (Cells.path 2) [ remove (ids [ 1 ]) |> fromStep 1 ]) (fun run ->
                  Expect.equal (run.Consensus, run.ConsensusTime, run.Disagreement) (true, 2.0, 0.5) "the metrics"
                  Expect.isTrue (System.Double.IsNaN run.FinalDisagreement) "no final disagreement")
          }

          test "a muted agent shows silence for its time, and goes on hearing" {
              both (on (Cells.path 3) [ mute (ids [ 1 ]) |> fromStep 2 |> forSteps 2 ]) (fun run ->
                  Expect.equal (stances run 1) [ 0; 0; 1; 0; 0; 1; 1 ] "what it shows"
                  Expect.equal (confidences run 1) [ 0.0..1.0..6.0 ] "its confidence"
                  Expect.equal (confidences run 2) [ 0.0; 0.0; 0.0; 1.0; 1.0; 1.0; 2.0 ] "its neighbour")
          }

          test "a muted source is silent, and a muted agent keeps its own stance under any rule" {
              let settings = on (Cells.path 2) [ mute everyone |> fromStep 1 |> forSteps 3 ]

              both (settings.WithDynamics(sir 1.0 0.0)) (fun run ->
                  Expect.equal (stances run 0, stances run 1) ([ 1; 1; 0; 0; 0; 1; 1 ], [ 0; 1; 0; 0; 0; 1; 1 ]) "both")
          }

          test "a changed setting holds for its agents and its time" {
              both (on (Cells.star 3) [ change Threshold 9.0 (ids [ 1 ]) |> fromStep 2 |> forSteps 2 ]) (fun run ->
                  Expect.equal (stances run 1, stances run 2) ([ 0; 0; 1; 0; 0; 1; 1 ], [ 0; 0; 1; 1; 1; 1; 1 ]) "both")
          }

          test "a broadcast adds evidence, and no tie" {
              both (on (Cells.star 3) [ broadcast -2.5 (ids [ 1 ]) |> fromStep 1 |> forSteps 2 ]) (fun run ->
                  Expect.equal (confidences run 1) [ 0.0; 1.0; -0.5; -2.0; -1.0; 0.0; 1.0 ] "its confidence"
                  Expect.equal (run.GraphAt 3).Edges 2 "ties")

              both ((on (Cells.path 4) [ broadcast -1.0 (ids [ 3 ]) ]).WithDynamics(complexContagion 1.0)) (fun run ->
                  Expect.equal (run.StanceAt(1, 3)) -1 "the quorum stays")
          }

          test "a cut tie carries nothing from the event's move on, and an added one carries at once" {
              both (on (Cells.path 3) [ cutTies [ 1, 0 ] |> fromStep 1; addTies [ 2, 0 ] |> fromStep 3 ]) (fun run ->
                  Expect.equal (confidences run 1) [ 0.0; 1.0; 1.0; 1.0; 1.0; 1.0; 2.0 ] "cut off"
                  Expect.equal (confidences run 2) [ 0.0; 0.0; 0.0; 0.0; 1.0; 2.0; 3.0 ] "joined")
          }

          test "in a directed network an added tie carries one way" {
              let arcs = Core.Network.FromGraph("arcs", Core.Graph.FromArcs(3, [ struct (1, 2) ]))

              both (on arcs [ addTies [ 1, 0; 0, 2 ] ]) (fun run ->
                  Expect.equal (stances run 1 |> List.max, run.FirstSharingOf 2) (0, 2.0) "who hears")
          }

          test "ties between two groups are cut and added by number" {
              for graph, many in [ twoBlocks 40 4, 7; twoBlocks 12 2, 20 ] do
                  let events =
                      [ cutBetween 30 (block 0) (block 1)
                        addBetween many (block 0) (block 1) |> fromStep 2 ]

                  both (on graph events) (fun run ->
                      let across step =
                          Cells.edgesOf (run.GraphAt step)
                          |> List.filter (fun (one, other) -> run.Agent(one).Block <> run.Agent(other).Block)

                      Expect.equal ((across 1).Length, (across 3).Length) (0, many) "ties across")
          }

          test "a launched campaign first shows at the step after its event" {
              both (on (Cells.star 3) [ launch (minusAt (ids [ 2 ])) |> fromStep 2 |> forSteps 1 ]) (fun run ->
                  Expect.equal (stances run 2) [ 0; 0; 1; -1; -1; 1; 1 ] "its source")
          }

          test "a policy sees who has shared for how long, and what it has spent" {
              let moderator =
                  policy "moderator" 2 (fun now ->
                      let persistent = now.Agents |> Seq.filter (fun agent -> now.StepsSharing agent >= 3)
                      [ mute (ids [ for agent in Seq.truncate (2 - now.Spent) persistent -> agent.Id ]) ])

              both (on (Cells.star 3) [ moderator ]) (fun run ->
                  Expect.equal (stances run 0) [ 1; 1; 1; 0; 0; 0; 0 ] "the source, at step 2"
                  Expect.equal (stances run 1) [ 0; 0; 1; 1; 1; 0; 0 ] "the first leaf, at step 4"
                  Expect.equal (stances run 2) [ 0; 0; 1; 1; 1; 1; 1 ] "the second, beyond the budget"
                  Expect.equal [ for struct (event, _) in run.Happenings -> event.Step ] [ 2; 4 ] "the log")
          }

          test "a policy that fails is named, with its step and run" {
              for decide, cause in
                  [ (fun _ -> failwith "no luck"), "no luck"
                    (fun _ -> [ remove (ids [ 9 ]) ]), "\"9\"" ] do
                  match
                      attempt (fun () -> Core.Simulation.One(on (Cells.path 3) [ policy "p" 2 decide |> fromStep 3 ]))
                  with
                  | Error [ message ] ->
                      for part in [ "policy \"p\""; cause; "step 3 of run 0" ] do
                          Expect.stringContains message part "the message"
                  | other -> failtest $"%A{other}"
          }

          test "an event that cannot happen is refused before any work" {
              refused [ "step 6"; "0 to 5" ] [ mute everyone |> fromStep 6 ]
              refused [ "no node \"ann\"" ] [ remove (ids [ "ann" ]) ]
              refused [ "needs 4 agents"; "has 3" ] [ remove (top 4 hubs) ]
              refused [ "the removed to 4" ] [ remove (top 2 hubs); remove (top 2 anywhere) |> fromStep 1 ]
              refused [ "how many" ] [ remove hubs ]
              refused [ "block 7" ] [ mute (block 7) ]
              refused [ "does not have" ] [ cutTies [ 0, 2 ] ]
              refused [ "itself" ] [ addTies [ 1, 1 ] ]
              refused [ "for good" ] [ remove (ids [ 1 ]) |> forSteps 2 ]
              refused [ "threshold (rho) is -1" ] [ change Threshold -1.0 everyone ]
          }

          test "the time, size and targets of every arm's events can be swept" {
              let plan =
                  experiment "arms" {
                      sweep EventStep [ 4 ]
                      sweep EventCount [ 0; 3 ]
                      sweep EventTargets [ periphery ]

                      sweep
                          Arm
                          [ "nothing", []
                            "remove", [ remove (top 1 hubs) ]
                            "correct", [ launch (plus 0.5 |> lasting 2) ] ]
                  }
                  |> Planner.plan

              Expect.hasLength (plan.Cells[0..3] |> Array.distinctBy _.Cell.Key) 1 "cells in which nothing happens"
              Expect.stringEnds plan.Cells[4].Cell.Description "remove 3 at periphery at step 4" "the removal"
              Expect.stringEnds plan.Cells[5].Cell.Description "3 plus periphery from 5 for 2" "the correction"
              Expect.stringEnds plan.Cells[5].Label "arm = correct" "its label"
          }

          test "influence follows the order of contacts, and events hold in every window" {
              use scratch = new Checkout.Scratch()

              let contacts name (rows: string) events =
                  (on (file (scratch.Write(name, "from,to,time\n" + rows)) |> windows 10.0) events)
                      .WithDynamics(sir 1.0 0.0)

              both (contacts "forward.csv" "0,1,0\n1,2,20\n" []) (fun run ->
                  Expect.equal (run.FirstSharingOf 1, run.FirstSharingOf 2) (1.0, 3.0) "passed on"

                  Expect.equal
                      (overTime (run.DisagreementAt >> System.Double.IsNaN) |> List.take 5)
                      [ false; false; true; false; true ]
                      "missing"

                  Expect.equal run.Disagreement 0.0 "the mean of the others")

              both (contacts "backward.csv" "1,2,0\n0,1,20\n" []) (fun run ->
                  Expect.equal run.Reach (2.0 / 3.0) "too early")

              both (contacts "cut.csv" "0,1,0\n1,2,20\n" [ cutTies [ 1, 2 ] ]) (fun run ->
                  Expect.equal run.Reach (2.0 / 3.0) "cut")
          } ]
