namespace Ddm.Cli

open System
open System.Diagnostics
open System.IO
open System.Reflection
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Loader
open System.Text
open System.Text.Json.Nodes
open Ddm

/// A script that is ready to run.
type internal Compiled =
    {
        Path: string
        Text: string
        /// An assembly that holds its own line numbers.
        Image: byte[]
        /// The user's files that it brings in by `#load` or `#r`, directly or not, with their hashes.
        Loaded: (string * string) list
        /// Those that it runs with, beyond the tool's own.
        Assemblies: string list
        /// Each package's folder, where its native libraries are.
        PackageFolders: string list
        Packages: (string * string) list
        /// Type providers read files that the compiler does not name, so such a script is compiled each time.
        HasTypeProviders: bool
        /// Only then does it load the compiler's assembly, which holds the value `fsi`.
        UsesFsi: bool
        /// Mistakes that F# lets pass. Earlier releases ran such a script, so its stored results can still be checked.
        Slips: string list
        Notes: string list
    }

/// Gives each run fresh top-level values, and its own versions of packages. All else is shared with the tool.
type private ScriptContext(script: Compiled) =
    inherit AssemblyLoadContext "script"

    override this.Load(wanted: AssemblyName) : Assembly =
        let isInTool = Toolbox.has wanted.Name

        let own =
            script.Assemblies
            |> List.tryFind (fun path -> Path.GetFileNameWithoutExtension path = wanted.Name)

        match own with
        // Whatever version is wanted: `fsi` and a user's library may be built with a later one.
        | _ when wanted.Name = "FSharp.Core" -> typeof<unit>.Assembly
        | Some path when not isInTool || Packages.clashes path -> this.LoadFromAssemblyPath path
        | _ -> null

    override _.LoadUnmanagedDll(name: string) : nativeint =
        let platform = RuntimeInformation.RuntimeIdentifier

        let isWanted (path: string) =
            [ Path.GetFileName path; Path.GetFileNameWithoutExtension path ]
            |> List.exists (fun file -> file = name || file = "lib" + name)

        [ for package in script.PackageFolders do
              for runtime in [ platform; platform.Split('-').[0] ] do
                  Path.Combine(package, "runtimes", runtime, "native") ]
        |> Seq.filter Directory.Exists
        |> Seq.collect Directory.GetFiles
        |> Seq.tryFind isWanted
        |> Option.map NativeLibrary.Load
        |> Option.defaultValue 0n

module internal Compiled =
    let toBytes (script: Compiled) : byte[] =
        let texts (items: string list) = Json.list (List.map Json.text items)

        Json.record
            [ "path", Json.text script.Path
              "text", Json.text script.Text
              "image", Json.text (Convert.ToBase64String script.Image)
              "loaded", Json.texts script.Loaded
              "assemblies", texts script.Assemblies
              "folders", texts script.PackageFolders
              "packages", Json.texts script.Packages
              "providers", JsonValue.Create script.HasTypeProviders
              "fsi", JsonValue.Create script.UsesFsi
              "slips", texts script.Slips
              "notes", texts script.Notes ]
        |> Json.write
        |> Encoding.UTF8.GetBytes

    let ofBytes (bytes: byte[]) : Compiled =
        let root = JsonNode.Parse(Encoding.UTF8.GetString bytes)

        let texts (name: string) =
            [ for item in root[name].AsArray() -> item.GetValue<string>() ]

        { Path = root["path"].GetValue()
          Text = root["text"].GetValue()
          Image = Convert.FromBase64String(root["image"].GetValue())
          Loaded = Json.pairs root["loaded"]
          Assemblies = texts "assemblies"
          PackageFolders = texts "folders"
          Packages = Json.pairs root["packages"]
          HasTypeProviders = root["providers"].GetValue()
          UsesFsi = root["fsi"].GetValue()
          Slips = texts "slips"
          Notes = texts "notes" }

    let private load (script: Compiled) : Assembly =
        use stream = new MemoryStream(script.Image)
        let assembly = ScriptContext(script).LoadFromStream stream
        CodeLines.images.Add(assembly, script.Image)
        assembly

    /// False where it hands the tool a value of a library that it has in another version, whose types are others.
    let fitsTool (script: Compiled) : bool =
        let code = (load script).ManifestModule

        new MemoryStream(script.Image)
        |> Dependencies.inspect (fun reader ->
            [ for used in reader.MemberReferences ->
                  Metadata.Ecma335.MetadataTokens.GetToken(
                      Metadata.MemberReferenceHandle.op_Implicit used: Metadata.EntityHandle
                  ) ])
        |> List.forall (fun token ->
            try
                code.ResolveMember token |> ignore
                true
            with
            | :? MissingMemberException -> false
            // A member of a generic type, which only its method can resolve.
            | :? ArgumentException -> true)

    /// Apart, so that no other script waits for the compiler's assembly to load.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    let private giveToFsi (words: string list) : unit =
        FSharp.Compiler.Interactive.Shell.Settings.fsi.CommandLineArgs <- Array.ofList words

    /// Runs it anew, on the calling thread. `fsi.CommandLineArgs` gives its name and these words.
    let run (words: string list) (script: Compiled) : unit =
        let assembly = load script
        List.iter Notices.note script.Notes

        if script.HasTypeProviders then
            // Under `dotnet fsi` they read a relative path beside the script, and in a program from here.
            AppContext.SetData("APP_CONTEXT_BASE_DIRECTORY", Path.GetDirectoryName script.Path + "/")

        if script.UsesFsi then
            giveToFsi (script.Path :: words)

        // Reflection's own call has native frames, and under Wine no exception gets through those.
        match assembly.EntryPoint with
        | main when main.ReturnType = typeof<Void> -> main.CreateDelegate<Action>().Invoke()
        | main -> main.CreateDelegate<Func<string[], int>>().Invoke [||] |> ignore

    /// The innermost line of the script that an error passed through.
    let lineOf (path: string) (error: exn) : int option =
        let file = SourceLine.spelling (Path.GetFullPath path)

        error
        |> List.unfold (Option.ofObj >> Option.map (fun (outer: exn) -> outer, outer.InnerException))
        |> List.rev
        |> Seq.collect (fun cause -> StackTrace(cause, true).GetFrames())
        |> Seq.tryFind (fun frame -> frame.GetFileName() = file && frame.GetFileLineNumber() > 0)
        |> Option.map _.GetFileLineNumber()
