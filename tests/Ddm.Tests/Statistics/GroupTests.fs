module Ddm.Tests.Statistics.GroupTests

open Ddm
open Ddm.Tests
open Expecto

let private close (actual: float) (expected: float) (what: string) =
    if not (System.Double.IsNaN actual && System.Double.IsNaN expected) then
        Expect.floatClose Accuracy.high actual expected what

/// A path a - b - c - d, along which −1 moves one agent a step.
let private path (scratch: Checkout.Scratch) (table: string) (parties: string) =
    let ties = scratch.Write("ties.csv", "from,to\na,b\nb,c\nc,d\n")
    file ties |> attributes (scratch.Write(table, "id,party\n" + parties))

let private along (graph: Network) =
    scenario {
        network graph
        sources [ minus 0.0 |> at (ids [ "a" ]) |> permanent ]
        threshold 0.5
        noise 0.0
        steps 2
    }

let private parties = "a,left\nb,left\nc,right\nd,right\n"

let private restless =
    scenario {
        network (twoBlocks 40 4)
        sources (opposing 0.1)
        commitment 2
        decay 0.5
        noise 2.0
        steps 30
    }

[<Tests>]
let tests =
    testList
        "groups"
        [ test "shares and disagreement of two parties, worked by hand" {
              use scratch = new Checkout.Scratch()

              let results =
                  experiment "e" {
                      start (along (path scratch "nodes.csv" parties))
                      runs 2
                      measure [ MinusShare |> by "party"; Disagreement |> by "party" ]
                      series [ MinusShare |> by "party"; Disagreement |> by "party" ]
                  }
                  |> Lab.results

              let series (name: string) =
                  Lab.rows "series.csv" results.Computed
                  |> List.filter (fun row -> row["metric"] = name)
                  |> List.map (fun row -> float row["mean"])

              Expect.equal (series "minus_share_party_left") [ 0.5; 1.0; 1.0 ] "left"
              Expect.equal (series "minus_share_party_right") [ 0.0; 0.0; 0.5 ] "right"

              // Each party hears along three arcs, and an arc with a silent end counts a half.
              List.iter2
                  (fun actual expected -> close actual expected "D(t)")
                  (series "disagreement_party_left")
                  [ 0.5; 1.0 / 6.0; 0.0 ]

              let row = (Lab.rows "summary.csv" results.Computed).Head
              Expect.equal row["final_minus_party_right_mean"] "0.5" "the summary"
              close (float row["disagreement_party_right_mean"]) ((0.5 + 1.0 / 3.0) / 2.0) "D̄"

              let found = results.Cells.Head.ByGroup(MinusShare |> by "party" |> atStep 1)

              Expect.equal
                  [ for name, estimate in found -> name, estimate.Mean ]
                  [ "left", 1.0; "right", 0.0 ]
                  "results"
          }

          test "a group of everyone has the run's own values at every step" {
              use scratch = new Checkout.Scratch()

              // Arcs of both signs; as contacts, some windows are empty.
              let rows =
                  [ for tie in 0..89 ->
                        $"{tie % 20},{(tie * 7 + 1 + tie / 20) % 20},{float (tie % 4) - 0.75},{tie % 5 * 2}" ]

              let ties =
                  file (scratch.Write("ties.csv", String.concat "\n" ("from,to,trust,time" :: rows)))

              let events =
                  [ remove (top 5 hubs) |> fromStep 4
                    addBetween 10 everyone everyone |> fromStep 7
                    mute (top 3 anywhere) |> fromStep 9
                    remove everyone |> fromStep 25 ]

              let signed = ties |> directed |> weighted "trust"

              for settings in
                  [ restless.WithNetwork(scaleFree 40 4)
                    restless.WithNetwork(scaleFree 40 4).WithEvents events
                    restless.WithNetwork signed
                    restless.WithNetwork(signed).WithEvents events
                    restless.WithNetwork(ties |> timeColumn "time" |> windows 1.0 |> looped) ] do
                  let cell =
                      (Lab.results (
                          experiment "e" {
                              start settings
                              runs 3
                          }
                      ))
                          .Cells.Head

                  for whole in [ PlusShare; MinusShare; SilentShare; Reach; Disagreement ] do
                      let everyone = whole |> inGroup "block" 0
                      close (cell.Mean everyone) (cell.Mean whole) $"{whole}"

                      for step, (found, expected) in
                          Array.indexed (Array.zip (cell.Series everyone) (cell.Series whole)) do
                          close found.Mean expected.Mean $"{whole} at {step}"
                          close (cell.Mean(everyone |> atStep step)) expected.Mean $"{whole} at {step} alone"
          }

          test "a block's share and disagreement are those that its agents' stances give" {
              let cell =
                  (Lab.results (
                      experiment "e" {
                          start restless
                          runs 3
                      }
                  ))
                      .Cells.Head

              let share =
                  metricOverTime "share" (fun run step ->
                      [ 20..39 ]
                      |> List.averageBy (fun agent -> if run.StanceAt(step, agent) > 0 then 1.0 else 0.0))

              let discord =
                  metricOverTime "discord" (fun run step ->
                      [ for agent in 20..39 do
                            for other in run.Graph.Neighbours agent ->
                                float (1 - run.StanceAt(step, agent) * run.StanceAt(step, other)) / 2.0 ]
                      |> List.average)

              for built, own in [ PlusShare, share; Disagreement, discord ] do
                  for found, expected in Array.zip (cell.Series(built |> inGroup "block" 1)) (cell.Series own) do
                      close found.Mean expected.Mean $"{built}"
          }

          test "one graph with two tables of attributes makes two cells, and a group that one lacks is missing" {
              use scratch = new Checkout.Scratch()

              let first, second =
                  path scratch "first.csv" parties, path scratch "second.csv" "a,right\nb,right\nc,right\nd,right\n"

              let computed =
                  experiment "e" {
                      start (along first)
                      sweep Network [ first; second ]
                      runs 2
                      measure [ MinusShare |> by "party" ]
                  }
                  |> Lab.compute

              let rows = Lab.rows "summary.csv" computed
              Expect.equal (Lab.column "final_minus_party_right_mean" rows) [ "0.5"; "0.75" ] "right"
              Expect.equal (Lab.column "final_minus_party_left_missing" rows) [ "0"; "2" ] "left"
              Expect.stringContains (string computed.Notes.Head) "final_minus_party_left has no value" "note"
          }

          test "a removed agent counts in its group up to the step of its removal, and in reach for good" {
              use scratch = new Checkout.Scratch()

              let settings =
                  (along (path scratch "nodes.csv" parties)).WithEvents [ remove (ids [ "b" ]) ]

              let cell =
                  (Lab.results (
                      experiment "e" {
                          start settings
                          runs 1
                      }
                  ))
                      .Cells.Head

              let left (asked: Metric) =
                  cell.Series(asked |> inGroup "party" "left") |> Array.map _.Mean

              Expect.equal (left MinusShare) [| 0.5; 1.0; 1.0 |] "a alone is left"
              Expect.equal (left Reach) [| 0.5; 0.5; 0.5 |] "b never shared"
              Expect.isTrue (System.Double.IsNaN (left Disagreement).[1]) "a hears nobody"
          }

          test "reach counts sources, and all who have ever shared" {
              use scratch = new Checkout.Scratch()

              let results =
                  Lab.results (
                      experiment "e" {
                          start (along (path scratch "nodes.csv" parties))
                          runs 2
                      }
                  )

              let means (asked: Metric) =
                  results.Cells.Head.Series asked |> Array.map _.Mean

              Expect.equal (Lab.rows "summary.csv" results.Computed).Head.["reach_mean"] "0.75" "in every summary"
              Expect.equal (means Reach) [| 0.25; 0.5; 0.75 |] "over time"
              Expect.equal (means (Reach |> inGroup "party" "right")) [| 0.0; 0.0; 0.5 |] "in a group"
          }

          test "a script's own metric named reach keeps its column" {
              let own = metric "reach" (fun _ -> 7.0)

              let computed =
                  Lab.compute (
                      experiment "e" {
                          start restless
                          runs 1
                          measure [ own ]
                      }
                  )

              Expect.equal (Lab.rows "summary.csv" computed).Head.["reach_mean"] "7" "the script's"
          }

          test "a claim on groups must hold in each, and contrasts split too" {
              use scratch = new Checkout.Scratch()

              let computed =
                  experiment "e" {
                      start (along (path scratch "nodes.csv" parties))
                      sweep Steps [ 1; 2 ]
                      runs 64
                      measure [ MinusShare |> against 1 |> by "party" ]
                      expect "all" "" [ mean (MinusShare |> by "party") |> above 0.9 ]
                      expect "left" "" [ mean (MinusShare |> inGroup "party" "left") |> above 0.9 ]
                  }
                  |> Lab.compute

              Expect.equal
                  (Lab.rows "claims.csv" computed |> Lab.column "verdict")
                  [ "not reproduced"; "reproduced" ]
                  "verdicts"

              Expect.equal
                  [ for row in Lab.rows "contrasts.csv" computed -> row["metric"], row["mean"] ]
                  [ "final_minus_party_left", "0"; "final_minus_party_right", "0.5" ]
                  "contrasts"
          }

          test "an unknown attribute or value lists those that exist" {
              use scratch = new Checkout.Scratch()
              let settings = along (path scratch "nodes.csv" parties)

              let mistake (asked: Metric) =
                  (Lab.mistakes (
                      experiment "e" {
                          start settings
                          measure [ asked ]
                      }
                  ))
                      .Head

              Expect.stringContains (mistake (MinusShare |> by "age")) "choose party or \"block\"" "attribute"

              Expect.stringContains
                  (mistake (MinusShare |> inGroup "party" "green"))
                  "the values are left, right"
                  "value"

              Expect.isError (attempt (fun () -> Consensus |> by "party")) "a metric of the whole network"
          } ]
