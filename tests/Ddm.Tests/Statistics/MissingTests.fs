module Ddm.Tests.Statistics.MissingTests

open Ddm
open Ddm.Figures
open Ddm.Tests
open Expecto

let private brief = scenario { steps 5 }

let private censored (expectations: Expectation list) =
    experiment "e" {
        start (
            scenario {
                commitment 1
                sources [ plus 0.02 ]
            }
        )

        sweep Noise [ 0.16; 0.2 ]
        runs 128
        lines [ ConsensusTime ]
        expect "c" "" expectations
    }
    |> Lab.compute

let private claim (computed: Computed) = (Lab.rows "claims.csv" computed).Head

[<Tests>]
let tests =
    testList
        "missing values and ranges"
        [ test "runs that never reach consensus show in the note, the chart and the verdict" {
              let computed = censored [ mean ConsensusTime |> below 2000.0 ]
              let missing = (Lab.rows "summary.csv" computed).Head["consensus_time_missing"]
              Expect.isGreaterThan (int missing) 64 "most runs"

              Expect.stringContains
                  (string computed.Notes.Head)
                  $"consensus_time has no value in {missing} of 128 runs at σ = 0.16"
                  "note"

              Expect.equal (claim computed).["verdict"] "not reproduced" "they took over 3000 steps"
              Expect.stringContains (claim computed).["measured"] $"in {missing} of 128 runs" "measured"

              match (Presentation.figures computed).Head.Panels.Head.Chart with
              | Chart.Curves(_, _, [ curve ], _) -> Expect.equal curve.Missing[0] (float missing / 128.0) "chart"
              | _ -> failtest "one curve"
          }

          test "a time that some runs lack has a lower limit, but no upper one" {
              let verdict expectation =
                  (claim (censored [ expectation ])).["verdict"]

              let time = mean ConsensusTime
              Expect.equal (verdict (time |> above 300.0)) "reproduced" "above"
              Expect.equal (verdict (time |> below 5000.0)) "inconclusive" "below"
              Expect.equal (verdict (time - mean Disagreement |> below 5000.0)) "inconclusive" "in a sum"
          }

          test "consensus times that nobody asked for get no note" {
              Expect.isEmpty
                  (Lab.compute (
                      experiment "e" {
                          start brief
                          runs 4
                      }
                  ))
                      .Notes
                  "notes"
          }

          test "an infinite value is counted, named, and confirms nothing" {
              for value, text in [ infinity, "Inf"; -infinity, "-Inf" ] do
                  let own = metric "m" (fun run -> if run.Index = 3 then value else 1.0)

                  let computed =
                      experiment "e" {
                          start brief
                          runs 8
                          eachRun
                          expect "c" "" [ mean own |> near 1.0 0.5 ]
                      }
                      |> Lab.compute

                  let row = (Lab.rows "summary.csv" computed).Head
                  Expect.equal (row["m_mean"], row["m_missing"]) ("1", "1") "summary"
                  Expect.equal (Lab.rows "runs.csv" computed).[3].["m"] text "the run"

                  Expect.stringContains
                      (string computed.Notes.Head)
                      "m is infinite or has no value in 1 of 8 runs"
                      "note"

                  Expect.equal (claim computed).["verdict"] "inconclusive" "verdict"
          }

          test "a bounded metric's missing runs count as anything in its range" {
              let own =
                  metric "m" (fun run -> if run.Index % 10 = 0 then nan else 0.5)
                  |> bounded 0.0 1.0

              let verdicts =
                  experiment "e" {
                      start brief
                      runs 400
                      expect "wide" "" [ mean own |> near 0.5 0.1 ]
                      expect "narrow" "" [ mean own |> near 0.5 0.04 ]
                  }
                  |> Lab.compute
                  |> Lab.rows "claims.csv"
                  |> Lab.column "verdict"

              Expect.equal verdicts [ "reproduced"; "inconclusive" ] "verdicts"
          }

          test "a value outside its stated range is refused" {
              let own = metric "m" (fun _ -> 2.0) |> bounded 0.0 1.0

              let found =
                  attempt (fun () ->
                      Lab.compute (
                          experiment "e" {
                              start brief
                              runs 1
                              measure [ own ]
                          }
                      ))

              Expect.stringContains (mistakesOf found).Head "gave 2, outside its range of 0 to 1" "message"
          }

          test "no interval or band leaves its metric's range" {
              for runCount in [ 2; 5; 40 ] do
                  let results =
                      experiment "e" {
                          start (
                              scenario {
                                  steps 60
                                  commitment 3
                              }
                          )

                          sweep Sources [ 0.02; 0.3 ]
                          runs runCount
                      }
                      |> Lab.results

                  let ranges =
                      [ for share in [ Disagreement; SpatialEntropy; PlusShare; SilentShare ] -> share, 1.0
                        for count in [ Cascades; LargestCascade ] -> count, 100.0 ]

                  for cell in results.Cells do
                      for measured, most in ranges do
                          for found in cell.Estimate measured :: List.ofArray (cell.Series measured) do
                              Expect.isAscending [ 0.0; found.Low; found.High; most ] $"{measured} in {runCount} runs"
          }

          test "a metric without a range keeps its interval between the values seen" {
              let rare = metric "m" (fun run -> if run.Index = 0 then 1.0 else 0.0)

              let found =
                  (Lab.results (
                      experiment "e" {
                          start brief
                          runs 100
                      }
                  ))
                      .Cells.Head.Estimate
                      rare

              Expect.equal found.Low 0.0 "not below 0"
              // The exact upper limit for 1 in 100 is 0.054, and Student's is 0.03.
              Expect.isGreaterThan found.High 0.045 "longer on the side of the skew"
          }

          test "a user's metric gives the same interval from saved work" {
              let own =
                  metric "m" (fun run ->
                      if run.Index = 70 then
                          infinity
                      else
                          float (run.Index * run.Index))

              let plan =
                  Planner.plan (
                      experiment "e" {
                          start brief
                          runs 100
                          measure [ own ]
                      }
                  )

              use scratch = new Checkout.Scratch()

              let estimate () =
                  use saved = new Core.Checkpoints(scratch.Folder, false)
                  let evaluator = Core.Evaluator(Checkpoints = saved)

                  let found =
                      (Measures.estimates plan (evaluator.Evaluate(Probes.summaryJobs plan)) own)[0]

                  evaluator.ComputedRuns, (found.Low, found.High, found.Extremes.Infinite)

              let (computed, first), (again, second) = estimate (), estimate ()
              Expect.equal (computed, again, second) (100L, 0L, first) "reused"
          }

          test "too many kept runs are refused before any work" {
              let found =
                  Lab.mistakes (
                      experiment "e" {
                          runs 1_000_000_000
                          eachRun
                      }
                  )

              Expect.stringContains found.Head "1 cell × 1,000,000,000 runs" "message"
          }

          test "a carriage return in a field is quoted" {
              use text = new System.IO.StringWriter()

              Table.write
                  { Columns = [ "id" ]
                    Rows = [ [ "a\rb" ] ] }
                  text

              Expect.equal (string text) "id\n\"a\rb\"\n" "the table"
          } ]
