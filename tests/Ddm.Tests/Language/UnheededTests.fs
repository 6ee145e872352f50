module Ddm.Tests.Language.UnheededTests

open Ddm
open Ddm.Tests
open Expecto

let private notes (declared: Experiment) =
    Cautions.notes false (Planner.plan declared) |> List.map string

let private notesOn (settings: Scenario) =
    notes (experiment "e" { start settings })

let private expectOne (parts: string list) (found: string list) =
    Expect.hasLength found 1 $"%A{found}"

    for part in parts do
        Expect.stringContains found.Head part "the note"

let private rumour =
    scenario {
        sources (minus 0.1)
        commitment 5
    }

[<Tests>]
let tests =
    testList
        "What changes no run gets a note"
        [ test "a line that a later one overrides" {
              notesOn (
                  scenario {
                      commitment 5
                      sources [ plus 0.1 ]
                      sources [ minus 0.1 ]
                  }
              )
              |> expectOne [ "`sources` is given twice"; "one list" ]

              notesOn (
                  scenario {
                      agents 500
                      network (regular 100 4)
                  }
              )
              |> expectOne [ "`network` overrides"; "agents" ]

              notesOn (
                  scenario {
                      noise 0.1
                      set Noise 0.2
                  }
              )
              |> expectOne [ "`noise` is given twice" ]

              notes (
                  experiment "e" {
                      precision Disagreement 0.01 4096
                      runs 8
                  }
              )
              |> expectOne [ "`runs` or `precision`" ]
          }

          test "a placement or a duration that a later one overrides" {
              notesOn (rumour.WithCampaigns [ minus 0.1 |> at (block 0) |> at hubs ])
              |> expectOne [ "`at`"; "among" ]

              notesOn (rumour.WithCampaigns [ minus 0.1 |> lasting 3 |> permanent ])
              |> expectOne [ "`permanent`" ]
          }

          test "but not what a derived scenario or a sweep overrides on purpose" {
              notes (
                  experiment "e" {
                      start (
                          scenario {
                              start rumour
                              sources (plus 0.2 |> at cluster)
                              commitment 3
                          }
                      )

                      sweep Placement [ hubs; anywhere ]
                      sweep Commitment [ 0; 1; 2 ]
                      sweep Plus [ 0.0; 0.1 ]
                  }
              )
              |> fun found -> Expect.isEmpty found $"%A{found}"
          }

          test "a sweep without effect, alone or moving with another" {
              let lasts = rumour.WithCampaigns [ plus 0.02 |> lasting 2 ]

              notes (
                  experiment "e" {
                      start lasts
                      sweep Commitment [ 0; 1; 8 ]
                  }
              )
              |> expectOne [ "commitment has no effect"; "lasting" ]

              notes (
                  experiment "e" {
                      start lasts
                      sweep Decay [ 0.1; 0.2 ]
                      together Commitment [ 1; 8 ]
                  }
              )
              |> expectOne [ "commitment has no effect" ]
          }

          test "a setting that the rule ignores, and no note about another rule" {
              let hubby = rumour.WithNetwork(scaleFree 100 4)
              notesOn hubby |> expectOne [ "jump from one sign" ]

              notes (
                  experiment "e" {
                      start (hubby.WithDynamics voter)
                      sweep Noise [ 0.1; 0.2 ]
                      sweep Quorum [ 0.1; 0.2 ]
                  }
              )
              |> expectOne [ "The rule voter ignores noise (sigma), quorum." ]

              notesOn ((Conviction => 3.0).Apply rumour) |> expectOne [ "starting stances" ]
          }

          test "settings take any expression, and traits can be swept" {
              let above k = scenario { threshold (k + 1.0) }
              let given (value: Trait) = scenario { threshold value }
              Expect.equal (above 4.0).Threshold.Shared 5.0 "a sum"
              Expect.equal (scenario { noise (0.1 * 2.0) }).Noise.Shared 0.2 "a product"
              Expect.equal (given degreePlusOne).Threshold degreePlusOne "a trait"

              let plan =
                  Planner.plan (experiment "e" { sweep Threshold [ degreePlusOne; constant 6.0; uniform 4.5 5.5 ] })

              Expect.equal
                  [ for cell in plan.Cells -> cell.Label ]
                  [ "ρ = degree + 1"; "ρ = 6"; "ρ = uniform from 4.5 to 5.5" ]
                  "labels"
          } ]
