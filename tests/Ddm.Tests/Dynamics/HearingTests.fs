/// Rules that look at single ties: their weights as chances, and their neighbours' parts.
module Ddm.Tests.Dynamics.HearingTests

open Ddm
open Ddm.Tests
open Expecto

let private arcs (nodes: int) (ties: (int * int * float) list) =
    Core.Network.FromGraph("arcs", Core.Graph.FromWeightedArcs(nodes, [ for a, b, w in ties -> struct (a, b, w) ]))

let private seeded (graph: Network) (seeds: int list) (dynamics: Dynamics) =
    (Cells.on graph 4).WithDynamics(dynamics).WithInitialStances [ plusAt (ids seeds) ]

let private declared (settings: Scenario) =
    experiment "e" {
        start settings
        runs 4000
    }

/// How many standard errors the mean reach lies from a value.
let private missBy (exact: float) (settings: Scenario) =
    let found = (Lab.results (declared settings)).Cells[0].Estimate Reach
    abs (found.Mean - exact) / (found.Deviation / sqrt 4000.0)

let private cascade = sir 1.0 1.0 |> weightsAsChances

[<Tests>]
let tests =
    testList
        "Single ties"
        [ test "each weight is its tie's own chance, times the transmission" {
              let chain = arcs 3 [ 0, 1, 0.2; 1, 2, 0.5 ]
              Expect.isLessThan (missBy (1.3 / 3.0) (seeded chain [ 0 ] cascade)) 4.0 "a chain"
              Expect.isGreaterThan (missBy (1.3 / 3.0) (seeded chain [ 0 ] (sir 0.9 1.0))) 4.0 "weights as ties"
              let halved = sir 0.5 1.0 |> weightsAsChances
              Expect.isLessThan (missBy (1.125 / 3.0) (seeded chain [ 0 ] halved)) 4.0 "half the chance"

              // Each of two speakers has 1/2, and they try independently: 3/4, where a sum would give 1.
              let fork = arcs 3 [ 0, 2, 1.0; 1, 2, 1.0 ] |> normalised
              Expect.isLessThan (missBy (2.75 / 3.0) (seeded fork [ 0; 1 ] cascade)) 4.0 "the weighted cascade"

              let told =
                  (seeded (arcs 2 [ 1, 0, 1.0 ]) [ 0 ] cascade).WithEvents [ broadcast 0.3 everyone |> forSteps 1 ]

              Expect.isLessThan (missBy 0.65 told) 4.0 "a broadcast"
          }

          test "both engines give the same flips, with events too" {
              let events =
                  [ mute (top 5 hubs) |> fromStep 2 |> forSteps 3
                    broadcast -0.2 (block 0) |> fromStep 4 ]

              for graph, dynamics in
                  List.allPairs [ twoBlocks 40 4; normalised (twoBlocks 40 4) ] [ sis 0.6 0.2; sir 0.6 0.2 ] do
                  let settings =
                      (seeded graph [ 0; 39 ] (weightsAsChances dynamics)).WithSteps(20).WithEvents events

                  let flips engine =
                      List.sort (List.ofSeq (Core.Simulation.One(settings, 1L, 0, engine).Flips))

                  Expect.isGreaterThan (flips Engine.Fast).Length 10 "flips"
                  Expect.equal (flips Engine.Fast) (flips Engine.Reference) "the engines"
          }

          test "weights that are no chances, and other rules, are refused" {
              Cells.refusedWith [ "weight 3"; "from 0 to 1" ] (seeded (arcs 2 [ 0, 1, 3.0 ]) [ 0 ] cascade)
              Cells.refusedWith [ "negative" ] (seeded (arcs 2 [ 0, 1, -0.5 ]) [ 0 ] cascade)
              Expect.isError (attempt (fun () -> weightsAsChances voter)) "voter"
          }

          test "a transmission of 1 on weights gets a note, and so do chances without weights" {
              let notes settings =
                  Cautions.notes false (Planner.plan (declared settings))
                  |> List.map string
                  |> String.concat "\n"

              let chain = arcs 2 [ 0, 1, 0.2 ]
              Expect.stringContains (notes (seeded chain [ 0 ] (sir 1.0 1.0))) "weightsAsChances" "certain"
              Expect.stringContains (notes (seeded (Cells.path 2) [ 0 ] cascade)) "has none" "no weights"
              Expect.equal (notes (seeded chain [ 0 ] cascade)) "" "as meant"
          }

          test "a rule knows who is muted and who is a source, at the steps at which their stances show it" {
              let watcher =
                  rule "watcher" [] (fun me heard ->
                      me.State <-
                          (if heard[0].IsMuted then 1.0 else 0.0)
                          + (if heard[0].IsForced then 10.0 else 0.0)

                      me.State <- me.State + 100.0 * heard.Broadcast
                      -1)

              let settings =
                  scenario {
                      network (Cells.path 2)
                      set Dynamics watcher
                      sources (plusAt (ids [ 0 ]) |> lasting 1)
                      steps 7

                      set
                          Events
                          [ mute (ids [ 0 ]) |> fromStep 2 |> forSteps 2
                            broadcast -2.0 everyone |> fromStep 6 ]
                  }

              for engine in Cells.engines do
                  let run = Core.Simulation.One(settings, 1L, 0, engine)
                  Expect.equal [ for step in 0..6 -> run.StanceAt(step, 0) ] [ 1; 1; -1; 0; 0; -1; -1 ] "shown"
                  Expect.equal [ for step in 1..7 -> run.ConfidenceAt(step, 1) ] [ 10; 10; 0; 1; 1; 0; -200 ] "heard"
          } ]
