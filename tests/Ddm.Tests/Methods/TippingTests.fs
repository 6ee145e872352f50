module Ddm.Tests.TippingTests

open System
open Expecto
open MathNet.Numerics.Distributions
open Ddm
open Ddm.Tests.Planted

/// A search of a known chance. Every value has runs of its own, or with `shared` all have the same.
let private search (whole: bool) (most: float) (shared: bool) (chanceAt: float -> float) (seed: int) =
    let random = Design.random seed 0

    let tosses () =
        Array.init 256 (fun _ -> random.NextDouble())

    let common = tosses ()

    let respond value runs =
        let limit = chanceAt value

        let share =
            (if shared then common else tosses ())
            |> Seq.take runs
            |> Seq.map (fun toss -> toss < limit)
            |> rate

        let struct (low, high) = Estimate.wilson share runs
        Interval(share, low, high)

    Crossings.search
        { Least = 0.0
          Most = most
          IsWhole = whole
          Level = 0.5
          Runs = 256
          Respond = respond }

let private logistic (middle: float) (width: float) (value: float) =
    1.0 / (1.0 + exp ((middle - value) / width))

let private covered (truth: float) (answer: int -> Crossings.Answer) =
    [ for seed in 1..400 ->
          match (answer seed).Found with
          | [ only ] -> only.Where.Covers truth
          | _ -> false ]

/// Points of a law with a tenth of noise, and honest intervals.
let private compared (law: float -> float) (seed: int) =
    let random = Design.random seed 0

    [| for x in 1.0 .. 6.0 ->
           let y = law x * exp (Normal.Sample(random, 0.0, 0.1))
           x, Interval(y, y * exp -0.196, y * exp 0.196) |]
    |> Laws.compare random

/// Without decay, an agent with no neighbours is a random walk: after one step it is at +1 if bias + noise > threshold.
let private loner =
    scenario {
        network (custom "pair and loner" 3 (fun _ -> [ 1, 2 ]))
        threshold 2.0
        noise 1.0
        steps 1
    }

let private speaks = chance "speaks" (fun run -> run.FinalStanceOf 0 = 1)

let private brief = scenario { steps 60 }

[<Tests>]
let tests =
    testList
        "Methods: tipping"
        [ test "intervals cover a planted crossing at the stated rate, and miss a shifted one" {
              let answer = search false 1.0 true (logistic 0.37 0.08)
              expectExactCoverage "shared runs" (covered 0.37 answer)
              expectUndercoverage "shifted" (covered 0.385 answer)
          }
          test "intervals cover a falling crossing when no runs are shared" {
              expectCoverage "own runs" (covered 0.61 (search false 1.0 false (logistic 0.61 -0.05)))
          }
          test "intervals cover the jump of a staircase, and are narrow where it is high" {
              let stairs width (value: float) =
                  logistic 0.332 width (Math.Round(value * 100.0) / 100.0)

              expectCoverage "low stairs" (covered 0.335 (search false 1.0 true (stairs 0.05)))
              let found = (search false 1.0 true (stairs 0.002) 1).Found |> List.exactlyOne
              Expect.isTrue (found.Where.Covers 0.335) "the jump"
              Expect.isLessThan (found.Where.High - found.Where.Low) 1e-5 "the width"
          }
          test "a crossing of whole numbers lies on the line between its neighbours" {
              let answer =
                  search true 100.0 true (fun value -> Math.Clamp(0.5 + 0.2 * (value - 41.3), 0.0, 1.0))

              expectCoverage "whole numbers" (covered 41.3 answer)
              Expect.all (answer 1).Trials (fun trial -> Double.IsInteger trial.At) "only whole numbers are tried"
          }
          test "most runs are spent near the crossing" {
              let trials = (search false 1.0 true (logistic 0.37 0.02) 1).Trials
              let near, far = trials |> List.partition (fun trial -> abs (trial.At - 0.37) < 0.07)

              Expect.isGreaterThan
                  (List.sumBy (fun (trial: Crossings.Trial) -> trial.Runs) near)
                  (2 * (far |> List.sumBy _.Runs))
                  "runs"
          }
          test "a response that stays on one side has no crossing" {
              for chance, side in [ 0.2, -1; 0.8, 1 ] do
                  let answer = search false 1.0 false (fun _ -> chance) 1
                  Expect.equal (answer.Found.Length, answer.Side) (0, side) "crossings and side"
          }
          test "noise about the level is not taken for crossings" {
              let answers = [ for seed in 1..200 -> search false 1.0 false (fun _ -> 0.5) seed ]

              Expect.isLessThanOrEqual
                  (rate (answers |> List.map (fun answer -> not answer.Found.IsEmpty)))
                  0.02
                  "false finds"

              Expect.all answers (fun answer -> answer.Side = 0) "no side is taken"
          }
          test "a hill gives two crossings" {
              match
                  (search false 1.0 true (fun value -> logistic 0.3 0.02 value * logistic 0.7 -0.02 value) 1).Found
              with
              | [ up; down ] ->
                  Expect.equal (up.Rises, down.Rises) (true, false) "directions"
                  Expect.isTrue (up.Where.Covers 0.3 && down.Where.Covers 0.7) $"{up.Where} and {down.Where}"
              | other -> failtest $"{other.Length} crossings"
          }
          test "each law wins on its own points, and its exponent is covered" {
              let decaying =
                  [ for seed in 1..60 -> compared (fun x -> 2.0 * Math.E ** (-0.7 * x)) seed ]

              let falling = [ for seed in 1..60 -> compared (fun x -> 2.0 * x ** -2.0) seed ]
              Expect.all decaying (fun laws -> laws.Lead.Value > 0.0) "the exponential wins"
              Expect.all falling (fun laws -> laws.Lead.Value < 0.0) "the power law wins"
              Expect.isGreaterThan (rate [ for laws in decaying -> laws.Lead.Low > 0.0 ]) 0.5 "mostly clearly"
              expectCoverage "rate" [ for laws in decaying -> laws.Exponential.Exponent.Covers -0.7 ]
              expectCoverage "power" [ for laws in falling -> laws.Power.Exponent.Covers -2.0 ]
              expectUndercoverage "the wrong law's factor" [ for laws in falling -> laws.Exponential.Factor.Covers 2.0 ]
          }
          test "a lone agent speaks half of the time where its bias meets its threshold" {
              let lean = parameter "lean" (fun value -> (Bias => value).Apply)

              let points =
                  (experiment "lean" {
                      start loner
                      sweep Threshold [ 1.0..0.05..3.0 ]
                      runs 256
                      tipping lean (-2.0, 6.0) speaks 0.5
                   }
                   |> compute)
                      .TippingPoints

              Expect.hasLength points 41 "one crossing in each cell"
              expectCoverage "bias" [ for point in points -> point.At.Covers(point.Cell.Value Threshold) ]

              expectUndercoverage
                  "shifted"
                  [ for point in points -> point.At.Covers(point.Cell.Value Threshold + 0.25) ]
          }
          test "the table and the findings tell a jump, no crossing and two crossings apart" {
              let odd = chance "some" (fun run -> run.PlusAt 0 > 0.1 && run.PlusAt 0 < 0.3)

              let results =
                  experiment "shapes" {
                      start brief
                      sweep Commitment [ 0; 6 ]
                      runs 32
                      tipping Plus (0.0, 0.5) odd 0.5
                  }
                  |> compute

              Expect.equal
                  [ for row in table "tipping.csv" results -> row["tau"], row["crossing"] ]
                  [ "0", "always below"; "6", "rises"; "6", "falls" ]
                  "rows"

              for words in
                  [ "there is no crossing"
                    "2 times"
                    "ζ⁺ = 0.105 (0.105 to 0.105), in a jump from 0 to 1" ] do
                  Expect.stringContains (findings results) words "findings"
          }
          test "a cell's crossing does not depend on the sweep around it" {
              let last (shares: float list) =
                  let results =
                      experiment "alone" {
                          start brief
                          sweep Plus shares
                          runs 64
                          tipping Commitment (0, 10) PlusWins 0.5
                      }
                      |> compute

                  List.last (table "tipping.csv" results)

              Expect.equal (last [ 0.05 ]) (last [ 0.2; 0.05 ]) "the row"
              Expect.equal ((last [ 0.05 ])["crossing"]) "rises" "the crossing"
          }
          test "fitBoundary finds the power law of a planted boundary, and a second search has files of its own" {
              // The crossing is where bias = threshold, and the threshold is 3 / x.
              let inverse = parameter "x" (fun x -> (Threshold => 3.0 / x).Apply)

              let results =
                  experiment "law" {
                      start ((Noise => 0.2).Apply loner)
                      sweep inverse [ 1.0; 2.0; 4.0; 8.0 ]
                      runs 256
                      fitBoundary Bias (-1.0, 5.0) speaks 0.5
                      tipping Bias (-1.0, 5.0) speaks 0.9
                  }
                  |> compute

              let power =
                  table "tipping_fits.csv" results
                  |> List.find (fun row -> row["law"] = "power law")

              Expect.isTrue (float power["exponent_low"] < -1.0 && -1.0 < float power["exponent_high"]) $"%A{power}"
              Expect.stringContains (findings results) "The power law fits better" "the verdict"
              Expect.all (table "tipping_2.csv" results) (fun row -> row["level"] = "0.9") "the second table"
          }
          test "a formula is set beside the crossings, and a wrong one misses them" {
              let compared (factor: float) =
                  experiment "formula" {
                      start ((Noise => 0.2).Apply loner)
                      sweep Threshold [ 1.0; 2.0; 3.0 ]
                      runs 256
                      tipping Bias (-1.0, 5.0) speaks 0.5 (fun cell -> factor * cell.Value Threshold)
                  }
                  |> compute

              for row in table "tipping_predicted.csv" (compared 2.0) do
                  Expect.equal (float row["predicted"]) (2.0 * float row["rho"]) "the prediction"
                  Expect.floatClose { absolute = 0.03; relative = 0.0 } (float row["ratio"]) 0.5 "the ratio"

              Expect.stringContains (findings (compared 1.0)) "meets 3 of their 3" "the right formula"
              Expect.stringContains (findings (compared 2.0)) "meets 0 of their 3" "the wrong one"
          }
          test "runs without a value get a note" {
              let notesOn metric level =
                  experiment "censored" {
                      start brief
                      sweep Plus [ 0.2 ]
                      runs 32
                      tipping Commitment (0, 10) metric level
                  }
                  |> compute
                  |> notes

              Expect.stringContains (notesOn ConsensusTime 9.0) "Up to 100% of the runs tried" "the note"
              Expect.isFalse ((notesOn Consensus 0.5).Contains "runs tried") "a metric that every run has"
          }
          test "varying a setting that the rule ignores gets a note, from each method" {
              let noted (dynamics: Dynamics) =
                  (experiment "idle" {
                      start ((Dynamics => dynamics).Apply brief)
                      runs 4
                      tipping Noise (0.0, 1.0) Reach 0.5
                      sensitivity Reach [ vary Decay 0.0 1.0 ]
                   }
                   |> compute)
                      .Computed.Notes
                  |> List.map string
                  |> List.filter _.Contains("ignores")

              Expect.equal
                  (noted voter)
                  [ "The rule voter ignores noise (sigma), so varying it has no effect."
                    "The rule voter ignores decay (delta), so varying it has no effect." ]
                  "the notes"

              Expect.isEmpty (noted driftDiffusion) "the paper's rule"
          }
          test "mistakes are refused before any run" {
              rejected [ "first below the second" ] (experiment "a" { tipping Plus (0.5, 0.1) Consensus 0.5 })

              rejected
                  [ "plus from 0 to 1.5"; "above 0 and below 1" ]
                  (experiment "a" { tipping Plus (0.0, 1.5) Consensus 1.0 })

              rejected [ "below steps" ] (experiment "a" { tipping Commitment (0, 3000) Consensus 0.5 })
              rejected [ "degree from 2 to 18" ] (experiment "a" { tipping Degree (2.0, 18.0) Consensus 0.5 })
              rejected [ "first sweep" ] (experiment "a" { fitBoundary Plus (0.0, 0.5) Consensus 0.5 })

              rejected
                  [ "swept too" ]
                  (experiment "a" {
                      sweep Sources [ 0.1 ]
                      tipping Plus (0.0, 0.5) Consensus 0.5
                  })
          } ]
