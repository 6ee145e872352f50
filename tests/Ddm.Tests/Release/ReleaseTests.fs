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
              let listed = set (File.ReadLines(here "FSharpAPI.Unshipped.txt"))

              surface.Value - shipped.Value - listed
              |> expectNone "Make these internal, or add them to FSharpAPI.Unshipped.txt"

              listed - surface.Value |> expectNone "Remove these from FSharpAPI.Unshipped.txt"
          }

          test "cells keep the keys of their saved work, and the bytes of their metrics" {
              Expect.sequenceEqual (PinnedCells.lines ()) (File.ReadLines(here "cells.txt")) "the cells"
          }

          test "the released scripts run" {
              use scratch = new Checkout.Scratch()

              let scripts =
                  Directory.GetFiles(here "scripts", "*.fsx", SearchOption.AllDirectories)
                  |> Array.sort

              // Compiling them as one spares the compiler's start for each.
              let loads =
                  [ for index, script in Array.indexed scripts do
                        let text = File.ReadAllText(script).Replace("../ddm.fsx", "ddm.fsx")
                        scratch.Write($"Script{index}.fsx", text) |> ignore
                        $"#load \"Script{index}.fsx\"" ]

              scratch.Write("all.fsx", String.concat "\n" loads) |> ignore
              let outcome = Tool.ddm scratch.Folder [ "run"; "all.fsx"; "--runs"; "4" ]

              // Status 1 is for the claims that do not hold.
              Expect.isTrue (outcome.Status < 2 && not (outcome.Error.Contains "error")) outcome.Error

              for declared in
                  Regex.Matches(String.concat "" (Array.map File.ReadAllText scripts), "experiment \"(.*?)\"") do
                  let summary = scratch.Path $"results/{declared.Groups[1].Value}/summary.csv"
                  Expect.isTrue (File.Exists summary) summary
          } ]
