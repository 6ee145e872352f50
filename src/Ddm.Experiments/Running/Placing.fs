namespace Ddm

open System
open System.Collections.Generic
open System.IO

/// Gives each of a command's results its folder. With `collection`, all stand in folders within that one.
type internal Placing(out: string option, collection: string option) =
    let folders = Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)

    let mutable root =
        collection
        |> Option.map (fun name -> defaultArg out (Path.Combine("results", name)))

    /// The collection's folder, or else the first result's. It is known once a result has been placed.
    member _.Root: string = root.Value

    member _.FolderOf(name: string) : string = folders[name]

    member _.Place(name: string) : string =
        let folder =
            match root, out with
            | Some outer, _ when collection.IsSome || out.IsSome -> Path.Combine(outer, name)
            | _, Some given -> given
            | _ -> Path.Combine("results", name)

        if not (folders.TryAdd(name, folder)) then
            refuse $"two experiments are named \"{name}\", and would share a folder; give each its own name."

        root <- Some(defaultArg root folder)
        folder
