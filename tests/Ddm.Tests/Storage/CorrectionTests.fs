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

/// A stored folder of results, each with its copy of the one script.
let private restore (name: string) (script: string) =
    let scratch = new Checkout.Scratch()
    copy name scratch.Folder

    for result in Directory.GetDirectories(scratch.Path "results") do
        File.Copy(scratch.Path script, Path.Combine(result, "script.fsx"))

    scratch

/// Changes a table, and its hash with it, so that only running it again can tell.
let private rewrite (table: string) (change: string -> string) =
    let manifest = Path.Combine(Path.GetDirectoryName table, "manifest.json")
    let before = Hashes.ofFile table
    File.WriteAllText(table, change (File.ReadAllText table))
    Expect.notEqual (Hashes.ofFile table) before "the change"
    File.WriteAllText(manifest, File.ReadAllText(manifest).Replace(before, Hashes.ofFile table))

let private falsify (table: string) (row: int) (column: string) =
    rewrite table (fun text ->
        let lines = text.Split '\n' |> Array.map _.Split(',')
        lines[row].[System.Array.IndexOf(lines[0], column)] <- "0.123"
        lines |> Array.map (String.concat ",") |> String.concat "\n")

let private madeWith (corrections: string list -> string list) (folder: string) =
    let manifest = (Manifest.tryRead folder).Value

    File.WriteAllText(
        Path.Combine(folder, "manifest.json"),
        Manifest.toText
            { manifest with
                Corrections = corrections manifest.Corrections }
    )

let private verify (scratch: Checkout.Scratch) =
    Tool.ddm scratch.Folder [ "verify"; "results" ]

let private expectNamed (corrections: Correction list) (scratch: Checkout.Scratch) =
    let out = (verify scratch |> Tool.succeeded).Out

    for correction in corrections do
        Expect.stringContains out $"the correction \"{correction.Name}\"" correction.Name

let private expectFound (parts: string list) (scratch: Checkout.Scratch) =
    let failed = verify scratch
    Expect.equal failed.Status 1 failed.Out

    for part in parts do
        Expect.stringContains failed.Out part "the differences"

[<Tests>]
let tests =
    testList
        "corrections"
        [ test "the first release's results verify and name their corrections, and any other difference is still found" {
              Checkout.onlyInFullRun ()
              use scratch = restore "corrected" "corrected.fsx"
              expectNamed Corrections.ofFirstRelease scratch

              // The first cell has no later campaign, a chance's interval is as it was, and so is a precise mean.
              falsify (scratch.Path "results/campaigns/summary.csv") 1 "disagreement_mean"
              falsify (scratch.Path "results/labels/summary.csv") 2 "consensus_low"
              falsify (scratch.Path "results/precise/summary.csv") 1 "disagreement_mean"
              rewrite (scratch.Path "results/labels/claims.csv") _.Replace(",reproduced", ",not reproduced")
              rewrite (scratch.Path "results/typed/nodes.graphml") _.Replace("\"d1\">0<", "\"d1\">7<")

              // A result that was made with a correction is not excused by it.
              madeWith (fun _ -> [ "distributions" ]) (scratch.Path "results/drawn")

              scratch
              |> expectFound
                  [ "cell (plus = 0): disagreement_mean is 0.123"
                    "cell (tau = 6): consensus_low is 0.123"
                    "verdict is not reproduced"
                    "temporal_entropy is 7"
                    "results/precise: differs"
                    "results/drawn: differs"
                    "3 of 8 results verified" ]
          }

          test "the second release's wrong results verify and name their corrections, which excuse nothing else" {
              Checkout.onlyInFullRun ()
              use scratch = restore "second-corrected" "mended.fsx"
              expectNamed Corrections.ofSecondRelease scratch
              falsify (scratch.Path "results/fixed/series.csv") 2 "low"
              falsify (scratch.Path "results/two/trajectory.csv") 3 "confidence"
              falsify (scratch.Path "results/pairs/best.csv") 2 "mean"

              expectFound
                  [ "low is 0.123"
                    "confidence is 0.123"
                    "mean is 0.123"
                    "13 of 16 results verified" ]
                  scratch
          }

          test "a trajectory without the confidence of a whole-number state verifies" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              let rule = "ruleFrom \"r\" [] (fun _ -> 777) (fun _ _ -> 0)"

              let study =
                  $"experiment \"e\" {{ sweep Dynamics [ {rule} ]; sweep Steps [ 2 ]; runs 1; trajectory 0 }}"

              Tool.ddm scratch.Folder [ "run"; scratch.Write("e.fsx", $"run ({study})") ]
              |> Tool.succeeded
              |> ignore

              rewrite (scratch.Path "results/e/trajectory.csv") _.Replace(",777", ",")
              madeWith (List.except [ Corrections.wholeNumberStates.Name ]) (scratch.Path "results/e")
              expectNamed [ Corrections.wholeNumberStates ] scratch
          }

          test "examples that earlier labels chose must still be true of their runs" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()

              scratch.Write(
                  "e.fsx",
                  "run (experiment \"e\" { start (scenario { agents 12; sources (plus 0.5); commitment 8; steps 10 }); runs 2; examples })"
              )
              |> ignore

              Tool.ddm scratch.Folder [ "run"; "e.fsx" ] |> Tool.succeeded |> ignore
              madeWith (List.except [ Corrections.Labels ]) (scratch.Path "results/e")
              let table = scratch.Path "results/e/examples.csv"
              rewrite table _.Replace("early consensus", "polarisation")
              verify scratch |> Tool.succeeded |> ignore
              falsify table 3 "plus_share"
              expectFound [ "plus_share is 0.123" ] scratch
          }

          test "the second release's results verify, and its saved runs are reused" {
              use scratch = restore "second" "stored.fsx"
              let verified = verify scratch |> Tool.succeeded
              Expect.stringContains verified.Out "6 of 6 results verified" "all of them"

              Directory.Move(scratch.Path "saved", scratch.Path "results/rules/.ddm")
              let again = Tool.ddm scratch.Folder [ "run"; "stored.fsx" ] |> Tool.succeeded
              let reused = Regex.Match(again.Error, @"rules: 7 cells, .* (\d+) runs reused")
              Expect.isGreaterThanOrEqual (int reused.Groups[1].Value) (6 * 6) "those of the six built-in rules"
          }

          test "the upgrade's page has every correction" {
              let page =
                  File.ReadAllText(Path.Combine(Checkout.root, "docs/reference/upgrading.md"))

              for correction in Corrections.all do
                  Expect.stringContains page $"| `{correction.Name}` |" correction.Name
          }

          test "released shards merge, and their series are reused although a function takes part" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              copy "parts" scratch.Folder
              Directory.CreateDirectory(scratch.Path "results/parts") |> ignore
              Directory.Move(scratch.Path "saved", scratch.Path "results/parts/.ddm")

              let savedIn (folder: string) =
                  Directory.GetFiles(scratch.Path folder, "*.runs")
                  |> Array.sumBy (fun file -> FileInfo(file).Length)

              let before = savedIn "results/parts/.ddm"
              Tool.ddm scratch.Folder [ "merge"; "results/parts" ] |> Tool.succeeded |> ignore

              Tool.ddm scratch.Folder [ "run"; "parts.fsx"; "--out"; "anew" ]
              |> Tool.succeeded
              |> ignore

              Expect.isLessThan (savedIn "results/parts/.ddm" - before) (savedIn "anew/.ddm") "only the summary is new"

              let means (path: string) =
                  [ for row in Tool.rows (File.ReadAllText(scratch.Path path)) -> row["mean"], row["sd"] ]

              Expect.equal (means "results/parts/series.csv") (means "series.csv") "the released series"
          } ]
