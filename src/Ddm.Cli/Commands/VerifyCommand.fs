module internal Ddm.Cli.VerifyCommand

open System
open System.IO
open Argu
open Ddm

type VerifyFlag =
    | [<MainCommand>] Folder of folder: string list
    | [<Unique>] Sample of cells: int
    | [<Unique>] Threads of count: int

    interface IArgParserTemplate with
        member this.Usage: string =
            match this with
            | Folder _ -> "a result's folder, or one with several results below it"
            | Sample _ -> "run only this many cells again (all of them)"
            | Threads _ -> "threads to use (all cores)"

[<Literal>]
let private MostListed = 50

/// Every result at or below a folder, those within another first. One that has lost its manifest counts too.
let private resultsIn (top: string) : string list =
    let holds (folder: string) (name: string) = Path.Exists(Path.Combine(folder, name))

    let isResult (folder: string) =
        [ Manifest.File; Manifest.ScriptCopy; Summary.File; "report.html" ]
        |> List.filter (holds folder)
        |> List.length
        >= 2
        && (holds folder Manifest.File || holds folder "report.html")
        || folder = top && holds folder Manifest.File

    // Hidden folders, such as .git and .ddm, are skipped.
    let visible =
        EnumerationOptions(
            RecurseSubdirectories = true,
            AttributesToSkip = (FileAttributes.Hidden ||| FileAttributes.ReparsePoint)
        )

    let below =
        if Directory.Exists top then
            Directory.GetDirectories(top, "*", visible) |> Array.sort |> List.ofArray
        else
            []

    let parts (folder: string) =
        attempt (fun () -> Manifest.tryRead folder)
        |> Result.defaultValue None
        |> Option.toList
        |> List.collect _.Parts
        |> List.map (fun part -> Path.Combine(folder, part))

    below @ [ top ]
    |> List.filter isResult
    |> List.collect (fun folder -> parts folder @ [ folder ])
    |> List.distinct

/// True unless the result differs.
let private report (sample: int option) (folder: string) (findings: Finding list) : bool =
    let differences =
        [ for finding in findings do
              match finding with
              | Differs difference -> difference
              | Corrected _ -> () ]

    let corrected =
        [ for finding in findings do
              match finding with
              | Corrected(correction, file, column, count, first) ->
                  (correction.Name, correction.Reason), $"    {file}, {column}: {count} in all; {first}"
              | Differs _ -> () ]

    let scope =
        sample
        |> Option.map (fun count -> $" (a sample of up to {count} cells)")
        |> Option.defaultValue ""

    [ match differences, corrected with
      | [], [] -> $"{folder}: verified{scope}"
      | [], _ ->
          $"{folder}: verified{scope}, apart from what has been corrected since; run it again to get the new values"
      | _ -> $"{folder}: differs"

      for difference in List.truncate MostListed differences do
          "  " + difference
      if differences.Length > MostListed then
          $"  and {differences.Length - MostListed} more"

      for (name, reason), places in List.groupBy fst corrected do
          $"  the correction \"{name}\": {reason}"
          yield! List.map snd places ]
    |> List.iter Console.Out.WriteLine

    differences.IsEmpty

let private verify (command: Command) (words: string list) : int =
    let flags, _ = Flags.parse<VerifyFlag> command [] words

    let top = flags.GetResults Folder |> List.concat |> Flags.operand command "folder"
    let sample = flags.TryGetResult Sample |> Option.map (Flags.atLeastOne "--sample")
    let threads = flags.TryGetResult Threads |> Option.map Flags.threads
    let results, here = resultsIn top, Environment.CurrentDirectory

    if results.IsEmpty then
        refuse $"there is no {Manifest.File} in or below {top}; give a result's folder, such as results/fig5."

    let check (folder: string) =
        try
            try
                match Manifest.tryRead folder with
                | Some manifest -> Recheck.findings sample threads folder manifest
                | None -> [ Differs $"{Manifest.File} is missing" ]
            finally
                Environment.CurrentDirectory <- here
        with
        // One result that cannot be checked does not keep the others from it.
        | :? Core.BadInputException
        | :? ScriptFailed as failure when results <> [ top ] ->
            [ Differs("it cannot be checked: " + failure.Message.Replace("\n", "\n  ")) ]

    let failed =
        results |> List.filter (fun folder -> not (report sample folder (check folder)))

    if results.Length > 1 then
        Console.Out.WriteLine $"{results.Length - failed.Length} of {results.Length} results verified."

    if failed.IsEmpty then 0 else 1

let command: Command =
    { Name = "verify"
      Summary = "runs a result again from its manifest, and compares"
      Examples = [ "ddm verify results/fig5"; "ddm verify results --sample 5" ]
      Run = verify }
