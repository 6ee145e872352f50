module Ddm.Tests.CalibrationTests

open Expecto
open MathNet.Numerics.Distributions
open Ddm
open Ddm.Core
open Ddm.Tests.Planted

let private brief = scenario { steps 12 }

let private ranges =
    [ vary Commitment 1 8; vary Plus 0.02 0.3; vary Threshold 3.0 8.0 ]

/// A prior draw, and the share at +1 in each step of its run.
let private simulate (world: Scenario) (seed: int64) (index: int) =
    let values = Design.point ranges seed index

    let cell =
        Cell.Check(Setting.applyAll (ranges |> List.mapi (fun place range -> range.Set values[place])) world)

    let run = Run().Perform(cell, seed, index, Engine.Fast, Detail.History, false)
    values, Array.init 13 run.PlusAt

let private prior = lazy (Array.init 2048 (simulate brief 1L) |> Array.unzip)

/// For each parameter, whether its interval covers the truth that made each of many sets of data.
let private covered (world: Scenario) (tries: int) =
    let drawn, features = prior.Value

    List.init tries (fun index ->
        let truth, observed = simulate world 2L index
        let draws = Abc.posterior drawn features observed

        ranges
        |> List.mapi (fun place range ->
            let own = draws |> Array.map (fun values -> Variation.nearest range values[place])
            Posterior(Point([], world), range, own, nan, true).Estimate.Covers truth[place]))
    |> List.transpose

/// Whether intervals cover the share of sources behind polls of 200, if the simulations are polled too or are not.
let private pollsCovered (allowsForError: bool) =
    let ranges, world, run =
        [ vary Plus 0.02 0.3 ], (Commitment => 6).Apply brief, Run()

    let layout (size: int) =
        [| for step in 0..2..12 ->
               { Stance = 1
                 Step = step
                 Share = nan
                 Respondents = size } |]

    let simulate (size: int) (seed: int64) (index: int) =
        let values = Design.point ranges seed index
        let cell = Cell.Check((Plus => values[0]).Apply world)

        values,
        Calibration.sharesIn (layout size) seed (run.Perform(cell, seed, index, Engine.Fast, Detail.History, false))

    let drawn, features =
        Array.init 4096 (simulate (if allowsForError then 200 else 0) 1L) |> Array.unzip

    List.init 200 (fun index ->
        let truth, polled = simulate 200 2L index

        Abc.posterior drawn features polled
        |> Array.map Array.head
        |> Interval.ofDraws
        |> _.Covers(truth[0]))

[<Tests>]
let tests =
    testList
        "Methods: calibration"
        [ test "the posterior of a normal mean is the exact one" {
              let random = Design.random 1L 0
              let drawn = Array.init 65536 (fun _ -> [| random.NextDouble() |])

              let features =
                  drawn
                  |> Array.map (fun mean -> Array.init 4 (fun _ -> Normal.Sample(random, mean[0], 0.1)))

              let draws =
                  Abc.posterior drawn features [| 0.3; 0.5; 0.45; 0.35 |] |> Array.map Array.head

              let error = 0.05 / sqrt (float draws.Length)
              let deviation = MathNet.Numerics.Statistics.Statistics.StandardDeviation draws
              Expect.isLessThan (abs (Array.average draws - 0.4)) (3.0 * error) "the mean"
              Expect.isLessThan (abs (deviation - 0.05)) (3.0 * error / sqrt 2.0) "the deviation"
          }
          test "intervals cover planted parameters at about the stated rate" {
              for range, hits in List.zip ranges (covered brief 300) do
                  // Whole numbers make an interval wider than it need be.
                  (if range.IsWhole then
                       expectCoverage
                   else
                       expectExactCoverage)
                      (string range)
                      hits
          }
          test "intervals miss the threshold when another model made the data" {
              expectUndercoverage "with a bias" (List.last (covered ((Bias => 2.0).Apply brief) 60))
          }
          test "intervals allow for a poll's sampling error, and miss without that" {
              Checkout.onlyInFullRun ()
              let sized, unsized = pollsCovered true, pollsCovered false
              printfn $"polls: {rate sized} of the intervals cover with the size, and {rate unsized} without"
              expectExactCoverage "with the size" sized
              expectUndercoverage "without it" unsized
          }
          test "a poll's shares have the multinomial mean and variance" {
              let random, polls = Design.random 1L 0, 4000

              for size, minus, plus in [ 20, 0.1, 0.7; 200, 0.02, 0.4; 5000, 0.3, 0.6 ] do
                  let found =
                      Array.init polls (fun _ -> Core.Fitting.Poll.Shares(random, size, minus, plus))
                      |> Array.transpose

                  for shares, truth in Array.zip found [| minus; 1.0 - minus - plus; plus |] do
                      let variance = truth * (1.0 - truth) / float size
                      let squares = shares |> Array.averageBy (fun share -> pown (share - truth) 2)

                      Expect.isLessThan
                          (abs (Array.average shares - truth))
                          (4.0 * sqrt (variance / float polls))
                          "the mean"

                      Expect.isLessThan (abs (squares / variance - 1.0)) (4.0 * sqrt (2.5 / float polls)) "the variance"
          }
          test "a table's column of respondents widens the intervals" {
              use scratch = new Checkout.Scratch()

              let width (text: string) =
                  experiment "poll" {
                      start ((Commitment => 6).Apply brief)
                      runs 64
                      calibrate (scratch.Write($"{text.Length}.csv", text)) [ vary Plus 0.02 0.3 ]
                  }
                  |> compute
                  |> fun results -> results.Posteriors.Head.Estimate.High - results.Posteriors.Head.Estimate.Low

              Expect.isGreaterThan
                  (width "t,plus,respondents\n0,0.14,50\n1,0.14,50\n")
                  (3.0 * width "t,plus\n0,0.14\n1,0.14\n")
                  "the width"
          }
          test "simulated data are labelled, and a parameter without effect is not pinned down" {
              let idle = parameter "idle" (fun (_: int) -> id)

              let results =
                  experiment "recovery" {
                      start brief
                      runs 256

                      recover
                          [ Commitment => 3; Plus => 0.15; idle => 7 ]
                          [ vary Commitment 1 8; vary Plus 0.0 0.3; vary idle 0 20 ]
                  }
                  |> compute

              Expect.equal (results.Posteriors |> List.map _.IsPinnedDown) [ true; true; false ] "pinned down"
              Expect.all results.Posteriors (fun posterior -> posterior.Estimate.Covers posterior.Truth) "covered"
              Expect.stringContains (notes results) "do not pin down idle" "the warning"
              Expect.isFalse ((notes results).Contains "No simulation comes near") "the data are the model's"
              Expect.stringContains (findings results) "simulated data" "the finding"

              for file in [ "calibration.csv"; "calibration_fit.csv"; "calibration_draws.csv" ] do
                  Expect.all (table file results) (fun row -> row["data"] = "simulated data") file

              let panels = (Presentation.figures results.Computed).Head.Panels
              Expect.all panels (fun panel -> panel.Title.Contains "simulated") "the panels"
          }
          test "data that the model cannot make get a warning, and pin nothing down" {
              use scratch = new Checkout.Scratch()

              let path =
                  scratch.Write("zigzag.csv", "t,plus\n0,0.1\n3,0.9\n5,0.1\n9,0.9\n12,0.1\n")

              let results =
                  compute (
                      experiment "zigzag" {
                          start brief
                          runs 32
                          calibrate path ranges
                      }
                  )

              Expect.stringContains (notes results) "No simulation comes near zigzag.csv" "the warning"
              Expect.exists results.Posteriors _.IsNarrow "a narrow interval"
              Expect.all results.Posteriors (_.IsPinnedDown >> not) "not pinned down"
              Expect.all (table "calibration.csv" results) (fun row -> row["pinned_down"] = "0") "the table"
          }
          test "stretches hold every observation once, and the first steps apart" {
              for count in [ 1; 24; 25; 3001 ] do
                  let observed =
                      Array.init count (fun step ->
                          { Stance = 1
                            Step = step
                            Share = 0.0
                            Respondents = 0 })

                  let parts = Calibration.stretches observed
                  Expect.equal (Array.concat parts) observed "the observations"
                  Expect.isLessThanOrEqual parts.Length 24 "the stretches"
                  Expect.equal parts[0].Length 1 "the first"
          }
          test "mistakes are refused before any run" {
              use scratch = new Checkout.Scratch()
              let late = scratch.Write("late.csv", "t,plus\n0,0.1\n13,0.9\n")

              rejected
                  [ "reaches step 13" ]
                  (experiment "a" {
                      start brief
                      calibrate late ranges
                  })

              rejected [ "absent.csv" ] (experiment "a" { calibrate (scratch.Path "absent.csv") ranges })
              rejected [ "no true value of plus" ] (experiment "a" { recover [ Commitment => 3 ] ranges })
          }
          test "a script calibrates against our own series, beside it, whatever the threads" {
              use scratch = new Checkout.Scratch()

              let script (name: string) (keywords: string) =
                  let world = "scenario { steps 12; commitment 3; sources [ plus 0.15 ] }"

                  scratch.Write(
                      $"study/{name}.fsx",
                      $"open Ddm\nrun (experiment \"{name}\" {{ start ({world}); {keywords} }})\n"
                  )

              let ddm words =
                  Tool.ddm scratch.Folder words |> Tool.succeeded |> ignore

              ddm [ "run"; script "made" "runs 1; series [ PlusShare ]"; "--out"; "study/made" ]

              let fit =
                  script "fit" "runs 64; calibrate \"made/series.csv\" [ vary Plus 0.0 0.3 ]"

              ddm [ "run"; fit; "--out"; "one"; "--threads"; "1" ]
              ddm [ "run"; fit; "--out"; "two"; "--threads"; "2" ]
              let tables = Tool.tables (scratch.Path "one")
              Expect.equal (Tool.tables (scratch.Path "two")) tables "the tables"
              let row = List.exactlyOne (Tool.rows tables["calibration.csv"])
              Expect.isTrue (float row["median_low"] < 0.15 && 0.15 < float row["median_high"]) $"%A{row}"
              Expect.equal row["pinned_down"] "1" "pinned down"

              Expect.stringContains
                  (System.IO.File.ReadAllText(scratch.Path "one/manifest.json"))
                  "made/series.csv"
                  "the manifest"
          } ]
