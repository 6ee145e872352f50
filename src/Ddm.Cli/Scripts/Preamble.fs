/// The ddm.fsx that gives `dotnet fsi` and editors the libraries of this copy of the tool.
module internal Ddm.Cli.Preamble

open System
open System.IO
open Ddm

[<Literal>]
let private FirstLine =
    "// Gives `dotnet fsi` and editors the libraries of the ddm tool on this machine. `ddm run` does not need it."

let text () : string =
    let quoted (path: string) =
        "@\"" + path.Replace("\"", "\"\"") + "\""

    let references = [ for path in Toolbox.libraries () -> "#r " + quoted path ]

    $"""{FirstLine}
module DdmPreamble

{String.concat "\n" references}

open System.IO
open System.Runtime.InteropServices

// Figures are drawn by native libraries, which the tool keeps in a folder for each platform.
System.Runtime.Loader.AssemblyLoadContext.Default.add_ResolvingUnmanagedDll (fun _ name ->
    [ {Toolbox.nativeFolders () |> Array.map quoted |> String.concat "; "} ]
    |> Seq.collect (fun folder -> Directory.GetFiles(folder, Path.GetFileName name + ".*"))
    |> Seq.tryHead
    |> Option.map NativeLibrary.Load
    |> Option.defaultValue 0n)
"""

let private keepOutOfGit (folder: string) : unit =
    let path = Path.Combine(folder, ".gitignore")
    let present = if File.Exists path then File.ReadAllText path else ""

    // A line of the user's about this file stands, even one that lets it in.
    if
        not (
            present.Split '\n'
            |> Array.exists (fun line -> line.Trim().TrimStart('!', '/') = Dependencies.Preamble)
        )
    then
        let gap = if present = "" || present.EndsWith '\n' then "" else "\n"

        File.AppendAllText(
            path,
            $"{gap}# It holds this machine's paths. `ddm new` writes it again.\n/{Dependencies.Preamble}\n"
        )

/// Writes it if it is missing, or if it is ours and names a library that has gone. One of the user's is left alone.
let provide (folder: string) : unit =
    let path = Path.Combine(folder, Dependencies.Preamble)

    let isGone (line: string) =
        line.StartsWith("#r @\"", StringComparison.Ordinal)
        && not (File.Exists(line[5 .. line.Length - 2].Replace("\"\"", "\"")))

    let lines = if File.Exists path then File.ReadAllLines path else [||]

    if not (Path.Exists path) || Array.tryHead lines = Some FirstLine then
        keepOutOfGit folder

        if lines.Length = 0 || Array.exists isGone lines then
            File.WriteAllText(path, text ())
