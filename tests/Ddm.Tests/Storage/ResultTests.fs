module Ddm.Tests.Storage.ResultTests

open System.IO
open Ddm
open Ddm.Tests
open Expecto

let private script (extra: string) =
    $"""let study = experiment "study" {{
    start (scenario {{ network (file "data/net.txt"); sources [ plus 0.25 ]; steps 60 }})
    sweep Commitment [ 1 .. 4 ]
    runs 8
    {extra}
}}
run study
"""

/// A project with a script in a folder of its own, which has been run from the top.
let private project (extra: string) =
    let scratch = new Checkout.Scratch()
    scratch.Write("my scripts/data/net.txt", "1 2\n2 3\n3 4\n4 1\n") |> ignore
    scratch.Write("my scripts/study.fsx", script extra) |> ignore

    Tool.ddm scratch.Folder [ "run"; "my scripts/study.fsx" ]
    |> Tool.succeeded
    |> ignore

    scratch

let private contents (folder: string) =
    Map [ for path in Directory.GetFiles folder -> Path.GetFileName path, Hashes.ofFile path ]

let private edit (path: string) (change: string -> string) =
    File.WriteAllText(path, change (File.ReadAllText path))

let private git (folder: string) (words: string list) =
    let identity =
        [ "-c"
          "user.name=Test"
          "-c"
          "user.email=test@example.invalid"
          "-c"
          "commit.gpgsign=false" ]

    (Tool.start "git" [] folder (identity @ words) |> Tool.finish |> Tool.succeeded).Out.Trim()

let private differs (parts: string list) (outcome: Tool.Outcome) =
    Expect.equal outcome.Status 1 $"status, after:\n{outcome.Out}{outcome.Error}"

    for part in parts do
        Expect.stringContains outcome.Out part "the differences"

[<Tests>]
let tests =
    testList
        "result folders"
        [ test "a manifest leads back to the commit, and an unchanged experiment leaves no diff" {
              Checkout.onlyInFullRun ()
              use scratch = project "lines [ Disagreement ]"

              let rerun () =
                  Tool.ddm scratch.Folder [ "run"; "my scripts/study.fsx"; "--fresh" ]
                  |> Tool.succeeded
                  |> ignore

              let manifest () =
                  (Manifest.tryRead (scratch.Path "results/study")).Value

              let commit () =
                  [ [ "add"; "." ]; [ "commit"; "-m"; "Save" ]; [ "rev-parse"; "HEAD" ] ]
                  |> List.map (git scratch.Folder)
                  |> List.last

              Expect.isNone (manifest ()).Git "no repository yet"
              git scratch.Folder [ "init" ] |> ignore
              let first = commit ()
              rerun ()
              Expect.equal (manifest ()).Git (Some(first, false)) "a clean tree"
              let second = commit ()
              rerun ()
              Expect.equal (git scratch.Folder [ "status"; "--porcelain" ]) "" "no diff"
              edit (scratch.Path "my scripts/study.fsx") _.Replace("runs 8", "runs 9")
              rerun ()
              Expect.equal (manifest ()).Git (Some(second, true)) "a dirty tree"
          }

          test "verify passes, and then names a changed cell and a changed input" {
              use scratch = project "eachRun"

              let verify words =
                  Tool.ddm (scratch.Path "results") ([ "verify"; "study" ] @ words)

              let folder = scratch.Path "results/study"
              let manifest = (Manifest.tryRead folder).Value

              Expect.equal
                  manifest.Inputs
                  [ "data/net.txt", Hashes.ofFile (scratch.Path "my scripts/data/net.txt") ]
                  "inputs"

              Expect.equal (File.ReadAllText(Path.Combine(folder, "script.fsx"))) (script "eachRun") "the copy"

              Expect.isFalse
                  (File.ReadAllText(Path.Combine(folder, "manifest.json")).Contains scratch.Folder)
                  "no full path"

              File.Delete(scratch.Path "my scripts/study.fsx")
              verify [] |> Tool.succeeded |> ignore
              verify [ "--sample"; "2" ] |> Tool.succeeded |> ignore

              // With its hash mended too, only running it again can tell.
              let summary = Path.Combine(folder, "summary.csv")
              let before = Hashes.ofFile summary
              edit summary _.Replace("4,2,3,0.25,0,3,0.01,0.2,0,60,8,1,0.", "4,2,3,0.25,0,3,0.01,0.2,0,60,8,1,9.")
              edit (Path.Combine(folder, "manifest.json")) _.Replace(before, Hashes.ofFile summary)
              verify [] |> differs [ "cell (tau = 3): temporal_entropy_mean is 9." ]
              verify [ "--sample"; "4" ] |> differs [ "cell (tau = 3)" ]
              edit (scratch.Path "my scripts/data/net.txt") (fun text -> text + "1 3\n")
              verify [] |> differs [ "the input data/net.txt has changed" ]
          }

          test "a failed run leaves the earlier result, and only our own stale files are removed" {
              use scratch = project "eachRun; series [ PlusShare ]"
              let folder = scratch.Path "results/study"
              scratch.Write("results/study/notes.txt", "mine") |> ignore
              edit (Path.Combine(folder, "series.csv")) (fun text -> text + "edited\n")
              let before = contents folder

              let rerun (extra: string) =
                  scratch.Write("my scripts/study.fsx", script extra) |> ignore
                  Tool.ddm scratch.Folder [ "run"; "my scripts/study.fsx" ]

              let failed =
                  rerun """measure [ metric "m" (fun run -> if run.Index = 5 then failwith "boom" else 0.0) ]"""

              Expect.equal
                  (failed.Status, failed.Error.Trim())
                  (1, "ddm: study.fsx:5: the metric \"m\" failed in run 5 of the cell (τ = 1): boom")
                  "the failure"

              Expect.equal (contents folder) before "untouched"
              rerun "" |> Tool.succeeded |> ignore
              let left = contents folder |> Map.keys |> List.ofSeq

              Expect.equal
                  left
                  [ "manifest.json"
                    "notes.txt"
                    "report.html"
                    "script.fsx"
                    "series.csv"
                    "summary.csv" ]
                  "what is left"
          }

          test "a file that is not ours is never overwritten" {
              for name in [ "summary.csv"; "fig3.png"; "manifest.json" ] do
                  use scratch = new Checkout.Scratch()
                  scratch.Write(name, "mine") |> ignore
                  let before = contents scratch.Folder

                  Tool.ddm scratch.Folder [ "run"; "fig3"; "--runs"; "2"; "--out"; "." ]
                  |> Tool.refused [ name ]

                  Expect.equal (contents scratch.Folder) before name
          }

          test "a result of format 1 opens and verifies" {
              let folder = Path.Combine(__SOURCE_DIRECTORY__, "format-1/results/kept")
              let manifest = (Manifest.tryRead folder).Value

              Expect.equal
                  (Manifest.toText manifest)
                  (File.ReadAllText(Path.Combine(folder, "manifest.json")))
                  "read whole"

              Tool.ddm folder [ "verify"; "." ] |> Tool.succeeded |> ignore
          }

          test "a manifest that is newer, damaged or points outside its folder is refused" {
              let sound =
                  File.ReadAllText(Path.Combine(__SOURCE_DIRECTORY__, "format-1/results/kept/manifest.json"))

              for text, cause in
                  [ sound.Replace("\"format\": 1", "\"format\": 2"), "newer ddm"
                    sound.Substring(0, 200), "damaged"
                    sound.Replace("\"seed\"", "\"sown\""), "damaged"
                    sound.Replace("\"summary.csv\"", "\"../summary.csv\""), "damaged" ] do
                  use scratch = new Checkout.Scratch()
                  scratch.Write("manifest.json", text) |> ignore

                  Expect.stringContains
                      (attempt (fun () -> Manifest.tryRead scratch.Folder)
                       |> mistakesOf
                       |> String.concat "")
                      cause
                      "refused"
          } ]
