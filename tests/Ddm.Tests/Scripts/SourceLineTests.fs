module Ddm.Tests.Scripts.SourceLineTests

open Expecto
open Ddm.Cli
open Ddm.Tests

let private split = SourceLine.split

let private starts text = split text |> List.map _.Number

[<Tests>]
let tests =
    testList
        "scripts lines"
        [ Seeded.property "splitting loses nothing, whatever is left open" (fun (picks: byte list) ->
              let pieces =
                  [| "\""; "\"\"\""; "@"; "\\"; "'"; "(*"; "*)"; "//"; "\n"; "\r\n"; "``"; "x" |]

              let text =
                  picks
                  |> List.map (fun pick -> pieces[int pick % pieces.Length])
                  |> String.concat ""

              (split text |> List.map _.Text |> String.concat "") = text + "\n")

          test "a string or a comment keeps its lines together" {
              for text in [ "\"a\\\"\nb\""; "\"\"\"a\"\nb\"\"\""; "@\"a\"\"\nb\\\""; "(* (* a *)\n*)" ] do
                  Expect.equal (starts (text + "\nnext")) [ 1; 3 ] text
          }

          test "what only looks like the start of a string or a comment joins no lines" {
              for text in [ "'\"'"; "'\\\"'"; "// \""; "fold (*) 1"; "\"(*\""; "let ``\"`` = x'" ] do
                  Expect.equal (starts (text + "\n\"*)\"")) [ 1; 2 ] text
          }

          test "a user's file is no preamble for having a similar name" {
              for argument in [ "myddm.fsx"; "ddm.fsx.fsx"; "NotDdm.Core.dll" ] do
                  Expect.isFalse (SourceFile.isProvided argument) argument
          }

          test "the name fsi counts in code alone" {
              let lines =
                  split "// dotnet fsi\n\"fsi\" + fsis\nlet f = fsi\n$\"{fsi.PrintWidth}\""

              Expect.equal (List.map _.NamesFsi lines) [ false; false; true; true ] "the lines"
          }

          test "directives give their strings, and a closing ;; goes" {
              let lines =
                  split "  #load \"a b.fsx\" @\"c\\d\" \"\"\"e\"\"\" // \"f\"\r\nx \";;\";; // y;;"

              Expect.equal lines[0].Directive (Some("load", [ "a b.fsx"; "c\\d"; "e" ])) "the directive"
              Expect.equal (lines |> List.map _.Text) [ "\n"; "x \";;\"\n" ] "the code"
          } ]
