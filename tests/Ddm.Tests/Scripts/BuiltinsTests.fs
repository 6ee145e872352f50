module Ddm.Tests.Scripts.BuiltinsTests

open System.IO
open Expecto
open Ddm.Cli
open Ddm.Tests

let private folder = Path.Combine(Checkout.root, "experiments")

let private references (preamble: string) =
    [ for line in SourceLine.split preamble do
          match line.Directive with
          | Some("r", [ path ]) -> path
          | _ -> () ]

[<Tests>]
let tests =
    testList
        "scripts built in"
        [ test "the built-in experiments are the files of experiments/, in order" {
              let files =
                  [ for path in Directory.GetFiles(folder, "*.fsx", SearchOption.AllDirectories) do
                        let name = Path.GetRelativePath(folder, path).Replace('\\', '/').Replace(".fsx", "")

                        if name <> "ddm" && not (name.Contains "results/") then
                            name, File.ReadAllText path ]

              Expect.equal [ for builtin in Builtins.all -> builtin.Name, builtin.Text ] (List.sort files) "the list"

              for builtin in Builtins.all do
                  Expect.isNotEmpty builtin.Summary $"{builtin.Name} has a summary"
                  Expect.stringContains builtin.Text $"// {builtin.Summary}\n" "which is a line of comment"
          }

          test "the checkout's preamble and the tool's name the same libraries, which exist" {
              let checkout =
                  references (File.ReadAllText(Path.Combine(folder, "ddm.fsx")))
                  |> List.map (fun path -> Path.Combine(folder, path))

              let tool = references (Preamble.text ())
              let names (paths: string list) = paths |> List.map Path.GetFileName
              Expect.contains (names tool) "Ddm.Experiments.dll" "the language"
              Expect.equal (names checkout) (names tool) "the names"
              Expect.all (checkout @ tool) File.Exists "the files"
          } ]
