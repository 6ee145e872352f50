/// Runs the SDK's F# compiler on a script.
module internal Ddm.Cli.Compiler

open System
open System.IO
open System.Text.RegularExpressions
open Ddm.Core

/// The assemblies that a script may use without asking. experiments/ddm.fsx names the same ones.
let libraries () : string list =
    [ for name in [ "MathNet.Numerics"; "CsvHelper"; "SkiaSharp"; "Ddm.Core"; "Ddm.Experiments" ] ->
          Path.Combine(AppContext.BaseDirectory, name + ".dll") ]

let private options (sdk: Sdk) (assemblies: string list) : string list =
    let references =
        [ Path.Combine(AppContext.BaseDirectory, "FSharp.Core.dll")
          yield! libraries ()
          yield! assemblies
          yield! sdk.Framework ]

    [ "--target:exe"
      "--out:DdmScript.dll"
      "--optimize+"
      "--debug:embedded"
      // Gives each module's top level its own method, since a method can name only one source file.
      "--realsig+"
      "--warn:2"
      "--flaterrors"
      "--fullpaths"
      "--utf8output"
      "--preferreduilang:en-US"
      "--nologo"
      "--noframework"
      "--simpleresolution"
      "--targetprofile:netcore"
      "--nowin32manifest"
      "--nocopyfsharpcore"
      "--nointerfacedata"
      "--nooptimizationdata"
      for path in references |> List.distinctBy Path.GetFileName do
          $"-r:{path}"
      "DdmScript.fs" ]

let private message (error: Match) : string =
    match error.Groups["text"].Value with
    // The compiler's own words give a position in the joined file, and flags that a user cannot pass.
    | text when text.Contains "offside of context" ->
        "the code before this point is unfinished, or this line is indented too little."
    // --flaterrors puts a group separator for each line break within a message.
    | text ->
        text.Split('\u001d', StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries)
        |> Array.append (Option.toArray (Hints.tryFind text))
        |> String.concat "\n  "

/// Most errors follow from a bracket or a string left open, or else from the first error, so that alone is shown.
let private firstError (files: SourceFile list) (output: string) : exn =
    let pattern =
        @"^(?:(?<path>.+?)\((?<line>\d+),(?<column>\d+)\): )?error FS\d+: (?<text>.*)$"

    let errors = Regex.Matches(output, pattern, RegexOptions.Multiline) |> List.ofSeq

    let placed =
        [ for error in errors do
              for file in files do
                  let number (name: string) = int error.Groups[name].Value

                  if error.Groups["path"].Value = SourceLine.spelling file.Path then
                      file, (number "line", number "column" - Splice.indent file), message error ]

    let isLeftOpen (_, _, text: string) =
        Regex.IsMatch(text, "^(Unmatched|End of file in)")

    match List.filter isLeftOpen placed @ placed, errors with
    | (file, place, text) :: _, _ -> SourceFile.mistake file.Path file.Text place text
    | [], error :: _ -> BadInputException $"{(List.last files).Path}: {message error}"
    | [], [] -> InvalidOperationException $"the F# compiler failed on {(List.last files).Path}: {output.Trim()}"

/// A setting without its keyword is only a warning to F#, but the study would run without it.
[<Literal>]
let private IgnoredSetting =
    @"warning(?= FS0020: [^']*'(Ddm\.)?(Core\.)?(Campaign|Network|Trait|Placement|Scenario|Setting|Expectation)( list)?')"

/// The program made of the files, as an assembly that holds its own line numbers.
let compile (files: SourceFile list) (assemblies: string list) : byte[] =
    let sdk = Sdk.find (Sdk.roots ())

    let inputs =
        [ "DdmScript.fs", Splice.join files
          "options.rsp", String.concat "\n" (options sdk assemblies) ]

    match Sdk.run sdk inputs [ sdk.Compiler; "@options.rsp" ] "DdmScript.dll" with
    | Ok(image, output) when not (Regex.IsMatch(output, IgnoredSetting)) -> image
    | Ok(_, output) -> raise (firstError files (Regex.Replace(output, IgnoredSetting, "error")))
    | Error output -> raise (firstError files output)
