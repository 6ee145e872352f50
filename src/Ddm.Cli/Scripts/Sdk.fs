/// Finds an installed .NET SDK, which only the restoring of packages needs.
module internal Ddm.Cli.Sdk

open System
open System.IO

let private hostIn (folder: string) : string =
    Path.Combine(
        folder,
        (if OperatingSystem.IsWindows() then
             "dotnet.exe"
         else
             "dotnet")
    )

/// Each SDK has a folder named for its version, such as 10.0.401. A later one restores for this .NET too.
let private hasSdk (root: string) : bool =
    let folder = Path.Combine(root, "sdk")

    let isRecent (path: string) =
        match Version.TryParse(Path.GetFileName(path).Split('-')[0]) with
        | true, version -> version.Major >= Environment.Version.Major
        | _ -> false

    Directory.Exists folder
    && Array.exists isRecent (Directory.GetDirectories folder)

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
            if File.Exists(hostIn folder) then
                folderOf (hostIn folder)
    }

/// The first `dotnet` that has an SDK.
let find (script: string) (roots: string seq) : string =
    match roots |> Seq.filter hasSdk |> Seq.map hostIn |> Seq.tryFind File.Exists with
    | Some host -> host
    | None ->
        raise (
            Ddm.Core.BadInputException(
                $"{script}: #r \"nuget: ...\" needs the .NET {Environment.Version.Major} SDK to fetch the package, and none "
                + "was found. Install it, and put `dotnet` on PATH or set DOTNET_ROOT; or name the package's file, "
                + "as in #r \"Library.dll\". Nothing else in ddm needs an SDK."
            )
        )
