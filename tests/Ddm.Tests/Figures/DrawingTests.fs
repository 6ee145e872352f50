module Ddm.Tests.DrawingTests

open System
open System.Xml.Linq
open Expecto
open SkiaSharp
open Ddm.Figures
open Ddm.Tests.SampleFigures

let private words drawn =
    [ for element in XElement.Parse(drawn.Picture.Svg).Descendants() do
          if element.Name.LocalName = "text" then
              element.Value ]

/// The PNG's colour at places in the first panel's data area, given as shares from its bottom left.
let private colours drawn places =
    use bitmap = SKBitmap.Decode drawn.Png

    let area, zoom =
        drawn.Picture.Areas.Head, float bitmap.Width / fst drawn.Picture.Size

    [ for across, up in places ->
          bitmap.GetPixel(int (zoom * (area.Left + across * area.Width)), int (zoom * (area.Bottom - up * area.Height))) ]

let private hex = List.map SKColor.Parse

let private labelled text figure =
    (Sheet.arrange figure).Pieces
    |> List.pick (function
        | Sketch.Label label when label.Text = text -> Some label
        | _ -> None)

let private unit = { scale "" with Range = Some(0.0, 1.0) }

let private level name ink height =
    curve name ink Stroke.Line [ (0.0, height); (1.0, height) ]

/// Lettering is not thread-safe, so tests that reach it without `Drawing.draw` must run alone.
[<Tests>]
let tests =
    testSequenced
    <| testList
        "Drawing"
        [ test "a figure's bytes depend on neither earlier figures nor the thread" {
              let forwards = List.map Drawing.draw all

              let backwards =
                  all |> List.rev |> Array.ofList |> Array.Parallel.map Drawing.draw |> Array.rev

              Expect.isTrue (forwards = List.ofArray backwards) "the same bytes"
          }

          test "a heatmap runs through viridis from the bottom left, with grey for no value" {
              let cells = array2D [ [ shade 2.0; shade nan ]; [ shade 4.0; shade 99.0 ] ]
              let drawn = Drawing.draw (alone (Chart.Heatmap(grid 2 2, "", (2.0, 4.0), cells)))
              let found = colours drawn [ (0.25, 0.25); (0.25, 0.75); (0.75, 0.25); (0.75, 0.75) ]
              Expect.equal found (hex [ "#440154"; "#e4e4e4"; "#fde725"; "#fde725" ]) "the cells"
          }

          test "six categories have six colours, and no category a seventh" {
              let cells = Array2D.init 7 1 (fun column _ -> (column - 1, shade 1.0))

              let drawn =
                  Drawing.draw (alone (Chart.Categories(grid 7 1, Array.init 6 (sprintf "kind %d"), cells)))

              let found = colours drawn [ for column in 0.5 .. 6.5 -> (column / 7.0, 0.5) ]
              Expect.hasLength (List.distinct found) 7 "colours"
              Expect.contains (words drawn) "kind 5" "the legend"
          }

          test "stance +1 is solid blue and stance -1 dashed orange" {
              let along ink =
                  let drawn =
                      Drawing.draw (alone (Chart.Curves(unit, unit, [ level "" ink 0.5 ], [])))

                  colours drawn [ for across in 0.1..0.002..0.9 -> (across, 0.5) ]

              Expect.allEqual (along Ink.Plus) (SKColor(0uy, 114uy, 189uy)) "plus"
              Expect.containsAll (along Ink.Minus) [ SKColor(217uy, 83uy, 25uy); SKColors.White ] "minus"
          }

          test "a step holds its value until the next point, and NaN breaks a line" {
              let middle stroke points =
                  let drawn =
                      Drawing.draw (alone (Chart.Curves(unit, unit, [ curve "" Ink.Plus stroke points ], [])))

                  (colours drawn [ (0.5, 0.5) ]).Head

              Expect.equal (middle Stroke.Steps [ (0.0, 0.5); (1.0, 1.0) ]) (SKColor(0uy, 114uy, 189uy)) "a step"
              Expect.equal (middle Stroke.Line [ (0.0, 0.5); (0.5, nan); (1.0, 0.5) ]) SKColors.White "a gap"
          }

          test "ticks are marked on the frame" {
              let drawn =
                  Drawing.draw (alone (Chart.Heatmap(grid 1 1, "", (0.0, 1.0), array2D [ [ shade 0.0 ] ])))

              Expect.equal
                  (colours drawn [ (0.5, -0.008); (0.4, -0.008) ])
                  (hex [ "#1a1a1a"; "#ffffff" ])
                  "under the frame"
          }

          test "panels are lettered only when there are several" {
              Expect.containsAll (words (Drawing.draw sweep)) [ "(a)"; "(f)"; "X̄"; "d" ] "several"
              Expect.isFalse (List.contains "(a)" (words (Drawing.draw (alone (plot []))))) "one"
              Expect.equal (List.map Sheet.letter [ 0; 25; 26; 27; 52 ]) [ "a"; "z"; "aa"; "ab"; "ba" ] "letters"
          }

          test "a legend takes a free corner, or else leaves the frame" {
              let legendOf curves =
                  let figure = alone (Chart.Curves(unit, unit, curves, []))
                  (labelled "name" figure).At, (Sheet.arrange figure).Areas.Head

              let (_, y), area = legendOf [ level "name" Ink.Plus 0.98 ]
              Expect.isGreaterThan y (area.Top + area.Height / 2.0) "below a high line"
              let (x, _), area = legendOf [ level "name" Ink.Plus 0.5 |> within (fun _ -> 0.5) ]
              Expect.isGreaterThan x area.Right "beside a band that fills the frame"
          }

          test "no label leaves the sheet, at any width" {
              for figure in all do
                  for format in
                      [ figure.Format
                        { Format.Free with Width = Some 180.0 }
                        { Format.Free with Width = Some 85.0 } ] do
                      let sheet = Sheet.arrange { figure with Format = format }
                      let whole = SKRect.Create(float32 (fst sheet.Size), float32 (snd sheet.Size))

                      for piece in sheet.Pieces do
                          match piece with
                          | Sketch.Label label ->
                              let wide = (Lettering.face label.Bold).Shape(Lettering.printable label.Text).Width
                              let ink = SKRect.Create(-float32 label.Anchor.Share * wide, -6.0f, wide, 12.0f)
                              let turned = SKMatrix.CreateRotationDegrees(float32 -label.Turn).MapRect ink
                              turned.Offset(float32 (fst label.At), float32 (snd label.At))
                              Expect.isTrue (whole.Contains turned) $"{figure.Name}: {label.Text}"
                          | Sketch.Layer _ -> ()
          }

          test "the font has the paper's symbols" {
              let shaped = (Lettering.face false).Shape "τζ⁺⁻±δσρβηλX̄ȲD̄*−≈≤≫×…⁰¹²³⁴⁵⁶⁷⁸⁹"
              Expect.isFalse (Array.contains 0u shaped.Codepoints) "a missing glyph"
          }

          test "an SVG's labels are text, and markup in them stays text" {
              let drawn = Drawing.draw awkward

              let names =
                  XElement.Parse(drawn.Picture.Svg).Descendants()
                  |> Seq.map _.Name.LocalName
                  |> set

              Expect.isEmpty
                  (names
                   - set [ "title"; "g"; "text"; "rect"; "circle"; "polygon"; "polyline"; "clipPath" ])
                  "elements"

              Expect.contains (words drawn) "One cell" "a title"
              Expect.exists (words drawn) _.StartsWith("</script>") "markup"
          }

          test "cells and points in which some runs have no value are marked, and the mark is explained" {
              let drawings missing =
                  let cells = array2D [ [ { shade 0.0 with Missing = missing } ] ]

                  let points =
                      { curve "" Ink.Plus Stroke.Whiskers [ (0.5, 0.5) ] with
                          Missing = [| missing |] }

                  [ Chart.Heatmap(grid 1 1, "", (0.0, 1.0), cells)
                    Chart.Curves(unit, unit, [ points ], []) ]
                  |> List.map (alone >> Drawing.draw)

              for whole, gappy in List.zip (drawings 0.0) (drawings 0.3) do
                  Expect.notEqual (colours gappy [ (0.5, 0.5) ]) (colours whole [ (0.5, 0.5) ]) "the mark"
                  Expect.contains (words gappy) "some runs have no finite value" "the key"
                  Expect.isFalse (List.contains "some runs have no finite value" (words whole)) "no key"
          }

          test "a point at which no run has a value is a cross on the axis" {
              let points =
                  { curve "" Ink.Plus Stroke.LineWithMarkers [ (0.5, nan) ] with
                      Missing = [| 1.0 |] }

              let drawn = Drawing.draw (alone (Chart.Curves(unit, unit, [ points ], [])))
              Expect.equal (colours drawn [ (0.5, 0.0) ]) (hex [ "#0072bd" ]) "the cross"
              Expect.contains (words drawn) "no run has a finite value" "the key"
          }

          test "a heatmap of both signs is pale at 0" {
              let cells = array2D [ [ shade -1.0 ]; [ shade 0.0 ]; [ shade 3.0 ] ]
              let drawn = Drawing.draw (alone (Chart.Heatmap(grid 3 1, "", (-1.0, 3.0), cells)))

              Expect.equal
                  (colours drawn [ (0.1, 0.5); (0.5, 0.5); (0.9, 0.5) ])
                  (hex [ "#e7d4e8"; "#f7f7f7"; "#1b7837" ])
                  "the cells"
          }

          test "a line of 300,000 points makes a small SVG" {
              let random = Random 4

              let noise =
                  curve "" Ink.Plus Stroke.Line (Seq.init 300_000 (fun t -> (float t, random.NextDouble())))

              Expect.isLessThan (Drawing.draw (alone (plot [ noise ]))).Picture.Svg.Length 100_000 "characters"
          }

          test "a figure without panels is a blank" {
              Expect.isEmpty (words (Drawing.draw (figure "none" 0 []))) "labels"
          }

          Seeded.property
              "any numbers and any name can be laid out and written"
              (fun
                  (points: (float * float) list)
                  (range: (float * float) option)
                  (name: FsCheck.NonNull<string>)
                  (kind: byte) ->
                  let stroke =
                      [| Stroke.Line
                         Stroke.LineWithMarkers
                         Stroke.Steps
                         Stroke.Points
                         Stroke.Whiskers |][int kind % 5]

                  let series = curve name.Get Ink.Minus stroke points |> within abs

                  let chart =
                      Chart.Curves(
                          scale name.Get,
                          { scale "" with
                              Range = range
                              IsLog = kind % 2uy = 1uy },
                          [ series; series ],
                          [ for x, _ in points -> ("guide", x) ]
                      )

                  let svg = XElement.Parse(Svg.write name.Get (Sheet.arrange (alone chart)))

                  svg.Descendants()
                  |> Seq.collect _.Attributes(XName.Get "points")
                  |> Seq.forall (fun path -> not (path.Value.Contains "NaN" || path.Value.Contains "Inf"))) ]
