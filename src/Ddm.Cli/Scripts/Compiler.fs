namespace Ddm.Cli

open System
open System.Diagnostics
open System.IO
open Ddm

/// An error or a warning of the compiler. Lines and columns count from 1.
type internal Diagnostic =
    { IsError: bool
      Number: int
      Path: string
      Line: int
      Column: int
      EndLine: int
      Message: string }

/// The SDK's F# compiler, in a process that starts when it is first needed. It is far quicker the second time.
type internal Compiler() =
    let sdk = lazy (Sdk.find (Sdk.roots ()))

    let launch () =
        let start = ProcessStartInfo(sdk.Value.Host, [ sdk.Value.Compiler ])
        start.RedirectStandardInput <- true
        start.RedirectStandardOutput <- true

        for name, value in
            [ CompilerProcess.HookVariable, Toolbox.assembly "ddm"
              // It works for seconds: too short to repay a server heap, collections or recompiling itself.
              "DOTNET_gcServer", "0"
              "DOTNET_gcConcurrent", "0"
              "DOTNET_GCgen0size", "0x10000000"
              "DOTNET_TieredPGO", "0"
              "DOTNET_TC_CallCountThreshold", "0xFFFF"
              "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1"
              "DOTNET_SYSTEM_GLOBALIZATION_PREDEFINED_CULTURES_ONLY", "0" ] do
            start.Environment[name] <- value

        let started = Process.Start start
        started, new BufferedStream(started.StandardOutput.BaseStream)

    let mutable child = lazy (launch ())

    let ask (request: string list list) : string list list =
        let running, answers = child.Value

        let answer =
            try
                CompilerProcess.send running.StandardInput.BaseStream request
                CompilerProcess.receive answers
            with :? IOException ->
                // The next request starts another.
                child <- lazy (launch ())
                running.Dispose()
                [ [ "it ended without an answer." ] ]

        match answer.Head with
        | [] -> answer.Tail
        | failure :: _ -> raise (IOException $"the F# compiler at {sdk.Value.Compiler} failed: {failure}")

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

    member _.Sdk: Sdk = sdk.Value

    /// Each line's state at its start, such as "Comment", and its tokens' names and texts, as under `dotnet fsi`.
    member _.Tokens(lines: string list) : (string * (string * string) list) list =
        [ for row in ask [ [ "tokens" ]; lines ] ->
              row.Head, row.Tail |> List.chunkBySize 2 |> List.map (fun pair -> pair[0], pair[1]) ]

    /// Takes what follows "nuget:" in `#r` and `#i` lines. Gives the assemblies, and the folder of each package.
    member _.Restore
        (script: string, directives: (string * string) list)
        : Result<string list * string list, string list> =
        let lines = [ for name, text in directives -> [ name; text ] ]

        match inScratch (fun scratch -> ask ([ "restore"; home script; script; scratch ] :: lines)) with
        | [ []; assemblies; folders ] -> Ok(assemblies, folders)
        | answer -> Error answer.Head

    /// The assembly, unless there were errors.
    member _.Compile(script: string, source: string, options: string list) : byte[] option * Diagnostic list =
        inScratch (fun scratch ->
            let input, output =
                Path.Combine(scratch, "DdmScript.fs"), Path.Combine(scratch, "DdmScript.dll")

            File.WriteAllText(input, source)

            let diagnostics =
                [ for row in ask [ [ "compile"; home script ]; options @ [ "--out:" + output; input ] ] ->
                      { IsError = row[0] = "Error"
                        Number = int row[1]
                        Path = row[2]
                        Line = int row[3]
                        Column = int row[4] + 1
                        EndLine = int row[5]
                        Message = row[6] } ]

            (if File.Exists output then
                 Some(File.ReadAllBytes output)
             else
                 None),
            diagnostics)

    interface IDisposable with
        member _.Dispose() =
            if child.IsValueCreated then
                use running = fst child.Value
                running.Kill()
