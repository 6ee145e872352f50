/// Every rule against the values of an independent program, by way of the tool's own flags.
module Ddm.Tests.Dynamics.AnswerKeyTests

open System.IO
open Ddm
open Ddm.Tests
open Expecto

let private folder = Path.Combine(__SOURCE_DIRECTORY__, "../Engines/reference")

let private rows =
    [ "dynamics.csv"; "open-model.csv" ]
    |> List.collect (fun key -> Tool.rows (File.ReadAllText(Path.Combine(folder, key))))

let private scenarioOf (flags: string) =
    let given =
        Map
            [ for flag in flags.Split("--", System.StringSplitOptions.RemoveEmptyEntries) do
                  match flag.Trim().Split ' ' with
                  | [| "network"; file |] -> "--network", Path.Combine(folder, file)
                  | [| name; value |] -> "--" + name, value
                  | _ -> "--" + flag.Trim(), "" ]

    (Experiment.named "key" |> Cli.ModelFlags.apply given |> Planner.plan).Cells[0].Cell.Scenario

/// The key's trees are for regular networks only.
let private metricsOf (row: Map<string, string>) =
    Matching.paperMetrics
    @ [ "final_plus", _.FinalPlus; "final_minus", _.FinalMinus; "reach", _.Reach ]
    @ if row.ContainsKey "virality_mean" && not (row["flags"].Contains "--network") then
          [ "tree_depth", (fun run -> float run.TreeDepth); "virality", _.Virality ]
      else
          []

let private scores engine runs (row: Map<string, string>) (settings: Scenario) =
    let metrics = metricsOf row

    [ for (name, _), values in List.zip metrics (Matching.measure metrics (engine ()) 3L runs settings) ->
          // The key has six decimals, and so cannot tell smaller differences.
          let rounded = values |> Array.map (fun value -> System.Math.Round(value, 6))
          name, Evidence.pooled (float row[name + "_mean"], float row[name + "_sd"], float row["runs"]) rounded ]

[<Tests>]
let tests =
    testList
        "The answer key"
        [ for row in rows do
              test $"""both engines agree with {row["flags"]}""" {
                  let few = if row["flags"].Contains "--narratives" then 16 else 64

                  for engine in [ Matching.fast; Matching.reference ] do
                      scores engine (Evidence.runs few 256) row (scenarioOf row["flags"])
                      |> Evidence.allAgree
              }

          for right, wrong in
              [ "--discount 0.5", "--discount 0"
                "--dynamics sir --tau 5", "--dynamics sis --tau 5"
                "--dynamics threshold", "--dynamics majority"
                "--activity 0.3", "--activity 1"
                "--directed --reversed", "--directed"
                "--schedule turns --tau 3", "--tau 3"
                "--schedule turns --dynamics sir", "--dynamics sir"
                "--narratives 3 --dynamics voter", "--narratives 4 --dynamics voter"
                "--attention 1", "--attention 2"
                "--feed agreeing", "--feed random"
                "--feed popular", "--feed random" ] do
              test $"{wrong} disagrees with the row of {right}" {
                  let row = rows |> List.find (fun row -> row["flags"].Contains right)

                  scores Matching.fast 128 row (scenarioOf (row["flags"].Replace(right, wrong)))
                  |> Evidence.someDiffer
              } ]
