/// The code that a script brings in: other scripts, assemblies and packages.
module internal Ddm.Dependencies

open System
open System.Collections.Generic
open System.IO
open System.Reflection.Metadata
open System.Reflection.PortableExecutable

/// Written by `ddm new`, it only says where the tool's own libraries are.
[<Literal>]
let Preamble = "ddm.fsx"

/// Looks into an assembly without loading it. A file that is none gives nothing.
let inspect (read: MetadataReader -> 'T list) (assembly: Stream) : 'T list =
    try
        use image = new PEReader(assembly)

        if image.HasMetadata then
            read (image.GetMetadataReader())
        else
            []
    with :? BadImageFormatException ->
        []

let assembliesUsedBy (assembly: Stream) : string list =
    assembly
    |> inspect (fun reader ->
        [ for used in reader.AssemblyReferences -> reader.GetString(reader.GetAssemblyReference(used).Name) ])

/// These assemblies, and all that they need from their own folders.
let withThoseBehind (assemblies: string list) : string list =
    let found = List<string>(List.distinct assemblies)
    let mutable next = 0

    while next < found.Count do
        for name in assembliesUsedBy (File.OpenRead found[next]) do
            let beside = Path.Combine(Path.GetDirectoryName found[next], name + ".dll")

            if File.Exists beside && not (found.Contains beside) then
                found.Add beside

        next <- next + 1

    List.ofSeq found

/// The name and version of the restored package that holds a path. NuGet unpacks each in NAME/VERSION.
let packageOf (path: string) : (string * string) option =
    DirectoryInfo path
    |> List.unfold (
        Option.ofObj
        >> Option.map (fun (folder: DirectoryInfo) -> folder, folder.Parent)
    )
    |> List.tryFind (fun folder ->
        not (isNull folder.Parent)
        && File.Exists(Path.Combine(folder.FullName, folder.Parent.Name + ".nuspec")))
    |> Option.map (fun folder -> folder.Parent.Name, folder.Name)

/// Under `dotnet fsi`, asks its compiler what the script has brought in. The tool knows that from compiling it.
let recordUnderFsi (origin: Origin) : unit =
    let ownLines = origin.Text.Replace($"#load \"{Preamble}\"", "")

    let isFsi () =
        AppDomain.CurrentDomain.GetAssemblies()
        |> Array.exists (fun assembly -> assembly.GetName().Name = "FSharp.Compiler.Service")

    if
        origin.Path.IsSome
        && (ownLines.Contains "#load" || ownLines.Contains "#r")
        && isFsi ()
    then
        let source =
            LateBound.call (LateBound.compilerType "Text.SourceText") "ofString" [ "str", origin.Text ]

        let sdk = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, ".."))

        let project: obj =
            [ "fileName", box origin.Path.Value
              "source", source
              "assumeDotNetFramework", Some false
              "sdkDirOverride", Some sdk ]
            |> LateBound.call (LateBound.checker ()) "GetProjectOptionsFromScript"
            |> LateBound.await
            |> LateBound.get "Item1"

        let isProvided (path: string) =
            [ Path.GetFullPath(Path.Combine(sdk, "../.."))
              Path.GetDirectoryName typeof<Origin>.Assembly.Location ]
            |> List.exists (fun folder -> path.StartsWith(folder + string Path.DirectorySeparatorChar))

        let packaged, own =
            [ for option in (LateBound.get "OtherOptions" project: string[]) do
                  if option.StartsWith "-r:" && not (isProvided (Path.GetFullPath option[3..])) then
                      Path.GetFullPath option[3..] ]
            |> List.partition (packageOf >> Option.isSome)

        origin.Packages <- packaged |> List.choose packageOf |> List.distinct |> List.sort

        // The package manager turns the packages into one more script.
        let isUsers (file: string) =
            file <> origin.Path.Value
            && Path.GetFileName file <> Preamble
            && (packageOf file).IsNone
            && not (File.ReadAllText(file).TrimStart().StartsWith "// Generated from #r")

        let loaded =
            LateBound.get "SourceFiles" project |> Array.filter isUsers |> List.ofArray

        for file in loaded @ withThoseBehind own do
            origin.Input file |> ignore
