/// The compiler's warnings that mean a mistake. The rest speak of style, or of a `run` whose results go unread.
module internal Ddm.Cli.Warnings

open System.Text.RegularExpressions

[<Literal>]
let private DiscardedValue = 20

/// Each warning's number, with the remedy where the compiler's own words give none.
let private known: Map<int, string option> =
    Map
        [ 25, None // a `match` without a case
          26, None // a case that is never reached
          49, None // a misspelt case, which matches everything
          67, None // a test of a type that always holds
          193, Some "This line has no effect: its function lacks an argument, or its () if it takes none."
          524,
          Some
              "A `use` at the top level is never closed, so a file may be left short. Put it in a function, or call Close()."
          3221, None // a value that a list leaves out
          3222, None ]

let private linesOf (file: SourceFile) (warning: Diagnostic) : string =
    String.concat "\n" (file.Text.Split('\n').[warning.Line - 1 .. warning.EndLine - 1])

/// The type of a value that a line computes and drops.
let private discarded (warning: Diagnostic) : string option =
    if warning.Number = DiscardedValue then
        Some(Regex.Match(warning.Message, "^[^']*'(?:Ddm\\.)?(?:Core\\.)?(.*?)' and is").Groups[1].Value)
    else
        None

/// A setting without its keyword is only a warning to F#, but the study would run without it.
let isIgnoredSetting (warning: Diagnostic) : bool =
    discarded warning
    |> Option.exists (fun kind ->
        Regex.IsMatch(kind, "^(Campaign|Network|Trait|Placement|Scenario|Setting|Expectation)( list)?$"))

/// `me.State = x` compares, and drops the answer. So does an `if` or a `match` with such a line in each branch.
let private isAssignment (file: SourceFile) (warning: Diagnostic) : bool =
    discarded warning = Some "bool"
    && (warning.Message.Contains "equality expression"
        || Regex.IsMatch(linesOf file warning, @"(?m)(^|\bthen|\belse|->)\s*[\w.]+(\[[^]]*\])?\s*=\s"))

let private remedy (warning: Diagnostic) : string option =
    match discarded warning, known.TryFind warning.Number with
    | Some kind, _ when Regex.IsMatch(kind, @"^Experiment\b") ->
        Some "This experiment is declared and never run; hand it to `run`."
    | Some kind, _ when Regex.IsMatch(kind, @"^(float|int|string|Intervention|Dynamics|Metric|Panel|Figure)\b") ->
        Some $"This line computes a value of type {kind} and drops it. Give it a name, use it, or add `|> ignore`."
    | _, Some(Some own) -> Some own
    | _, Some None -> Some(Regex.Replace(warning.Message, @"[\s\u001d]+", " "))
    | _ -> None

let private show
    (describe: SourceFile -> Diagnostic -> string option)
    (placed: (SourceFile * Diagnostic) list)
    : string list =
    [ for file, warning in placed do
          for text in Option.toList (describe file warning) ->
              (SourceFile.mistake file.Path file.Text (warning.Line, warning.Column - Splice.indent file) text).Message ]
    |> List.distinct

/// Those that stop a script from running, since its numbers would be wrong.
let slips (placed: (SourceFile * Diagnostic) list) : string list =
    placed
    |> show (fun file warning ->
        if isAssignment file warning then
            Some Hints.Assignment
        else
            None)

let notes (placed: (SourceFile * Diagnostic) list) : string list =
    placed
    |> List.filter (fun (_, found) -> not found.IsError)
    |> show (fun _ -> remedy)
