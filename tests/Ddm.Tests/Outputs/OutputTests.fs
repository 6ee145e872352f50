module Ddm.Tests.Outputs.OutputTests

open System.Globalization
open Ddm
open Ddm.Figures
open Ddm.Tests
open Expecto

let private duel =
    scenario {
        sources (opposing 0.04)
        commitment 3
        steps 300
    }

let private numbers (name: string) table = Lab.column name table |> List.map float

let private close (actual: float) (expected: float) (what: string) =
    Expect.floatClose Accuracy.medium actual expected what

[<Tests>]
let tables =
    testList
        "tables"
        [ test "the summary is the mean and deviation of the runs, with an interval no narrower than Student's" {
              let computed =
                  Lab.compute (
                      experiment "e" {
                          start duel
                          runs 100
                          eachRun
                      }
                  )

              let summary, values =
                  Lab.rows "summary.csv" computed, Lab.rows "runs.csv" computed |> numbers "disagreement"

              let average = List.average values

              let deviation =
                  sqrt (List.sumBy (fun value -> (value - average) ** 2.0) values / 99.0)

              close (numbers "disagreement_mean" summary).Head average "mean"
              close (numbers "disagreement_sd" summary).Head deviation "deviation"
              let reach = (numbers "disagreement_high" summary).Head - average

              Expect.isAscending
                  [ 1.984 * deviation / 10.0; reach; max (2.2 * deviation / 10.0) (2.5 / 100.0) ]
                  "interval"
          }

          test "a chance has Wilson's interval, even when all runs agree" {
              let summary =
                  experiment "e" {
                      start (
                          scenario {
                              bias 9
                              steps 5
                          }
                      )

                      runs 10
                  }
                  |> Lab.compute
                  |> Lab.rows "summary.csv"

              close (numbers "consensus_low" summary).Head 0.7224672 "10 of 10"
              close (numbers "minus_wins_high" summary).Head 0.2775328 "0 of 10"
          }

          test "runs without consensus are counted, and behaviours add up" {
              let summary =
                  experiment "e" {
                      start duel
                      runs 200
                  }
                  |> Lab.compute
                  |> Lab.rows "summary.csv"

              let missing = (numbers "consensus_time_missing" summary).Head
              Expect.isGreaterThan missing 0.0 "some never get there"
              close missing (200.0 * (1.0 - (numbers "consensus_mean" summary).Head)) "counted"

              close
                  (behaviourMetrics
                   |> List.sumBy (fun share -> (numbers $"{share}_mean" summary).Head))
                  1.0
                  "shares"
          }

          test "the classifier can be changed" {
              let delayed delay =
                  (Lab.results (
                      experiment "e" {
                          runs 20
                          classifier (Classifier(Delay = delay))
                      }
                  ))
                      .Cells.Head.Mean
                      DelayedConsensus

              Expect.equal (delayed 0.0 > 0.9, delayed 1.0) (true, 0.0) "any silence is a delay, or none is"
          }

          test "a series averages to the metric's mean, and ends at its final value" {
              let computed =
                  Lab.compute (
                      experiment "e" {
                          start duel
                          runs 20
                          series [ Disagreement ]
                      }
                  )

              let summary, course =
                  Lab.rows "summary.csv" computed, Lab.rows "series.csv" computed |> numbers "mean"

              Expect.hasLength course 301 "steps 0 to T"
              close (List.average course.Tail) (numbers "disagreement_mean" summary).Head "D̄"
              close (List.last course) (numbers "final_disagreement_mean" summary).Head "D*"
          }

          test "a trajectory is that run of the summary" {
              let computed =
                  Lab.compute (
                      experiment "e" {
                          start duel
                          runs 4
                          eachRun
                          trajectory 3
                      }
                  )

              let states = Lab.rows "trajectory.csv" computed

              let finalPlus =
                  states |> List.filter (fun row -> row["step"] = "300" && row["stance"] = "1")

              Expect.hasLength states (301 * 100) "every agent at every step"

              close
                  (float finalPlus.Length / 100.0)
                  (Lab.rows "runs.csv" computed |> numbers "final_plus").[3]
                  "its end"
          }

          test "results per node keep the user's ids, as text" {
              use scratch = new Checkout.Scratch()

              let path =
                  scratch.Write("chain.csv", "source,target\n=1+1,Zoë\nZoë,\"a, b\"\nfar,away\n")

              let chain =
                  scenario {
                      network (file path)
                      sources [ plus 0.0 |> at (ids [ "=1+1" ]) |> permanent ]
                      threshold 1.5
                      decay 0
                      noise 0
                      steps 10
                  }

              let computed =
                  Lab.compute (
                      experiment "e" {
                          start chain
                          runs 2
                          eachNode
                      }
                  )

              let found =
                  [ for row in Lab.rows "nodes.csv" computed ->
                        row["id"], row["first_sharing"], row["final_plus"], row["never_shares"] ]

              Expect.equal
                  found
                  [ "'=1+1", "0", "1", "0"
                    "Zoë", "2", "1", "0"
                    "a, b", "4", "1", "0"
                    "away", "", "0", "1"
                    "far", "", "0", "1" ]
                  "by hand"

              let again =
                  Core.NetworkFile.Read(scratch.Write("nodes.graphml", Lab.text "nodes.graphml" computed))

              Expect.equal (again.Graph.Edges, again.Attribute("first_sharing", again.NodeOf "a, b")) (3, "4") "GraphML"
          }

          test "they are the same in every locale" {
              let under (culture: CultureInfo) =
                  CultureInfo.CurrentCulture <- culture

                  try
                      experiment "e" {
                          start (
                              scenario {
                                  noise (uniform 0.1 0.3)
                                  steps 50
                              }
                          )

                          sweep Bias [ -0.5 ]
                          runs 3
                          seed -4
                      }
                      |> Lab.compute
                      |> Lab.text "summary.csv"
                  finally
                      CultureInfo.CurrentCulture <- CultureInfo.InvariantCulture

              let odd =
                  CultureInfo("", NumberFormat = NumberFormatInfo(NumberDecimalSeparator = ",", NegativeSign = "−"))

              Expect.equal (under odd) (under CultureInfo.InvariantCulture) "summary"
          }

          test "a script gets typed values, also of what was not kept" {
              let cell =
                  (Lab.results (
                      experiment "e" {
                          start duel
                          sweep Commitment [ 2; 3 ]
                          sweep Noise [ 0.2; 0.4 ]
                          runs 10
                      }
                  ))
                      .At(3, 0.4)

              Expect.equal (cell.Value Commitment, cell.Value Noise, cell.Value Steps) (3, 0.4, 300) "settings"
              close (Array.average (cell.EachRun Disagreement)) (cell.Mean Disagreement) "runs"
              Expect.equal (cell.Run 7).Disagreement (cell.EachRun Disagreement).[7] "one run"
              close (cell.Series Cascades).[300].Mean (cell.Mean Cascades) "cascades"
          } ]

[<Tests>]
let figures =
    let charts declared =
        (Lab.compute declared |> Presentation.figures).Head.Panels |> List.map _.Chart

    testList
        "figures of results"
        [ test "heatmaps share a scale across facets, leave filtered cells empty, and box traced cells" {
              let declared =
                  experiment "e" {
                      start duel
                      sweep Commitment [ 1; 5 ]
                      sweep Plus [ 0.1; 0.2; 0.3 ]
                      sweep Minus [ 0.0; 0.2 ]
                      where (fun cell -> cell.Value Plus >= cell.Value Minus)
                      runs 4
                      heatmaps [ Disagreement ]
                      trace Disagreement [ 5, 0.3, 0.2 ]
                  }

              match charts declared with
              | [ Chart.Heatmap(first, _, scale, _); Chart.Heatmap(second, _, sameScale, values); Chart.Curves _ ] ->
                  Expect.equal scale sameScale "one scale"
                  Expect.equal (first.Boxes, second.Boxes) ([], [ 1, 2, "c" ]) "boxes"
                  Expect.isTrue (System.Double.IsNaN values[0, 0].Value) "filtered"
                  Expect.equal values[1, 2].Value ((Lab.results declared).At(5, 0.3, 0.2).Mean Disagreement) "a value"
              | _ -> failtest "two maps and a curve"
          }

          test "the phase diagram names the commonest behaviour" {
              match
                  charts (
                      experiment "e" {
                          sweep Commitment [ 0; 8 ]
                          sweep Minus [ 0.0; 0.3 ]
                          start (scenario { set Plus 0.3 })
                          runs 32
                          phases
                      }
                  )
              with
              | [ Chart.Categories(_, names, kinds) ] ->
                  Expect.equal
                      [ for x, y in [ 0, 0; 1, 0; 1, 1 ] -> names[fst kinds[x, y]] ]
                      [ "delayed consensus"; "early consensus"; "polarisation" ]
                      "phases"
              | _ -> failtest "one map"
          }

          test "examples are the first runs of their behaviours" {
              let computed =
                  Lab.compute (
                      experiment "e" {
                          start duel
                          runs 256
                          eachRun
                          examples
                      }
                  )

              let firsts file =
                  Lab.rows file computed
                  |> List.distinctBy (Map.find "behaviour")
                  |> List.map (fun row -> row["behaviour"], row["run"])

              Expect.hasLength (firsts "examples.csv") 4 "all four"
              Expect.containsAll (firsts "runs.csv") (firsts "examples.csv") "as classified"
          } ]

[<Tests>]
let precision =
    let declared cap =
        experiment "e" {
            start duel
            sweep Minus [ 0.0; 0.04 ]
            precision SpatialEntropy 0.02 cap
        }

    testList
        "runs by precision"
        [ test "each cell gets the runs that it needs, and the same as with that number given" {
              let found = (Lab.results (declared 100000)).Cells

              for cell in found do
                  let estimate = cell.Estimate SpatialEntropy
                  Expect.isLessThanOrEqual (estimate.High - estimate.Low) 0.04 "precise"

              let needed = (1.96 * (found[1].Estimate SpatialEntropy).Deviation / 0.02) ** 2.0
              Expect.isLessThan found[0].Runs found[1].Runs "a calm cell stops sooner"
              Expect.isLessThan (float found[1].Runs) (1.5 * needed) "little is wasted"

              let plain =
                  Lab.results (
                      experiment "e" {
                          start duel
                          runs found[1].Runs
                      }
                  )

              Expect.equal (plain.Cells.Head.Mean SpatialEntropy) (found[1].Mean SpatialEntropy) "the same runs"
          }

          test "the cap stops it, with a note" {
              let computed = Lab.compute (declared 100)
              Expect.equal computed.Plan.Cells[1].Runs 100 "capped"
              Expect.stringContains (string computed.Notes.Head) "1 cell reached the cap" "note"
          } ]

[<Tests>]
let cautions =
    let notes settings =
        Computation.cautions (Computation.check (experiment "e" { start settings }))
        |> List.map string
        |> String.concat "\n"

    testList
        "cautions"
        [ test "the paper's settings get none" { Expect.equal (notes duel) "" "notes" }

          test "sources that round to none, or have no commitment, are pointed out" {
              Expect.stringContains
                  (notes (
                      scenario {
                          start duel
                          set Plus 0.004
                      }
                  ))
                  "rounds to 0"
                  "rounding"

              Expect.stringContains
                  (notes (
                      scenario {
                          start duel
                          commitment 0
                      }
                  ))
                  "no sources at all"
                  "commitment"
          }

          test "a commitment of 0 is no mistake where a method varies it" {
              let varied =
                  experiment "e" {
                      start (scenario { sources (opposing 0.1) })
                      sensitivity Disagreement [ vary Commitment 1 5 ]
                  }

              Expect.isEmpty (Computation.cautions (Computation.check varied)) "notes"
          }

          test "a range of decimals without a step is pointed out" {
              let short =
                  experiment "e" {
                      start (
                          scenario {
                              sources (plus 0.1)
                              commitment 1
                          }
                      )

                      sweep Decay [ 0.1 .. 0.5 ]
                  }

              Expect.stringContains
                  (string (Computation.cautions (Computation.check short)).Head)
                  "needs a step"
                  "notes"
          }

          test "a large bound on sign jumps is explained, and each agent's own threshold removes it" {
              Expect.stringContains (notes (scenario { network (scaleFree 100 4) })) "may jump" "hubs"

              Expect.equal
                  (notes (
                      scenario {
                          network (scaleFree 100 4)
                          threshold degreePlusOne
                      }
                  ))
                  ""
                  "notes"
          } ]
