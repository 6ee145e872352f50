module Ddm.Tests.Storage.SafetyTests

open System.IO
open Ddm
open Ddm.Tests
open Expecto

/// Runs a small experiment into a folder, as the script of this name and text would.
let private write (scratch: Checkout.Scratch) (script: string, text: string) (out: string) (count: int) =
    use session =
        new Session(
            { Options.none with
                Out = Some(scratch.Path out) },
            None
        )

    let study =
        experiment "e" {
            start (scenario { steps 5 })
            runs count
        }

    Origin(Path.GetFileName script, text, Some(scratch.Path script))
        .Enter(fun () -> session.Finish(session.Check study) |> ignore)

let private read (scratch: Checkout.Scratch) (name: string) = File.ReadAllText(scratch.Path name)

[<Tests>]
let tests =
    testList
        "users' files"
        [ test "a user's own script.fsx is never replaced, even if it was once the result's script" {
              use scratch = new Checkout.Scratch()

              for text in [ "// mine"; "// mine, edited" ] do
                  scratch.Write("script.fsx", text) |> ignore
                  write scratch ("script.fsx", text) "." 2

              for text in [ "// other"; "// mine, edited" ] do
                  let mistakes =
                      mistakesOf (attempt (fun () -> write scratch ("other.fsx", text) "." 2))

                  Expect.stringContains (String.concat "" mistakes) "script.fsx is in the way" text

              Expect.equal (read scratch "script.fsx") "// mine, edited" "the script"
          }

          test "a result's copy of its script stays ours when it is run" {
              use scratch = new Checkout.Scratch()

              for script in [ "a.fsx", "// first"; "out/script.fsx", "// first"; "a.fsx", "// second" ] do
                  write scratch script "out" 2

              Expect.equal (read scratch "out/script.fsx") "// second" "the copy"
          }

          test "each edit of a result's file is kept, but changed ends of lines are none" {
              use scratch = new Checkout.Scratch()

              for count, edit in
                  [ 2, (fun _ -> "first")
                    3, (fun _ -> "second")
                    4, (fun (text: string) -> text.Replace("\n", "\r\n"))
                    5, id<string> ] do
                  write scratch ("a.fsx", "// a") "out" count

                  scratch.Write("out/summary.csv", edit (read scratch "out/summary.csv"))
                  |> ignore

              Expect.equal
                  (Tool.tables (scratch.Path "out") |> Map.remove "summary.csv")
                  (Map [ "summary.edited.csv", "first"; "summary.edited-2.csv", "second" ])
                  "the kept edits"
          }

          test "a hash matches whatever git has done to the ends of lines" {
              use scratch = new Checkout.Scratch()
              // One CRLF lies across the end of the first buffer.
              let unix = String.replicate 65535 "x" + "\na\rb\n"
              let windows = unix.Replace("\n", "\r\n")

              for made, found in [ unix, windows; windows, unix ] do
                  Expect.isTrue (Hashes.matches (Hashes.ofText made) (scratch.Write("a", found))) "the same lines"
                  Expect.isFalse (Hashes.matches (Hashes.ofText made) (scratch.Write("a", found + "\n"))) "another line"
          }

          test "verify checks a whole study, in a clone with CRLF too, and writes nothing in it" {
              use scratch = new Checkout.Scratch()
              Directory.CreateDirectory(scratch.Path "results/high") |> ignore
              Study.run "own files" scratch.Folder [] |> Tool.succeeded |> ignore

              for path in Directory.GetFiles(scratch.Path "results/low") do
                  File.WriteAllText(path, File.ReadAllText(path).Replace("\n", "\r\n"))

              let verify (folder: string) =
                  Tool.ddmWith [ "STUDY", "own files"; "TMPDIR", scratch.Folder ] scratch.Folder [ "verify"; folder ]

              let before = Study.contents (scratch.Path "results/high")
              Expect.stringContains (verify "results/high" |> Tool.succeeded).Error "That is undone" "the note"
              Expect.equal (Study.contents (scratch.Path "results/high")) before "the result's files"

              Expect.stringContains (verify "results" |> Tool.succeeded).Out "2 of 2 results verified" "the study"
              File.WriteAllText(scratch.Path "results/high/manifest.json", "{")
              let damaged = verify "results"
              Expect.equal damaged.Status 1 damaged.Out
              Expect.stringContains damaged.Out "results/low: verified" "the others are still checked"
          } ]
