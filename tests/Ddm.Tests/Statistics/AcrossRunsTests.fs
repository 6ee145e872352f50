/// Variances, quantiles and Binder's cumulants across runs.
module Ddm.Tests.Statistics.AcrossRunsTests

open System
open Ddm
open Ddm.Tests
open Expecto
open MathNet.Numerics.Distributions

let private unbounded =
    { Least = -infinity
      Most = infinity
      IsChance = false
      UnseenRuns = Estimate.UnseenRunsOfMean
      IsFixed = false }

let private fraction =
    { unbounded with
        Least = 0.0
        Most = 1.0 }

let private ours (kind: RunStatistic) (support: Support) (values: float[]) =
    let found = RunStatistic.estimate kind support false values
    found.Low, found.High

[<Literal>]
let private Samples = 2000

/// 95%, less three standard errors.
let private enough = 95.0 - 300.0 * sqrt (0.95 * 0.05 / float Samples)

let private coverage (size: int) (draw: Random -> float) (truth: float) (interval: float[] -> float * float) =
    let random = Random 2025

    let holds _ =
        let low, high = interval (Array.init size (fun _ -> draw random))
        low <= truth && truth <= high

    100.0 * float (Seq.init Samples holds |> Seq.filter id |> Seq.length)
    / float Samples

let private normal (random: Random) = Normal.Sample(random, 0.0, 1.0)
let private uniform (random: Random) = random.NextDouble()
let private exponential (random: Random) = Exponential.Sample(random, 1.0)

let private rare (random: Random) =
    if random.NextDouble() < 0.01 then
        1.0
    else
        0.1 * random.NextDouble()

let private rareVariance = 0.01 + 0.99 * 0.01 / 3.0 - pown (0.01 + 0.99 * 0.05) 2

let private twoPeaks (random: Random) =
    float (2 * random.Next 2 - 1) + 0.3 * normal random

let private twoPeaksCumulant =
    1.0 - (1.0 + 6.0 * 0.09 + 3.0 * 0.09 * 0.09) / (3.0 * 1.09 * 1.09)

let private spreadOf (values: float[]) =
    MathNet.Numerics.Statistics.ArrayStatistics.Variance values

/// The interval that would be right for normal values, as a wrong method for others.
let private ifNormal (kind: RunStatistic) (values: float[]) =
    let runs, found =
        float values.Length, (RunStatistic.estimate kind unbounded false values).Mean

    let error =
        match kind with
        | RunStatistic.Variance -> found * sqrt (2.0 / (runs - 1.0))
        | RunStatistic.Quantile share ->
            sqrt (spreadOf values * share * (1.0 - share) / runs)
            / Normal.PDF(0.0, 1.0, Normal.InvCDF(0.0, 1.0, share))
        | RunStatistic.Binder _ -> sqrt (24.0 / runs) / 3.0

    found - Estimate.Z * error, found + Estimate.Z * error

/// With 64 runs, two intervals that rest on high moments fall short, as the manual says: 90.2% and 88.5%.
let private laws =
    [ "variance, normal", RunStatistic.Variance, unbounded, normal, 1.0, enough, false
      "variance, uniform", RunStatistic.Variance, fraction, uniform, 1.0 / 12.0, enough, false
      "variance, rare outcome", RunStatistic.Variance, fraction, rare, rareVariance, enough, true
      "variance, exponential", RunStatistic.Variance, unbounded, exponential, 1.0, 90.0, true
      "median, normal", RunStatistic.Quantile 0.5, unbounded, normal, 0.0, enough, false
      "0.9 quantile, exponential", RunStatistic.Quantile 0.9, unbounded, exponential, log 10.0, enough, true
      "cumulant, two peaks", RunStatistic.Binder 0.0, unbounded, twoPeaks, twoPeaksCumulant, enough, true
      "cumulant, normal", RunStatistic.Binder 0.0, unbounded, normal, 0.0, 85.0, false ]

[<Tests>]
let intervals =
    testList
        "intervals across runs"
        [ for name, kind, support, draw, truth, leastOfFew, defeatsNormalTheory in laws do
              for size in [ 64; 1024 ] do
                  test $"{name}, {size} runs" {
                      if size > 64 then
                          Checkout.onlyInFullRun ()

                      let own = coverage size draw truth (ours kind support)
                      let wrong = coverage size draw truth (ifNormal kind)
                      let least = if size = 64 then leastOfFew else enough
                      let isRight (percent: float) = percent > least && percent < 99.0
                      Expect.isTrue (isRight own) $"ours covers {own}%%"

                      if defeatsNormalTheory then
                          Expect.isFalse (isRight wrong) $"normal theory covers {wrong}%%"
                  }

          test "they are no wider than is needed" {
              let values = let random = Random 1 in Array.init 20000 (fun _ -> normal random)

              for kind in [ RunStatistic.Variance; RunStatistic.Quantile 0.5; RunStatistic.Binder 0.0 ] do
                  let (low, high), (least, most) = ours kind unbounded values, ifNormal kind values
                  Expect.isLessThan (abs (log ((high - low) / (most - least)))) 0.25 $"%A{kind}"
          }

          test "the median of 100 values lies from the 40th to the 61st, and few runs leave an end open" {
              Expect.equal (ours (RunStatistic.Quantile 0.5) unbounded [| 1.0 .. 100.0 |]) (40.0, 61.0) "ranks"
              Expect.equal (snd (ours (RunStatistic.Quantile 0.9) unbounded [| 1.0 .. 10.0 |])) infinity "open"
          }

          test "a quantile of a waiting time counts the runs that still wait" {
              let times = Array.append [| 1.0 .. 60.0 |] (Array.create 41 nan)

              let at (share: float) =
                  RunStatistic.estimate (RunStatistic.Quantile share) { fraction with Most = 80.0 } true times

              Expect.equal ((at 0.5).Mean, (at 0.5).Missing) (51.0, 0) "the median of all, not of the 60"
              Expect.isTrue (Double.IsNaN (at 0.9).Mean) "beyond the last step"
              Expect.equal ((at 0.9).Low, (at 0.9).High) (80.0, infinity) "its interval"
          }

          test "too few runs give no interval, and no failure" {
              for kind in [ RunStatistic.Variance; RunStatistic.Binder 0.0 ] do
                  for values in [ [| nan |]; [| 1.0 |]; [| 1.0; 2.0; 4.0; nan |] ] do
                      Expect.isTrue (Double.IsNaN(fst (ours kind unbounded values))) $"%A{kind}"

              Expect.equal (ours (RunStatistic.Quantile 0.5) fraction [| nan |]) (0.0, 1.0) "the whole range"
          } ]

let private duel =
    scenario {
        network (twoBlocks 40 4)
        sources (opposing 0.1)
        commitment 5
        steps 30
    }

let private study =
    experiment "e" {
        start duel
        sweep Noise [ 0.2; 0.6 ]
        runs 101
    }

let private verdict (expected: Expectation) =
    let row =
        experiment "e" {
            start duel
            sweep Noise [ 0.2; 0.6 ]
            runs 101
            expect "c" "A claim" [ expected ]
        }
        |> Lab.compute
        |> Lab.rows "claims.csv"
        |> List.head

    row["verdict"], row["measured"]

/// Evenly spread, by the run's number: its variance is 1/12 of the square of the noise.
let private ramp =
    metric "ramp" (fun run -> Noise.Get run.Scenario * float run.Index / 100.0)

[<Tests>]
let words =
    testList
        "statistics across runs"
        [ test "the summary, a chart and the results hold the statistics of the runs' values" {
              let wanted = [ variance PlusShare; quantile 0.25 PlusShare; binder 0.5 PlusShare ]

              let results =
                  Lab.results (
                      experiment "e" {
                          start duel
                          sweep Noise [ 0.2; 0.6 ]
                          runs 101
                          lines wanted
                      }
                  )

              let cell, row = results.At 0.6, (Lab.rows "summary.csv" results.Computed)[1]
              let values = cell.EachRun PlusShare

              let moment (power: int) =
                  values |> Array.averageBy (fun value -> (value - 0.5) ** power)

              let expected =
                  [ "final_plus_variance", spreadOf values
                    "final_plus_quantile_0.25", (Array.sort values)[25]
                    "final_plus_binder_0.5", 1.0 - moment 4 / (3.0 * moment 2 ** 2.0) ]

              let panels = (List.head (Presentation.figures results.Computed)).Panels

              for metric, (column, value), panel in List.zip3 wanted expected panels do
                  let found = cell.Estimate metric

                  let drawn =
                      match panel.Chart with
                      | Figures.Chart.Curves(_, _, [ curve ], _) -> curve.Y[1]
                      | _ -> nan

                  for actual in
                      [ found.Mean
                        float row[column]
                        drawn
                        ((Lab.results study).At 0.6).Mean metric ] do
                      Expect.floatClose Accuracy.high actual value column

                  Expect.floatClose Accuracy.high (float row[column + "_high"]) found.High "interval"
          }

          test "groups and steps may be chosen before or after" {
              let cell = (Lab.results study).At 0.6
              let early = PlusShare |> atStep 9
              let groups = cell.ByGroup(PlusShare |> variance |> by "block" |> atStep 9)
              let expected = spreadOf (cell.EachRun(early |> inGroup "block" 1))
              Expect.floatClose Accuracy.high (snd groups[1]).Mean expected "after"
              Expect.floatClose Accuracy.high (cell.Mean(early |> inGroup "block" 1 |> variance)) expected "before"
          }

          test "a claim judges the statistic, its multiples and its differences, and not the mean" {
              let at (noise: float) = mean (variance ramp) |> inArm noise
              Expect.equal (fst (verdict (12.0 * at 0.6 |> near 0.36 0.12))) "reproduced" "right"
              Expect.equal (fst (verdict (at 0.6 |> near 0.3 0.1))) "not reproduced" "the mean"
              Expect.equal (fst (verdict (at 0.6 - at 0.2 |> near 0.027 0.012))) "reproduced" "difference"
              Expect.equal (fst (verdict (at 0.6 |> given [ Noise => 0.2 ] |> below 0.01))) "reproduced" "elsewhere"
          }

          test "a claim says which runs it leaves out, and cannot be decided by leaving out infinite ones" {
              let partial (other: float) =
                  metric "partial" (fun run -> if run.Index = 0 then other else float (run.Index % 2))

              let found, measured = verdict (mean (variance (partial nan)) |> below 1.0)
              Expect.equal found "reproduced" "without a value"
              Expect.stringContains measured "leaving out 1 of 101 runs" "said"
              Expect.equal (fst (verdict (mean (variance (partial infinity)) |> below 1.0))) "inconclusive" "infinite"
          }

          test "what needs a value of each run refuses a statistic by name" {
              let spread = variance Reach

              for declared in
                  [ experiment "e" { series [ spread ] }
                    experiment "e" { scatter spread Reach }
                    experiment "e" { precision spread 0.1 100 }
                    experiment "e" { tipping Noise (0.0, 1.0) spread 0.1 }
                    experiment "e" { sensitivity spread [ vary Noise 0.0 1.0 ] }
                    study |> bestTargets (remove (top 1 anywhere)) (lowest spread)
                    study |> histogram spread [ 0.0; 1.0 ] ] do
                  Expect.stringContains (String.concat " " (Lab.mistakes declared)) "a statistic across runs" "cause"

              let cell = (Lab.results study).At 0.6

              for misuse in
                  [ fun () -> ignore (spread |> against 0.2)
                    fun () -> ignore (Reach |> against 0.2 |> variance)
                    fun () -> ignore (variance spread)
                    fun () -> ignore (cell.EachRun spread)
                    fun () -> ignore (cell.Series spread)
                    fun () -> ignore (cell.Difference(spread, cell)) ] do
                  Expect.stringContains (List.head (mistakesOf (attempt misuse))) "reach_" "the metric"
          } ]
