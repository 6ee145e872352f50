module Ddm.Tests.ForceLayoutTests

open System
open Expecto
open Ddm.Reports

let private distance (ax, ay) (bx, by) = Double.Hypot(ax - bx, ay - by)

let private inSquare (x, y) =
    abs (x - 0.5) < 0.500001 && abs (y - 0.5) < 0.500001

[<Tests>]
let tests =
    testList
        "ForceLayout"
        [ Seeded.property
              "every node of any graph has its own place in the unit square"
              (fun (size: byte) (pairs: (byte * byte)[]) ->
                  let count = int size % 30 + 1

                  let places =
                      ForceLayout.places count [| for a, b in pairs -> (int a % count, int b % count) |]

                  Array.forall inSquare places && (Array.distinct places).Length = count)

          test "a ring opens into a circle" {
              let radii =
                  ForceLayout.places 100 (SamplePages.ring 100) |> Array.map (distance (0.5, 0.5))

              Expect.isGreaterThan (Array.min radii) 0.4 "the least radius"
          }

          test "neighbours lie close in a small world of 2000 nodes" {
              let edges = SamplePages.rewired 0.1 2000
              let places = ForceLayout.places 2000 edges
              // Two points drawn at random in the square lie 0.52 apart on average.
              Expect.isLessThan (edges |> Array.averageBy (fun (a, b) -> distance places[a] places[b])) 0.08 "an edge"
          }

          test "isolated nodes stand apart, and leave the rest most of the square" {
              let tied, isolated =
                  ForceLayout.places 900 (SamplePages.rewired 0.5 100) |> Array.splitAt 100

              let xs = Array.map fst tied
              Expect.isGreaterThan (Array.max xs - Array.min xs) 0.7 "the main component's width"

              Expect.isLessThan
                  (Array.max (Array.map snd tied))
                  (Array.min (Array.map snd isolated))
                  "the lowest tied node"
          } ]
