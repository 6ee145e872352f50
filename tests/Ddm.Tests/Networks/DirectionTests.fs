/// Direction and weights in graphs, custom networks and generators.
module Ddm.Tests.DirectionTests

open Expecto
open Ddm
open Ddm.Core
open Ddm.Tests.DrawnGraphs

let private tiesOf (graph: Graph) =
    [ for struct (a, b, w) in graph.Ties() -> a, b, w ]

let private mistakeOf (net: Network) = String.concat "" (net.Mistakes())

let private randomArcs (random: System.Random) =
    [ for _ in 1..80 -> random.Next 20, random.Next 20, float (random.Next(1, 5)) ]

[<Tests>]
let tests =
    testList
        "Networks: direction and weights"
        [ Seeded.property
              "those who are heard and those who hear are the same arcs"
              (fun (picks: (byte * byte * sbyte) list) ->
                  let arcs = [ for a, b, w in picks -> int a % 6, int b % 6, float w ]
                  let graph = Graph.FromWeightedArcs(6, [ for a, b, w in arcs -> struct (a, b, w) ])

                  let total (a: int) (b: int) =
                      arcs
                      |> List.sumBy (fun (c, d, w) -> if (c, d) = (a, b) && a <> b then w else 0.0)

                  [ 0..5 ]
                  |> List.forall (fun b ->
                      let heard =
                          [ for a in 0..5 do
                                if total a b <> 0.0 then
                                    a, total a b ]

                      List.ofArray (Array.zip (graph.Heard(b).ToArray()) (graph.HeardWeights(b).ToArray())) = heard
                      && graph.Hearing b = List.sumBy (snd >> abs) heard
                      && [ 0..5 ] |> List.forall (fun a -> graph.Weight(a, b) = total a b)))
          test "a custom network takes direction, weights and normalising in any order" {
              let own = customWeighted "own" 3 (fun _ -> [ 0, 1, 1.0; 2, 1, -3.0; 1, 0, 2.0 ])
              Expect.equal (tiesOf (drawn 1L own)) [ 0, 1, 3.0; 1, 2, -3.0 ] "undirected"

              Expect.equal
                  (tiesOf (drawn 1L (own |> directed |> normalised)))
                  [ 0, 1, 0.25; 1, 0, 1.0; 2, 1, -0.75 ]
                  "normalised"

              Expect.equal
                  (tiesOf (drawn 1L (own |> normalised |> reversed |> directed)))
                  [ 0, 1, 1.0; 1, 0, 1.0; 1, 2, -1.0 ]
                  "reversed"

              Expect.equal
                  (tiesOf (drawn 1L (custom "own" 2 (fun _ -> [ 1, 0 ]) |> directed)))
                  [ 1, 0, 1.0 ]
                  "without weights"
          }
          test "a normalised generator keeps its graph, and everybody hears 1" {
              let plain, graph = drawn 3L (scaleFree 30 4), drawn 3L (normalised (scaleFree 30 4))
              Expect.equal (degrees graph) (degrees plain) "the degrees"
              Expect.all [ 0..29 ] (fun agent -> abs (graph.Hearing agent - 1.0) < 1e-12) "W"
          }
          test "shuffling arcs keeps who is heard by how many, and each agent's W" {
              let own = customWeighted "own" 20 randomArcs |> directed
              let before, after = drawn 1L own, drawn 1L (shuffled own)
              Expect.equal (degrees after) (degrees before) "the listeners"
              Expect.equal (List.init 20 after.Hearing) (List.init 20 before.Hearing) "W"
              Expect.notEqual (tiesOf after) (tiesOf before) "the arcs"
          }
          test "what has no meaning is refused" {
              let own = customWeighted "own" 20 randomArcs

              Expect.throwsT<BadInputException>
                  (fun () -> directed (regular 10 4) |> ignore)
                  "a generator has no direction"

              Expect.throwsT<BadInputException>
                  (fun () -> Graph.FromWeightedArcs(2, [ struct (0, 1, nan) ]) |> ignore)
                  "no number"

              Expect.stringContains (mistakeOf (reversed own)) "directed too" "reversed alone"
              Expect.stringContains (mistakeOf (blocks [ own; own ] 0.1)) "without direction, weights" "blocks"
              Expect.stringContains (mistakeOf (shuffled (normalised own))) "shuffle it first" "the order"
          } ]
