/// Compiled scripts, kept between processes. An entry is a checksum followed by the content.
module internal Ddm.Cli.Cache

open System
open System.IO
open System.Security.Cryptography
open System.Text

/// DDM_CACHE, or the platform's place for caches. There is none for a user without a home.
let folder () : string option =
    let variable name =
        Environment.GetEnvironmentVariable name
        |> Option.ofObj
        |> Option.filter ((<>) "")

    let below (name: string) =
        Option.map (fun parent -> Path.Combine(parent, name))

    let usual =
        if OperatingSystem.IsWindows() then
            variable "LOCALAPPDATA"
        elif OperatingSystem.IsMacOS() then
            variable "HOME" |> below "Library/Caches"
        else
            variable "XDG_CACHE_HOME" |> Option.orElse (variable "HOME" |> below ".cache")

    variable "DDM_CACHE" |> Option.orElse (usual |> below "ddm")

/// A cache that cannot be read or written only costs time.
let private attempt (action: unit -> 'T) : 'T option =
    try
        Some(action ())
    with
    | :? IOException
    | :? UnauthorizedAccessException -> None

let private read (path: string) : byte[] option =
    let size = SHA256.HashSizeInBytes

    if File.Exists path then
        attempt (fun () -> File.ReadAllBytes path)
        |> Option.filter (fun entry -> entry.Length > size)
        |> Option.map (Array.splitAt size)
        |> Option.filter (fun (checksum, content) -> checksum = SHA256.HashData content)
        |> Option.map snd
    else
        None

/// Other processes see the entry whole or not at all.
let private write (path: string) (content: byte[]) : unit =
    let draft = $"{path}.{Path.GetRandomFileName()}"

    attempt (fun () ->
        Directory.CreateDirectory(Path.GetDirectoryName path) |> ignore

        try
            File.WriteAllBytes(draft, Array.append (SHA256.HashData content) content)
            File.Move(draft, path, true)
        finally
            File.Delete draft)
    |> ignore

/// The content kept for a key, which is made and kept if it is missing, damaged or no longer current.
let obtain (folder: string option) (key: string) (isCurrent: byte[] -> bool) (make: unit -> byte[]) : byte[] =
    let name = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes key))

    let path =
        folder |> Option.map (fun folder -> Path.Combine(folder, "scripts", name))

    match Option.bind read path |> Option.filter isCurrent with
    | Some content -> content
    | None ->
        let content = make ()
        path |> Option.iter (fun path -> write path content)
        content
