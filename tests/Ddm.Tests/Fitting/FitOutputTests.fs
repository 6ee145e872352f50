module Ddm.Tests.FitOutputTests

open Expecto
open Ddm.Core
open Ddm
open Ddm.Tests.Planted
open Ddm.Tests.SimulatedPeople

/// Groups of ten who take the majority's side once three in ten show it. Trial k has k bots, and ends when all agree.
let private games =
    [ for bots in 1..5 do
          for step in 0 .. (if bots >= 3 then 1 else 6) do
              for person in 1..10 ->
                  let stance = if person <= bots || (bots >= 3 && step > 0) then 1 else 0

                  string bots,
                  string person,
                  step,
                  Some stance,
                  (if person <= bots then AnswerKind.Bot else AnswerKind.Person) ]
    |> answersOf "games"
    |> allHearAll
    |> playedUpTo 6

let private contagion = candidate "contagion" (complexContagion 0.5)

[<Tests>]
let tests =
    testList
        "Fitting: output"
        [ test "the baselines' scores and their difference are the hand-worked ones" {
              let rows =
                  [ for trial, given in [ "a", [ 1; 1; 1; -1 ]; "b", [ -1; -1; 1 ] ] do
                        for step, stance in List.indexed given -> trial, "p", step, Some stance, AnswerKind.Person ]

              let results =
                  compute (declared (answersOf "rows" rows |> allHearAll |> forcedChoice) [ candidate "voter" voter ])

              let named name =
                  results.Fits |> List.find (fun fit -> fit.Name = name)

              // From b: one answer of each sign, and one repeat in two. From a: two of three at +1, and two repeats.
              let inA, rateInB, lastInB =
                  -3.0 * log 0.5, -log(1.5 / 4.0) - log (2.5 / 4.0), -log(2.5 / 4.0) - log (1.5 / 4.0)

              Expect.floatClose
                  Accuracy.high
                  (named "overall rate").LogLoss.Value
                  ((inA + rateInB) / 5.0)
                  "overall rate"

              Expect.floatClose
                  Accuracy.high
                  (named "as last time").LogLoss.Value
                  ((inA + lastInB) / 5.0)
                  "as last time"

              let difference =
                  Fit("x", [| 10; 30 |], [| 4.0; 4.0 |], [], None)
                      .Against(Fit("y", [| 10; 30 |], [| 1.0; 3.0 |], [], None))

              Expect.floatClose Accuracy.high difference.Value 0.1 "the difference"

              Expect.floatClose
                  Accuracy.medium
                  difference.High
                  (0.1 + 12.7062047 * 4.0 / 40.0)
                  "Student's interval, between trials"
          }
          test "repeating is scored by the last answer that was given" {
              let rows =
                  [ for trial in [ "a"; "b" ] do
                        for step, stance in List.indexed [ Some 1; None; Some 1; Some 1; Some 1; Some -1 ] ->
                            trial, "p", step, stance, AnswerKind.Person ]

              let results =
                  compute (declared (answersOf "rows" rows |> allHearAll |> forcedChoice) [ candidate "voter" voter ])

              Expect.floatClose
                  Accuracy.high
                  (List.last results.Fits).LogLoss.Value
                  (-(3.0 * log 0.7 + log 0.3) / 4.0)
                  "three repeats in four"
          }
          test "the rule that made the trials tips where they did, and another does not" {
              let results =
                  compute (
                      declared
                          games
                          [ contagion
                            candidate "eager" (complexContagion 0.5)
                            |> fixing [ Quorum => 0.1; Lapse => 0.0 ] ]
                  )

              let rows = table "critical_share.csv" results

              Expect.all
                  rows
                  (fun row -> row["observed_critical_share"] = "0.25" && row["observed_tipped"] = "3")
                  "people"

              Expect.equal
                  (rows |> List.map (fun row -> row["critical_share"], row["agrees"]))
                  [ "0.25", "1"; "0.1", "0" ]
                  "the rules"

              let quorum = results.Fits.Head.Estimate Quorum

              Expect.isTrue
                  (abs (quorum.Low - 2.0 / 9.0) < 0.002 && abs (quorum.High - 3.0 / 9.0) < 0.002)
                  $"from 2 to 3 in 9: {quorum}"

              let last = table "simulated.csv" results |> List.last
              Expect.equal (last["step"], last["observed"], last["simulated"]) ("6", "", "1") "past the trial's end"
          }
          test "a control hears nobody" {
              let results =
                  compute (
                      declared
                          (study (world voter [] 6) 1L 5)
                          [ candidate "voter" voter; candidate "deaf" voter |> hearingNobody ]
                  )

              Expect.isLessThan (results.Fits[0].Against results.Fits[1]).High 0.0 "the network helps"
          }
          test "a fit writes the same tables on any number of threads, and no summary" {
              let tables (threads: int) =
                  let computed =
                      declared
                          (study (world voter [] 4) 1L 2)
                          [ candidate "ddm" driftDiffusion |> fixing [ Bias => 0.0; Lapse => 0.0 ]
                            candidateFor planted[1] ]
                      |> Computation.check
                      |> Computation.perform (Evaluator(Threads = threads))

                  [ for file in computed.Products |> List.collect _.Files -> file.File, Lab.text file.File computed ]

              let alone = tables 1

              Expect.equal
                  (List.map fst alone)
                  [ "scores.csv"
                    "differences.csv"
                    "estimates.csv"
                    "simulated.csv"
                    "trials.csv" ]
                  "the files"

              Expect.equal (tables 3) alone "the tables"
          }
          test "one trial has its people held out" {
              let results =
                  compute (declared (study (world voter [] 6) 1L 1) [ candidate "voter" voter ])

              Expect.all
                  (table "scores.csv" results)
                  (fun row -> row["held_out"] = "9" && row["answers"] = "54")
                  "nine people"

              Expect.stringContains (notes results) "people are held out" "the note"
          }
          test "mistakes in the candidates are refused before any fit" {
              let nosy = rule "nosy" [] (fun _ heard -> if heard[0].State > 0.0 then 1 else 0)

              for words, candidates in
                  [ "no candidate", []
                    "empty or taken", [ contagion; contagion ]
                    "empty or taken", [ candidate "as last time" voter ]
                    "has no setting decay", [ contagion |> fixing [ Decay => 0.1 ] ]
                    "has no setting steps", [ contagion |> fixing [ Steps => 5 ] ]
                    "2 times", [ contagion |> fixing [ Quorum => 0.1 ] |> estimating [ vary Quorum 0.0 1.0 ] ]
                    "quorum is 2", [ contagion |> estimating [ vary Quorum 0.0 2.0 ] ]
                    "the first below the second", [ contagion |> estimating [ vary Quorum 0.5 0.1 ] ]
                    "neighbours' states", [ candidate "nosy" nosy ] ] do
                  rejected [ words ] (declared games candidates)

              rejected [ "used twice" ] (declared games [ contagion ] |> fitTo games [ contagion ])
          } ]
