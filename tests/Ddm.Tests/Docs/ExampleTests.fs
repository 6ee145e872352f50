/// Runs the examples of each page in order, in an empty folder, with few runs.
module Ddm.Tests.Docs.ExampleTests

open System
open System.IO
open System.Text.RegularExpressions
open Ddm.Tests
open Expecto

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

let private runScriptsAndCommands (scratch: Checkout.Scratch) (fences: Pages.Fence list) =
    let unnamed = ResizeArray<string>()

    // Starting the compiler is most of a script's cost, so those that no command names run as one.
    let runUnnamed () =
        if unnamed.Count > 0 then
            perform scratch [ "run"; scratch.Write("examples.fsx", String.concat "\n" unnamed) ]
            unnamed.Clear()

    for index, fence in List.indexed fences do
        match fence.Language, fence.File with
        | "sh", _ ->
            if calls fence.Text |> List.exists (fun words -> words.Head <> "simulate") then
                runUnnamed ()

            List.iter (perform scratch) (calls fence.Text)
        | "csv", file -> scratch.Write(file, fence.Text) |> ignore
        | "fsharp", "" ->
            let opening = if fence.Text.Contains "open Ddm" then "" else "open Ddm\n"
            scratch.Write($"Example{index}.fsx", opening + fence.Text) |> ignore
            unnamed.Add $"#load \"Example{index}.fsx\""
        | "fsharp", file -> perform scratch [ "run"; scratch.Write(file, fence.Text) ]
        | _ -> ()

    runUnnamed ()

/// A page's examples in another language run as one program, after its scripts, with the built `ddm` on the path.
let private runGuest (language: string) (variable: string) (fences: Pages.Fence list) =
    Checkout.onlyInFullRun ()
    let interpreter = Environment.GetEnvironmentVariable variable

    if String.IsNullOrEmpty interpreter then
        skiptest $"set {variable} to an interpreter to run this test"

    use scratch = new Checkout.Scratch()
    runScriptsAndCommands scratch fences

    let program =
        fences
        |> List.filter (fun fence -> fence.Language = language)
        |> List.map _.Text
        |> String.concat "\n"

    let path =
        String.Join(Path.PathSeparator, Path.GetDirectoryName Tool.path, Environment.GetEnvironmentVariable "PATH")

    Tool.start interpreter [ "PATH", path ] scratch.Folder [ scratch.Write($"examples.{language}", program) ]
    |> Tool.finish
    |> Tool.succeeded
    |> ignore

[<Tests>]
let tests =
    testList
        "examples"
        [ for page in Pages.all do
              let name = Pages.name page
              let fences = Pages.fences (File.ReadAllText page)

              let has (language: string) =
                  fences |> List.exists (fun fence -> fence.Language = language)

              // A full stop in a test's name would split it into a list and a case.
              let title = Path.ChangeExtension(name, null)

              if has "fsharp" || has "sh" then
                  test $"the scripts and commands of {title} run" {
                      use scratch = new Checkout.Scratch()
                      runScriptsAndCommands scratch fences
                  }

              for language, variable in [ "python", "DDM_PYTHON"; "r", "DDM_RSCRIPT" ] do
                  // The package's own tests run the pages that import it.
                  if has language && not (fences |> List.exists _.Text.Contains("import ddmnet")) then
                      test $"the {language} of {title} runs" { runGuest language variable fences } ]
