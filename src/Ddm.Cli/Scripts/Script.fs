/// Compiles a user's script so that it means what it does under `dotnet fsi`.
module internal Ddm.Cli.Script

open System
open System.Collections.Generic
open System.IO
open System.Reflection
open Ddm

let private options (assemblies: string list) : string list =
    let references =
        [ Toolbox.assembly "FSharp.Core"
          yield! List.filter Packages.clashes assemblies
          yield! Toolbox.libraries ()
          yield! assemblies
          yield! Toolbox.framework () ]

    [ "--target:exe"
      "--define:INTERACTIVE"
      "--optimize+"
      "--debug:embedded"
      // Gives each module's top level its own method, since a method can name only one source file.
      "--realsig+"
      "--warn:2"
      "--preferreduilang:en-US"
      "--noframework"
      "--simpleresolution"
      "--targetprofile:netcore"
      "--nowin32manifest"
      "--nocopyfsharpcore"
      "--nointerfacedata"
      "--nooptimizationdata"
      for path in references |> List.distinctBy Path.GetFileName do
          $"-r:{path}" ]

let private providesTypes (assembly: string) : bool =
    File.OpenRead assembly
    |> Dependencies.inspect (fun reader ->
        [ for used in reader.TypeReferences -> reader.GetString(reader.GetTypeReference(used).Name) ])
    |> List.contains (nameof CompilerServices.TypeProviderAssemblyAttribute)

/// `willRead` is told of each file that the script brings in, before that is read, and even if it is missing.
let compile (cache: string option) (willRead: string -> unit) (path: string) (text: string) : Compiled =
    let loaded = Dictionary<string, string>()

    let record (file: string) =
        willRead file
        loaded.TryAdd(file, Hashes.ofFile file) |> ignore

    let files = SourceFile.gather record path text

    let local =
        Dependencies.withThoseBehind (files |> List.collect _.Assemblies)
        |> List.filter (fun file -> loaded.ContainsKey file || not (Packages.isInTool file))

    List.iter record local
    let packaged, folders = Packages.resolve cache files
    let usesFsi = files |> List.collect _.Code |> List.exists _.NamesFsi

    let build (replaced: string list) =
        let script, assemblies = List.last files, List.except replaced (local @ packaged)

        let hasProviders = List.exists providesTypes assemblies

        let compile () =
            TraitKeywords.compile (Compiler.compile (options assemblies) usesFsi) files

        let image, diagnostics =
            if hasProviders then
                Compiler.withProviders script.Path compile
            else
                compile ()

        Diagnosis.tryFirst files diagnostics |> Option.iter raise
        let packages = Packages.inUse files folders replaced
        let warnings = Diagnosis.place files diagnostics

        { Path = script.Path
          Text = text
          Image = image.Value
          Loaded = [ for entry in loaded -> entry.Key, entry.Value ]
          Assemblies = assemblies
          PackageFolders = folders
          Packages = packages
          HasTypeProviders = hasProviders
          UsesFsi = usesFsi
          Slips = Warnings.slips warnings
          Notes = Packages.changedPins files packages @ Warnings.notes warnings }

    // A script keeps its own version of one of the tool's libraries, unless it cannot work with the tool so.
    match List.filter Packages.clashes (local @ packaged) with
    | [] -> build []
    | clashing ->
        match attempt (fun () -> build []) with
        | Ok script when Compiled.fitsTool script -> script
        | Ok _ -> build clashing
        | Error mistakes ->
            attempt (fun () -> build clashing)
            |> Result.defaultWith (fun _ -> refuse (String.concat "\n" mistakes))

let isCurrent (script: Compiled) : bool =
    not script.HasTypeProviders
    && script.Loaded |> List.forall (fun (file, hash) -> Hashes.ofFile file = hash)
    && List.forall File.Exists script.Assemblies

/// As `load`, with the compiled script kept in the given folder.
let loadThrough (cache: string option) (path: string) (text: string) : Compiled =
    let libraries =
        [ Assembly.GetExecutingAssembly()
          typeof<Origin>.Assembly
          typeof<Core.Graph>.Assembly
          typeof<unit>.Assembly ]

    let key =
        [ string<int> Environment.Version.Major
          for library in libraries do
              library.ManifestModule.ModuleVersionId.ToString()
          Path.GetFullPath path
          text ]

    Cache.obtain cache (String.concat "\000" key) (Compiled.ofBytes >> isCurrent) (fun () ->
        Compiled.toBytes (compile cache ignore path text))
    |> Compiled.ofBytes

/// Compiles the text as if it stood at the path, unless that has been done before.
let load (path: string) (text: string) : Compiled = loadThrough (Cache.folder ()) path text
