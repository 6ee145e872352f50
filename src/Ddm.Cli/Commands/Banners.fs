namespace Ddm.Cli

open System
open System.Collections.Generic
open System.IO
open Ddm

/// What the open reports of a watched script are told. `root` is where its results go.
type internal Banners(script: string, root: string) =
    let canonical (folder: string) =
        Path.TrimEndingDirectorySeparator(Path.GetFullPath folder)

    let isMadeByScript (folder: string) =
        attempt (fun () -> Manifest.tryRead folder)
        |> Result.defaultValue None
        |> Option.exists (fun manifest ->
            manifest.ScriptFolder
            |> Option.exists (fun from -> Path.GetFullPath(Path.Combine(folder, from, manifest.Script)) = script))

    // A broken script cannot say where its results are, but their manifests name it.
    let folders =
        [ if Directory.Exists root then
              root
              yield! Directory.EnumerateDirectories(root, "*", EnumerationOptions()) ]
        |> List.map canonical
        |> List.filter isMadeByScript
        |> HashSet

    let tell (message: string -> string option) =
        lock folders (fun () ->
            for folder in folders do
                if Directory.Exists(ResultFolder.workspace folder) then
                    Publication.signal folder (message folder))

    member _.Add(written: string list) : unit =
        lock folders (fun () -> folders.UnionWith(List.map canonical written))

    /// After an attempt, which wrote these results.
    member _.Show(written: string list, failure: string option) : unit =
        let current = List.map canonical written

        let instead =
            [ for folder in current ->
                  Path.GetRelativePath(Environment.CurrentDirectory, Path.Combine(folder, "report.html")) ]

        tell (fun folder ->
            match failure with
            | Some message -> Some $"This is the last result. The script has failed since:\n{message}"
            | None when List.contains folder current -> None
            | None when current.IsEmpty -> Some "The script no longer writes this result."
            | None -> Some $"""The script no longer writes this result. See {String.concat ", " instead}.""")

    /// While nothing is watched, no banner can be kept true.
    member _.Clear() : unit = tell (fun _ -> None)
