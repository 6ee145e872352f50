/// What was written against the release keeps working, and gives the same numbers.
module Ddm.Tests.Release.ReleaseTests

open System.IO
open System.Text.RegularExpressions
open Ddm.Tests
open Expecto

let private here (name: string) =
    Path.Combine(__SOURCE_DIRECTORY__, name)

let private surface = lazy (Surface.lines typeof<Ddm.Experiment>.Assembly)

let private shipped = lazy (set (File.ReadLines(here "FSharpAPI.Shipped.txt")))

let private expectNone (what: string) (lines: string seq) =
    if not (Seq.isEmpty lines) then
        failtest (what + ":\n" + String.concat "\n" lines)

/// One script that loads all those of a folder, which spares the compiler's start for each; and their texts.
let private asOne (scratch: Checkout.Scratch) (folder: string) =
    let texts =
        Directory.GetFiles(here folder, "*.fsx", SearchOption.AllDirectories)
        |> Array.sort
        |> Array.map (fun script -> File.ReadAllText(script).Replace("../ddm.fsx", "ddm.fsx"))

    let loads =
        [ for index, text in Array.indexed texts do
              scratch.Write($"Script{index}.fsx", text) |> ignore
              $"#load \"Script{index}.fsx\"" ]

    scratch.Write("all.fsx", String.concat "\n" loads), texts

[<Tests>]
let tests =
    testList
        "The release"
        [ test "every released type, word and keyword is still there" {
              shipped.Value - surface.Value |> expectNone "These are gone"
          }

          test "the builders have no new keyword" {
              let keywords (lines: Set<string>) =
                  lines |> Set.filter _.StartsWith("keyword ") |> Set.map _.Split('(').[0]

              keywords surface.Value - keywords shipped.Value
              |> expectNone "These would hide a script's values"
          }

          test "whatever else is public is listed" {
              if System.Environment.GetEnvironmentVariable "DDM_LIST_API" = "1" then
                  File.WriteAllLines(here "FSharpAPI.Unshipped.txt", surface.Value - shipped.Value)

              let listed = set (File.ReadLines(here "FSharpAPI.Unshipped.txt"))

              surface.Value - shipped.Value - listed
              |> expectNone
                  "Make these internal, or list them in FSharpAPI.Unshipped.txt by running this test with DDM_LIST_API=1"

              listed - surface.Value |> expectNone "Remove these from FSharpAPI.Unshipped.txt"
          }

          test "cells keep the keys of their saved work, and the bytes of their metrics" {
              Expect.sequenceEqual (PinnedCells.lines ()) (File.ReadLines(here "cells.txt")) "the cells"
          }

          test "the cells of every rule, kind of tie and event keep their keys and bytes" {
              Expect.sequenceEqual (PinnedRules.lines ()) (File.ReadLines(here "rules.txt")) "the cells"
          }

          test "the first release's scripts run" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              let script, texts = asOne scratch "scripts"
              let outcome = Tool.ddm scratch.Folder [ "run"; script; "--runs"; "4" ]

              // Status 1 is for the claims that do not hold, and a crash says where it happened.
              Expect.isTrue (outcome.Status < 2 && not (Regex.IsMatch(outcome.Error, "(?m)^ddm:"))) outcome.Error

              for declared in Regex.Matches(String.concat "" texts, "experiment \"(.*?)\"") do
                  let summary = scratch.Path $"results/{declared.Groups[1].Value}/summary.csv"
                  Expect.isTrue (File.Exists summary) summary
          }

          test "the second release's scripts compile" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              let script, texts = asOne scratch "second-scripts"
              let compiled = Ddm.Cli.Script.loadThrough None script (File.ReadAllText script)
              Expect.equal compiled.Loaded.Length texts.Length "the loaded scripts"
              Expect.isEmpty compiled.Notes "warnings"
          } ]
