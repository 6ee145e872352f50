module Ddm.Tests.TicksTests

open Expecto
open Ddm.Figures

let private captions (ticks: Ticks.Tick list) =
    ticks |> List.map _.Caption |> String.concat " "

let private numbers range =
    Ticks.numbers Ticks.upright 200.0 (Ticks.proper range)

[<Tests>]
let tests =
    testList
        "Ticks"
        [ test "ticks are round, and reach both ends" {
              Expect.equal (captions (numbers (0.0, 0.3))) "0 0.05 0.10 0.15 0.20 0.25 0.30" "shares"
              Expect.equal (captions (numbers (5.0, -5.0))) "−4 −2 0 2 4" "a reversed range"
              Expect.equal (captions (numbers (0.0, 4e7))) "0 1e7 2e7 3e7 4e7" "large numbers"
          }

          test "an axis of counts has no fractions" {
              Expect.equal (captions (Ticks.wholeNumbers Ticks.upright 200.0 (-1.0, 1.0))) "−1 0 1" "stances"
          }

          test "the paper's 26 shares are thinned to tenths, whatever the panel's height" {
              for height in [ 196.0; 220.0; 260.0; 312.0 ] do
                  let all =
                      (SampleFigures.grid 1 26).Rows
                      |> Array.mapi (fun row name ->
                          ({ Offset = float row * height / 26.0
                             Caption = name }
                          : Ticks.Tick))

                  Expect.equal (captions (Ticks.thin Ticks.upright all)) "0 0.1 0.2 0.3 0.4 0.5" $"at {height}"
          }

          test "a logarithmic axis is labelled at powers of ten, and between them where those are few" {
              let labelled (low, high) =
                  Ticks.powers Ticks.upright 200.0 (log10 low, log10 high)
                  |> List.filter (fun tick -> tick.Caption <> "")

              Expect.equal (captions (labelled (0.001, 10.0))) "0.001 0.01 0.1 1 10" "decades"
              Expect.equal (captions (labelled (1e-6, 1e-3))) "10⁻⁶ 10⁻⁵ 10⁻⁴ 10⁻³" "small numbers"
              Expect.equal (captions (labelled (15.0, 600.0))) "20 50 100 200 500" "under two decades"
              Expect.equal (captions (labelled (30.0, 40.0))) "30 32 34 36 38 40" "a short range"
              Expect.floatClose Accuracy.medium (labelled (1.0, 1e4)).[1].Offset 50.0 "10 is a quarter of the way"

              Expect.floatClose
                  Accuracy.medium
                  (labelled (30.0, 40.0)).[3].Offset
                  (200.0 * log 1.2 / log (4.0 / 3.0))
                  "36"
          }

          test "long names that differ in the middle stay distinct" {
              let names =
                  [| "sir(transmission 0.1, recovery 0.3)"
                     "sir(transmission 0.3, recovery 0.3)" |]

              Expect.hasLength (Ticks.names 200.0 (-0.5, 1.5) names |> Array.distinctBy _.Caption) 2 "captions"
          }

          Seeded.property "any range has at least two ticks, distinct and on the axis" (fun (range: float * float) ->
              let ticks = numbers range

              ticks.Length >= 2
              && ticks = List.distinctBy _.Caption ticks
              && ticks |> List.forall (fun tick -> tick.Offset > -0.01 && tick.Offset < 200.01)) ]
