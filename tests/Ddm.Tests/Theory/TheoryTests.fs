module Ddm.Tests.Theory.TheoryTests

open System
open System.IO
open Ddm.Core
open Ddm.Figures
open Ddm
open Ddm.Tests
open Expecto

let private cell count links (rho: float) tau plusShare minusShare horizon =
    scenario {
        network (regular count links)
        threshold rho
        sources [ plus plusShare; minus minusShare ]
        commitment tau
        steps horizon
    }

let private paper = cell 100 4 5.0 3 0.02 0.0 200
let private one holds = if holds then 1.0 else 0.0

/// Within the theory's own error and three standard errors. A wrong model's prediction must not be.
let private agrees (own: float) (values: float[]) (predicted: float) (wrong: float) =
    let mean = Array.average values

    let error =
        sqrt (
            Array.averageBy (fun value -> pown (value - mean) 2) values
            / float values.Length
        )

    Expect.isLessThanOrEqual (abs (predicted - mean)) (own + 3.0 * error) $"{predicted} for {mean}"
    Expect.isGreaterThan (abs (wrong - mean)) (own + 3.0 * error) $"the wrong model's {wrong} for {mean}"

let private moved (rho: float) (given: Scenario) = Theory.Of(given.WithThreshold rho)

let private chancesOf (predicted: Theory) =
    [ predicted.PlusFirst; predicted.MinusFirst; predicted.BothIgnite ]

let private predict (flags: string) =
    Tool.ddm (Path.GetTempPath()) ("predict" :: List.ofArray (flags.Split ' '))

[<Tests>]
let tests =
    testList
        "Theory"
        [ test "first passage is the law of a listener's first sharing, between nodes of the grid too" {
              let pair = (cell 100 4 4.7 4 0.5 0.0 30).WithNetwork(complete 2)
              let heard = Simulation.Many(pair, 4000, fun run -> 2.0 * run.Reach - 1.0)
              agrees 0.002 heard (Theory.Of(pair).FirstSharing(1)[30]) ((moved 4.8 pair).FirstSharing(1)[30])
          }

          test "ignition gives the chance to win at the edge of a stair, at each degree" {
              for degree, rho, tau, share in [ 3, 9.0, 8, 0.01; 4, 4.0, 1, 0.05; 5, 10.0, 9, 0.01; 6, 8.0, 4, 0.02 ] do
                  let given = cell 100 degree rho tau share 0.0 120

                  let wins =
                      Simulation.Many(given, 1000, fun run -> one (Classifier().Winner run > 0))

                  agrees
                      0.02
                      wins
                      (Theory.Of(given).PlusFirst)
                      (moved (if rho < 10.0 then rho + 1.0 else rho - 1.0) given).PlusFirst
          }

          test "a sure win is predicted with little noise, and where all are sources" {
              for given in
                  [ (cell 740 4 9.0 18 0.001 0.0 100).WithNoise 0.11
                    cell 100 4 5.0 3 1.0 0.0 200 ] do
                  Expect.isGreaterThan (Theory.Of(given).PlusFirst) 0.99 "the chance"
          }

          test "the race gives who ends ahead, and whether both take hold" {
              let equal, unequal = cell 100 4 5.0 2 0.05 0.05 200, cell 100 4 5.0 2 0.07 0.05 200
              let both = [ Behaviour.Polarisation; Behaviour.PerturbedConsensus ]

              let hold =
                  Simulation.Many(equal, 600, fun run -> one (List.contains (Classifier().Classify run) both))

              let ahead =
                  Simulation.Many(unequal, 600, fun run -> one (run.FinalPlus > run.FinalMinus))

              agrees 0.06 hold (Theory.Of(equal).BothIgnite) (moved 6.5 equal).BothIgnite
              agrees 0.05 ahead (Theory.Of(unequal).PlusFirst) (Theory.Of(equal).PlusFirst)
          }

          test "the star equation gives the course of a large network" {
              let given = cell 10000 3 6.0 3 0.12 0.1 30
              let right, wrong = Theory.Of given, moved 7.0 given

              let runs =
                  Simulation.Many(given, 24, fun run -> run.FinalPlus, run.DisagreementAt 15)

              agrees 0.01 (Array.map fst runs) right.FinalPlus wrong.FinalPlus
              agrees 0.01 (Array.map snd runs) (right.DisagreementAt 15) (wrong.DisagreementAt 15)
          }

          test "a steady state has each agent's stance and law, and tells whether it is stable" {
              // Two triangles and a bridge between them.
              let graph =
                  Graph.FromEdges(6, [ for a, b in [ 0, 1; 1, 2; 0, 2; 3, 4; 4, 5; 3, 5; 2, 3 ] -> struct (a, b) ])

              let given =
                  scenario {
                      network (Core.Network.FromGraph("bridge", graph))
                      threshold 5
                      sources [ plusAt (ids [ 0; 1 ]); minusAt (ids [ 4; 5 ]) ]
                      commitment 8
                      steps 900
                  }

              let state = Theory.Of(given).SteadyState
              Expect.equal (List.init 6 state.MeanOf) [ 200.0; 200.0; 100.0; -100.0; -200.0; -200.0 ] "h / δ"

              let squares =
                  Simulation.Many(given, 200, fun run -> pown (run.ConfidenceAt(900, 2) - 100.0) 2)

              agrees 0.0 squares (pown state.Deviation 2) (pown state.Deviation 2 / 2.0)
              Expect.isTrue (SteadyState.Of(Simulation.One given).IsStable) "at the end"
              Expect.isFalse (SteadyState.Of(Simulation.One(given.WithCommitment(3).WithSteps 4)).IsStable) "on the way"
          }

          test "whatever it does not know makes it decline, by name" {
              for change, word in
                  [ Dynamics => voter, "voter"
                    Bias => 0.5, "bias"
                    Discount => 0.5, "discount"
                    Attention => 2.0, "attention"
                    Schedule => inTurns, "turns"
                    Narratives => 3, "narratives"
                    InitialMinus => 0.1, "at first"
                    Arm => ("ban", [ remove (top 3 hubs) ]), "remove"
                    perAgent Threshold => degreePlusOne, "threshold degree"
                    Network => normalised (regular 100 4), "weights"
                    Network => scaleFree 100 4, "regular"
                    Degree => 20.0, "thresholds|degrees"
                    Noise => 0.0, "noise" ] do
                  let predicted = Theory.Of(change.Apply paper)
                  Expect.all (predicted.FinalPlus :: predicted.PlusAt 3 :: chancesOf predicted) Double.IsNaN word
                  Expect.isMatch predicted.Notes[0] word "the note"

              for campaign in [ plus 0.1 |> at hubs; plus 0.1 |> startingAt 3; plus 0.1 |> permanent ] do
                  Expect.isNaN (Theory.Of(paper.WithCampaigns [ campaign ]).PlusFirst) campaign.InWords
          }

          test "it declines where the horizon, a rival or a few cascades decide" {
              let noted (given: Scenario) =
                  String.concat " " (Theory.Of given).Notes

              Expect.stringContains (noted (cell 100 4 5.0 8 0.01 0.0 22)) "still spreading" "a short horizon"
              Expect.stringContains (noted (cell 9000 3 4.0 1 0.001 0.0 300)) "not to win" "noise's own cascades"
              Expect.stringContains (noted (cell 10000 3 5.0 3 0.002 0.0 60)) "so few cascades" "a rare ignition"
          }

          test "its numbers are the same on every machine" {
              let predicted = Theory.Of(cell 20000 3 5.5 2 0.1 0.08 12)

              Expect.equal
                  (Numbers.exact (Theory.Of(paper).PlusFirst), Numbers.exact predicted.FinalDisagreement)
                  ("0.5885897328984335", "0.44944581922323984")
                  "every bit"
          }

          test "the word adds columns, curves and a line on the map, and says what is missing" {
              let declared =
                  experiment "e" {
                      start (cell 2000 3 5.0 1 0.0 0.0 62)
                      sweep Commitment [ 1; 6 ]
                      sweep Plus [ 0.0; 0.05 ]
                      runs 2
                      heatmaps [ Disagreement ]
                      lines [ PlusWins; Reach ]
                      trace PlusShare [ 6, 0.05 ]
                  }

              let computed = Lab.compute (declared |> theory)

              let summary, course =
                  Lab.rows "summary.csv" computed, Lab.rows "trace_plus_share.csv" computed

              Expect.equal (summary[3]["theory_plus_first"]) "1" "the summary"
              Expect.equal [ for step in [ 0; 60; 61 ] -> course[step]["theory"] ] [ "0.05"; "1"; "" ] "the series"

              let shown =
                  [ for panel in (Presentation.figures computed).Head.Panels ->
                        match panel.Chart with
                        | Chart.Heatmap(grid, _, _, _) -> (snd grid.Divides.Head)[1, 1] > 0.5
                        | Chart.Curves(_, _, curves, _) -> curves |> List.exists (fun curve -> curve.Name = "theory")
                        | _ -> false ]

              Expect.equal shown [ true; true; false; true ] "panels"
              let notes = String.concat " " (List.map string computed.Notes)
              Expect.isMatch notes "No theory predicts reach.*up to step 60" "notes"
              Expect.isFalse ((Lab.text "summary.csv" (Lab.compute declared)).Contains "theory") "unasked"
          }

          test "ddm predict prints its columns for up to a thousand million agents" {
              let outcome =
                  predict "--agents 1e9 --rho 10,50 --tau 5 --plus 0.001" |> Tool.succeeded

              Expect.stringContains
                  outcome.Out
                  "plus_first,minus_first,both_ignite,final_plus,final_minus,final_disagreement"
                  "columns"

              Expect.equal (Lab.column "plus_first" (Tool.rows outcome.Out)) [ "1"; "" ] "values"
              Expect.stringContains outcome.Error "thresholds from 4 to 10" "the note"
              predict "--agents 2e9" |> Tool.refused [ "at most 1,000,000,000" ]
          } ]
