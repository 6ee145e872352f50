module Ddm.Tests.AgreementTests

open System.IO
open Expecto

let private table () =
    Tool.rows (File.ReadAllText(Path.Combine(__SOURCE_DIRECTORY__, "reference/cells.csv")))

/// Rows of 1000 agents cost ten times as much, and vary less.
let private againstTable engine runs rows =
    rows
    |> Seq.collect (fun (row: Map<string, string>) ->
        Matching.againstRow (engine ()) (max 4 (runs * 100 / int row["agents"])) row)

let private againstReference engine seed (scenario: Ddm.Core.Scenario) =
    let agentSteps = Evidence.runs 600_000 2_000_000

    // Fewer than 21 runs could never reach the limit.
    let runs =
        agentSteps / (scenario.Network.Agents * scenario.Steps) |> max 40 |> min 2000

    Matching.againstReference (engine ()) (int64 seed) runs scenario

[<Tests>]
let tests =
    testList
        "Agreement"
        [ test "the fast engine agrees with every row of an independent program" {
              table ()
              |> againstTable Matching.fast (Evidence.runs 512 2048)
              |> Evidence.allAgree
          }

          test "the reference engine agrees with every row of an independent program" {
              table ()
              |> againstTable Matching.reference (Evidence.runs 32 96)
              |> Evidence.allAgree
          }

          test "frozen sources disagree with the independent program" {
              table ()
              |> List.filter (fun row -> row["minus"] <> "0.0" && int row["tau"] >= 8)
              |> againstTable Matching.frozen 32
              |> Evidence.someDiffer
          }

          for seed, (name, scenario) in List.indexed FarCells.all do
              test $"the engines agree with {name}" {
                  againstReference Matching.fast seed scenario |> Evidence.allAgree
              }

          test "frozen sources disagree with the reference engine far from the defaults" {
              for name in [ "no decay"; "no noise"; "17 agents"; "only sources" ] do
                  againstReference Matching.frozen 1 (Map FarCells.all |> Map.find name)
                  |> Evidence.someDiffer
          }

          for number in 0 .. Evidence.runs 20 41 do
              test $"the engines agree on mixed scenario {number}" {
                  againstReference Matching.fast number (MixedScenarios.numbered number)
                  |> Evidence.allAgree
              }

          test "frozen sources disagree with the reference engine on mixed scenarios" {
              Seq.init 4 (fun number -> againstReference Matching.frozen number (MixedScenarios.numbered number))
              |> Seq.concat
              |> Evidence.someDiffer
          } ]
