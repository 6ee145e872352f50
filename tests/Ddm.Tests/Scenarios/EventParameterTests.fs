/// A parameter of the events sets the part that it names, in each event that has such a part.
module Ddm.Tests.Scenarios.EventParameterTests

open Ddm
open Expecto

/// The events with the setting applied, and the value that the parameter then reads.
let private after (parameter: Parameter<'T>) (value: 'T) (events: Intervention list) =
    let changed =
        scenario {
            set Events events
            set parameter value
        }

    [ for event in changed.Events -> Core.KeyV1.Of event ], parameter.Get changed

[<Tests>]
let tests =
    testList
        "Parameters of events"
        [ test "EventDuration ends what can end, and leaves removals and ties for good" {
              Expect.equal
                  (after EventDuration 7 [ remove (top 2 hubs); cutTies [ 0, 1 ]; mute everyone |> forSteps 2 ])
                  ([ "remove 2 at hubs at step 0"
                     "cut 1 named ties at step 0"
                     "mute everyone at step 0 for 7" ],
                   7)
                  "the events"
          }

          test "EventShare sizes the agents and the campaigns, and no ties" {
              Expect.equal
                  (after EventShare 0.25 [ mute (top 2 hubs); launch (plus 0.5); addBetween 3 (top 4 hubs) everyone ])
                  ([ "mute a share of 0.25 at hubs at step 0"
                     "launch a plus campaign at a share of 0.25 at random at step 0"
                     "add 3 ties from 4 at hubs to everyone at step 0" ],
                   0.25)
                  "the events"
          }

          test "EventValue is the evidence of a broadcast and the value of a change" {
              Expect.equal
                  (after EventValue 0.5 [ mute everyone; broadcast -2.0 everyone; change Noise 1.0 everyone ])
                  ([ "mute everyone at step 0"
                     "broadcast 0.5 to everyone at step 0"
                     "change noise to 0.5 for everyone at step 0" ],
                   0.5)
                  "the events"
          }

          test "all three reach the run" {
              let heard =
                  scenario {
                      decay 0
                      noise 0
                      steps 10
                      set Events [ broadcast 9.0 (top 1 hubs) ]
                      set EventDuration 3
                      set EventShare 0.25
                      set EventValue 0.5
                  }
                  |> Core.Simulation.One

              let ends = List.init 100 (fun agent -> heard.ConfidenceAt(10, agent))
              Expect.equal (List.countBy id ends |> List.sort) [ 0.0, 75; 1.5, 25 ] "a quarter heard 0.5 three times"
          }

          test "a policy's happenings are its own, whatever another's name begins with" {
              let muting name agent =
                  policy name 10 (fun _ -> [ mute (ids [ agent ]) ])

              let run =
                  scenario {
                      steps 5
                      set Events [ muting "a" 0; muting "a: b" 1 ]
                  }
                  |> Core.Simulation.One

              Expect.equal (Happenings.events run) [ 0, "a: mute ids 0"; 0, "a: b: mute ids 1" ] "one line each"
          } ]
