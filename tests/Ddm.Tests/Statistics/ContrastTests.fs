module Ddm.Tests.Statistics.ContrastTests

open Ddm
open Ddm.Tests
open Expecto

let private duel =
    scenario {
        sources (opposing 0.1)
        steps 40
    }

let private change = MinusShare |> against 3

let private declared =
    experiment "e" {
        start duel
        sweep Commitment [ 3; 5; 7 ]
        sweep Noise [ 0.2; 0.4 ]
        runs 96
        lines [ change ]
        series [ MinusShare; change ]
    }

let private results = lazy (Lab.results declared)

let private close (actual: float) (expected: float) (what: string) =
    Expect.floatClose Accuracy.high actual expected what

let private verdicts (stated: Experiment) =
    Lab.compute stated |> Lab.rows "claims.csv" |> Lab.column "verdict"

[<Tests>]
let contrasts =
    testList
        "contrasts"
        [ test "a row is the mean and deviation of the runs' differences from the baseline with the same other values" {
              let rows = Lab.rows "contrasts.csv" results.Value.Computed
              Expect.equal (Lab.column "tau" rows) [ "5"; "5"; "7"; "7" ] "every cell but the baselines"

              for row in rows do
                  let each (tau: int) =
                      results.Value.At(tau, float row["sigma"]).EachRun MinusShare

                  let differences = Array.map2 (-) (each (int row["tau"])) (each 3)
                  Expect.equal (row["metric"], row["against"]) ("final_minus", "3") "names"
                  close (float row["mean"]) (Array.average differences) "mean"

                  close
                      (float row["sd"])
                      (MathNet.Numerics.Statistics.Statistics.StandardDeviation differences)
                      "deviation"
          }

          test "the table, the results and the last step of the series agree" {
              let cell, row =
                  results.Value.At(5, 0.2), (Lab.rows "contrasts.csv" results.Value.Computed).Head

              for found in
                  [ cell.Estimate change
                    cell.Difference(MinusShare, results.Value.At(3, 0.2))
                    Array.last (cell.Series change) ] do
                  close found.Mean (float row["mean"]) "mean"
                  close found.High (float row["high"]) "interval"

              close (Array.average (cell.EachRun change)) (float row["mean"]) "each run"
          }

          test "over time it is exactly 0 until the cells first differ, and then the difference of their series" {
              let series (tau: string) (name: string) =
                  Lab.rows "series.csv" results.Value.Computed
                  |> List.filter (fun row -> (row["tau"], row["sigma"], row["metric"]) = (tau, "0.2", name))

              let found = series "5" "minus_share_against_3"

              for row in List.take 4 found do
                  Expect.equal (row["mean"], row["low"], row["high"]) ("0", "0", "0") "the shared history"

              Expect.isGreaterThan (float found.[4].["low"]) 0.0 "the sources of one are free at step 4"

              for row, own, other in List.zip3 found (series "5" "minus_share") (series "3" "minus_share") do
                  Expect.floatClose Accuracy.medium (float row["mean"]) (float own["mean"] - float other["mean"]) "mean"
          }

          test "a baseline that is unknown, ambiguous or left out is refused" {
              let mistake (baseline: obj) (keep: Point -> bool) =
                  experiment "e" {
                      sweep Commitment [ 0; 1 ]
                      sweep Plus [ 0.0; 0.1 ]
                      where keep
                      measure [ Disagreement |> against baseline ]
                  }
                  |> Lab.mistakes
                  |> List.head

              Expect.stringContains
                  (mistake "nothing" (fun _ -> true))
                  "commitment has 0, 1, and plus has 0, 0.1"
                  "unknown"

              Expect.stringContains (mistake 0 (fun _ -> true)) "could be (τ = 0) or (ζ⁺ = 0)" "ambiguous"

              Expect.stringContains
                  (mistake (Commitment => 0) (fun cell -> cell.Value Commitment > 0))
                  "let `where` keep it"
                  "left out"
          }

          test "an arm differs from doing nothing only after its event, and one that does nothing never" {
              let gain = MinusShare |> against "nothing"

              let found =
                  experiment "e" {
                      start (
                          scenario {
                              sources [ minus 0.1 ]
                              commitment 4
                              steps 12
                          }
                      )

                      sweep
                          Arm
                          [ "nothing", []
                            "idle", [ mute (top 0 hubs) ]
                            "mute", [ mute everyone |> fromStep 6 ] ]

                      runs 32
                      expect "c" "" [ mean gain |> inArm "mute" |> below -0.5 ]
                  }
                  |> Lab.results

              let widths =
                  found.At("mute").Series gain
                  |> Array.map (fun estimate -> estimate.High - estimate.Low)

              Expect.equal (Array.findIndex (fun width -> width > 0.0) widths) 7 "the first step that differs"
              close (found.At("mute").Mean gain) -(found.At("nothing").Mean MinusShare) "all sharing stops"
              let idle = (Lab.rows "contrasts.csv" found.Computed).Head

              Expect.equal
                  [ for name in [ "arm"; "mean"; "low"; "high" ] -> idle[name] ]
                  [ "idle"; "0"; "0"; "0" ]
                  "idle"

              Expect.equal (Lab.rows "claims.csv" found.Computed).Head.["verdict"] "reproduced" "verdict"
          }

          test "a rule that is swept with two settings is a baseline, and finds its cell" {
              let found =
                  experiment "e" {
                      start (duel.WithCommitment 3)
                      sweep Dynamics [ sis 0.1 0.1; sis 0.3 0.1 ]
                      runs 32
                      measure [ Reach |> against (sis 0.1 0.1) ]
                  }
                  |> Lab.results

              let weak, strong = found.At(sis 0.1 0.1), found.At(sis 0.3 0.1)

              close
                  (float (Lab.rows "contrasts.csv" found.Computed).Head.["mean"])
                  (strong.Mean Reach - weak.Mean Reach)
                  "mean"
          }

          test "`precision` on a contrast gives the baseline as many runs as any cell" {
              let found =
                  experiment "e" {
                      start duel
                      sweep Commitment [ 3; 4; 7 ]
                      precision change 0.02 10000
                  }
                  |> Lab.results

              Expect.equal found.Cells.Head.Runs (found.Cells |> List.map _.Runs |> List.max) "the baseline's runs"
              Expect.isGreaterThan found.Cells.Head.Runs 64 "more than one round"

              for cell in found.Cells do
                  Expect.isLessThanOrEqual ((cell.Estimate change).High - (cell.Estimate change).Low) 0.04 "precise"
          } ]

[<Tests>]
let claims =
    let lead = metric "lead" (fun run -> run.FinalPlus - run.FinalMinus)
    let sharing = metric "sharing" (fun run -> run.PlusAt 0)

    testList
        "comparisons in claims"
        [ test "a difference is taken run by run, also within `allOf`" {
              let delay tau =
                  mean Disagreement |> given [ Commitment => tau; Plus => 0.02 ]

              let falls = delay 0 - delay 1 |> above 0.0

              let rows =
                  experiment "e" {
                      expect "plain" "" [ falls ]
                      expect "nested" "" [ allOf [ falls ] ]
                  }
                  |> Lab.compute
                  |> Lab.rows "claims.csv"

              // Adding the two intervals' ends gives about ±0.008 around 0.0025.
              Expect.equal (Lab.column "verdict" rows) [ "reproduced"; "reproduced" ] "verdicts"
              Expect.equal rows.[1].["measured"] rows.[0].["measured"] "the same interval"
          }

          test "a claim that is true by symmetry in 25 cells is seldom refuted, and a false one is" {
              let verdict (limit: float) (number: int64) =
                  experiment "e" {
                      start (
                          scenario {
                              agents 20
                              steps 15
                          }
                      )

                      sweep Commitment [ 2..6 ]
                      sweep Sources [ 0.1..0.1..0.5 ]
                      runs 32
                      seed number
                      expect "even" "" [ mean lead |> near limit 0.0 ]
                  }
                  |> verdicts
                  |> List.head

              let refuted = [ 1L .. 40L ] |> List.filter (verdict 0.0 >> (=) "not reproduced")
              // At most 2 are expected, give or take 1.4. Cell by cell, about half would be.
              Expect.isLessThanOrEqual refuted.Length 5 "by luck"
              Expect.equal (verdict 0.6 1L) "not reproduced" "a false claim"
          }

          test "quantities that are equal in every run do not rise" {
              let atNoise (sigma: float) =
                  mean sharing |> given [ Noise => sigma; Commitment => 3 ]

              let stated =
                  experiment "e" {
                      start duel
                      runs 8
                      expect "c" "" (rising [ atNoise 0.1; atNoise 0.2 ])
                  }

              Expect.equal (verdicts stated) [ "inconclusive" ] "verdict"
          }

          test "`allOf` takes the worst verdict of its parts, and `anyOf` the best" {
              let holds, fails = mean sharing |> above 0.05, mean sharing |> above 0.2
              let undecided = mean lead |> above 0.0

              let found =
                  experiment "e" {
                      start duel
                      sweep Commitment [ 3 ]
                      runs 64
                      expect "1" "" [ anyOf [ fails; undecided; holds ] ]
                      expect "2" "" [ anyOf [ fails; undecided ] ]
                      expect "3" "" [ anyOf [ fails; allOf [ holds; fails ] ] ]
                      expect "4" "" [ allOf [ holds; undecided ] ]
                  }
                  |> verdicts

              Expect.equal found [ "reproduced"; "inconclusive"; "not reproduced"; "inconclusive" ] "verdicts"
          }

          test "a claim on a contrast skips the baseline, and `inArm` picks one value" {
              let gain = mean (sharing |> against 0.1)

              let rows =
                  experiment "e" {
                      start duel
                      sweep Commitment [ 3 ]
                      sweep Plus [ 0.1; 0.2; 0.4 ]
                      runs 16
                      expect "every" "" [ gain |> above 0.05 ]
                      expect "not every" "" [ gain |> above 0.2 ]
                      expect "one" "" [ gain |> inArm 0.4 |> above 0.2 ]
                      expect "two" "" [ (mean sharing |> inArm 0.4) - (mean sharing |> inArm 0.2) |> near 0.2 0.001 ]
                  }
                  |> Lab.compute
                  |> Lab.rows "claims.csv"

              Expect.equal
                  (Lab.column "verdict" rows)
                  [ "reproduced"; "not reproduced"; "reproduced"; "reproduced" ]
                  "verdicts"

              Expect.stringStarts rows.[3].["measured"] "sharing[ζ⁺ = 0.4] − sharing[ζ⁺ = 0.2] at τ = 3: 0.2" "words"
          } ]
