module Ddm.Tests.StyleTests

open System
open System.Buffers.Binary
open System.IO
open System.Text.RegularExpressions
open System.Xml.Linq
open Expecto
open Ddm
open Ddm.Figures

let private small =
    scenario {
        sources (opposing 0.1)
        steps 20
    }

let private grid =
    lazy
        Lab.results (
            experiment "grid" {
                start small
                sweep Commitment [ 1; 2; 4; 8 ]
                sweep Noise [ 0.1; 0.2 ]
                runs 4
                heatmaps [ Disagreement ]
                trace Disagreement [ 2, 0.1; 8, 0.2 ]
                lines [ PlusShare; MinusShare ]
            }
        )

let private sheetOf (plot: Plot) =
    (Layout.figures "test" (fun _ file -> file) plot.Layout).Head

let private charts plot =
    (sheetOf plot).Panels |> List.map _.Chart

let private curvesOf plot =
    match charts plot with
    | [ Chart.Curves(x, y, curves, _) ] -> x, y, curves
    | other -> failtest $"%A{other}"

let private refusal (work: unit -> Plot) =
    match attempt (fun () -> work () |> sheetOf |> Drawing.draw) with
    | Error mistakes -> mistakes.Head
    | Ok _ -> failtest "it was accepted"

let private svgOf plot =
    (Drawing.draw (sheetOf plot)).Picture.Svg

/// The first script of the manual's page on figures.
let private documented () =
    Regex
        .Match(
            File.ReadAllText(Path.Combine(Checkout.root, "docs/how-to/figures.md")),
            "```fsharp.*?\n(.*?)```",
            RegexOptions.Singleline
        )
        .Groups[1]
        .Value

[<Tests>]
let tests =
    testList
        "Styles"
        [ test "each file has the width, height and font size that were asked for" {
              let drawn =
                  panels grid.Value
                  |> width 180
                  |> height 120
                  |> fontSize 7
                  |> sheetOf
                  |> Drawing.draw

              let svg = XElement.Parse drawn.Picture.Svg
              let attribute (name: string) = svg.Attribute(XName.Get name).Value
              Expect.equal (attribute "width", attribute "height") ("180mm", "120mm") "the SVG"
              let pointsPerUnit = 180.0 / 25.4 * 72.0 / fst drawn.Picture.Size
              Expect.floatClose Accuracy.medium (float (attribute "font-size") * pointsPerUnit) 7.0 "the text"

              let box =
                  Regex.Match(Text.Encoding.Latin1.GetString drawn.Pdf, @"MediaBox \[0 0 (\S+) (\S+)\]")

              Expect.equal
                  [ for side in 1..2 -> round (float box.Groups[side].Value / 72.0 * 254.0) ]
                  [ 1800.0; 1200.0 ]
                  "the PDF"

              let word (at: int) =
                  BinaryPrimitives.ReadInt32BigEndian(ReadOnlySpan(drawn.Png, at, 4))

              Expect.equal (word 16, word 41) (2126, 11812) "the PNG's pixels, and those in a metre"
              let last = drawn.Picture.Areas |> List.maxBy _.Right
              Expect.isGreaterThan last.Right (0.95 * fst drawn.Picture.Size) "the panels fill the width"
          }

          test "a narrow figure gets fewer panels in a row, unless their number is given" {
              let inFirstRow plot =
                  let areas = (Drawing.draw (sheetOf plot)).Picture.Areas
                  (areas |> List.filter (fun area -> area.Top = areas.Head.Top)).Length

              let all = panels grid.Value
              Expect.equal (List.map inFirstRow [ all; width 70 all; perRow 2 all ]) [ 3; 1; 2 ] "panels"
          }

          test "a logarithmic axis spaces doubling values evenly, between exact limits" {
              let drawn = panel "d" grid.Value |> logX |> xLimits 1 8 |> sheetOf |> Drawing.draw
              let area = drawn.Picture.Areas.Head

              let places =
                  [ for found in Regex.Matches(drawn.Picture.Svg, "<circle cx=\"([^\"]+)\"") ->
                        float found.Groups[1].Value ]
                  |> List.take 4
                  |> List.map (fun x -> Math.Round(3.0 * (x - area.Left) / area.Width, 2))

              Expect.equal places [ 0.0; 1.0; 2.0; 3.0 ] "τ = 1, 2, 4 and 8"
          }

          test "what a logarithmic axis cannot show gets a note" {
              Expect.equal
                  (Presentation.notesOn [ sheetOf (panel "b" grid.Value |> logX) ]
                   |> List.map string)
                  [ "test (a) leaves out 1 value of 0 or less, which a logarithmic scale cannot show." ]
                  "step 0"
          }

          test "labels, legends and colours reach the drawing" {
              let svg =
                  panel "d" grid.Value
                  |> xLabel "ex"
                  |> yLabel "why"
                  |> titled "top"
                  |> legend [ "calm"; "noisy" ]
                  |> colours [ "navy"; "#f80" ]
                  |> svgOf

              for expected in
                  [ ">ex<"
                    ">why<"
                    ">top<"
                    ">calm<"
                    ">noisy<"
                    "stroke=\"#000080\""
                    "stroke=\"#ff8800\"" ] do
                  Expect.stringContains svg expected "curves"

              let map =
                  panel "a" grid.Value
                  |> colours [ "black"; "red" ]
                  |> colourLimits 1e-9 1e-8
                  |> logColour
                  |> colourLabel "bar"
                  |> yNames [ "low"; "high" ]
                  |> svgOf

              for expected in [ ">bar<"; ">high<"; ">10⁻⁹<"; "fill=\"#ff0000\"" ] do
                  Expect.stringContains map expected "a heatmap"
          }

          test "limits crop a map, and its boxes move with their cells" {
              match charts (panels grid.Value |> inPanel "a" (xLimits 3 10)), charts (panels grid.Value) with
              | Chart.Heatmap(part, _, _, kept) :: _, Chart.Heatmap(_, _, _, all) :: _ ->
                  Expect.equal (part.Columns, part.Boxes) ([| "4"; "8" |], [ 1, 1, "c" ]) "the grid"
                  Expect.equal kept all[2..3, *] "the cells"
              | other -> failtest $"%A{other}"
          }

          test "overlaid metrics keep their values, and differ in their dashes" {
              let _, y, curves =
                  figure [ panel "d" grid.Value; panel "e" grid.Value ] |> overlaid |> curvesOf

              let _, _, second = curvesOf (panel "e" grid.Value)
              Expect.equal curves[3].Name "final share at −1, σ = 0.2" "a name"
              Expect.equal curves[3].Y second[1].Y "its values"

              Expect.equal
                  [ for curve in curves -> curve.Ink, curve.Pattern.Value ]
                  [ Ink.Nth 0, 0; Ink.Nth 1, 0; Ink.Nth 0, 1; Ink.Nth 1, 1 ]
                  "pens"

              Expect.stringContains y.Label "+1" "the axis"
              Expect.hasLength (charts (overlaid (panels grid.Value))) 3 "the map, the traces and the lines"
          }

          test "a panel keeps the style of its experiment" {
              let study =
                  experiment "styled" {
                      start small
                      sweep Commitment [ 1; 2 ]
                      runs 2
                      lines [ Disagreement ]
                  }

              let x, y, _ = study |> logX |> yLabel "why" |> Lab.results |> panels |> curvesOf
              Expect.equal (x.IsLog, y.Label) (true, "why") "the axes"
          }

          test "a box takes its panel's new letter, and goes when that panel does" {
              match charts (figure [ panel "c" grid.Value; panel "a" grid.Value ]) with
              | [ _; Chart.Heatmap(map, _, _, _) ] -> Expect.equal map.Boxes [ 3, 1, "a" ] "boxes"
              | other -> failtest $"%A{other}"
          }

          test "a style that cannot be had is refused, with its remedy" {
              let all = panels grid.Value

              for expected, work in
                  [ "in millimetres", (fun () -> width 7 all)
                    "the lower first", (fun () -> inPanel "a" (yLimits 2 1) all)
                    "is not a colour", (fun () -> colours [ "#12345" ] all)
                    "the panels are a, b, c, d, e", (fun () -> panel "f" grid.Value)
                    "evenly spaced", (fun () -> logX (panel "a" grid.Value))
                    "lower limit above 0", (fun () -> all |> logY |> yLimits 0 1)
                    "3 curves", (fun () -> legend [ "a"; "b"; "c" ] (panel "d" grid.Value))
                    "raise its `width`", (fun () -> all |> width 40 |> perRow 3) ] do
                  Expect.stringContains (refusal work) expected "the message"
          }

          test
              "the manual's two-column figure is a PDF of 180 mm whose labels are text, and restyling it computes nothing" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              let script = documented ()
              Expect.isLessThan (script.TrimEnd().Split '\n').Length 30 "lines"

              let make (text: string) =
                  (Tool.ddm scratch.Folder [ "run"; scratch.Write("my.fsx", text); "--runs"; "16" ]
                   |> Tool.succeeded)
                      .Error

              let poppler program more =
                  (Tool.start program [] scratch.Folder ("results/figure2/figure2.pdf" :: more)
                   |> Tool.finish
                   |> Tool.succeeded)
                      .Out

              make script |> ignore
              Expect.stringContains (poppler "pdfinfo" []) "510.236 x" "180 mm in points"

              for label in
                  [ "(a)"
                    "(b)"
                    "commitment τ"
                    "steps to final consensus"
                    "share at −1"
                    "100" ] do
                  Expect.stringContains (poppler "pdftotext" [ "-" ]) label "a label"

              let again = make (script.Replace("width 180", "width 85 |> colours [ \"black\" ]"))
              Expect.equal (Regex.Count(again, " 0 runs computed")) 2 again
              Expect.stringContains (poppler "pdfinfo" []) "240.945 x" "85 mm"
          } ]
