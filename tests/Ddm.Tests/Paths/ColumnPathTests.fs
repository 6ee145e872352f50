/// Many narratives, attention, weights, contacts and turns, against the plain stepper on the same draws.
module Ddm.Tests.Paths.ColumnPathTests

open Ddm.Core
open Ddm.Tests
open Ddm.Tests.Cells
open Ddm.Tests.Paths.Worlds
open Expecto
open MathNet.Numerics.Distributions

let private duel (network: Network) = on network 60 |> sources 8 0.3 0.3

let private restless (network: Network) =
    duel network |> decay 1.0 |> noise 2.0 |> threshold 1.0

let private voters (network: Network) =
    (duel network).WithDynamics Dynamics.Voter

let private among (count: int) (scenario: Scenario) =
    scenario.WithNarratives(Narratives(count, [])).WithCampaigns [ yield! scenario.Campaigns; Campaign(3, 0.2) ]

let private differing (scenario: Scenario) =
    scenario.WithBias(Trait.Drawn(Normal())).With(AgentSetting.Discount, constant 0.4)

let private attending (scenario: Scenario) =
    scenario.With(AgentSetting.Attention, Trait.Drawn(ContinuousUniform(0.5, 5.0)))

/// With and without events. Some of those make the path hand the agents over, and take them back.
let private expectPlain (what: string) (path: PathKind) (scenario: Scenario) =
    for scenario in [ scenario; scenario.WithEvents(someEvents AgentSetting.Activity 0.5) ] do
        let fast = Watched()

        books (PlainOnTape()) Detail.None 0 scenario
        |> expectSame $"{what} on {scenario.Network.Name}" (books fast Detail.None 0 scenario)

        Expect.contains fast.Taken path $"{what}: the path"

let private networks =
    [ Network.ErdosRenyi(67, 1.5); Network.ScaleFree(701, 8); directed 90 ]

[<Tests>]
let tests =
    testList
        "The column path"
        [ test "many narratives give the plain stepper's books" {
              for network in weighted 41 :: networks do
                  expectPlain "three" InColumns (duel network |> among 3)
                  expectPlain "four, who flip often" InColumns (restless network |> among 4)
                  expectPlain "five, who differ" InColumns (restless network |> among 5 |> differing)

              let most = duel (weighted 41) |> among 64
              expectPlain "the most" InColumns most

              most.WithEvents [ Intervention.BroadcastFor("3", 0.3, Placement.Random.Top 9) ]
              |> fun scenario -> books (Watched()) Detail.None 0 scenario, books (PlainOnTape()) Detail.None 0 scenario
              ||> expectSame "a broadcast for a further one"
          }

          test "so does the random feed, whose run a tracer leaves as it was" {
              for network in networks do
                  for scenario in [ restless network |> differing; restless network |> among 4; voters network ] do
                      let limited = attending scenario
                      expectPlain "attention" InColumns limited

                      books (Watched()) Detail.Trees 0 limited
                      |> expectSame "traced" (books (Watched()) Detail.None 0 limited)
          }

          test "so do voters, with weights or in turns" {
              expectPlain "weights" InColumns ((voters (weighted 41)).WithSteps 300)

              for network in Network.Complete 300 :: networks do
                  expectPlain "turns" Plain ((voters network).WithSchedule Schedule.Turns)
          }

          test "so do contacts" {
              use scratch = new Checkout.Scratch()
              let random = Rng().Start(5L, 0, Purpose.Design)

              let rows =
                  [ for row in 0..299 -> $"{row % 37},{37 + random.Next 6},{row / 30},{random.Next(-3, 7)}1e-1\n" ]

              let path =
                  scratch.Write("met.csv", "source,target,time,trust\n" + String.concat "" rows)

              let met = ReadOptions(Window = 1.0, Loop = true)
              let trusting = ReadOptions(Window = 1.0, Loop = true, WeightColumn = "trust")
              expectPlain "distrust" InColumns (restless (Network.FromFile(path, trusting)) |> differing)

              for cell in [ duel; restless >> among 3; voters ] do
                  expectPlain "contacts" InColumns (cell (Network.FromFile(path, met)))
          }

          test "a confidence among many narratives is the plain stepper's" {
              let last (engine: IEngine) =
                  let run =
                      Ddm.Core.Run().Perform(Cell.Check(duel networks[0] |> among 3), 1L, 0, engine, Detail.None)

                  [ for agent in agentsOf run -> run.ConfidenceAt(60, agent) ]

              Expect.equal (last (Watched())) (last (PlainOnTape())) "the confidences"
          }

          test "where many flip over weights, disagreement is that of the stances" {
              for scenario in [ restless (signed 41); restless (weighted 41) |> differing ] do
                  let run = Simulation.One scenario
                  let ties = TieDisagreement(run.Graph, false)

                  for step in 0..60 do
                      let stances = [| for stance in stancesAt run step -> sbyte stance |]
                      Expect.equal (run.DisagreementAt step) (ties.Of(ties.Agreement stances)) $"at step {step}"
          } ]
