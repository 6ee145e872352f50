/// The keys of events are those of version 0.2, whatever their actions say.
module Ddm.Tests.Saving.EventKeyTests

open Ddm
open Expecto

let private everyKind =
    [ remove (top 1 hubs)
      mute (ids [ 1; 2 ]) |> forSteps 2
      change Noise 0.5 (top 3 periphery) |> fromStep 1
      broadcast -0.25 everyone
      addTies [ 0, 5 ]
      cutBetween 2 everyone everyone
      launch (minus 0.1 |> lasting 1) ]

[<Tests>]
let tests =
    testList
        "Keys of events"
        [ test "each kind keeps its text" {
              Expect.equal
                  [ for event in policy "p" 2 (fun _ -> []) :: everyKind -> Core.KeyV1.Of event ]
                  [ "policy p every 2 steps at step 0"
                    "remove 1 at hubs at step 0"
                    "mute ids 1 2 at step 0 for 2"
                    "change noise to 0.5 for 3 at periphery at step 1"
                    "broadcast -0.25 to everyone at step 0"
                    "add 1 named ties at step 0"
                    "cut 2 ties from everyone to everyone at step 0"
                    "launch a minus campaign at random at step 0" ]
                  "the keys"
          }

          test "events that a function holds keep their fingerprint" {
              Expect.equal
                  (string (Core.Fingerprint().AddClosure(Array.ofList everyKind)))
                  "5aba5532e9ae7e82f995fcb6ee316bb4"
                  "the hash"
          } ]
