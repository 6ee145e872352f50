/// Writes a document's lines as a call of `ddm.run`.
module internal Ddm.Cli.Explorer.PythonText

open System
open System.Text.Json
open System.Text.RegularExpressions
open Ddm
open Ddm.Cli

let snake (name: string) : string =
    Regex.Replace(name, "(?<!^)[A-Z]", "_$0").ToLowerInvariant()

/// The keywords of `ddm.run` for a scenario, in the order in which it applies them.
let keywords: Lazy<string list> =
    lazy
        ([ for word in Vocabulary.words.Value do
               if
                   word.Stands = Stands.InScenario
                   && not (List.contains word.Name [ "start"; "set" ])
               then
                   snake word.Name
           for word, _ in Description.constants<Parameter> () do
               snake word.Name ]
         |> List.distinct)

let private text (value: string) : string = (Phrase.ofText value).Code

let private listed (items: string seq) : string = String.concat ", " items

/// The type of the values of the parameter that an entry names.
let private valuesOf (parameter: Entry) : Type =
    (Vocabulary.named (fst (Entry.word "" parameter))).Head.Method.ReturnType.GetGenericArguments()[0]

/// `bound` is the type that a word's parameter has settled for its values.
// Documents nest at most 64 levels.
// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private value (bound: Type) (declared: Type) (entry: Entry) : string =
    let kind =
        if declared.IsGenericParameter && not (isNull bound) then
            bound
        else
            declared

    let items () = Entry.items "" entry

    match Vocabulary.shape kind, entry.Json.ValueKind with
    | _, JsonValueKind.Number
    | (Shape.Record _ | Shape.Distribution), _ -> entry.Json.GetRawText()
    | _, JsonValueKind.True -> "True"
    | _, JsonValueKind.False -> "False"
    | _, JsonValueKind.Null -> "None"
    | Shape.Optional inner, _ -> value bound inner entry
    | Shape.Number, _ -> $"float({text (Entry.text entry)})"
    | Shape.Choice _, _ -> text (snake (Entry.text entry))
    | (Shape.Text | Shape.Character | Shape.Open), JsonValueKind.String -> text (Entry.text entry)
    | Shape.Lines, _ -> refuse "it starts from another scenario, which Python has no word for."
    | Shape.Tuple parts, _ -> $"({listed (List.map2 (value bound) parts (items ()))})"
    | Shape.List item, JsonValueKind.Array when item = typeof<Setting> ->
        "{" + listed (List.map (value bound item) (items ())) + "}"
    | Shape.List item, JsonValueKind.Array -> $"[{listed (List.map (value bound item) (items ()))}]"
    | _ ->
        match Entry.word "" entry with
        | "rule", Some body -> $"""ddm.Dynamics("rule", {body.Json.GetRawText()})"""
        | "perAgent", Some inner -> value null kind inner
        | "=>", given -> String.concat ": " (arguments Stands.AsValue "=>" given entry)
        | name, None when kind.IsAssignableTo typeof<Parameter> -> text (snake name)
        | name, None -> "ddm." + snake name
        | name, given -> $"ddm.{snake name}({listed (arguments Stands.AsValue name given entry)})"

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
and private arguments (stands: Stands) (name: string) (given: Entry option) (entry: Entry) : string list =
    let takes =
        (Vocabulary.named name
         |> List.find (fun word -> word.Stands = stands || word.Stands = Stands.AfterExperiment))
            .Arguments

    let entries = Entry.arguments name (takes |> List.map _.Name) given entry

    let bound =
        if not takes.IsEmpty && takes.Head.ParameterType.IsAssignableTo typeof<Parameter> then
            valuesOf entries.Head
        else
            null

    List.map2 (fun (argument: Reflection.ParameterInfo) -> value bound argument.ParameterType) takes entries

/// The scenario's lines must be in the order of `keywords`, each once, with own settings last.
let ofDocument (name: string) (document: string) : string =
    let read (part: string) (stands: Stands) =
        [ for word, given in Subject.lines part document -> word, arguments stands word given (Spelt.entry "0") ]

    let own, scenario =
        read "scenario" Stands.InScenario
        |> List.partition (fun (word, given) -> word = "set" && given.Head.StartsWith("ddm.", StringComparison.Ordinal))

    let axes, others =
        read "experiment" Stands.InExperiment
        |> List.partition (fun (word, _) -> word = "sweep" || word = "cells")

    let given =
        [ for word, parts in axes do
              $"ddm.{word}({listed parts})"
          $"name={text name}"
          for word, parts in scenario @ others do
              match word, parts with
              | "set", [ parameter; set ] -> $"""{parameter.Trim '"'}={set}"""
              | _, [] -> $"{snake word}=True"
              | _, [ only ] -> $"{snake word}={only}"
              | _ -> $"{snake word}=({listed parts})"
          if not own.IsEmpty then
              "set={" + listed [ for _, parts in own -> String.concat ": " parts ] + "}" ]

    [ "import ddmnet as ddm\n"
      "r = ddm.run("
      for argument in given do
          $"    {argument},"
      ")"
      "print(r.summary)\n" ]
    |> String.concat "\n"
