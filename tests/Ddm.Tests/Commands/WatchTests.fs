module Ddm.Tests.Commands.WatchTests

open System
open System.IO
open Ddm.Tests
open Expecto

let private script (runs: string) =
    $"""let study = experiment "e" {{
    start (scenario {{ network (file "ring.csv"); steps 5 }})
    runs {runs}
}}
run study
"""

[<Tests>]
let tests =
    testList
        "watch"
        [ test "a watched script is edited, broken and mended" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              scratch.Write("ring.csv", Study.ring) |> ignore
              scratch.Write("a.fsx", script "2") |> ignore
              use watch = Tool.start Tool.path [] scratch.Folder [ "run"; "a.fsx"; "--watch" ]

              /// What is said up to the next pause, and the result's runs and degree then.
              let next () =
                  let said = Text.StringBuilder()

                  while not (said.ToString().Contains "Watching") do
                      match watch.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes 2.0).Result with
                      | null -> failtest $"the watch has ended, after:\n{said}"
                      | line -> said.AppendLine line |> ignore

                  let row = (Tool.rows (File.ReadAllText(scratch.Path "results/e/summary.csv"))).Head
                  string said, (row["runs"], row["degree"])

              // As editors do, by renaming a new file over the old.
              let save (name: string) (text: string) =
                  File.Move(scratch.Write("draft", text), scratch.Path name, true)
                  next ()

              let signal () =
                  File.ReadAllText(scratch.Path "results/e/.ddm/watch.js")

              try
                  Expect.equal (snd (next ())) ("2", "2") "at first"
                  Expect.equal (snd (save "a.fsx" (script "3"))) ("3", "2") "after an edit"

                  for broken, cause in
                      [ "qqq", "'qqq' is not defined"
                        "0", "runs is 0"
                        "(exit 3: int)", "That failed" ] do
                      let said, result = save "a.fsx" (script broken)
                      Expect.stringContains said cause "the cause"
                      Expect.equal result ("3", "2") "the last result stays"

                  Expect.stringContains (signal ()) "status 3" "an open report is told"
                  Expect.equal (snd (save "a.fsx" (script "4"))) ("4", "2") "once mended"
                  Expect.isFalse ((signal ()).Contains "status 3") "and told again"
                  Expect.equal (snd (save "ring.csv" (Study.ring + "1,3\n"))) ("4", "2.4") "after an input is saved"
              finally
                  watch.Kill true
          }

          test "what cannot be watched is refused" {
              Tool.ddm Checkout.root [ "run"; "fig3"; "--watch" ]
              |> Tool.refused [ "built in" ]

              Tool.ddm Checkout.root [ "run"; "fig3"; "--watch"; "--dry-run" ]
              |> Tool.refused [ "cannot go with" ]
          } ]
