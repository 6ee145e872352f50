/// The same numbers next year. These were stored from engine version 1, and say nothing of whether they are right:
/// the other tests do that. If one changes, so do users' results, and `IEngine.Version` must go up with the new values.
module Ddm.Tests.Engines.StoredValueTests

open Ddm
open Expecto

let private duel =
    scenario {
        sources (opposing 0.1)
        commitment 4
        steps 1000
    }

let private on (graph: Network) =
    scenario {
        start duel
        network graph
    }

let private cases =
    [ "rr", duel, "4.241612582474579"
      "rr of degree 8", on (regular 50 8), "0.8554492476914966"
      "rr of 10,000 agents", on (regular 10000 3), "3.6179324541235958"
      "ws", on (smallWorld 100 4), "3.332928122561848"
      "ba", on (scaleFree 100 4), "4.364301828929747"
      "sbm", on (twoBlocks 100 4), "2.3661259682173057"
      "er", on (erdosRenyi 100 4.0), "3.02795047239667"
      "a shuffled lattice", on (shuffled (lattice 8 9)), "4.188936879740738"
      "no sources", scenario { steps 3000 }, "1.8814234189532961"
      "the precise path",
      scenario {
          start duel
          noise 0.0001
      },
      "3.613863970854041"
      "traits",
      scenario {
          start (on (scaleFree 100 4))
          threshold degreePlusOne
          bias (uniform -1.0 1.0)
      },
      "3.2957712673443695"
      "campaigns",
      scenario {
          start (on (twoBlocks 100 4))

          sources
              [ minus 0.05 |> at cluster
                plus 0.05 |> at hubs |> startingAt 9 |> repeated 3 90
                minus 0.02 |> at (distance 2) |> permanent ]
      },
      // Corrected: campaigns now choose their sources in order of their start.
      "1.871788419843144" ]

[<Tests>]
let tests =
    testList
        "stored values"
        [ for name, settings, stored in cases do
              test $"{name}: seed 1 gives what it always gave" {
                  let values =
                      Core.Simulation.Many(
                          settings,
                          4,
                          fun run -> run.TemporalEntropy + run.SpatialEntropy + run.Disagreement
                      )

                  Expect.equal (Core.IEngine.Version, Numbers.exact (Array.sum values)) (1, stored) name
              } ]
