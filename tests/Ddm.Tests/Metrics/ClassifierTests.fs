module Ddm.Tests.ClassifierTests

open Expecto
open Ddm.Core
open Ddm.Tests.Cells

/// A run of 100 agents in which, at each given step, the first agents take +1 and the last take -1.
let private staged steps (scenes: (int * int * int) list) =
    let engine =
        { new IEngine with
            member _.Run(_, ledger) =
                ledger.Close(0, 0L)

                for step, plus, minus in scenes do
                    for agent in 0..99 do
                        let stance =
                            if agent < plus then 1
                            elif agent >= 100 - minus then -1
                            else 0

                        if stance <> ledger.Stance agent then
                            ledger.FlipEach(
                                step,
                                System.ReadOnlySpan [| agent |],
                                System.ReadOnlySpan [| sbyte stance |]
                            )

                    // The classifier does not read the disagreement.
                    ledger.Close(step, 0L) }

    Run().Perform(Cell.Check(on (path 100) steps), 1L, 0, engine, Detail.None)

let private cases =
    [ "a win that has half the agents at step 150 is early", [ 150, 50, 0; 400, 100, 0 ], Behaviour.EarlyConsensus
      "a later one is delayed", [ 1, 49, 0; 151, 100, 0 ], Behaviour.DelayedConsensus
      "a rival with 9% does not perturb a win", [ 1, 50, 9; 9, 100, 0 ], Behaviour.EarlyConsensus
      "a rival with 10% does, however late the win", [ 500, 50, 10; 600, 100, 0 ], Behaviour.PerturbedConsensus
      "95% is a win", [ 1, 95, 5 ], Behaviour.EarlyConsensus
      "94% against 5% is polarisation", [ 1, 94, 5 ], Behaviour.Polarisation
      "94% against 4% is only partly reached", [ 1, 94, 4 ], Behaviour.Unsettled
      "under 5% for each stance is silence", [ 1, 100, 0; 800, 4, 4 ], Behaviour.Silent ]

/// Two camps, and between them some agents who flip at the last of every few steps.
let private wavering steps waverers every =
    staged steps [ for turn in 0 .. steps / every -> max 1 (turn * every), 50 - waverers * (turn % 2), 50 ]

let private labels runs (scenario: Scenario) =
    Simulation.Many(scenario, runs, fun run -> Classifier().Classify run)

let private label (scenario: Scenario) =
    Classifier().Classify(Simulation.One(noise 0.0 scenario))

let private paper steps = on (Network.Regular(100, 4)) steps

[<Tests>]
let tests =
    testList
        "Classifier"
        [ for name, scenes, expected in cases do
              test name {
                  let mirror = [ for step, plus, minus in scenes -> step, minus, plus ]

                  for steps in [ 1000; 100_000 ] do
                      Expect.equal (Classifier().Classify(staged steps scenes)) expected "the behaviour"
                      Expect.equal (Classifier().Classify(staged steps mirror)) expected "with the signs changed"
              }

          test "two camps have settled if flips are rare, or few agents make them, at any horizon" {
              for steps in [ 3000; 30_000 ] do
                  for waverers, every, expected in
                      [ 10, 1, Behaviour.Polarisation
                        11, 1, Behaviour.Unsettled
                        20, 60, Behaviour.Polarisation
                        20, 50, Behaviour.Unsettled ] do
                      Expect.equal
                          (Classifier().Classify(wavering steps waverers every))
                          expected
                          $"{waverers}, {every}"
          }

          test "a given Delay is a share of the steps, and a given Churn counts flips in the last tenth" {
              for scenes, expected in
                  [ [ 51, 100, 0 ], Behaviour.EarlyConsensus
                    [ 52, 100, 0 ], Behaviour.DelayedConsensus
                    [ 901, 50, 50 ], Behaviour.Polarisation
                    [ 901, 50, 50; 1000, 49, 50 ], Behaviour.Unsettled
                    [ 900, 50, 50; 1000, 49, 50 ], Behaviour.Polarisation ] do
                  Expect.equal (Classifier(Delay = 0.05, Churn = 1.0).Classify(staged 1000 scenes)) expected $"{scenes}"

              let keys =
                  [ Classifier()
                    Classifier(Delay = 0.05)
                    Classifier(Churn = 1.0)
                    Classifier(DelaySteps = 9) ]
                  |> List.distinctBy _.Key

              Expect.hasLength keys 4 "each has its own saved runs"
          }

          test "a given Victory or Presence is a share of all the agents, reachable or not" {
              let run =
                  Cells.on (Cells.given 10 [ 0, 1; 1, 2; 2, 3; 8, 9 ]) 200
                  |> Cells.noise 0.0
                  |> Cells.campaigns 50 [ Cells.at 1 [ 0 ] ]
                  |> Simulation.One

              Expect.equal (Classifier().Classify run) Behaviour.EarlyConsensus "by default"
              Expect.equal (Classifier(Victory = 0.95).Classify run) Behaviour.Unsettled "4 of 10 are no victory"
              Expect.equal (Classifier(Presence = 0.5).Classify run) Behaviour.Silent "nor are they half"
              Expect.notEqual (Classifier(Victory = 0.95).Key) (Classifier().Key) "the keys"
          }

          test "a win is perturbed only by agents who share after the sources' release" {
              let agrees (run: Run) =
                  let loser =
                      if run.FinalPlus > run.FinalMinus then
                          run.MinusAt
                      else
                          run.PlusAt

                  let expected =
                      max run.FinalPlus run.FinalMinus >= 0.95
                      && Seq.exists (fun step -> loser step >= 0.1) (seq { 2..3000 })

                  expected = (Classifier().Classify run = Behaviour.PerturbedConsensus)

              for zeta in [ 0.1; 0.2 ] do
                  for index in 0..39 do
                      Expect.isTrue
                          (agrees (Simulation.One(paper 3000 |> sources 1 zeta zeta, 1L, index)))
                          $"run {index}"
          }

          test "sources that keep their stance when released count from then, though nobody flips" {
              // The pair at -1 feeds itself, until a later campaign of three overwhelms it.
              let scenario =
                  on (given 5 ((0, 1) :: List.allPairs [ 0; 1 ] [ 2; 3; 4 ])) 200
                  |> noise 0.0
                  |> decay 0.5

              let thresholds =
                  Trait.Computed(fun (agent: Agent) -> if agent.Index < 2 then 1.0 else 50.0)

              let later = (at 1 [ 2; 3; 4 ]).WithStart(50).WithoutEnd()

              for engine in engines do
                  let run =
                      Simulation.One(
                          scenario.WithThreshold thresholds |> campaigns 9 [ at -1 [ 0; 1 ]; later ],
                          engine = engine
                      )

                  Expect.equal run.Outcome.Standing.Minus (Side(0, 2, 10)) "the losing stance"
          }

          test "permanent sources who persuade nobody are no camp, and no voice" {
              let zealots = (at -1 [ 1; 2 ]).WithoutEnd()
              let scenario = on (Network.Complete 20) 200 |> threshold 5.0

              Expect.equal
                  (label (scenario |> campaigns 8 [ zealots; Campaign(1, 0.3) ]))
                  Behaviour.EarlyConsensus
                  "outvoted"

              Expect.equal (label (scenario |> decay 1.0 |> campaigns 8 [ zealots ])) Behaviour.Silent "unheeded"

              let everyone = [ for stance in [ 1; -1 ] -> Campaign(stance, 0.5).WithoutEnd() ]
              Expect.equal (label (scenario |> campaigns 8 everyone)) Behaviour.Polarisation "with no free agent"
          }

          test "a stance wins with everyone it can reach, unless those are hardly anyone" {
              let islands =
                  on (given 100 ((0, 1) :: List.pairwise [ 2..59 ])) 3000 |> threshold 3.0

              let seeded all = label (campaigns 20 all islands)
              Expect.equal (seeded [ at 1 [ 30; 99 ] ]) Behaviour.EarlyConsensus "58 of 100"
              Expect.equal (seeded [ at 1 [ 0 ] ]) Behaviour.Silent "2 of 100"
          }

          test "agents upstream of every sharer, and removed ones, are no part of the audience" {
              let chain = Graph.FromArcs(40, [ for node in 1..39 -> struct (node - 1, node) ])

              let spreading network =
                  (on network 60).WithDynamics(Dynamics.Threshold(constant 0.5))
                  |> campaigns 1 [ at 1 [ 20 ] ]

              let removing (ids: string list) (scenario: Scenario) =
                  scenario.WithEvents [ Intervention.Remove(Placement.AtIds ids) ]

              for scenario in
                  [ spreading (Network.FromGraph("chain", chain))
                    spreading (path 40) |> removing [ "18"; "19" ] ] do
                  let run = Simulation.One scenario
                  Expect.isLessThan run.FinalPlus 0.6 "the share of all agents"
                  Expect.equal (Classifier().Classify run) Behaviour.EarlyConsensus "the label"
          }

          test "one stance takes the political blogs, of which a sixth have no tie" {
              let blogs = Network.FromFile(Checkout.shared "networks/polblogs.gml.gz")
              Expect.allEqual (labels 4 (on blogs 3000 |> sources 20 0.2 0.0)) Behaviour.EarlyConsensus "the labels"
          }

          test "a settled run keeps its label at any horizon" {
              for steps in [ 200; 500; 30_000 ] do
                  Expect.allEqual
                      (labels 16 (paper steps |> sources 8 0.02 0.0))
                      Behaviour.EarlyConsensus
                      $"{steps} steps"

              for index in 0..7 do
                  let run = Simulation.One(paper 1_000_000 |> sources 8 0.3 0.3, 1L, index)
                  let divided = min run.FinalPlus run.FinalMinus > 0.05
                  Expect.equal (Classifier().Classify run = Behaviour.Polarisation) divided $"run {index}"
          }

          test "white noise never settles" {
              for steps in [ 1; 5; 20; 300 ] do
                  let all = labels 32 (paper steps |> decay 1.0 |> noise 6.0)
                  Expect.allEqual all Behaviour.Unsettled $"{steps} steps"
          }

          test "the winner follows the classifier's own limit" {
              let run = staged 1000 [ 1, 20, 80 ]
              Expect.equal (Classifier().Winner run, Classifier(Victory = 0.8).Winner run) (0, -1) "the winners"
          }

          test "limits that make no sense are mistakes" {
              Expect.isEmpty (Classifier().Mistakes()) "the defaults"
              Expect.hasLength (Classifier(Victory = 0.5, Delay = nan, Churn = -1.0).Mistakes()) 3 "the mistakes"
          } ]
