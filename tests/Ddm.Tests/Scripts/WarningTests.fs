module Ddm.Tests.Scripts.WarningTests

open System.IO
open Ddm
open Ddm.Cli
open Ddm.Tests
open Expecto

let private compile (lines: string list) =
    use scratch = new Checkout.Scratch()
    Compilers.compile (scratch.Path "mine.fsx") (String.concat "\n" lines)

let private errorOf (lines: string list) =
    attempt (fun () -> Target.ofCompiled (compile lines))
    |> mistakesOf
    |> String.concat "\n"

let private inRule (line: string) =
    [ "let mine = rule \"mine\" [] (fun me heard ->"; "    " + line; "    0)" ]

[<Tests>]
let tests =
    testList
        "scripts' warnings"
        [ for line, remedy in
              [ "me.State = me.State + heard.Plus", "me.State <- "
                "if heard.Plus > 0.0 then me.State = 1.0", "me.State <- "
                "if heard.Plus > 0.0 then me.State = 1.0 else me.State = 2.0", "me.State <- "
                "me.State += heard.Plus", "me.State <- me.State + (heard.Plus)" ] do
              test $"`{line}` is an error with its remedy" {
                  let message = errorOf (inRule line)
                  Expect.stringContains message "mine.fsx:2:" "the place"
                  Expect.stringContains message remedy "the remedy"
              }

          test "a stored result's script still runs with such a slip, and names it" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              let text = String.concat "\n" (inRule "me.State = 1.0")
              Expect.hasLength (Target.ofStoredText (scratch.Path "mine.fsx") text).Scripts 1 "the script"
          }

          test "warnings that mean a mistake are notes, and the others are not shown" {
              let compiled =
                  compile
                      [ "use out = new System.IO.StringWriter()"
                        "experiment \"forgotten\" { runs 2 }"
                        "let p = policy \"p\" 1 (fun _ ->"
                        "    mute everyone"
                        "    max 1"
                        "    [])"
                        "let side name = match name with \"left\" -> 1"
                        "run (experiment \"kept\" { runs 2 })"
                        "[ for name in [ \"a\" ] -> run (experiment name { runs 2 }) ]"
                        "System.Collections.Generic.HashSet<int>().Add 1" ]

              let lines = [ for note in compiled.Notes -> int (note.Split(':').[1]) ]
              Expect.equal (List.sort lines, compiled.Slips) ([ 1; 2; 4; 5; 7 ], []) (String.concat "\n" compiled.Notes)
          }

          test "a number that F# takes for a trait gets its remedy" {
              for line in
                  [ "experiment \"p\" { sweep (parameter \"p\" (fun x s -> scenario { start s; noise x })) [ 0.1 ] }"
                    "let f dt = scenario { noise (sqrt dt); set Events [ broadcast dt everyone ] }" ] do
                  Expect.stringContains (errorOf [ line ]) "(x: float)" line
          }

          test "a number and a trait share an expression as in the first release, beside the second's arithmetic" {
              use scratch = new Checkout.Scratch()

              [ "let make hubs k = scenario {"
                "    threshold (if hubs then 5.0 else degreePlusOne)"
                "    noise (0.1 * k); bias (match hubs with"
                "                           | true -> 1"
                "                           | false -> uniform 0.0 1.0) }"
                "let said = [ for s in [ make true 2.0; make false 3.0 ] -> $\"{s.Threshold} {s.Bias}\" ]"
                "System.IO.File.WriteAllLines(__SOURCE_DIRECTORY__ + \"/out\", said)" ]
              |> String.concat "\n"
              |> Compilers.compile (scratch.Path "mine.fsx")
              |> Compiled.run []

              Expect.sequenceEqual
                  (File.ReadLines(scratch.Path "out"))
                  [ "5 1"; $"{degreePlusOne} {uniform 0.0 1.0}" ]
                  "the settings"

              let slip =
                  errorOf
                      [ "scenario { threshold (if true then 5.0 else degreePlusOne)"
                        "           steps 0.5 }" ]

              Expect.stringContains slip "mine.fsx:2:" "the error that is left"
          }

          test "a global.json that keeps a package from being restored is named" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              scratch.Write("global.json", """{"sdk":{"version":"1.0.100"}}""") |> ignore

              attempt (fun () -> Compilers.compile (scratch.Path "a.fsx") "#r \"nuget: No.Such.Package, 1.0.0\"")
              |> mistakesOf
              |> List.exactlyOne
              |> fun message -> Expect.stringContains message "global.json asks for" "the cause"
          }

          test "a label that starts with a right-to-left letter keeps its order" {
              let shaped = (Figures.Lettering.face false).Shape "שלב 12 (step 0.25)"
              Expect.sequenceEqual shaped.Clusters (Array.sort shaped.Clusters) "the letters' places"
          } ]
