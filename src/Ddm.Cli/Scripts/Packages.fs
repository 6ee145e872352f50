/// Restores the packages of `#r "nuget: Name, Version"`, with the package manager of `dotnet fsi`.
module internal Ddm.Cli.Packages

open System
open System.IO
open System.Reflection
open System.Text
open FSharp.DependencyManager.Nuget
open Ddm

let private nameOf (request: string) : string = request.Split(',').[0].Trim()

/// None unless it asks for exactly one.
let private pinOf (request: string) : string option =
    request.Split(',', StringSplitOptions.TrimEntries)
    |> Array.tryItem 1
    |> Option.map _.Replace("Version=", "").Trim('[', ']')
    |> Option.filter (fun version -> fst (Version.TryParse(version.Split('-').[0])))

let private isSame (one: string) (other: string) : bool =
    let parts (version: string) =
        version.ToLowerInvariant().Split '.' |> Array.rev |> Array.skipWhile ((=) "0")

    parts one = parts other

/// The version of a library that comes with the tool.
let private ownVersion (name: string) : string option =
    Toolbox.assembly "FSharp.Core" :: Toolbox.libraries ()
    |> List.tryFind (fun path ->
        Path.GetFileNameWithoutExtension(path).Equals(name, StringComparison.OrdinalIgnoreCase))
    |> Option.map (fun path -> Diagnostics.FileVersionInfo.GetVersionInfo(path).ProductVersion.Split('+', '-').[0])

/// A script cannot bring its own copy of what it shares with the tool.
let private isShared (name: string) : bool =
    List.contains (name.ToLowerInvariant()) [ "ddm.core"; "ddm.experiments"; "ddm.tool"; "fsharp.core" ]

let private isProvided (request: string) : bool =
    match ownVersion (nameOf request), pinOf request with
    | _ when isShared (nameOf request) -> true
    | Some own, Some pin -> isSame own pin
    | own, None -> own.IsSome && not (request.Contains ',')
    | None, Some _ -> false

/// Whether the tool has another version of an assembly.
let clashes (path: string) : bool =
    let name = Path.GetFileNameWithoutExtension path

    Toolbox.has name
    && AssemblyName.GetAssemblyName(Toolbox.assembly name).Version
       <> AssemblyName.GetAssemblyName(path).Version

/// Whether the tool's own copy stands for an assembly, as for one that a build has put beside a user's library.
let isInTool (path: string) : bool =
    let name = Path.GetFileNameWithoutExtension path
    isShared name || Toolbox.has name && not (clashes path)

/// NuGet's sources are read by the SDK that the script's folder asks for, and a missing one leaves none.
let private tryMissingSdk (host: string) (script: string) : string option =
    let starts (folder: string) =
        let start =
            Diagnostics.ProcessStartInfo(
                host,
                [ "--version" ],
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true
            )

        use running = Diagnostics.Process.Start start
        running.BeginErrorReadLine()
        running.StandardOutput.ReadToEnd() |> ignore
        running.WaitForExit()
        running.ExitCode = 0

    Path.GetDirectoryName script
    |> List.unfold (
        Option.ofObj
        >> Option.map (fun (folder: string) -> Path.Combine(folder, "global.json"), Path.GetDirectoryName folder)
    )
    |> List.tryFind File.Exists
    |> Option.filter (FileInfo >> _.DirectoryName >> starts >> not)
    |> Option.map (fun path ->
        $"{path} asks for a .NET SDK that is not installed; install that one, change the file, or move the script out of its folder.")

let private restore (script: string) (directives: (string * string) list) : string list =
    let host = Sdk.find script (Sdk.roots ())
    // The package manager starts the `dotnet` that is named here.
    Environment.SetEnvironmentVariable("DOTNET_HOST_PATH", host)

    let restored =
        Compiler.inScratch (fun scratch ->
            FSharpDependencyManager(Some scratch, useResultsCache = false)
                .ResolveDependencies(
                    scriptDirectory = Compiler.home script,
                    scriptName = script,
                    scriptExt = ".fsx",
                    packageManagerTextLines = directives,
                    targetFrameworkMoniker = $"net{Environment.Version.Major}.0",
                    runtimeIdentifier = Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier,
                    timeout = -1
                )
            :?> ResolveDependenciesResult)

    if restored.Success then
        [ yield! restored.Resolutions; yield! restored.Roots ]
    else
        let lines = [ yield! restored.StdOut; yield! restored.StdError ]

        let cause =
            lines
            |> List.tryPick (fun line -> line.Split(": error ", 2) |> Array.tryItem 1)
            |> Option.map _.Split(" [").[0]
            |> fun said -> Option.orElse said (tryMissingSdk host script)
            |> Option.defaultValue (String.concat " " lines)

        refuse $"{script}: a package of #r \"nuget: ...\" could not be restored. {cause.Trim()}"

/// The assemblies, and the packages' folders. One without a version stays at the one first restored, for as long as
/// the cache keeps it.
let resolve (cache: string option) (files: SourceFile list) : string list * string list =
    let script = (List.last files).Path

    match files |> List.collect _.Packages |> List.filter (isProvided >> not) with
    | [] -> [], []
    | requests ->
        let directives =
            [ for feed in List.collect _.Feeds files do
                  "i", feed
              for request in List.distinct requests do
                  "r", request ]

        let paths (entry: byte[]) =
            Encoding.UTF8.GetString(entry).Split('\n', StringSplitOptions.RemoveEmptyEntries)

        let key =
            String.concat "\n" ("packages" :: Path.GetDirectoryName script :: List.map snd directives)

        Cache.obtain cache key (paths >> Array.forall Path.Exists) (fun () ->
            Encoding.UTF8.GetBytes(String.concat "\n" (restore script directives)))
        |> paths
        |> List.ofArray
        |> List.filter (Dependencies.packageOf >> Option.exists (fst >> isShared) >> not)
        |> List.partition File.Exists

/// Each package's name, with the version that runs. Those of the assemblies that are `replaced` are the tool's own.
let inUse (files: SourceFile list) (folders: string list) (replaced: string list) : (string * string) list =
    let own =
        [ for request in files |> List.collect _.Packages |> List.filter isProvided do
              nameOf request
          for path in replaced do
              Path.GetFileNameWithoutExtension path ]
        |> List.choose (fun name -> ownVersion name |> Option.map (fun version -> name.ToLowerInvariant(), version))

    own @ List.choose Dependencies.packageOf folders
    |> List.distinctBy fst
    |> List.sort

/// A note for each pinned version that is not the one that runs.
let changedPins (files: SourceFile list) (inUse: (string * string) list) : string list =
    [ for request in files |> List.collect _.Packages do
          let name = nameOf request

          match pinOf request, Map(inUse).TryFind(name.ToLowerInvariant()) with
          | Some pin, Some used when not (isSame pin used) ->
              let cause =
                  if ownVersion name = Some used then
                      "it shares that library with this ddm, which has no other version"
                  else
                      "NuGet chose that version"

              $"The script asks for {name} {pin}, but runs with {used}: {cause}. The manifest records {used}."
          | _ -> () ]
