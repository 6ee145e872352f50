/// Turns the compiler's diagnostics into one message.
module internal Ddm.Cli.Diagnosis

open System
open System.Text.RegularExpressions
open Ddm.Core

/// Each diagnostic that lies in one of the user's files, with that file.
let place (files: SourceFile list) (diagnostics: Diagnostic list) : (SourceFile * Diagnostic) list =
    [ for found in diagnostics do
          for file in files do
              if found.Path = SourceLine.spelling file.Path then
                  file, found ]

let private message (error: Diagnostic) (line: string) : string =
    let own =
        error.Message.Split(
            [| '\u001d'; '\n' |],
            StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries
        )

    match Hints.tryFind error.Message line with
    // With the remedy known, the compiler's guesses would only mislead.
    | Some hint ->
        hint
        + "\n  "
        + Regex.Split(String.concat " " own, " (?:Maybe you want|Known types|Consider using)").[0]
    // The compiler's own words give a position in the joined file, and flags that a user cannot pass.
    | None when error.Message.Contains "offside of context" ->
        "the code before this point is unfinished, or this line is indented too little."
    | None -> String.concat "\n  " own

/// Most errors follow from a bracket or a string left open, or else from the first error, so that alone is shown.
let tryFirst (files: SourceFile list) (diagnostics: Diagnostic list) : BadInputException option =
    let errors =
        diagnostics
        |> List.filter (fun found -> found.IsError || Warnings.isIgnoredSetting found)

    let placed = place files errors

    let lineOf (file: SourceFile, error: Diagnostic) =
        file.Text.Split '\n' |> Array.tryItem (error.Line - 1) |> Option.defaultValue ""

    let isLeftOpen (_, error: Diagnostic) =
        Regex.IsMatch(error.Message, "^(Unmatched|End of file in)")

    // A slip within brackets also leaves them open, to the compiler.
    let explained =
        placed
        |> List.filter (isLeftOpen >> not)
        |> List.truncate 1
        |> List.filter (fun first -> (Hints.tryFind (snd first).Message (lineOf first)).IsSome)

    match explained @ List.filter isLeftOpen placed @ placed, errors with
    | (file, error) :: _, _ ->
        message error (lineOf (file, error))
        |> SourceFile.mistake file.Path file.Text (error.Line, error.Column - Splice.indent file)
        |> Some
    | [], error :: _ -> Some(BadInputException $"""{(List.last files).Path}: {message error ""}""")
    | [], [] -> None
