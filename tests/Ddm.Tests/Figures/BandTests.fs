/// What bands show, and how curves are told apart without colour.
module Ddm.Tests.BandTests

open Expecto
open Ddm
open Ddm.Figures

let private gain = Reach |> against "nothing"

let private arms =
    lazy
        Lab.results (
            experiment "arms" {
                start (
                    scenario {
                        sources (plus 0.05)
                        steps 20
                    }
                )

                sweep Commitment [ 4; 6 ]
                sweep Arm [ "nothing", []; "mute", [ mute (top 20 hubs) ] ]
                runs 11
                lines [ Reach; gain ]
                trace PlusShare [ 6, "nothing"; 4, "mute" ]
            }
        )

let private charts (plot: Plot) =
    [ for each in plot.Layout.Panels do
          match each.Panel.Chart with
          | Chart.Curves(_, y, curves, _) -> y, curves
          | _ -> () ]

let private svgOf (chart: Chart) =
    (Drawing.draw (SampleFigures.alone chart)).Picture.Svg

/// Of eleven runs, the quantiles 0.1 and 0.9 are the second from each end.
let private expectDeciles (values: float[]) (curve: Curve) (point: int) =
    let sorted = Array.sort values
    Expect.isLessThan sorted[1] sorted[9] "the runs differ"
    Expect.floatClose Accuracy.high curve.Low[point] sorted[1] "the lower end"
    Expect.floatClose Accuracy.high curve.High[point] sorted[9] "the upper end"

[<Tests>]
let tests =
    testList
        "bands and patterns"
        [ test "a band of quantiles is that of the runs, in lines, contrasts and series" {
              let found = charts (panels arms.Value |> band (quantiles 0.1 0.9))
              let curve panel index = (snd found[panel])[index]
              expectDeciles (arms.Value.At(6, "mute").EachRun Reach) (curve 0 1) 1
              expectDeciles (arms.Value.At(6, "mute").EachRun gain) (curve 1 1) 1
              expectDeciles (arms.Value.At(6, "nothing").EachRun(PlusShare |> atStep 15)) (curve 2 0) 15
              let top = max (Array.max (curve 2 0).High) (Array.max (curve 3 0).High)
              Expect.equal [ (fst found[2]).Range; (fst found[3]).Range ] [ Some(0.0, top); Some(0.0, top) ] "one scale"
          }

          test "quantiles are found where the summary keeps no runs" {
              let results =
                  Lab.results (
                      experiment "plain" {
                          start (
                              scenario {
                                  steps 20
                                  commitment 6
                              }
                          )

                          sweep Plus [ 0.05 ]
                          runs 11
                          lines [ Disagreement ]
                      }
                  )

              let _, curves = (charts (panels results |> band (quantiles 0.1 0.9))).Head
              expectDeciles (results.Cells.Head.EachRun Disagreement) curves.Head 0
          }

          test "a band of standard errors is symmetric, and every band is named" {
              let plot = panel "a" arms.Value
              let _, curves = (charts (plot |> band (standardErrors 2))).Head
              let estimate = arms.Value.At(6, "nothing").Estimate Reach
              let half = 2.0 * estimate.Deviation / sqrt 11.0
              Expect.floatClose Accuracy.high curves.Head.Low[1] (estimate.Mean - half) "below"
              Expect.floatClose Accuracy.high curves.Head.High[1] (estimate.Mean + half) "above"

              for styled, name in
                  [ plot, "95% interval of the mean"
                    plot |> band (standardErrors 2), "mean ± 2 standard errors"
                    plot |> band (quantiles 0.25 0.75), "quantiles 0.25 to 0.75 of the runs" ] do
                  Expect.stringContains (svgOf styled.Layout.Panels.Head.Panel.Chart) name "the key"
          }

          test "quantiles in percent are refused" {
              Expect.stringContains (mistakesOf (attempt (fun () -> quantiles 10 90))).Head "from 0 to 1" "the remedy"
          }

          test "a legend gives an arm by its name alone" {
              Expect.equal (snd (charts (panels arms.Value)).Head |> List.map _.Name) [ "nothing"; "mute" ] "names"
          }

          test "no two curves of a panel are alike without colour" {
              let inks = [ Ink.Plus; Ink.Minus; Ink.Neutral ] @ List.init 33 Ink.Nth

              let curves =
                  [ for ink in inks -> SampleFigures.curve "" ink Stroke.Line [ 0.0, 0.0; 1.0, 1.0 ] ]

              let pens = List.map (Palette.pens curves) curves
              Expect.hasLength (pens |> List.distinctBy (fun pen -> pen.Dashes, pen.Shape)) inks.Length "pens"
              let svg = svgOf (SampleFigures.plot curves[3..4])
              Expect.stringContains svg "stroke-dasharray" "the second line's dashes"
              Expect.stringContains svg "<circle" "the first line's markers"
          }

          test "a map keeps every row's name on a phone" {
              let names = Array.init 20 (fun row -> $"the rule of row {row}.")

              let grid =
                  { SampleFigures.grid 4 20 with
                      Rows = names }

              let map =
                  Chart.Heatmap(grid, "reach", (0.0, 1.0), Array2D.create 4 20 (SampleFigures.shade 0.5))

              let narrow = (Drawing.draw (SampleFigures.alone map)).Narrow.Svg
              Expect.all names narrow.Contains "names"
          } ]
