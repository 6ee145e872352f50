/// Changes several files of a folder together, or none of them.
module internal Ddm.Replacement

open System
open System.IO

/// Raised when the folder could not be put back as it was either.
type HalfDone(message: string, cause: exn) =
    inherit IOException(message, cause)

let private isRefusal (failure: exn) : bool =
    failure :? IOException || failure :? UnauthorizedAccessException

/// Moves a file, over any that is there.
let move (source: string) (target: string) : unit =
    File.Move(source, target, overwrite = true)

/// Puts each new file in its target's place, in order, or removes a target that has none. If one fails, as that of a
/// file that is open does on Windows, those before it are undone from copies in the folder `aside`.
let all (move: string -> string -> unit) (aside: string) (changes: (string * string option) list) : unit =
    let copyOf (target: string) =
        Path.Combine(aside, Path.GetFileName target)

    let change (target: string, source: string option) =
        // The target stays in place meanwhile, so that a reader never finds it missing.
        if File.Exists target then
            File.Copy(target, copyOf target)
            FileInfo(copyOf target).IsReadOnly <- false

        match source with
        | Some fresh -> move fresh target
        | None when File.Exists target -> move target (copyOf target)
        | None -> ()

    let isStuck (target: string, _) =
        try
            if File.Exists(copyOf target) then
                move (copyOf target) target
            else
                File.Delete target

            false
        with failure when isRefusal failure ->
            true

    Directory.CreateDirectory aside |> ignore

    for index, (target, source) in List.indexed changes do
        try
            change (target, source)
        with
        // Another process has just removed it too.
        | :? FileNotFoundException when source.IsNone -> ()
        | failure when isRefusal failure ->
            let cause =
                $"{target} cannot be replaced; close any program that has it open. {failure.Message}"

            match changes |> List.take index |> List.rev |> List.filter isStuck with
            | [] -> raise (IOException($"{cause}\nThe earlier result is as it was.", failure))
            | stuck ->
                let names = stuck |> List.map (fst >> Path.GetFileName) |> String.concat ", "
                raise (HalfDone($"{cause}\nThese could not be put back as they were: {names}.", failure))
