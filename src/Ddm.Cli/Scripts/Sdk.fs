namespace Ddm.Cli

open System
open System.IO
open Ddm.Core

/// The parts of a .NET SDK that compile a script.
type internal Sdk =
    { Host: string
      Compiler: string
      Framework: string[] }

module internal Sdk =
    let private hostName () : string =
        if OperatingSystem.IsWindows() then
            "dotnet.exe"
        else
            "dotnet"

    /// The subfolders named for a version of the running .NET, such as 10.0.401, newest first.
    let private versions (folder: string) : string list =
        [ if Directory.Exists folder then
              for path in Directory.GetDirectories folder do
                  match Version.TryParse(Path.GetFileName(path).Split('-')[0]) with
                  | true, version when version.Major = Environment.Version.Major -> version, path
                  | _ -> () ]
        |> List.sortByDescending fst
        |> List.map snd

    let private within (root: string) : Sdk option =
        let newest folder part =
            versions (Path.Combine(root, folder))
            |> List.map (fun version -> Path.Combine(version, part))
            |> List.tryFind Path.Exists

        let host = Path.Combine(root, hostName ())

        let framework =
            newest "packs/Microsoft.NETCore.App.Ref" $"ref/net{Environment.Version.Major}.0"

        match newest "sdk" "FSharp/fsc.dll", framework with
        | Some compiler, Some framework when File.Exists host ->
            Some
                { Host = host
                  Compiler = compiler
                  Framework = Directory.GetFiles(framework, "*.dll") }
        | _ -> None

    /// The folders where .NET may be installed, the likeliest first.
    let roots () : string seq =
        let variable name =
            Environment.GetEnvironmentVariable name |> Option.ofObj |> Option.toList

        let folderOf (host: string) =
            match File.ResolveLinkTarget(host, true) with
            | null -> Path.GetDirectoryName host
            | target -> Path.GetDirectoryName target.FullName

        seq {
            Path.GetFullPath(Path.Combine(Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../.."))
            yield! variable "DOTNET_HOST_PATH" |> List.filter File.Exists |> List.map folderOf
            yield! variable "DOTNET_ROOT"

            for folder in variable "PATH" |> Seq.collect _.Split(Path.PathSeparator) do
                let host = Path.Combine(folder, hostName ())

                if File.Exists host then
                    folderOf host
        }

    let find (roots: string seq) : Sdk =
        match Seq.tryPick within roots with
        | Some sdk -> sdk
        | None ->
            raise (
                BadInputException(
                    $"a script needs the .NET {Environment.Version.Major} SDK to compile it, and none was found. "
                    + "Install it, and put `dotnet` on PATH or set DOTNET_ROOT. Built-in experiments run without it."
                )
            )
