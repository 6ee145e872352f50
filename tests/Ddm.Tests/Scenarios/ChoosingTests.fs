module Ddm.Tests.Scenarios.ChoosingTests

open Ddm
open Ddm.Tests
open Expecto

let private sourcesOf stance (run: Run) =
    Cells.agentsOf run |> List.filter (fun agent -> run.SourceOf agent = stance)

let private on (graph: Network) (campaigns: Campaign list) =
    scenario {
        network graph
        sources campaigns
        commitment 4
        steps 40
    }

let private chosen graph placement =
    sourcesOf 1 (Core.Simulation.One(on graph [ plusAt placement ]))

/// Krackhardt's kite: node 3 has the most ties, and node 7 lies on the most shortest paths.
let private kite =
    Cells.graphOf
        10
        [ for node, others in
              [ 0, [ 1; 2; 3; 5 ]
                1, [ 3; 4; 6 ]
                2, [ 3; 5 ]
                3, [ 4; 5; 6 ]
                4, [ 6 ]
                5, [ 6; 7 ]
                6, [ 7 ]
                7, [ 8 ]
                8, [ 9 ] ] do
              for other in others -> node, other ]

let private placements =
    [ anywhere
      hubs
      periphery
      cluster
      block 0
      pageRank
      hubs |> inside (block 1)
      ids [ 3; 11; 12 ] ]

[<Tests>]
let tests =
    testList
        "Choosing agents"
        [ test "centralities have their known values on the kite" {
              let close expected (actual: float[]) what =
                  List.iteri (fun node value -> Cells.near 1e-4 actual[node] value $"{what} of node {node}") expected

              close
                  [ 0.83333; 0.83333; 0.0; 3.66667; 0.0; 8.33333; 8.33333; 14.0; 8.0; 0.0 ]
                  (Core.Centrality.Betweenness kite |> Array.map (fun ordered -> ordered / 2.0))
                  "betweenness"

              close
                  [ 0.10192
                    0.10192
                    0.07942
                    0.14715
                    0.07942
                    0.12891
                    0.12891
                    0.09525
                    0.08569
                    0.05142 ]
                  (Core.Centrality.PageRank kite)
                  "PageRank"

              close
                  [ 3.0; 3.0; 3.0; 3.0; 3.0; 3.0; 3.0; 2.0; 1.0; 1.0 ]
                  (Core.Centrality.CoreNumbers kite)
                  "core number"
          }

          test "each ranking chooses its best, by count or within a group" {
              let graph = Core.Network.FromGraph("kite", kite)
              Expect.equal (chosen graph (top 1 hubs)) [ 3 ] "hubs"
              Expect.equal (chosen graph (top 3 betweenness)) [ 5; 6; 7 ] "betweenness"
              Expect.equal (chosen graph (topShare 0.7 coreNumber)) [ 0..6 ] "core number"
              Expect.equal (chosen graph (top 2 (rankedBy "late" (fun agent -> float agent.Index)))) [ 8; 9 ] "a score"
              Expect.equal (chosen graph (top 1 hubs |> inside (ids [ 2; 8; 9 ]))) [ 2 ] "within a group"
          }

          test "in a directed network, hubs and PageRank are those who are heard" {
              let graph =
                  Core.Network.FromGraph(
                      "arcs",
                      Core.Graph.FromArcs(
                          4,
                          [ struct (2, 0); struct (2, 1); struct (0, 3); struct (1, 3); struct (2, 3) ]
                      )
                  )

              Expect.equal (chosen graph (top 1 hubs), chosen graph (top 1 pageRank)) ([ 2 ], [ 2 ]) "the chosen"
          }

          test "hubs can be chosen among a party, and an unknown party lists those that exist" {
              use scratch = new Checkout.Scratch()

              let graph =
                  file (scratch.Write("ties.csv", "from,to\na,b\na,c\na,d\nb,c\nd,e\nd,b\n"))
                  |> attributes (scratch.Write("people.csv", "id,party\na,left\nb,left\nc,right\nd,right\ne,right\n"))

              let run =
                  Core.Simulation.One(on graph [ plusAt (top 1 hubs |> among "party" "right") ])

              Expect.equal [ for agent in sourcesOf 1 run -> run.Agent(agent).Id ] [ "d" ] "the hub"

              on graph [ plus 0.2 |> at (hubs |> among "party" "Right") ]
              |> Cells.refusedWith [ "\"Right\""; "\"left\", \"right\"" ]
          }

          test "a later campaign changes nothing before its start, wherever either sits" {
              for early in placements do
                  for late in placements |> List.filter (fun late -> isNull late.Ids || isNull early.Ids) do
                      let past campaigns index =
                          let settings = (on (twoBlocks 40 4) campaigns).WithInitialStances [ plus 0.1 ]
                          let run = Core.Simulation.One(settings, 1L, index)
                          sourcesOf -1 run, List.init 20 (Cells.stancesAt run)

                      let rumour, correction =
                          minus 0.1 |> at early, plus 0.45 |> at late |> startingAt 20

                      for index in 0..1 do
                          Expect.equal
                              (past [ correction; rumour ] index)
                              (past [ rumour ] index)
                              $"{early}, then {late}"
          }

          test "a later campaign takes over an agent that it names" {
              let settings =
                  on (Cells.star 4) [ minusAt (top 1 hubs) |> permanent; plusAt (ids [ 0 ]) |> startingAt 10 ]

              for engine in Cells.engines do
                  let run = Core.Simulation.One(settings, 1L, 0, engine)
                  Expect.equal [ for step in [ 9; 10; 14; 15 ] -> run.StanceAt(step, 0) ] [ -1; 1; 1; -1 ] "the hub"
          }

          test "only cells that the release misplaced get a new key" {
              let misplaced campaigns =
                  (Core.Cell.Check(on (scaleFree 40 4) campaigns)).WasMisplaced

              Expect.isTrue (misplaced [ minus 0.1; plus 0.1 |> at hubs |> startingAt 9 ]) "hubs went first"
              Expect.isTrue (misplaced [ plus 0.1 |> startingAt 9; minus 0.1 ]) "the list's order"
              Expect.isTrue (misplaced [ minus 0.1 |> at hubs; plus 0.1 |> at hubs |> startingAt 9 ]) "shared hubs"
              Expect.isFalse (misplaced [ minus 0.1 |> at hubs; plus 0.1 |> startingAt 9 ]) "in order"
          }

          test "starting stances go to agents who are not sources, and there must be enough" {
              let settings share =
                  (on (regular 20 4) [ plus 0.25 ]).WithInitialStances [ minus share ]

              let run = Core.Simulation.One(settings 0.75)
              Expect.equal (run.PlusAt 0, run.MinusAt 0, sourcesOf -1 run) (0.25, 0.75, []) "step 0"
              Cells.refusedWith [ "16 agents"; "only 15" ] (settings 0.8)
          } ]
