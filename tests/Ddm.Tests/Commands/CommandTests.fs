module Ddm.Tests.Commands.CommandTests

open System.IO
open Ddm.Cli
open Ddm.Tests
open Expecto

let private fsi (folder: string) (script: string) =
    Tool.start "dotnet" [] folder [ "fsi"; script ] |> Tool.finish

let private preamble =
    $"""#load @"{Path.Combine(Checkout.root, "experiments/ddm.fsx")}"{"\n"}open Ddm{"\n"}"""

let private failing =
    """run (experiment "e" { runs 32; expect "c" "No consensus" [ mean Consensus |> below 0.5 ] })"""

[<Tests>]
let tests =
    testList
        "commands"
        [ test "each has help with an example" {
              for command in Program.commands do
                  let help = (Tool.ddm Checkout.root [ command.Name; "--help" ] |> Tool.succeeded).Out
                  Expect.stringContains help $"EXAMPLE:\n\n    ddm {command.Name}" command.Name
          }

          test "unknown commands, experiments and folders are refused" {
              use scratch = new Checkout.Scratch()
              Tool.ddm scratch.Folder [ "walk" ] |> Tool.refused [ "walk"; "simulate" ]
              Tool.ddm scratch.Folder [ "run"; "fig9" ] |> Tool.refused [ "fig9"; "ddm list" ]

              Tool.ddm scratch.Folder [ "run"; "fig1"; "--rnus"; "3" ]
              |> Tool.refused [ "--rnus" ]

              Tool.ddm scratch.Folder [ "verify"; "." ] |> Tool.refused [ "manifest.json" ]
              Expect.isEmpty (Directory.GetFileSystemEntries scratch.Folder) "nothing is written"
          }

          test "every built-in script is listed, and a figure's is under 30 lines" {
              let listed = (Tool.ddm Checkout.root [ "list" ] |> Tool.succeeded).Out

              for script in Builtins.all do
                  Expect.stringContains listed script.Summary script.Name

                  let limit =
                      if script.Name.StartsWith "fig" then
                          30
                      elif script.Name.StartsWith "data/" then
                          100
                      else
                          max 80 (30 * ((script.Text.Split "experiment \"").Length - 1))

                  Expect.isLessThan (script.Text.TrimEnd().Split '\n').Length limit script.Name
          }

          test "a new script runs as it stands, and is never overwritten" {
              use scratch = new Checkout.Scratch()
              Tool.ddm scratch.Folder [ "new"; "first try" ] |> Tool.succeeded |> ignore
              let outcome = Tool.ddm scratch.Folder [ "run"; "first try.fsx" ] |> Tool.succeeded
              Expect.stringContains outcome.Out "Consensus at commitment 8, sources 0.3: 0." "its own output"
              Expect.isTrue (File.Exists(scratch.Path "results/first try/first try.svg")) "a figure"
              Tool.ddm scratch.Folder [ "new"; "first try" ] |> Tool.refused [ "taken" ]
          }

          test "a dry run prints the cells, the runs and a time, and writes nothing" {
              use scratch = new Checkout.Scratch()

              let out =
                  (Tool.ddm scratch.Folder [ "run"; "fig5"; "--dry-run"; "--runs"; "10" ]
                   |> Tool.succeeded)
                      .Out

              // 250 cells have sources, and the other 36 are one and the same. The 3 that are traced share their runs.
              for part in [ "286 cells × 10 runs"; "τ = 0, ζ± = 0.06"; "2,510 runs"; "Estimated time" ] do
                  Expect.stringContains out part "the plan"

              Expect.isEmpty (Directory.GetFileSystemEntries scratch.Folder) "nothing is written"
          }

          test "a wrong name is a compile error on the script's own line" {
              use scratch = new Checkout.Scratch()

              scratch.Write("typo.fsx", "let e = experiment \"e\" {\n    sweep Comitment [ 1 ]\n}\n")
              |> ignore

              Tool.ddm scratch.Folder [ "run"; "typo.fsx" ]
              |> Tool.refused [ "typo.fsx:2:11"; "Comitment"; "Commitment" ]
          }

          test "a full disk under standard error stops nothing, and under standard output is named" {
              Study.onlyOnLinux ()

              let into (redirection: string) (words: string) =
                  Tool.start "sh" [] Checkout.root [ "-c"; $"\"$0\" {words} {redirection}/dev/full"; Tool.path ]
                  |> Tool.finish

              Expect.stringStarts (into "2>" "simulate --runs 1 --steps 5" |> Tool.succeeded).Out "network," "the table"

              for words in [ "simulate --runs 1 --steps 5"; "list" ] do
                  let failed = into ">" words
                  Expect.equal failed.Status 1 failed.Error
                  Expect.stringContains failed.Error "standard output cannot be written" words
                  Expect.isFalse (failed.Error.Contains "saved") failed.Error
          }

          test "the machine's ddm.fsx stays out of git, and is renewed when its libraries have gone" {
              use scratch = new Checkout.Scratch()
              scratch.Write(".gitignore", "*.log") |> ignore
              Preamble.provide scratch.Folder

              scratch.Write("ddm.fsx", Preamble.text () + "#r @\"/gone/ScottPlot.dll\"\n")
              |> ignore

              Preamble.provide scratch.Folder
              Expect.equal (File.ReadAllText(scratch.Path "ddm.fsx")) (Preamble.text ()) "renewed"

              let rules =
                  File.ReadAllLines(scratch.Path ".gitignore")
                  |> Array.filter (_.StartsWith('#') >> not)

              Expect.equal rules [| "*.log"; "/ddm.fsx" |] "ignored, once"
              scratch.Write("ddm.fsx", "// mine\n#r @\"/gone.dll\"") |> ignore
              Preamble.provide scratch.Folder
              Expect.stringStarts (File.ReadAllText(scratch.Path "ddm.fsx")) "// mine" "a user's own"
          }

          test "a failed expectation sets status 1, after the result is written" {
              use scratch = new Checkout.Scratch()
              let outcome = Tool.ddm scratch.Folder [ "run"; scratch.Write("claim.fsx", failing) ]
              Expect.equal outcome.Status 1 outcome.Error
              Expect.stringContains (File.ReadAllText(scratch.Path "results/e/claims.csv")) "not reproduced" "written"
          }

          test "dotnet fsi sets the same statuses" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()

              Expect.equal
                  (fsi scratch.Folder (scratch.Write("claim.fsx", preamble + failing))).Status
                  1
                  "a failed claim"

              fsi scratch.Folder (scratch.Write("bad.fsx", preamble + """run (experiment "e" { runs 0 })"""))
              |> Tool.refused [ "runs is 0" ]
          }

          test "under dotnet fsi a script takes --set, and its manifest has what it loads" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              scratch.Write("used.fsx", "let steps = 5") |> ignore
              scratch.Write("unused.fsx", "let steps = 6") |> ignore

              [ "#if INTERACTIVE\n#load \"used.fsx\"\n#else\n#load \"unused.fsx\"\n#endif"
                "#r \"nuget: Newtonsoft.Json, 13.0.1\""
                preamble
                + """run (experiment "e" { start (scenario { steps Used.steps }); runs (argument "runs" 1) })""" ]
              |> fun lines -> scratch.Write("a.fsx", String.concat "\n" lines)
              |> ignore

              Tool.start "dotnet" [] scratch.Folder [ "fsi"; "a.fsx"; "--set"; "runs=3" ]
              |> Tool.finish
              |> Tool.succeeded
              |> ignore

              let manifest = (Ddm.Manifest.tryRead (scratch.Path "results/e")).Value
              Expect.equal (manifest.Runs, manifest.Arguments) (3, [ "runs", "3" ]) "the argument"
              Expect.equal (List.map fst manifest.Inputs) [ "used.fsx" ] "the inputs"
              Expect.equal manifest.Packages [ "newtonsoft.json", "13.0.1" ] "the packages"
          }

          test "built in, as a script and under dotnet fsi, an experiment gives the same tables" {
              let script = Path.Combine(Checkout.root, "experiments/fig3.fsx")

              let tablesBy (perform: string -> Tool.Outcome) =
                  use scratch = new Checkout.Scratch()
                  perform scratch.Folder |> Tool.succeeded |> ignore
                  Tool.tables (scratch.Path "results/fig3")

              let builtIn = tablesBy (fun folder -> Tool.ddm folder [ "run"; "fig3" ])
              Expect.equal (List.ofSeq builtIn.Keys) [ "runs.csv"; "summary.csv" ] "tables"
              Expect.isTrue (tablesBy (fun folder -> Tool.ddm folder [ "run"; script ]) = builtIn) "as a script"
              Expect.isTrue (tablesBy (fun folder -> fsi folder script) = builtIn) "under dotnet fsi"
          }

          test "ddm network describes a file, and warns of hubs and components" {
              use scratch = new Checkout.Scratch()
              let path = scratch.Write("star.txt", "0 1\n0 2\n0 3\n0 4\n1 0\n2 2\n7 8\n")

              let out words =
                  (Tool.ddm scratch.Folder ([ "network"; path ] @ words) |> Tool.succeeded).Out

              let whole = out []
              Expect.stringStarts whole "nodes: 7\nedges: 5\n" "counts"

              for part in
                  [ "max 4"
                    "self-loops dropped: 1"
                    "duplicates dropped: 1"
                    "may jump"
                    "has 2 components" ] do
                  Expect.stringContains whole part "description"

              Expect.stringStarts (out [ "--largest-component" ]) "nodes: 5\nedges: 4\n" "the largest component"

              Tool.ddm scratch.Folder [ "network"; scratch.Write("cut.graphml", "<graphml>\n<graph>\n<node id=") ]
              |> Tool.refused [ "cut.graphml"; "3" ]
          } ]
