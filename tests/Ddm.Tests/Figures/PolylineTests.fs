module Ddm.Tests.PolylineTests

open Expecto
open Ddm.Figures
open Ddm.Figures.Sketch

[<Tests>]
let tests =
    testList
        "Polyline"
        [ test "a flat line keeps its ends and a spike of one step" {
              let line =
                  Array.init 3001 (fun t -> xy (float t / 10.0) (if t = 1502 then 80.0 else 0.0))

              let kept = Polyline.simplify line
              Expect.containsAll kept [ line[0]; line[1502]; line[3000] ] "the ends and the spike"
              Expect.isLessThan kept.Length 8 "points"
          }

          Seeded.property
              "no point is more than 0.6 pixels from the simplified line"
              (fun (first: sbyte) (heights: sbyte list) ->
                  let line =
                      0y :: first :: heights
                      |> List.mapi (fun t y -> xy (float t / 7.0) (float y))
                      |> Array.ofList

                  let segments = Array.pairwise (Polyline.simplify line)

                  line
                  |> Array.forall (fun point ->
                      segments
                      |> Array.exists (fun (a, b) -> Polyline.distanceToSegment a b point < 0.6)))

          test "stretches end at each failure" {
              Expect.equal
                  (Polyline.stretches (fun index -> index <> 1 && index <> 2) 5)
                  [ [| 0 |]; [| 3; 4 |] ]
                  "stretches"
          } ]
