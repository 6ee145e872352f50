module Ddm.Tests.Language.IdlenessTests

open Ddm
open Ddm.Tests
open Expecto

let private outbreak =
    scenario {
        network (twoBlocks 40 4)
        set Dynamics (sis 0.3 0.1)
        set InitialMinus 0.1
        steps 20
    }

let private rumour =
    scenario {
        sources (minus 0.2)
        commitment 5
        steps 40
    }

let private withArms (settings: Scenario) (arms: (string * Intervention list) list) =
    experiment "e" {
        start settings
        sweep Arm arms
        runs 16
    }

let private notes (declared: Experiment) =
    Computation.cautions (Computation.check declared) @ (Lab.compute declared).Notes
    |> List.map string

let private notesOn (settings: Scenario) (events: Intervention list) =
    notes (withArms settings [ "x", events ])

/// One note for each list of words, in order.
let private expect (expected: string list list) (found: string list) =
    Expect.hasLength found expected.Length $"%A{found}"

    for parts, note in List.zip expected found do
        for part in parts do
            Expect.stringContains note part "the note"

let private always (events: Intervention list) = policy "p" 1 (fun _ -> events)

let private averaging (listens: Core.Neighbour<float> -> bool) =
    ruleFrom "mean" [] (fun me -> me.Random.NextDouble() - 0.5) (fun me heard ->
        me.State <- List.average (me.State :: [ for other in Seq.filter listens heard -> other.State ])
        sign me.State)

[<Tests>]
let tests =
    testList
        "What changed nothing gets a note"
        [ test "an arm that cannot act, and no arm that can" {
              withArms
                  outbreak
                  [ "nothing", []
                    "works", [ always [ mute (block 1) ] ]
                    "typo", [ always [ mute (block 7) ] ]
                    "launch", [ launch (plusAt (top 30 hubs)) |> fromStep 1 ] ]
              |> notes
              |> expect
                  [ [ "arm = launch"; "commitment (tau) is 0" ]
                    [ "arm = typo"; "\"mute block 7\"" ] ]
          }

          test "one choice of a policy whose others act, and a policy that never chooses" {
              notesOn rumour [ always [ mute (top 1 hubs); mute (block 7); change Decay 0.01 everyone ] ]
              |> expect [ [ "mute block 7" ]; [ "change decay" ] ]

              notesOn rumour [ always [] ] |> expect [ [ "policy \"p\""; "no agent or tie" ] ]
          }

          test "a launch whose sources are gone, although the fast engine's noise moves" {
              let named = ids [ 1; 2 ]

              notesOn rumour [ remove named |> fromStep 6; launch (plusAt named) |> fromStep 10 ]
              |> expect [ [ "launch a plus campaign"; "removed" ] ]

              notesOn rumour [ remove (ids [ 1 ]) |> fromStep 6; launch (plusAt named) |> fromStep 10 ]
              |> expect []
          }

          test "an event that comes too late, but not if a swept step is in time" {
              let brief = outbreak.WithDynamics(sir 0.1 1.0)
              let late = [ mute everyone |> fromStep 18 ]
              notesOn brief late |> expect [ [ "mute everyone"; "same without it" ] ]

              notes (withArms brief [ "nothing", []; "late", late ])
              |> expect [ [ "arm = late" ] ]

              experiment "e" {
                  start (brief.WithEvents late)
                  sweep EventStep [ 0..18 ]
                  runs 4
              }
              |> notes
              |> expect []
          }

          test "an event of size 0, and a campaign that joins a consensus" {
              notesOn rumour [ broadcast 0.0 everyone ] |> expect [ [ "is 0" ] ]
              let united = outbreak.WithDynamics(voter).WithInitialStances [ plus 1.0 ]

              notesOn (united.WithCampaigns [ plus 0.1 |> startingAt 5 |> lasting 2 ]) []
              |> expect [ [ "the plus campaign" ] ]
          }

          test "no false alarm where only one late run is changed" {
              let first = Core.Simulation.One(outbreak, 1L, 15).Graph

              let isLast (now: Situation) =
                  Cells.edgesOf now.Graph = Cells.edgesOf first

              let rare =
                  policy "p" 99 (fun now -> [ mute (if isLast now then top 40 anywhere else top 0 anywhere) ])

              notesOn outbreak [ rare ] |> expect []
          }

          test "runs that are reused get the same note, and arms that act cost no further job" {
              use scratch = new Checkout.Scratch()

              let perform (arms: (string * Intervention list) list) =
                  use saved = new Core.Checkpoints(scratch.Path "saved", false)
                  let evaluator = Core.Evaluator(Checkpoints = saved, Threads = 1)

                  let computed =
                      Computation.perform evaluator (Computation.check (withArms outbreak arms))

                  List.map string computed.Notes, evaluator.ComputedRuns

              Expect.equal (perform [ "acts", [ mute (block 0) ] ]) ([], 16L) "an ordinary arm"
              let idle = [ "twice", [ remove (block 0); mute (block 0) |> fromStep 2 ] ]
              let found, _ = perform idle
              expect [ [ "mute block 0" ] ] found
              Expect.equal (perform idle) (found, 0L) "from saved work"
          }

          test "nobody begins with a stance" {
              let still = outbreak.WithInitialStances []
              notesOn still [] |> expect [ [ "Nobody begins"; "sis" ] ]
              notesOn still [ broadcast 1.0 everyone ] |> expect []

              notesOn (still.WithInitialStances [ plus 0.001 ]) []
              |> expect [ [ "initial_plus"; "rounds to 0" ]; [ "Nobody begins" ] ]
          }

          test "a campaign without time, beside one that has its own" {
              notesOn (outbreak.WithCampaigns [ plus 0.1; minus 0.1 |> lasting 2 ]) []
              |> expect [ [ "without `lasting`" ] ]
          }

          test "a rule that reads states is told what cannot reach it" {
              let cautions (dynamics: Dynamics) =
                  withArms (rumour.WithDynamics dynamics) [ "x", [ mute everyone; broadcast 1.0 everyone ] ]
                  |> Computation.check
                  |> Computation.cautions
                  |> List.map string

              cautions (averaging (fun _ -> true))
              |> expect [ [ ": `mute`, sources, broadcasts." ] ]

              cautions (averaging (fun other -> not other.IsMuted))
              |> expect [ [ ": sources, broadcasts." ] ]

              cautions (averaging (fun other -> other.Stance <> 0))
              |> expect [ [ ": broadcasts." ] ]

              cautions (rule "own" [] (fun me _ -> sign me.State)) |> expect []
          }

          test "a faulty cell is not also missed by the outputs that name it" {
              experiment "e" {
                  start (scenario { network (file "absent.csv") })
                  sweep Arm [ "x", [ mute everyone ]; "nothing", [] ]
                  measure [ Reach |> against "nothing" ]
              }
              |> Lab.mistakes
              |> expect [ [ "absent.csv" ] ]

              experiment "e" {
                  start (scenario { sources (opposing 0.7) })
                  sweep Commitment [ 4; 5 ]
                  sweep Noise [ 0.1; 0.2 ]
                  trace Reach [ 5, 0.2 ]
              }
              |> Lab.mistakes
              |> expect [ [ "at most 1" ] ]

              experiment "e" {
                  sweep Noise [ 0.1; -1.0 ]
                  measure [ Reach |> against -1.0 ]
                  trace Reach [ 0.3 ]
              }
              |> Lab.mistakes
              |> expect [ [ "noise" ]; [ "no cell (0.3)" ] ]
          } ]
