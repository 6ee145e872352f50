namespace Ddm

open System
open System.Collections.Generic
open System.IO
open System.Text.RegularExpressions
open System.Threading

/// The script that is running, and the files that it has named.
type internal Origin(name: string, text: string, path: string option) =
    static let ambient = AsyncLocal<Origin option>()

    /// Code that a script loads under `dotnet fsi` is as much its input as data is. The tool lists such files itself.
    static let withLoads (script: Origin) : Origin =
        let pending = Queue [ script.Folder, script.Text ]

        while pending.Count > 0 do
            let folder, text = pending.Dequeue()

            for line in Regex.Matches(text, "^#load(?:\\s+@?\"([^\"]+)\")+", RegexOptions.Multiline) do
                for name in line.Groups[1].Captures do
                    let file = Path.GetFullPath(name.Value, folder)

                    if
                        Path.GetFileName file <> "ddm.fsx"
                        && File.Exists file
                        && not (List.contains file script.Inputs)
                    then
                        pending.Enqueue(Path.GetDirectoryName(script.Input file), File.ReadAllText file)

        script

    /// Under `dotnet fsi`, the script is on the command line.
    static let fromCommandLine =
        lazy
            (Environment.GetCommandLineArgs()
             |> Array.tryFind (fun word ->
                 word.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase) && File.Exists word)
             |> Option.map (fun file ->
                 Origin(Path.GetFileName file, File.ReadAllText file, Some(Path.GetFullPath file)))
             |> Option.map withLoads
             |> Option.defaultValue (Origin("", "", None)))

    let inputs = SortedSet<string>(StringComparer.Ordinal)

    static member Current: Origin =
        ambient.Value |> Option.defaultWith (fun () -> fromCommandLine.Value)

    /// What follows `ddm run`: a built-in experiment's name, or a file's. Empty where there is no script.
    member _.Name: string = name

    member _.Text: string = text

    /// None for a built-in experiment.
    member _.Path: string option = path

    member _.Folder: string =
        path
        |> Option.map Path.GetDirectoryName
        |> Option.defaultWith Directory.GetCurrentDirectory

    /// Full paths.
    member _.Inputs: string list = lock inputs (fun () -> List.ofSeq inputs)

    /// The full path of a file that the script names, which its results then depend on.
    member this.Input(file: string) : string =
        if String.IsNullOrWhiteSpace file || file.Contains '\000' then
            refuse "a file's name is empty; give a path, relative to the script."

        let full = Path.GetFullPath(file, this.Folder)
        lock inputs (fun () -> inputs.Add full |> ignore)
        full

    member this.Enter(action: unit -> 'T) : 'T =
        let outer = ambient.Value
        ambient.Value <- Some this

        try
            action ()
        finally
            ambient.Value <- outer
