namespace Ddm.Cli

open System
open System.Collections.Generic
open System.IO
open Ddm
open Ddm.Core

/// A script, or a file that it loads.
type internal SourceFile =
    {
        Path: string
        Text: string
        Code: SourceLine list
        /// The paths of the assemblies named by `#r`.
        Assemblies: string list
        /// What follows "nuget:" in `#r` lines.
        Packages: string list
        /// What follows "nuget:" in `#i` lines.
        Feeds: string list
    }

module internal SourceFile =
    /// Shows a mistake under the line that holds it. Lines and columns count from 1.
    let mistake (path: string) (text: string) (line: int, column: int) (message: string) : BadInputException =
        let lines = text.TrimEnd().Split '\n'

        // What was left open is noticed only past the end of the file.
        let line, column =
            if line > lines.Length then
                lines.Length, (Array.last lines).Length + 1
            else
                max 1 line, max 1 column

        let relative = Path.GetRelativePath(Environment.CurrentDirectory, path)
        let shown = if relative.StartsWith ".." then path else relative
        let caret = "^".PadLeft column
        BadInputException $"{shown}:{line}:{column}: {message}\n    {lines[line - 1].TrimEnd()}\n    {caret}"

    let private isInFramework (name: string) : bool =
        Path.GetFileName name = name
        && Toolbox.isInFramework (
            if Path.GetExtension name = ".dll" then
                Path.GetFileNameWithoutExtension name
            else
                name
        )

    /// Whether a file only brings in what the tool has already loaded.
    let isProvided (argument: string) : bool =
        [ Dependencies.Preamble; "Ddm.Core.dll"; "Ddm.Experiments.dll" ]
        |> List.exists _.Equals(Array.last (argument.Trim().Split('/', '\\')), StringComparison.OrdinalIgnoreCase)

    let private isPackage (argument: string) : bool =
        argument.TrimStart().StartsWith("nuget:", StringComparison.OrdinalIgnoreCase)

    /// The files that a script loads, each once and after those that it loads itself, and then the script.
    let gather (willRead: string -> unit) (path: string) (text: string) : SourceFile list =
        let seen = HashSet<string>()

        // As deep as the chain of `#load` lines, and no deeper.
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec visit (path: string) (text: string) =
            seen.Add path |> ignore
            let lines = SourceLine.split text
            let here = Path.GetDirectoryName path

            let directives =
                [ for line in lines do
                      for name, arguments in Option.toList line.Directive do
                          for argument in List.filter (isProvided >> not) arguments do
                              name, (line, argument) ]

            let named wanted =
                directives |> List.filter (fst >> (=) wanted) |> List.map snd

            let fromNuget wanted =
                [ for _, argument in named wanted do
                      if isPackage argument then
                          argument.Substring(argument.IndexOf ':' + 1).Trim() ]

            let isFile (_, name) =
                not (isPackage name || isInFramework name)

            let folders = here :: [ for _, folder in named "I" -> Path.Combine(here, folder) ]

            let refuse (line: SourceLine) message =
                raise (mistake path text (line.Number, text.Split('\n').[line.Number - 1].IndexOf '"' + 1) message)

            let find (line, name: string) =
                let places =
                    [ for folder in folders -> Path.GetFullPath(Path.Combine(folder, name)) ]

                let file = places |> List.tryFind File.Exists |> Option.defaultValue places.Head

                try
                    willRead file
                with
                | :? IOException
                | :? UnauthorizedAccessException as error -> refuse line error.Message

                if File.Exists file then
                    file
                else
                    refuse line $"there is no file {name}. Paths are relative to the script's folder, {here}."

            [ for load in named "load" do
                  let file = find load

                  if not (seen.Contains file) then
                      yield! visit file (File.ReadAllText file)

              { Path = path
                Text = text
                Code = lines
                Assemblies = named "r" |> List.filter isFile |> List.map find
                Packages = fromNuget "r"
                Feeds = fromNuget "i" } ]

        visit (Path.GetFullPath path) text
