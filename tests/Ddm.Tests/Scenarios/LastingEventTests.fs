/// What events leave behind: cut and added ties, and changed settings.
module Ddm.Tests.Scenarios.LastingEventTests

open Ddm
open Ddm.Tests
open Expecto

let private runOf (graph: Network) (events: Intervention list) =
    Core.Simulation.One(
        (Cells.on graph 10).WithDynamics(sis 1.0 0.0).WithEvents(events).WithInitialStances [ plusAt (ids [ "a" ]) ]
    )

let private cellOf (graph: Network) (events: Intervention list) =
    Core.Cell.Check((Cells.on graph 10).WithEvents events)

let private duel =
    scenario {
        sources (opposing 0.3)
        commitment 8
        steps 140
    }

[<Tests>]
let tests =
    testList
        "Lasting events"
        [ test "cutBetween draws from the contacts of all windows, less those that are cut" {
              use scratch = new Checkout.Scratch()
              let rows = "source,target,time\na,b,0\nc,d,0\na,c,1\nb,d,1\n"
              let meetings = file (scratch.Write("meetings.csv", rows)) |> windows 1.0

              let cut count =
                  cutBetween count (ids [ "a"; "b" ]) (ids [ "c"; "d" ])

              Expect.equal (runOf meetings []).Reach 1.0 "uncut"
              Expect.equal (runOf meetings [ cut 2 ]).Reach 0.5 "both at once"
              Expect.equal (runOf meetings [ cut 1 ]).Reach 0.75 "one"
              Expect.equal (runOf meetings [ cutTies [ "a", "c" ]; cut 1 ]).Reach 0.5 "the one that is left"
              Expect.isTrue (cellOf meetings [ policy "p" 1 (fun _ -> [ cut 1 ]) ]).WasCutInOneWindow "by a policy"
              Expect.isFalse (cellOf meetings [ policy "p" 1 (fun _ -> [ mute everyone ]) ]).WasCutInOneWindow "no cut"
          }

          test "a tie that is cut and added weighs 1, and one that is only added keeps its weight" {
              use scratch = new Checkout.Scratch()
              let rows = "source,target,weight,time\na,b,3,0\nc,d,3,0\na,b,3,1\n"

              let ties =
                  file (scratch.Write("three.csv", "source,target,weight\na,b,3\nc,d,3\n"))
                  |> weighted "weight"

              let contacts =
                  file (scratch.Write("timed.csv", rows)) |> weighted "weight" |> windows 1.0

              let cut, add = cutTies [ "a", "b" ], addTies [ "b", "a" ]

              for graph, events, weight, wasWrong in
                  [ ties, [ cut; add ], 1.0, true
                    ties, [ policy "p" 1 (fun _ -> [ cut; add ]) ], 1.0, true
                    ties, [ cut; add |> fromStep 1 ], 1.0, false
                    ties, [ add; cutTies [ "c", "d" ] ], 3.0, false
                    contacts, [ cut; add |> fromStep 1 ], 1.0, true
                    contacts, [ add ], 3.0, false ] do
                  let later = (runOf graph events).GraphAt 2
                  Expect.equal (later.Weight(0, 1), later.Weight(1, 0)) (weight, weight) $"%A{events}"
                  Expect.equal (cellOf graph events).KeptCutWeight wasWrong $"the correction of %A{events}"
          }

          test "a contact whose weights cancel over the windows can be cut" {
              use scratch = new Checkout.Scratch()
              let rows = "source,target,weight,time\na,b,3,0\na,b,-3,1\nb,c,1,0\n"

              let signed =
                  file (scratch.Write("signed.csv", rows)) |> weighted "weight" |> windows 1.0

              for cut in [ cutTies [ "a", "b" ]; cutBetween 2 everyone everyone ] do
                  let run = Core.Simulation.One((Cells.on signed 3).WithEvents [ cut ])
                  Expect.equal (run.GraphAt(1).Weight(0, 1), run.GraphAt(2).Weight(0, 1)) (0.0, 0.0) "both windows"
          }

          test "a change to the value that agents have changes no run" {
              let key (events: Intervention list) =
                  Core.Cell.Check(duel.WithEvents events).Key

              let same, higher =
                  change Threshold 5.0 everyone |> fromStep 100, change Threshold 6.0 everyone

              Expect.equal
                  (key [ change Decay 0.01 (top 5 anywhere) |> fromStep 100; same ])
                  (key [])
                  "the usual values"

              Expect.equal (key [ higher; change Threshold 6.0 (block 0) |> fromStep 9 ]) (key [ higher ]) "a repeat"
              Expect.equal (key [ same; higher |> forSteps 9 ]) (key [ higher |> forSteps 9 ]) "after an end"

              for earlier in [ higher; policy "p" 1 (fun _ -> [ higher ]) ] do
                  Expect.notEqual (key [ same; earlier ]) (key [ earlier ]) "a return to the usual value"

              let brief = higher |> forSteps 20
              Expect.notEqual (key [ brief; higher |> fromStep 9 ]) (key [ brief ]) "an extension"
          }

          test "changes and broadcasts that overlap hold in their order, whether or not they end" {
              let random = System.Random 1

              let watcher =
                  rule "watcher" [ Bias ] (fun me heard ->
                      me.State <- me[Bias] + 100.0 * heard.Broadcast
                      0)

              for _ in 1..30 do
                  let drawn =
                      [ for step in 0..11 ->
                            step,
                            random.Next 2 = 0,
                            float (step + 1),
                            [ 0 .. random.Next 3 ],
                            [ 2; 5; 99; 99 ][random.Next 4] ]

                  let events =
                      [ for step, isChange, value, agents, duration in drawn ->
                            (if isChange then change Bias else broadcast) value (ids agents)
                            |> fromStep step
                            |> forSteps duration ]

                  let run =
                      Core.Simulation.One((Cells.on (Cells.path 3) 16).WithDynamics(watcher).WithEvents events)

                  for now, agent in List.allPairs [ 0..15 ] [ 0..2 ] do
                      let holding (kind: bool) =
                          [ for step, isChange, value, agents, duration in drawn do
                                if
                                    isChange = kind
                                    && step <= now
                                    && now < step + duration
                                    && List.contains agent agents
                                then
                                    value ]

                      let expected = List.last (0.0 :: holding true) + 100.0 * List.sum (holding false)
                      Expect.equal (run.ConfidenceAt(now + 1, agent)) expected $"agent {agent} at step {now}"
          } ]
