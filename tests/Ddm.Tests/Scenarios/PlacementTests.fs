module Ddm.Tests.PlacementTests

open Expecto
open Ddm.Core
open Ddm.Tests.Cells

let private placed stance (count: int) placement =
    Campaign(stance, 0.0, Count = count, Placement = placement)

/// For each run, each campaign's sources in order.
let private chosen runs network all =
    [ for setup in setups runs (on network 10 |> campaigns 1 all) ->
          List.init all.Length (fun campaign -> setup.Sources.Of(campaign).ToArray() |> List.ofArray |> List.sort) ]

/// Exactly these choices occur, and equally often.
let private evenly (expected: int list list list) network all =
    let counts = chosen 2000 network all |> List.countBy id
    Expect.equal (set (List.map fst counts)) (set expected) "the choices"

    if expected.Length > 1 then
        Evidence.agrees "their counts" (Evidence.ofEvenness expected.Length (List.map snd counts))

/// The degrees are 4, 3, 2, 2, 1 and 0.
let private uneven = given 6 [ 0, 1; 0, 2; 0, 3; 0, 4; 1, 2; 1, 3 ]

[<Tests>]
let tests =
    testList
        "Placement"
        [ test "random sources are disjoint, and uniform" {
              [ placed 1 1 Placement.Random; placed -1 1 Placement.Random ]
              |> evenly
                  [ for a in 0..5 do
                        for b in List.except [ a ] [ 0..5 ] -> [ [ a ]; [ b ] ] ]
                  uneven
          }

          test "hubs are the highest degrees, with ties broken at random" {
              evenly [ [ [ 0; 1; 2 ] ]; [ [ 0; 1; 3 ] ] ] uneven [ placed 1 3 Placement.Hubs ]
          }

          test "two campaigns share the hubs out fairly" {
              evenly
                  [ [ [ 0 ]; [ 1 ] ]; [ [ 1 ]; [ 0 ] ] ]
                  uneven
                  [ placed 1 1 Placement.Hubs; placed -1 1 Placement.Hubs ]
          }

          test "the periphery is the lowest degrees, with isolated agents last" {
              evenly [ [ [ 2; 4 ] ]; [ [ 3; 4 ] ] ] uneven [ placed 1 2 Placement.Periphery ]
              evenly [ [ [ 0..5 ] ] ] uneven [ placed 1 6 Placement.Periphery ]
          }

          test "a cluster is an agent and those nearest to it" {
              let arcs =
                  [ for first in 0..6 -> [ List.sort [ first; (first + 1) % 7; (first + 2) % 7 ] ] ]

              evenly arcs (Network.SmallWorld(7, 2, 0.0)) [ placed 1 3 Placement.Cluster ]
          }

          test "sources in a block stay inside it" {
              [ placed 1 2 (Placement.InBlock 1) ]
              |> evenly [ [ [ 2; 3 ] ]; [ [ 2; 4 ] ]; [ [ 3; 4 ] ] ] (Network.Blocks([ path 2; path 3; path 2 ], 0.5))
          }

          test "named sources come before all others, whatever the order of the campaigns" {
              [ placed 1 3 Placement.Random; placed 1 1 Placement.Hubs; at -1 [ 5; 0 ] ]
              |> evenly [ [ [ 2; 3; 4 ]; [ 1 ]; [ 0; 5 ] ] ] uneven
          }

          test "a distance counts from the nearest other source" {
              [ placed -1 1 (Placement.AtDistance 2); at 1 [ 2; 3 ] ]
              |> evenly [ [ [ 0 ]; [ 2; 3 ] ]; [ [ 5 ]; [ 2; 3 ] ] ] (path 8)
          }

          test "ids and attributes are those of the file" {
              use scratch = new Checkout.Scratch()
              let table = scratch.Write("nodes.csv", "id,club\nann,red\nbo,blue\ncy,red\n")
              let edges = scratch.Write("edges.csv", "source,target\nann,bo\nbo,cy\n")
              let network = Ddm.NetworkWords.attributes table (Network.FromFile edges)
              let node id = [ network.NodeOf id ]

              [ placed 1 1 (Placement.Having("club", "red"))
                placed -1 1 (Placement.AtIds [ "bo" ]) ]
              |> evenly [ [ node "ann"; node "bo" ]; [ node "cy"; node "bo" ] ] network
          }

          test "sources that cannot be placed are refused before any run" {
              for all, words in
                  [ [ at 1 [ 9 ] ], [ "no node \"9\"" ]
                    [ at 1 [ 2 ]; at -1 [ 2 ] ], [ "\"2\""; "twice" ]
                    [ placed 1 1 (Placement.InBlock 1) ], [ "block 1"; "0 free agents" ]
                    [ at 1 [ 0 ]; placed -1 1 (Placement.AtDistance 2) ], [ "distance 2" ]
                    [ placed 1 1 (Placement.Having("club", "red")) ], [ "no attribute \"club\"" ]
                    [ placed 1 4 Placement.Hubs; placed -1 3 Placement.Random ], [ "7 sources"; "6 agents" ] ] do
                  refusedWith words (on uneven 10 |> campaigns 1 all)
          } ]
