module Ddm.Tests.Claims.ControlTests

open Ddm
open Ddm.Reports
open Ddm.Tests
open Expecto

let private sourced =
    scenario {
        network (regular 20 4)
        sources [ plus 0.2 ]
        commitment 8
        steps 20
    }

let private stating (from: Scenario) (expectations: Expectation list) =
    experiment "e" {
        start from
        runs 64
        expect "1" "" expectations
    }

let private judge (from: Scenario) (expectations: Expectation list) =
    (Lab.compute (stating from expectations)).Claims.Head

let private verdicts (from: Scenario) (expectations: Expectation list) =
    let row = (Lab.compute (stating from expectations) |> Lab.rows "claims.csv").Head
    row["verdict"], row["verdict_without_sources"]

let private spreads = [ mean PlusShare |> above 0.8 ]

let private named (name: string) (verdict: Verdict) =
    { SamplePages.claims.Head with
        Claim = name
        Verdict = verdict }

[<Tests>]
let tests =
    testList
        "claims' controls and evidence"
        [ test "a claim that needs its sources fails without them, and one that does not is named" {
              Expect.equal (verdicts sourced spreads) ("reproduced", "not reproduced") "the spread"
              let idle = [ mean MinusShare |> below 0.2 ]
              Expect.equal (verdicts sourced idle) ("reproduced", "reproduced") "no backlash"
              Expect.isSome (Tally.withoutSources [ judge sourced idle ]) "named"
              Expect.isNone (Tally.withoutSources [ judge sourced spreads ]) "not named"
          }

          test "sources of every kind go, and a claim without any has no control" {
              let bare = sourced.WithCampaigns []

              for from in
                  [ bare.WithCampaigns [ plus 0.2 |> permanent ]
                    bare.WithEvents [ launch (plusAt (top 5 hubs)) |> fromStep 2 ] ] do
                  Expect.equal (verdicts from spreads) ("reproduced", "not reproduced") "a campaign"

              let byTerm = [ mean PlusShare |> given [ Plus => 0.2 ] |> above 0.8 ]
              Expect.equal (verdicts bare byTerm) ("reproduced", "not reproduced") "given"
              Expect.equal (verdicts bare spreads) ("not reproduced", "") "none"
          }

          test "cells that differ only in their sources cancel, and others do not" {
              let share (setting: Setting) = mean PlusShare |> given [ setting ]

              let longer =
                  judge sourced (rising [ share (Commitment => 1); share (Commitment => 8) ])

              Expect.equal
                  (longer.Verdict, longer.Control.Value.Outcome)
                  (Verdict.Reproduced, Verdict.NotReproduced)
                  "τ"

              Expect.stringContains longer.Control.Value.Evidence.Head "exactly 0" "why"
              let biased = rising [ share (Bias => -50.0); share (Bias => 50.0) ]
              Expect.equal (snd (verdicts sourced biased)) "reproduced" "β"
          }

          test "a metric that needs sources costs only its own claim's control" {
              let needy =
                  metric "needy" (fun run -> if run.PlusAt 0 > 0.0 then 1.0 else failwith "nobody speaks")

              let rows =
                  experiment "e" {
                      start sourced
                      runs 64
                      expect "1" "" [ mean needy |> above 0.5 ]
                      expect "2" "" spreads
                  }
                  |> Lab.compute
                  |> Lab.rows "claims.csv"

              Expect.equal (Lab.column "verdict" rows) [ "reproduced"; "reproduced" ] "verdicts"
              Expect.equal (Lab.column "verdict_without_sources" rows) [ "not run"; "not reproduced" ] "controls"
              Expect.stringContains rows.Head["measured_without_sources"] "nobody speaks" "the cause"
          }

          test "the table of cells has each cell's own settings and means, with and without sources" {
              let at (tau: int) =
                  mean PlusShare |> given [ Commitment => tau; Sources => 0.1 ]

              let rows =
                  stating sourced [ at 2 |> above 0.0; at 7 - at 2 |> above -1.0 ]
                  |> Lab.compute
                  |> Lab.rows "claim_cells.csv"

              Expect.equal
                  [ for row in rows -> row["tau"], row["plus"], row["minus"] ]
                  [ "2", "0.1", "0.1"; "7", "0.1", "0.1" ]
                  "cells"

              let summary =
                  experiment "direct" {
                      start (sourced.WithCampaigns(opposing 0.1))
                      sweep Commitment [ 2; 7; 0 ]
                      runs 64
                      measure [ PlusShare ]
                  }
                  |> Lab.compute
                  |> Lab.rows "summary.csv"
                  |> Lab.column "final_plus_mean"

              Expect.equal (Lab.column "mean" rows) summary[..1] "means"
              Expect.equal (Lab.column "mean_without_sources" rows) [ summary[2]; summary[2] ] "controls"
          }

          test "a failed claim says which expectation fails, where and why" {
              let at (tau: int) =
                  mean PlusShare |> given [ Commitment => tau; Plus => 0.2 ]

              let row =
                  judge sourced [ at 8 |> above 0.8; allOf [ for tau in [ 0; 7; 8 ] -> at tau |> below 0.5 ] ]

              Expect.equal
                  (row.Expectations |> List.map _.Outcome)
                  [ Verdict.Reproduced; Verdict.NotReproduced ]
                  "marks"

              Expect.equal (ClaimText.reason row.Expectations[0]) "" "no failure"

              Expect.isMatch
                  (ClaimText.reason row.Expectations[1])
                  @"^It fails in 2 of 3 cases, which have τ = 7, 8, and ζ⁺ = 0.2\. .* too high, where at most 0.5"
                  "the reason"
          }

          test "lettered parts count as one claim" {
              let held, failed, undecided =
                  Verdict.Reproduced, Verdict.NotReproduced, Verdict.Inconclusive

              let rows =
                  [ named "1" held
                    named "2a" held
                    named "2b" failed
                    named "3a" failed
                    named "3b" undecided
                    named "4a" held
                    named "4b" undecided
                    named "area" held
                    named "area" failed ]

              Expect.equal
                  (Tally.sentence rows)
                  "6 claims: 2 reproduced, 1 reproduced in part (2), 2 not reproduced (3, area), 1 inconclusive (4)."
                  "the tally"
          } ]
