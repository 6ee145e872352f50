/// The files of this copy of the tool.
module internal Ddm.Cli.Toolbox

open System
open System.IO

/// A script with type providers moves the base directory, so that cannot tell.
let private folder () : string =
    Path.GetDirectoryName((string<obj> (AppContext.GetData "APP_CONTEXT_DEPS_FILES")).Split(';').[0])

let assembly (name: string) : string = Path.Combine(folder (), name + ".dll")

let private referenceFolder () : string = Path.Combine(folder (), "reference")

/// What scripts are compiled against, in the same order on every machine.
let framework () : string list =
    Directory.GetFiles(referenceFolder (), "*.dll") |> List.ofArray |> List.sort

let isInFramework (name: string) : bool =
    File.Exists(Path.Combine(referenceFolder (), name + ".dll"))

/// Whether the tool brings this assembly. The framework does not count, although an archive has it in the same folder.
let has (name: string) : bool =
    File.Exists(assembly name) && not (isInFramework name)

/// The words that start the tool.
let command () : string list =
    if Path.GetFileNameWithoutExtension Environment.ProcessPath = "dotnet" then
        [ Environment.ProcessPath; assembly "ddm" ]
    else
        [ Environment.ProcessPath ]

/// The assemblies that a script may use without asking. experiments/ddm.fsx names the same ones.
/// An archive has them twice, and only the portable ones suit `dotnet fsi`.
let libraries () : string list =
    [ "MathNet.Numerics"; "CsvHelper"; "SkiaSharp"; "Ddm.Core"; "Ddm.Experiments" ]
    |> List.map (fun name ->
        let portable = Path.Combine(folder (), "portable", name + ".dll")
        if File.Exists portable then portable else assembly name)

let nativeFolders () : string[] =
    string<obj>(AppContext.GetData "NATIVE_DLL_SEARCH_DIRECTORIES").Split Path.PathSeparator
    |> Array.filter _.StartsWith(folder (), StringComparison.Ordinal)
