module Ddm.Tests.Scripts.ScriptTests

open System
open System.IO
open Expecto
open Ddm.Cli
open Ddm.Core
open Ddm.Tests

let private lines = String.concat "\n"

let private compile (scratch: Checkout.Scratch) name script =
    Compilers.compile (scratch.Path name) (lines script)

let private load scratch name script =
    let compiled = compile scratch name script
    fun () -> Compiled.run [ "--set"; "a=1" ] compiled

/// A line of script that defines `report`, which adds a line to the file that `reported` reads.
let private reporting =
    """let report x = System.IO.File.AppendAllLines(__SOURCE_DIRECTORY__ + "/out", [ string x ])"""

let private reported (scratch: Checkout.Scratch) =
    File.ReadAllLines(scratch.Path "out") |> List.ofArray

let private sdkFolder () =
    Path.Combine(Path.GetDirectoryName(Sdk.find "" (Sdk.roots ())), "sdk")
    |> fun folder -> Directory.GetDirectories(folder, $"{Environment.Version.Major}.*")
    |> Array.max

let private failure (action: unit -> 'T) =
    try
        Ok(action ())
    with error ->
        Error error
    |> fun outcome -> Expect.wantError outcome "it fails"

let private mistake action =
    let error = failure action
    Expect.equal (error.GetType()) typeof<BadInputException> error.Message
    error.Message

[<Tests>]
let tests =
    testList
        "scripts"
        [ test "a script runs anew each time, on this thread, as if it stood at its path" {
              use scratch = new Checkout.Scratch()

              let run =
                  load
                      scratch
                      "1 my-study é.fsx"
                      [ "#!/usr/bin/env -S dotnet fsi"
                        "#load \"nowhere/ddm.fsx\""
                        "#r \"nuget: Ddm.Experiments, 0.1.0\""
                        "#r @\"C:\\lib\\Ddm.Core.dll\""
                        "#r \"System.Xml\""
                        reporting
                        "let mutable calls = 0"
                        "calls <- calls + 1;;"
                        "report calls"
                        "report __LINE__"
                        "report System.Environment.CurrentManagedThreadId"
                        "report (typeof<Core.Graph>.GetHashCode())"
                        "report (MathNet.Numerics.SpecialFunctions.Factorial 4)"
                        "report \"\"\"two"
                        "#load \"lines\" \"\"\"" ]

              Expect.isFalse (File.Exists(scratch.Path "out")) "loading runs nothing"
              run ()
              run ()

              let once =
                  [ "1"
                    "10"
                    $"{Environment.CurrentManagedThreadId}"
                    $"{typeof<Graph>.GetHashCode()}"
                    "24"
                    "two"
                    "#load \"lines\" " ]

              Expect.equal (reported scratch) (once @ once) "both runs"
          }

          test "worker threads read top-level values while a script and its loaded files still run" {
              use scratch = new Checkout.Scratch()

              let onWorker value =
                  [ $"let worker = System.Threading.Thread((fun () -> Lib.Out.report ({value})), IsBackground = true)"
                    "worker.Start()"
                    "if not (worker.Join 5000) then failwith \"deadlock\"" ]

              let files =
                  [ "out.fsx", [ "#load \"ddm.fsx\""; "[<AutoOpen>]"; "module Lib.Out"; reporting ]
                    "sub/types.fs", [ "namespace Lib"; "type Box = { Size: int }" ]
                    "sub/data.fsx",
                    [ "#load \"../out.fsx\" \"types.fs\""; "let xs = [| 1 .. 5 |]" ]
                    @ onWorker "xs.Length" ]
                  |> List.map (fun (name, text) -> scratch.Write(name, lines text))

              let script =
                  [ "#load \"sub/data.fsx\""
                    "#load \"out.fsx\""
                    "let box: Lib.Box = { Size = Array.sum Data.xs }" ]
                  @ onWorker "box.Size + Data.xs.Length"

              let compiled = compile scratch "a.fsx" script
              Compiled.run [] compiled
              Expect.equal (reported scratch) [ "5"; "20" ] "each file ran once"
              Expect.equal (List.sort (List.map fst compiled.Loaded)) (List.sort files) "the loaded files"
          }

          test "a script's own exception comes back unwrapped, with its line" {
              use scratch = new Checkout.Scratch()

              scratch.Write("b.fsx", "let xs = [| 1 .. 2 |]") |> ignore

              let script =
                  [ "#load \"b.fsx\""; "let x = B.xs[0]"; "Core.Graph.FromEdges(x - 1, [])" ]

              let error = failure (load scratch "a.fsx" script)
              Expect.equal (error.GetType()) typeof<BadInputException> "the type"
              Expect.equal (Compiled.lineOf (scratch.Path "a.fsx") error) (Some 3) "the line"
              Expect.isNone (Compiled.lineOf (scratch.Path "b.fsx") error) "another file"
          }

          test "a script may declare its entry point" {
              use scratch = new Checkout.Scratch()

              load
                  scratch
                  "a.fsx"
                  [ "namespace Own"
                    "module Main ="
                    "  " + reporting
                    "  [<EntryPoint>]"
                    "  let main words = report words.Length; 0" ]
                  ()

              Expect.equal (reported scratch) [ "0" ] "the words"
          }

          test "a compile error shows the first mistake alone, under the script's own line" {
              use scratch = new Checkout.Scratch()
              let script = [ "#load \"ddm.fsx\""; ""; "let a = 1 + qqq"; "let b = zzz" ]
              let message = mistake (fun () -> load scratch "a.fsx" script)
              Expect.stringContains message "a.fsx:3:13: The value or constructor 'qqq' is not defined" "the place"
              Expect.stringEnds message "\n    let a = 1 + qqq\n                ^" "the caret"
              Expect.isFalse (message.Contains "zzz") "no second error"
          }

          test "a bracket left open is shown where it opens" {
              use scratch = new Checkout.Scratch()

              let message =
                  mistake (fun () -> load scratch "a.fsx" [ "let x = [ 1; 2"; "let y = 3" ])

              Expect.stringContains message "a.fsx:1:9: Unmatched '['" "the place"
          }

          test "a missing file is named at the line that loads it" {
              use scratch = new Checkout.Scratch()
              let script = [ "(*"; "#load \"old.fsx\""; "*)"; "#load \"gone.fsx\"" ]
              let message = mistake (fun () -> load scratch "a.fsx" script)
              Expect.stringContains message "a.fsx:4:7: there is no file gone.fsx" "the place"
          }

          test "a script is compiled again only when it or a file that it loads has changed" {
              use scratch = new Checkout.Scratch()
              let script = [ "#load \"value.fsx\""; reporting; "report Value.x" ]

              let runWith value =
                  scratch.Write("value.fsx", $"let x = {value}") |> ignore

                  Script.loadThrough (Some(scratch.Path "cache")) (scratch.Path "a.fsx") (lines script)
                  |> Compiled.run []

                  Directory.GetFiles(scratch.Path "cache/scripts")
                  |> Array.map (fun entry -> entry, File.GetLastWriteTimeUtc entry)

              let first = runWith 1
              Expect.equal (runWith 1) first "the entry is reused"
              Expect.notEqual (runWith 2) first "a new entry"
              Expect.equal (reported scratch) [ "1"; "1"; "2" ] "the values"
          }

          test "a script uses an assembly beside it, and what that one needs is an input too" {
              use scratch = new Checkout.Scratch()

              let copies =
                  [ for name in [ "Microsoft.Build.Utilities.Core.dll"; "Microsoft.Build.Framework.dll" ] do
                        File.Copy(Path.Combine(sdkFolder (), "FSharp", name), scratch.Path name)
                        scratch.Path name ]

              let compiled =
                  compile
                      scratch
                      "a.fsx"
                      [ "#r \"Microsoft.Build.Utilities.Core.dll\""
                        reporting
                        "report (Microsoft.Build.Utilities.CommandLineBuilder().Length)" ]

              Compiled.run [] compiled
              Expect.equal (reported scratch) [ "0" ] "the value"
              Expect.equal (List.map fst compiled.Loaded) copies "the inputs"
          }

          test "conditions, and the value fsi, are those of dotnet fsi" {
              use scratch = new Checkout.Scratch()

              scratch.Write("words.fs", "namespace Lib\nmodule Words =\n  let count () = fsi.CommandLineArgs.Length")
              |> ignore

              load
                  scratch
                  "a.fsx"
                  [ "#load \"words.fs\""
                    reporting
                    "#if INTERACTIVE && !COMPILED"
                    "fsi.AddPrinter(fun (x: int) -> \"\")"
                    "report fsi.CommandLineArgs[2]"
                    "report (Lib.Words.count ())"
                    "#else"
                    "#load \"gone.fsx\""
                    "#r \"nuget: No.Such.Package\""
                    "#endif"
                    "#if COMPILED || EDITING"
                    "report \"compiled\""
                    "#endif" ]
                  ()

              Expect.equal (reported scratch) [ "a=1"; "3" ] "the branches"
          }

          test "a function's key follows its code, and no other part of the script" {
              use scratch = new Checkout.Scratch()

              for factor, table, other in [ 2, 8, "a"; 2, 8, "b"; 3, 8, "a"; 2, 9, "a" ] do
                  load
                      scratch
                      "a.fsx"
                      [ $"let rec helper (x: int) = if x > 9 then helper (x - 1) else {factor} * [| 1; 2; 3; 4; 5; 6; 7; {table} |][x]"
                        $"let kept = [| box \"{other}\"; box (fun (x: int) -> helper x + 1) |]"
                        "System.AppContext.SetData(__SOURCE_DIRECTORY__, kept[1])" ]
                      ()

                  let key = Fingerprint().AddClosure(AppContext.GetData scratch.Folder).ToString()
                  File.AppendAllLines(scratch.Path "out", [ key ])

              let keys = reported scratch
              Expect.equal keys[1] keys[0] "after another edit"
              Expect.hasLength (List.distinct keys) 3 "after edits of a helper"
          }

          test "a script has the version of a package that it pins, unless it shares that with the tool" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()

              let versionWith (usage: string) =
                  let compiled =
                      compile
                          scratch
                          "a.fsx"
                          [ "#r \"nuget: MathNet.Numerics, 4.15.0\""
                            reporting
                            "let law = MathNet.Numerics.Distributions.Normal()"
                            usage
                            "report (law.GetType().Assembly.GetName().Version.Major)" ]

                  Compiled.run [] compiled
                  List.last (reported scratch), compiled.Packages, compiled.Notes.Length

              Expect.equal (versionWith "") ("4", [ "mathnet.numerics", "4.15.0" ], 0) "for its own use"
              Expect.equal (versionWith "report (drawn law)") ("5", [ "mathnet.numerics", "5.0.0" ], 1) "given to ddm"
          }

          test "a type provider finds a file beside the script, and the manifest has the packages" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              scratch.Write("study/levels.csv", "level\n0.25\n") |> ignore

              [ "#r \"nuget: FSharp.Data, 6.6.0\""
                "for row in FSharp.Data.CsvProvider<\"levels.csv\">.GetSample().Rows do printfn \"%M\" row.Level"
                "run (experiment \"e\" { runs 1 })" ]
              |> fun script -> scratch.Write("study/a.fsx", lines script)
              |> ignore

              let outcome = Tool.ddm scratch.Folder [ "run"; "study/a.fsx" ] |> Tool.succeeded
              Expect.equal outcome.Out "0.25\n" "the value"

              Expect.contains
                  (Ddm.Manifest.tryRead (scratch.Path "results/e")).Value.Packages
                  ("fsharp.data", "6.6.0")
                  "packages"
          }

          test "without an SDK a package's message says what to install" {
              use scratch = new Checkout.Scratch()
              let message = mistake (fun () -> Sdk.find "a.fsx" [ scratch.Folder ])
              Expect.stringContains message "SDK to fetch the package, and none was found" "the cause"
          } ]
