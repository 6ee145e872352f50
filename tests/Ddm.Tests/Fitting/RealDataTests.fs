/// Runs the studies of docs/findings/real-data.md, where their data are at hand.
module Ddm.Tests.RealDataTests

open System.IO
open Expecto

/// Each model's row in a result's scores.
let private scores (study: string) (data: string) (result: string) =
    Checkout.onlyWithStudies ()
    let folder = Checkout.shared $"data/{data}"
    use scratch = new Checkout.Scratch()

    Tool.ddm scratch.Folder [ "run"; $"data/{study}"; "--set"; $"data={folder}"; "--runs"; "8" ]
    |> Tool.succeeded
    |> ignore

    Directory.GetFiles(scratch.Folder, "scores.csv", SearchOption.AllDirectories)
    |> Array.find (fun path -> Path.GetFileName(Path.GetDirectoryName path) = result)
    |> File.ReadAllText
    |> Tool.rows

let private isBehind (rows: Map<string, string> list) (model: string) =
    let row = rows |> List.find (fun row -> row["model"] = model)
    Expect.isGreaterThan (float row["versus_best_low"]) 0.0 $"{model} is behind the best"

[<Tests>]
let tests =
    testList
        "studies of real data"
        [ for study, data, answers, most in
              [ "conventions", "ye2021-convention/published", "2039", 0.355
                "tipping", "centola2018-tipping", "8082", 0.189 ] do
              test $"in {study}, the best log loss is at most {most}" {
                  let rows = scores study data study
                  Expect.equal rows.Head["answers"] answers "the answers"
                  Expect.isLessThanOrEqual (float rows.Head["log_loss"]) most "the best"
                  isBehind rows "ddm as published"
              }
          test "among the farmers, the network predicts more than time alone" {
              isBehind (scores "adoption" "classic-adoption" "adoption-farmers") "ddm, no network"
          } ]
