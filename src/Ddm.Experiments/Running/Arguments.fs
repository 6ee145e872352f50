namespace Ddm

open System
open System.Globalization
open System.IO

/// How values of one type are written after `--set name=`.
[<NoEquality; NoComparison>]
type private ArgumentKind =
    { Words: string
      Parse: string -> obj option
      Show: obj -> string }

/// A script's arguments, which `--set name=value` gives on the command line.
module internal Arguments =
    let private kindOf (words: string) (parse: string -> 'T option) (show: 'T -> string) : Type * ArgumentKind =
        typeof<'T>,
        { Words = words
          Parse = parse >> Option.map box
          Show = unbox >> show }

    /// A type, and lists of it.
    let private withLists
        (one: string, several: string)
        (parse: string -> 'T option)
        (show: 'T -> string)
        : (Type * ArgumentKind) list =
        let parseAll (text: string) =
            let items =
                [ for item in (if text = "" then [||] else text.Split ',') -> parse item ]

            if List.forall Option.isSome items then
                Some(List.choose id items)
            else
                None

        [ kindOf one parse show
          kindOf (several + " between commas") parseAll (List.map show >> String.concat ",") ]

    let private parsed (succeeded: bool, value: 'T) : 'T option = if succeeded then Some value else None

    let private kinds () : (Type * ArgumentKind) list =
        let whole, plain = ("a whole number", "whole numbers"), CultureInfo.InvariantCulture

        withLists ("text", "words") Some id
        @ withLists whole (fun text -> parsed (Int32.TryParse(text, plain))) (int64 >> Numbers.whole)
        @ withLists whole (fun text -> parsed (Int64.TryParse(text, plain))) Numbers.whole
        @ withLists ("a number", "numbers") (Numbers.tryParse >> Option.filter Double.IsFinite) Numbers.exact
        @ [ kindOf "true or false" (fun text -> parsed (Boolean.TryParse text)) (fun value ->
                if value then "true" else "false") ]

    let private given (origin: Origin) (name: string) : string option =
        if name = "" || name.Contains '=' then
            refuse $"an argument is named \"{name}\"; give it a name without =."

        origin.Given |> List.tryFind (fst >> (=) name) |> Option.map snd

    let value (origin: Origin) (name: string) (wanted: Type) (fallback: obj) : obj =
        let kind =
            match kinds () |> List.tryFind (fst >> (=) wanted) with
            | Some(_, kind) -> kind
            | None ->
                refuse $"the default of the argument {name} must be a number, text, a list of either, true or false."

        let text = given origin name

        let value =
            match text with
            | None -> fallback
            | Some text ->
                kind.Parse text
                |> Option.defaultWith (fun () ->
                    refuse
                        $"--set {name} is \"{text}\"; it must be {kind.Words}, as in --set {name}={kind.Show fallback}.")

        origin.Declare
            { Name = name
              Kind = kind.Words
              Text = kind.Show value
              IsGiven = text.IsSome }

        value

    let path (origin: Origin) (name: string) (fallback: string) : string =
        let text = given origin name
        let start = if text.IsSome then origin.GivenIn else origin.Folder

        let full =
            match defaultArg text fallback with
            | "" -> refuse $"the argument {name} needs a file or a folder; give it with --set {name}=PATH."
            | relative -> Path.TrimEndingDirectorySeparator(Path.GetFullPath(relative, start))

        origin.Declare
            { Name = name
              Kind = "a path"
              Text = origin.Relative full
              IsGiven = text.IsSome }

        if File.Exists full then
            origin.Input full
        elif Directory.Exists full then
            full
        else
            refuse
                $"the argument {name} leads to {full}, where there is nothing; give its place with --set {name}=PATH."

    /// Refuses a `--set` that the script has not asked for. Until it has ended, it may yet ask for a name that it holds.
    let refuseUnknown (hasEnded: bool) (origin: Origin) : unit =
        let known = origin.Arguments |> List.map _.Name

        refuseAny
            [ for name, _ in origin.Given do
                  if
                      not (List.contains name known)
                      && (hasEnded || not (origin.Text.Contains $"\"{name}\""))
                  then
                      if known.IsEmpty then
                          $"--set gives {name}, but the script asks for no argument; add: let x = argument \"{name}\" DEFAULT"
                      else
                          $"""--set gives {name}, but the script's arguments are: {String.concat ", " known}.""" ]

    /// For `--dry-run` and the manifest.
    let describe (argument: Argument) : string =
        let source = if argument.IsGiven then "given" else "the default"
        $"{argument.Text} ({argument.Kind}; {source})"
