module Ddm.Tests.KeyTests

open Ddm
open Expecto

let private brief =
    scenario {
        network (regular 20 4)
        sources (opposing 0.1)
        commitment 3
        steps 40
    }

let private one (settings: Scenario) =
    experiment "study" {
        start settings
        runs 10
    }

/// The runs that a new process would compute in this folder, with this text as its script.
let private computedBy (script: string) (scratch: Checkout.Scratch) (declare: unit -> Experiment) =
    let options =
        { Options.none with
            Out = Some(scratch.Path "out") }

    use session = new Session(options, None)

    Origin("study.fsx", script, Some(scratch.Path "study.fsx"))
        .Enter(fun () ->
            let work = session.Check(declare ())
            Computation.perform session.Evaluator work |> ignore
            int session.Evaluator.ComputedRuns)

let private computed scratch (study: Experiment) =
    computedBy "script" scratch (fun () -> study)

let private measuring (own: Metric) =
    experiment "study" {
        start brief
        runs 10
        measure [ own ]
    }

/// Each kind of user function, capturing a number that changes nothing in a cell's first run.
let private functions: (string * (float -> Experiment)) list =
    [ "metric", (fun factor -> measuring (metric "scaled" (fun run -> factor * run.FinalPlus)))
      "chance", (fun level -> measuring (chance "above" (fun run -> run.FinalPlus > level)))
      "trait", (fun hub -> one (brief.WithBias(byAgent (fun agent -> if agent.Degree > 10 then hub else 0.0))))
      "generator",
      fun rare ->
          one (
              brief.WithNetwork(
                  custom "pair" 20 (fun random -> [ 0, (if random.NextDouble() < rare * 1e-9 then 2 else 1) ])
              )
          ) ]

[<Tests>]
let tests =
    testList
        "Saving keys"
        [ test "a new point and more runs compute only what is new" {
              use scratch = new Checkout.Scratch()

              let grid (commitments: int list) count =
                  experiment "study" {
                      start brief
                      sweep Commitment commitments
                      runs count
                  }

              Expect.equal (computed scratch (grid [ 1; 3 ] 100)) 200 "at first"
              Expect.equal (computed scratch (grid [ 1; 2; 3 ] 100)) 100 "a new point"
              Expect.equal (computed scratch (grid [ 1; 2; 3 ] 150)) 150 "more runs"
              Expect.equal (computed scratch (grid [ 3; 1 ] 100)) 0 "fewer points and the earlier runs"
          }

          test "a changed figure, title or comment computes nothing" {
              use scratch = new Checkout.Scratch()

              let before =
                  experiment "study" {
                      start brief
                      sweep Commitment [ 1; 2 ]
                      sweep Noise [ 0.1; 0.2 ]
                      runs 10
                      lines [ Consensus ]
                  }

              let after =
                  experiment "study" {
                      title "Another title"
                      start brief
                      sweep Commitment [ 1; 2 ]
                      sweep Noise [ 0.1; 0.2 ]
                      runs 10
                      heatmaps [ Disagreement; TemporalEntropy ]
                  }

              Expect.equal (computed scratch before) 40 "at first"
              Expect.equal (computedBy "an edited script" scratch (fun () -> after)) 0 "after the change"
          }

          test "every setting, the seed, the engine and the classifier are in the key" {
              use scratch = new Checkout.Scratch()

              let placed change =
                  brief.WithCampaigns [ plus 0.1 |> change; minus 0.1 ]

              let variants =
                  [ yield!
                        List.map
                            one
                            [ brief
                              brief.WithNetwork(regular 22 4)
                              brief.WithNetwork(regular 20 6)
                              brief.WithNetwork(smallWorld 20 4)
                              brief.WithThreshold 4.0
                              brief.WithDecay 0.02
                              brief.WithNoise 0.2000000001
                              brief.WithNoise(uniform 0.1 0.3)
                              brief.WithNoise(uniform 0.1 0.4)
                              brief.WithBias 0.1
                              brief.WithCommitment 4
                              brief.WithSteps 41
                              brief.WithCampaigns(opposing 0.2)
                              placed (at hubs)
                              placed (at cluster)
                              placed (startingAt 2)
                              placed (lasting 5)
                              placed permanent
                              placed (repeated 2 10) ]
                    { one brief with Seed = 2L }
                    { one brief with
                        Engine = Engine.Reference }
                    { one brief with
                        Classifier = Classifier(Delay = 0.3) } ]

              for index, variant in List.indexed variants do
                  Expect.equal (computed scratch variant) 10 $"variant {index} is new"

              for index, variant in List.indexed variants do
                  Expect.equal (computed scratch variant) 0 $"variant {index} is saved"
          }

          test "a file counts by its content, and not by its name" {
              use scratch = new Checkout.Scratch()

              let from name text =
                  scratch.Write(name, text) |> ignore
                  computedBy "script" scratch (fun () -> one (brief.WithNetwork(file name)))

              Expect.equal (from "ring.csv" Study.ring) 10 "at first"
              Expect.equal (from "copy.csv" Study.ring) 0 "another name"
              Expect.equal (from "ring.csv" (Study.ring + "1,3\n")) 10 "another edge"
          }

          test "a node attribute that a trait reads is in the key" {
              use scratch = new Checkout.Scratch()
              scratch.Write("ring.csv", Study.ring) |> ignore

              let leaning (last: string) =
                  scratch.Write("nodes.csv", $"id,lean\n1,0\n2,0\n3,0\n4,0\n5,{last}\n") |> ignore

                  computedBy "script" scratch (fun () ->
                      one (brief.WithNetwork(file "ring.csv" |> attributes "nodes.csv").WithBias(attribute "lean")))

              Expect.equal (List.map leaning [ "0.5"; "0.5"; "0.6" ]) [ 10; 0; 10 ] "runs computed"
          }

          for kind, declare in functions do
              test $"a user's {kind} is known by its code, its inputs and the values that it has captured" {
                  use scratch = new Checkout.Scratch()

                  let computed script data captured =
                      scratch.Write("data.txt", data) |> ignore

                      computedBy script scratch (fun () ->
                          input "data.txt" |> ignore
                          declare captured)

                  Expect.equal (computed "script" "data" 0.25) 10 "at first"
                  Expect.equal (computed "script" "data" 0.25) 0 "unchanged"
                  Expect.equal (computed "script" "data" 0.5) 10 "another captured value"
                  Expect.equal (computed "edited" "data" 0.25) 0 "an edit elsewhere in the script"
                  Expect.equal (computed "script" "other" 0.25) 10 "another input"
              } ]
