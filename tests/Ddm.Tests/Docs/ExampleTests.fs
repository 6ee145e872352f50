/// Runs the examples of each page in order, in an empty folder, with few runs.
module Ddm.Tests.Docs.ExampleTests

open System.IO
open System.Text.RegularExpressions
open Ddm.Tests
open Expecto

/// Each fence's language, the file that it names after that, and its text.
let private fences (page: string) =
    [ for fence in
          Regex.Matches(
              File.ReadAllText page,
              @"^```(\w+) *(\S*)\n(.*?)^```",
              RegexOptions.Multiline ||| RegexOptions.Singleline
          ) -> fence.Groups[1].Value, fence.Groups[2].Value, fence.Groups[3].Value ]

/// The words of each line that calls the tool, up to a comment or a redirection.
let private calls (text: string) =
    [ for line in Regex.Matches(text, @"^(?:ddm|dotnet run .*Ddm\.Cli --) ([^#>\n]*)", RegexOptions.Multiline) ->
          [ for word in Regex.Matches(line.Groups[1].Value, "'[^']*'|\"[^\"]*\"|\\S+") -> word.Value.Trim('\'', '"') ] ]

let private perform (scratch: Checkout.Scratch) (words: string list) =
    let takesRuns =
        List.contains words.Head [ "run"; "paper"; "simulate" ]
        && not (List.contains "--runs" words)

    let outcome =
        Tool.ddm scratch.Folder (if takesRuns then words @ [ "--runs"; "8" ] else words)

    Expect.equal outcome.Status 0 $"%A{words}\n{outcome.Out}{outcome.Error}"

let private pages =
    Path.Combine(Checkout.root, "README.md")
    :: List.ofArray (Directory.GetFiles(Path.Combine(Checkout.root, "docs"), "*.md", SearchOption.AllDirectories))

[<Tests>]
let tests =
    testList
        "docs"
        [ for page in pages do
              let examples =
                  fences page
                  |> List.filter (fun (language, _, _) -> List.contains language [ "fsharp"; "csv"; "sh" ])

              if not examples.IsEmpty then
                  test $"the examples of {Path.GetFileNameWithoutExtension page} run" {
                      if not (List.contains (Path.GetFileName page) [ "README.md"; "language.md" ]) then
                          Checkout.onlyInFullRun ()

                      use scratch = new Checkout.Scratch()

                      let unnamed = ResizeArray<string>()

                      // Starting the compiler is most of a script's cost, so those that no command names run as one.
                      let runUnnamed () =
                          if unnamed.Count > 0 then
                              perform scratch [ "run"; scratch.Write("examples.fsx", String.concat "\n" unnamed) ]
                              unnamed.Clear()

                      for index, (language, name, text) in List.indexed examples do
                          match language, name with
                          | "sh", _ ->
                              if calls text |> List.exists (fun words -> words.Head <> "simulate") then
                                  runUnnamed ()

                              List.iter (perform scratch) (calls text)
                          | "csv", _ -> scratch.Write(name, text) |> ignore
                          | _, "" ->
                              let opened =
                                  if text.Contains "open Ddm" then
                                      text
                                  else
                                      "open Ddm\n" + text

                              scratch.Write($"Example{index}.fsx", opened) |> ignore
                              unnamed.Add $"#load \"Example{index}.fsx\""
                          | _ -> perform scratch [ "run"; scratch.Write(name, text) ]

                      runUnnamed ()
                  }

          test "every link leads to a file, and the README lists every page" {
              for page in pages do
                  for link in Regex.Matches(File.ReadAllText page, @"\]\((?!https?:)([^)#]+)") do
                      Expect.isTrue
                          (Path.Exists(Path.Combine(Path.GetDirectoryName page, link.Groups[1].Value)))
                          $"{page}: {link}"

              for page in pages.Tail do
                  Expect.stringContains
                      (File.ReadAllText pages.Head)
                      $"/{Path.GetFileName page})"
                      "the table of pages"
          }

          test "the reference has every word of the language" {
              let reference = File.ReadAllText(Path.Combine(Checkout.root, "docs/reference/language.md"))
              let library = typeof<Ddm.Experiment>.Assembly

              let words =
                  [ for kind in library.GetExportedTypes() do
                        for item in kind.GetMembers() do
                            match item.GetCustomAttributes(typeof<CustomOperationAttribute>, false), item with
                            | [| :? CustomOperationAttribute as keyword |], _ -> keyword.Name
                            | _, (:? System.Reflection.MethodInfo as value) when
                                value.IsStatic && kind.IsDefined(typeof<AutoOpenAttribute>, false)
                                ->
                                Regex.Replace(value.Name, @"^(\w+\.)?(get_)?", "")
                            | _ -> () ]

              let missing =
                  words
                  |> List.filter (fun word ->
                      not (
                          word.StartsWith "op_"
                          || word = "Item"
                          || Regex.IsMatch(reference, $@"\b{word}\b", RegexOptions.IgnoreCase)
                      ))

              Expect.isGreaterThan words.Length 100 "words"
              Expect.isEmpty missing $"%A{missing}"
          } ]
