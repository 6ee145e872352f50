module Ddm.Tests.Storage.ReplacementTests

open System
open System.IO
open Ddm
open Ddm.Tests
open Expecto

let private publish (move: string -> string -> unit) (folder: string) (text: string) (names: string list) =
    Provenance.ofScript folder Options.none (Origin("a.fsx", "// a", None)) "a"
    |> ResultFolder.publishBy move folder [ for name in names -> Artifact.ofText name text ]

/// As on Windows, where a file that is open can be neither replaced nor moved.
let private withOpen (name: string) (source: string) (target: string) =
    if [ source; target ] |> List.exists (fun path -> Path.GetFileName path = name) then
        raise (UnauthorizedAccessException "Access to the path is denied.")

    Replacement.move source target

let private earlier, private later =
    [ "summary.csv"; "a.pdf"; "old.csv"; "old.pdf" ], [ "summary.csv"; "new.csv"; "a.pdf" ]

[<Tests>]
let tests =
    testList
        "replacing a result"
        [ for name in [ "summary.csv"; "new.csv"; "a.pdf"; "old.pdf"; "manifest.json" ] do
              test $"the earlier result stays whole, with its edits, if {name} cannot be changed" {
                  use scratch = new Checkout.Scratch()
                  publish Replacement.move scratch.Folder "first" earlier
                  scratch.Write("summary.csv", "edited") |> ignore
                  let before = Study.contents scratch.Folder

                  Expect.throwsC (fun () -> publish (withOpen name) scratch.Folder "second" later) (fun failure ->
                      let status, message = (Host.explain true failure).Value
                      Expect.equal status 1 "the status"
                      Expect.stringContains message $"{name} cannot be replaced; close" "the message")

                  Expect.equal (Study.contents scratch.Folder) before "the files"
                  publish Replacement.move scratch.Folder "second" later

                  Expect.equal
                      (Tool.tables scratch.Folder)
                      (Map [ "summary.csv", "second"; "new.csv", "second"; "summary.edited.csv", "edited" ])
                      "the tables of the next attempt"
              }

          test "a file that cannot be put back is named, and the next attempt mends it" {
              use scratch = new Checkout.Scratch()
              publish Replacement.move scratch.Folder "first" later
              let moves = ref 0

              let failing (source: string) (target: string) =
                  moves.Value <- moves.Value + 1
                  withOpen (if moves.Value > 1 then Path.GetFileName target else "") source target

              Expect.throwsC (fun () -> publish failing scratch.Folder "second" later) (fun failure ->
                  Expect.stringContains failure.Message "put back as they were: summary.csv." "the message")

              publish Replacement.move scratch.Folder "third" later

              Expect.equal
                  (Tool.tables scratch.Folder)
                  (Map [ "summary.csv", "third"; "new.csv", "third" ])
                  "the tables"
          } ]
