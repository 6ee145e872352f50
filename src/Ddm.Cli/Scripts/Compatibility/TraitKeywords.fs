/// In release 0.1, `threshold`, `decay`, `noise` and `bias` took a trait alone. F# then made a trait of each branch in
/// `threshold (if hubs then 5.0 else degreePlusOne)`, but rejected `threshold (k + 1.0)`. No set of overloads takes both.
/// So where such a line fails, it is compiled again with a twin of its keyword that takes a trait alone.
module internal Ddm.Cli.TraitKeywords

open System
open System.Text.RegularExpressions

let private keywords: string list = [ "threshold"; "decay"; "noise"; "bias" ]

/// As long as the keyword, so that no column moves.
let private twin (keyword: string) : string =
    keyword.Remove(keyword.Length - 1) + "ˈ"

let private twins () : string =
    [ "namespace Ddm\n[<AutoOpen>]\nmodule FirstReleaseKeywords =\n  type ScenarioBuilder with"
      for keyword in keywords do
          let name = string (Char.ToUpperInvariant keyword[0]) + keyword.Substring 1
          $"    [<CustomOperation \"{twin keyword}\">]"
          $"    member builder.{name}Trait(current: Scenario, value: Trait) = builder.{name}(current, value)"
      "" ]
    |> String.concat "\n"

/// The file with the last of these keywords before an error replaced by its twin.
let private tryReplace (file: SourceFile) (error: Diagnostic) : SourceFile option =
    let pattern = $"""(?<=(^|[{{;])\s*)({String.concat "|" keywords})(?=\s*(\(|$))"""

    [ for line in file.Code do
          for found in Regex.Matches(line.Text, pattern) do
              if (line.Number, found.Index) < (error.Line, error.Column) then
                  line, found ]
    |> List.tryLast
    |> Option.map (fun (line, found) ->
        let text =
            line.Text.Remove(found.Index, found.Length).Insert(found.Index, twin found.Value)

        { file with
            Code =
                file.Code
                |> List.map (fun other -> if other = line then { line with Text = text } else other) })

let private firstError (files: SourceFile list) (diagnostics: Diagnostic list) : (SourceFile * Diagnostic) option =
    diagnostics |> List.filter _.IsError |> Diagnosis.place files |> List.tryHead

/// Compiles the files, and replaces one keyword after another for as long as that takes the first error away.
let compile
    (build: string -> byte[] option * Diagnostic list)
    (files: SourceFile list)
    : byte[] option * Diagnostic list =
    // It ends, since each round replaces one more keyword.
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec mend (files: SourceFile list) (outcome: byte[] option * Diagnostic list) =
        let replaced =
            firstError files (snd outcome)
            // These are the errors of types and overloads.
            |> Option.filter (fun (_, error) -> List.contains error.Number [ 1; 41; 193 ])
            |> Option.bind (fun (file, error) -> tryReplace file error |> Option.map (fun file -> file, error))

        match replaced with
        | None -> outcome
        | Some(changed, error) ->
            let others =
                files
                |> List.map (fun file -> if file.Path = changed.Path then changed else file)

            let again = build (twins () + Splice.join others)

            match firstError others (snd again) with
            | Some(_, next) when next.Path = error.Path && (next.Line, next.Column) <= (error.Line, error.Column) ->
                outcome
            | _ -> mend others again

    mend files (build (Splice.join files))
