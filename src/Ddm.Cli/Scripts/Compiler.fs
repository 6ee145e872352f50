namespace Ddm.Cli

open System
open System.IO
open FSharp.Compiler.CodeAnalysis
open FSharp.Compiler.Diagnostics
open FSharp.Compiler.Tokenization

/// An error or a warning of the compiler. Lines and columns count from 1.
type internal Diagnostic =
    { IsError: bool
      Number: int
      Path: string
      Line: int
      Column: int
      EndLine: int
      Message: string }

/// The F# compiler that comes with the tool. It is far quicker the second time.
module internal Compiler =
    /// Each line's state at its start, such as "Comment", and its tokens' names and texts, as under `dotnet fsi`.
    let tokens (lines: string list) : (string * (string * string) list) list =
        let lexer = FSharpSourceTokenizer([ "INTERACTIVE" ], Some "script.fsx", None, None)

        let read (start: FSharpTokenizerLexState) (line: string) =
            let scanner = lexer.CreateLineTokenizer line
            let found = ResizeArray()
            let mutable step = scanner.ScanToken start

            while (fst step).IsSome do
                let token = (fst step).Value
                found.Add(token.TokenName, line[token.LeftColumn .. token.RightColumn])
                step <- scanner.ScanToken(snd step)

            (string<FSharpTokenizerColorState> (FSharpLineTokenizer.ColorStateOfLexState start), List.ofSeq found),
            snd step

        fst (List.mapFold read FSharpTokenizerLexState.Initial lines)

    let inScratch (work: string -> 'T) : 'T =
        let folder = Directory.CreateTempSubdirectory("ddm-").FullName

        try
            work folder
        finally
            Directory.Delete(folder, true)

    /// Type providers and NuGet's settings are looked for from the script's folder. A stored script's may be gone.
    let home (script: string) : string =
        match Path.GetDirectoryName script with
        | folder when Directory.Exists folder -> folder
        | _ -> Environment.CurrentDirectory

    /// Type providers read their files from the current folder, and what they print is no part of a script's output.
    let withProviders (script: string) (work: unit -> 'T) : 'T =
        let folder, out = Environment.CurrentDirectory, Console.Out
        Environment.CurrentDirectory <- home script
        Console.SetOut TextWriter.Null

        try
            work ()
        finally
            Console.SetOut out
            Environment.CurrentDirectory <- folder

    let private diagnostic (found: FSharpDiagnostic) : Diagnostic =
        { IsError = found.Severity = FSharpDiagnosticSeverity.Error
          Number = found.ErrorNumber
          Path = found.FileName
          Line = found.StartLine
          Column = found.StartColumn + 1
          EndLine = found.EndLine
          Message = found.Message }

    /// The value that `dotnet fsi` gives every script. It has its own file, since lambdas are named after their lines.
    [<Literal>]
    let private Fsi =
        "[<AutoOpen>]\nmodule DdmFsi\nlet fsi = FSharp.Compiler.Interactive.Shell.Settings.fsi\n"

    /// The assembly, unless there were errors.
    let compile (options: string list) (usesFsi: bool) (source: string) : byte[] option * Diagnostic list =
        inScratch (fun scratch ->
            let output = Path.Combine(scratch, "DdmScript.dll")

            let written (name: string) (text: string) =
                let path = Path.Combine(scratch, name)
                File.WriteAllText(path, text)
                path

            let words =
                [| "fsc"
                   "--out:" + output
                   yield! options
                   if usesFsi then
                       "-r:" + Toolbox.assembly "FSharp.Compiler.Service"
                       written "DdmFsi.fs" Fsi
                   written "DdmScript.fs" source |]

            // The compiler keeps some of its state in one place for the whole process.
            let found, failure =
                lock typeof<FSharpChecker> (fun () -> FSharpChecker.Create().Compile words |> Async.RunSynchronously)

            let diagnostics = [ for each in found -> diagnostic each ]

            match failure with
            | _ when List.exists _.IsError diagnostics -> None, diagnostics
            | Some cause -> raise (IOException $"the F# compiler failed: {cause.Message}")
            | None -> Some(File.ReadAllBytes output), diagnostics)
