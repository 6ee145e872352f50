/// What a replay says of events, campaigns and policies.
module Ddm.Tests.Outputs.ReplayTests

open Ddm
open Ddm.Figures
open Ddm.Tests
open Expecto

let private replaysOf (arms: (string * Intervention list) list) =
    (Lab.compute (
        experiment "replayed" {
            start (
                scenario {
                    network (twoBlocks 40 4)
                    sources (minusAt (ids [ 1; 2 ]))
                    commitment 4
                    steps 40
                }
            )

            sweep Arm arms
            sweep Noise [ 0.2; 0.3 ]
            runs 1
            replay 0
        }
    ))
        .Products
    |> List.collect _.Replays

let private under (events: Intervention list) = (replaysOf [ "only", events ]).Head

let private marks (mark: int) (replay: Replay) =
    [ for step, agent, taken in replay.Changes do
          if taken = mark then
              step, agent ]

[<Tests>]
let tests =
    testList
        "replays"
        [ test "each arm of the first cell is replayed, with the agents' blocks" {
              let found = replaysOf [ "nothing", []; "mute", [ mute everyone ] ]
              Expect.equal [ for each in found -> each.Title.Split(',')[0] ] [ "arm = nothing"; "arm = mute" ] "titles"
              Expect.equal (List.map fst found.Head.Attributes) [ "block" ] "groups"
          }

          test "a launch is listed at its own step, and says that its sources are gone" {
              let found =
                  under
                      [ remove (ids [ 7; 8 ]) |> fromStep 6
                        launch (plusAt (ids [ 7; 8 ])) |> fromStep 10 ]

              Expect.equal
                  found.Events[1..]
                  [| 10, "the plus campaign is launched (none of its 2 sources at +1 at step 11, 2 removed before)"
                     15, "the plus campaign ends" |]
                  "events"
          }

          test "a source takes the side of its later campaign" {
              let found =
                  under [ launch (plusAt ((top 2 hubs).Within(ids [ 1; 2 ]))) |> fromStep 10 ]

              Expect.equal found.Sources [| 1, -1; 2, -1 |] "at first"
              Expect.containsAll (marks (Replay.sourceOf 1) found) [ 11, 1; 11, 2 ] "once it has begun"
          }

          test "every pulse is listed, with its end" {
              let pulses = plusAt (ids [ 5 ]) |> repeated 3 10
              Expect.equal (Array.map fst (under [ launch pulses ]).Events) [| 0; 5; 11; 15; 21; 25 |] "steps"
          }

          test "a muting has its end, and marks its agents for the steps at which they are silenced" {
              let found = under [ mute (ids [ 1 ]) |> fromStep 1 |> forSteps 2 ]
              Expect.equal found.Events [| 1, "mute ids 1"; 3, "end of mute ids 1" |] "events"
              Expect.equal (marks Replay.Muted found, marks Replay.Unmuted found) ([ 2, 1 ], [ 4, 1 ]) "marks"
              Expect.contains found.Changes (2, 1, 0) "falls silent"
              Expect.contains found.Changes (4, 1, -1) "speaks again"
          }

          test "a busy policy takes two lines, and those whom it mutes are silent" {
              let decide (situation: Core.Situation) =
                  seq {
                      addBetween 1 everyone everyone
                      addBetween 1 everyone everyone

                      for agent in situation.Agents do
                          if situation.StanceOf agent <> 0 then
                              mute (ids [ agent.Index ]) |> forSteps 1
                  }

              let found = under [ policy "rewire" 2 (decide >> List.ofSeq) ]
              Expect.equal (Array.map fst found.Events) [| 0; 38 |] "its first and last step"
              Expect.isGreaterThan (marks Replay.Muted found).Length 2 "mutings"
              Expect.containsAll (marks 0 found) (marks Replay.Muted found) "each falls silent"
          } ]
