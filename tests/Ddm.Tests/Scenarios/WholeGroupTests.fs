module Ddm.Tests.Scenarios.WholeGroupTests

open Ddm
open Ddm.Tests
open Expecto

let private onWard (check: Scenario -> unit) =
    use scratch = new Checkout.Scratch()
    let ties = scratch.Write("star.csv", "source,target\nhub,a\nhub,b\nhub,c\nhub,d\n")

    let people =
        scratch.Write(
            "people.csv",
            "id,status,floor\nhub,well,1.0\na,ill,2.0\nb,well,2.0\nc,ill,\nd,well,2.3333333333333335\n"
        )

    check ((Cells.on (file ties |> attributes people) 2).WithDynamics(sir 0.0 0.0).WithCommitment 1)

let private sharers (settings: Scenario) =
    let run = Core.Simulation.One settings

    [ for agent in Cells.agentsOf run do
          if run.FinalStanceOf agent > 0 then
              run.Agent(agent).Id ]
    |> List.sort

// As released scripts may have them: applied in part, and settled by no use in their file.
let left = among "party" "left"
let party = having "party"
let byParty = among "party"

[<Tests>]
let tests =
    testList
        "Whole groups"
        [ test "a group is the starting stances, the sources or a launch's, with or without topShare 1" {
              onWard (fun ward ->
                  let ill = having "status" "ill"

                  for whole in [ plusAt ill; plusAt (topShare 1.0 ill); plusAt everyone |> inside ill ] do
                      for settings in
                          [ ward.WithInitialStances [ whole ]
                            ward.WithCampaigns [ whole ]
                            ward.WithEvents [ launch whole; launch whole |> fromStep 1 ] ] do
                          Expect.equal (sharers settings) [ "a"; "c" ] "those at +1"

                      Expect.equal (Plus.Get(ward.WithCampaigns [ whole ])) 0.4 "the column"

                  let all = ward.WithInitialStances [ plusAt everyone ]
                  Expect.equal (sharers (all.WithEvents [ mute (topShare 1.0 ill) ])) [ "b"; "d"; "hub" ] "an event"

                  let beside =
                      ward.WithCampaigns([ minusAt (ids [ "a" ]) ]).WithInitialStances [ plusAt ill ]

                  Expect.equal (sharers beside) [ "c" ] "a source keeps its stance")
          }

          test "a group without members is refused, and an order still needs a size" {
              onWard (fun ward ->
                  Cells.refusedWith [ "\"Ill\""; "\"ill\"" ] (ward.WithCampaigns [ plusAt (having "status" "Ill") ])
                  Cells.refusedWith [ "block 7" ] (ward.WithCampaigns [ plusAt (block 7) ])
                  Expect.isError (attempt (fun () -> plusAt hubs)) "hubs")
          }

          test "a number matches however it is spelt, and a text exactly" {
              onWard (fun ward ->
                  let at (group: Placement) =
                      sharers (ward.WithCampaigns [ plusAt group ])

                  Expect.equal (at (having "floor" 2)) [ "a"; "b" ] "whole"
                  Expect.equal (at (having "floor" (7.0 / 3.0))) [ "d" ] "decimal"
                  Cells.refusedWith [ "\"2.0\"" ] (ward.WithCampaigns [ plusAt (having "floor" "2") ]))
          }

          test "among applies to a campaign, and a later `at` is noted" {
              onWard (fun ward ->
                  let narrowed = plus 0.2 |> among "floor" 2 |> among "status" "well"
                  Expect.equal (sharers (ward.WithCampaigns [ narrowed ])) [ "b" ] "its source"
                  Expect.isEmpty (plus 0.2 |> at hubs |> among "floor" 2).Lines.Notes "`at` first"
                  Expect.hasLength (narrowed |> at hubs).Lines.Notes 1 "`at` last")
          }

          test "a truncated count without a closed form is checked at once" {
              let counts = drawn (MathNet.Numerics.Distributions.ConwayMaxwellPoisson(3.0, 1.5))

              for kept in [ truncated counts; between 1.0 1e9 counts ] do
                  let setup = Cells.setups 1 (Scenario(Threshold = kept)) |> Seq.head
                  Expect.isGreaterThanOrEqual (Array.min (setup.Threshold.All.ToArray())) 1.0 "the least"
          }

          test "a graph lists whom an agent hears" {
              let chain = Core.Graph.FromArcs(3, [ struct (0, 1); struct (1, 2) ])
              Expect.equal (chain.HeardBy 1, chain.Neighbours 1) ([| 0 |], [| 2 |]) "speakers and listeners"
          } ]
