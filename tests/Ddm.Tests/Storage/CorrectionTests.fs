/// What earlier releases stored, made with those releases.
module Ddm.Tests.Storage.CorrectionTests

open System.IO
open System.Text.RegularExpressions
open Ddm
open Ddm.Tests
open Expecto

let private copy (source: string) (target: string) =
    let source = Path.Combine(__SOURCE_DIRECTORY__, "format-1", source)

    for file in Directory.GetFiles(source, "*", SearchOption.AllDirectories) do
        let path = Path.Combine(target, Path.GetRelativePath(source, file))
        Directory.CreateDirectory(Path.GetDirectoryName path) |> ignore
        File.Copy(file, path)

/// Changes one field of a summary, and its hash with it, so that only running it again can tell.
let private falsify (folder: string) (row: int) (column: string) =
    let summary, manifest =
        Path.Combine(folder, "summary.csv"), Path.Combine(folder, "manifest.json")

    let before, lines =
        Hashes.ofFile summary, File.ReadAllLines summary |> Array.map _.Split(',')

    lines[row].[System.Array.IndexOf(lines[0], column)] <- "0.123"
    File.WriteAllLines(summary, lines |> Array.map (String.concat ","))
    File.WriteAllText(manifest, File.ReadAllText(manifest).Replace(before, Hashes.ofFile summary))

[<Tests>]
let tests =
    testList
        "corrections"
        [ test "released results verify and name their corrections, and any other difference is still found" {
              use scratch = new Checkout.Scratch()
              copy "corrected" scratch.Folder

              // Each result has a copy of the one script.
              for result in Directory.GetDirectories(scratch.Path "results") do
                  File.Copy(scratch.Path "corrected.fsx", Path.Combine(result, "script.fsx"))


              let verify () =
                  Tool.ddm scratch.Folder [ "verify"; "results" ]

              let out = (verify () |> Tool.succeeded).Out

              for correction in Corrections.all do
                  Expect.stringContains out $"the correction \"{correction.Name}\"" correction.Name

              // The first cell has no later campaign, a chance's interval is as it was, and so is a precise mean.
              falsify (scratch.Path "results/campaigns") 1 "disagreement_mean"
              falsify (scratch.Path "results/labels") 2 "consensus_low"
              falsify (scratch.Path "results/precise") 1 "disagreement_mean"

              // A result that was made with a correction is not excused by it.
              let manifest = (Manifest.tryRead (scratch.Path "results/drawn")).Value

              scratch.Write(
                  "results/drawn/manifest.json",
                  Manifest.toText
                      { manifest with
                          Corrections = [ "distributions" ] }
              )
              |> ignore

              let failed = verify ()
              Expect.equal failed.Status 1 failed.Out

              for part in
                  [ "cell (plus = 0): disagreement_mean is 0.123"
                    "cell (tau = 6): consensus_low is 0.123"
                    "results/precise: differs"
                    "results/drawn: differs"
                    "4 of 8 results verified" ] do
                  Expect.stringContains failed.Out part "the differences"
          }

          test "the second release's results verify, and its saved runs are reused" {
              use scratch = new Checkout.Scratch()
              copy "second" scratch.Folder

              for result in Directory.GetDirectories(scratch.Path "results") do
                  File.Copy(scratch.Path "stored.fsx", Path.Combine(result, "script.fsx"))

              let verified = Tool.ddm scratch.Folder [ "verify"; "results" ] |> Tool.succeeded
              Expect.stringContains verified.Out "6 of 6 results verified" "all of them"

              Directory.Move(scratch.Path "saved", scratch.Path "results/rules/.ddm")
              let again = Tool.ddm scratch.Folder [ "run"; "stored.fsx" ] |> Tool.succeeded
              let reused = Regex.Match(again.Error, @"rules: 7 cells, .* (\d+) runs reused")
              Expect.isGreaterThanOrEqual (int reused.Groups[1].Value) (6 * 6) "those of the six built-in rules"
          }

          test "the upgrade's page has every correction" {
              let page = File.ReadAllText(Path.Combine(Checkout.root, "docs/upgrading.md"))

              for correction in Corrections.all do
                  Expect.stringContains page $"| `{correction.Name}` |" correction.Name
          }

          test "released shards merge, and their series are reused although a function takes part" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              copy "parts" scratch.Folder
              Directory.CreateDirectory(scratch.Path "results/parts") |> ignore
              Directory.Move(scratch.Path "saved", scratch.Path "results/parts/.ddm")

              let merged = Tool.ddm scratch.Folder [ "merge"; "results/parts" ] |> Tool.succeeded
              Expect.stringContains merged.Error "200 runs computed, 200 runs reused" "only the summary is new"

              let means (path: string) =
                  [ for row in Tool.rows (File.ReadAllText(scratch.Path path)) -> row["mean"], row["sd"] ]

              Expect.equal (means "results/parts/series.csv") (means "series.csv") "the released series"
          } ]
