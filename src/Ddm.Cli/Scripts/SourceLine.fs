namespace Ddm.Cli

open System
open System.Text.RegularExpressions

/// A line of F#, with its line break. A string or a comment that spans several lines stays within one of these,
/// so indenting it changes no string.
type internal SourceLine =
    {
        Number: int
        /// Without what only `dotnet fsi` understands: directives, a `#!` line and a closing `;;`.
        Text: string
        /// The name and the quoted arguments of a directive that only scripts may use, such as `#load "a.fsx"`.
        Directive: (string * string list) option
        /// Whether its code has the name `fsi`.
        NamesFsi: bool
    }

module internal SourceLine =
    let private unquote (literal: string) : string =
        if literal.StartsWith "\"\"\"" then
            literal[3 .. literal.Length - 4]
        elif literal.StartsWith '@' then
            literal[2 .. literal.Length - 2].Replace("\"\"", "\"")
        else
            literal[1 .. literal.Length - 2].Replace(@"\\", @"\").Replace("\\\"", "\"")

    /// The lexer gives a string in pieces, of which the last is STRING.
    let private strings (tokens: (string * string) list) : string list =
        [ let mutable literal = ""

          for name, text in tokens do
              if name = "STRING_TEXT" then
                  literal <- literal + text
              elif name = "STRING" then
                  unquote (literal + text)
                  literal <- "" ]

    let private ofTokens (number: int) (text: string) (tokens: (string * string) list) : SourceLine =
        let line (text: string) =
            { Number = number
              Text = text + "\n"
              Directive = None
              NamesFsi = List.contains ("IDENT", "fsi") tokens }

        let empty = line (String.filter ((=) '\n') text)

        let code =
            tokens
            |> List.filter (fun (name, _) -> not (List.contains name [ "WHITESPACE"; "COMMENT"; "LINE_COMMENT" ]))

        match code with
        | _ when text.StartsWith "#!" -> empty
        | ("INACTIVECODE", _) :: _ -> empty
        | ("HASH", name) :: rest when List.contains (name.Trim()) [ "#load"; "#r"; "#i"; "#I"; "#time" ] ->
            { empty with
                Directive = Some(name.Trim().Substring 1, strings rest) }
        // The compiler always defines this symbol, and `dotnet fsi` never does.
        | ("HASH_IF", _) :: _ -> line (Regex.Replace(text, @"\bCOMPILED\b", "DDM_NEVER"))
        | _ when List.tryLast code = Some("SEMICOLON_SEMICOLON", ";;") ->
            let after =
                tokens
                |> List.rev
                |> List.takeWhile (snd >> (<>) ";;")
                |> List.sumBy (snd >> String.length)

            line (text.Remove(text.LastIndexOf(";;", text.Length - after - 1, StringComparison.Ordinal)))
        | _ -> line text

    /// The compiler's lexer tells what is code, and which side of each `#if` counts.
    let split (text: string) : SourceLine list =
        let lines = text.TrimStart('\uFEFF').Split '\n' |> List.ofArray

        let goesOn (state: string) =
            state = "Comment" || state.Contains "String"

        List.zip lines (Compiler.tokens (lines |> List.map _.TrimEnd('\r')))
        |> List.indexed
        |> List.fold
            (fun joined (index, (line, (state, tokens))) ->
                match joined with
                | (number, earlier, before) :: rest when goesOn state ->
                    (number, earlier + "\n" + line, before @ tokens) :: rest
                | _ -> (index + 1, line, tokens) :: joined)
            []
        |> List.rev
        |> List.map (fun (number, text, tokens) -> ofTokens number text tokens)

    /// A path as a line directive can hold it, which is how the compiler and stack traces then spell it.
    let spelling (path: string) : string =
        path.Replace('"', '\'').Replace('\n', ' ').Replace('\r', ' ')

    /// Tells the compiler where the next line comes from.
    let origin (path: string) (number: int) : string = $"# {number} @\"{spelling path}\"\n"
