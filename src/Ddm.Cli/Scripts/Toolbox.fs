/// The files of this copy of the tool.
module internal Ddm.Cli.Toolbox

open System
open System.IO

/// A script with type providers moves the base directory, so that cannot tell.
let private folder () : string =
    Path.GetDirectoryName((string<obj> (AppContext.GetData "APP_CONTEXT_DEPS_FILES")).Split(';').[0])

let assembly (name: string) : string = Path.Combine(folder (), name + ".dll")

/// The words that start the tool.
let command () : string list =
    if Path.GetFileNameWithoutExtension Environment.ProcessPath = "dotnet" then
        [ Environment.ProcessPath; assembly "ddm" ]
    else
        [ Environment.ProcessPath ]

/// The assemblies that a script may use without asking. experiments/ddm.fsx names the same ones.
let libraries () : string list =
    [ "MathNet.Numerics"; "CsvHelper"; "SkiaSharp"; "Ddm.Core"; "Ddm.Experiments" ]
    |> List.map assembly

let nativeFolders () : string[] =
    string<obj>(AppContext.GetData "NATIVE_DLL_SEARCH_DIRECTORIES").Split Path.PathSeparator
    |> Array.filter _.StartsWith(folder (), StringComparison.Ordinal)
