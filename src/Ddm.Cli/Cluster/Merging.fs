/// Joins parts: checks that they are all there and still true, and runs their script on the saved work.
module internal Ddm.Cli.Merging

open System
open System.IO
open Ddm

/// The records of one experiment, cut one way.
type private Split =
    { Identity: Identity
      Count: int
      Parts: Part list }

    member this.Present: int list = this.Parts |> List.map _.Shard.Index |> List.sort

    member this.Missing: int list = List.except this.Present [ 1 .. this.Count ]

/// The one with the newest record first.
let private splits (folder: string) : Split list =
    [ for (_, count), parts in
          Part.all folder
          |> List.groupBy (fun part -> Identity.key part.Identity, part.Shard.Count) ->
          { Identity = parts.Head.Identity
            Count = count
            Parts = parts } ]

let private command (identity: Identity) : string =
    Shell.command ([ "ddm"; "run"; identity.Script ] @ Identity.flags identity)

let private stranger (wanted: Split) (other: Split) : string =
    let parts = Part.named other.Count other.Present

    match Identity.difference wanted.Identity other.Identity with
    | Some difference -> $"{parts} of another experiment, with {difference} (`{command other.Identity}`)"
    | None -> $"{parts}, which cut this experiment another way"

/// The experiment that was worked on last is the one that is meant, so earlier ones never stand in the way.
let private choose (folder: string) : Split =
    match splits folder with
    | [] ->
        refuse
            $"{folder} has no finished parts; give the result's folder of `ddm run --shard` or `--slurm`, with its .ddm folder."
    | newest :: _ as all ->
        let whole =
            all
            |> List.tryFind (fun split ->
                Identity.key split.Identity = Identity.key newest.Identity
                && split.Missing.IsEmpty)

        match whole with
        | Some chosen ->
            for other in List.except [ chosen ] all do
                Notices.note $"Left out: {stranger chosen other}."

            chosen
        | None ->
            [ $"{folder} is missing {Part.named newest.Count newest.Missing} of `{command newest.Identity}`."
              for other in all.Tail do
                  $"It cannot use {stranger newest other}."
              $"Run what is missing, as with --shard {newest.Missing.Head}/{newest.Count}, or repeat the --slurm command; then merge again." ]
            |> String.concat "\n"
            |> refuse

let private remedy: string =
    "Run the parts again, which reuses whatever saved work still holds, and then merge."

/// What `ddm run` was given, and the folder where it was given. A result may have moved with its script, or without.
let private locate (folder: string) (split: Split) : string * string =
    let identity, here = split.Identity, Environment.CurrentDirectory

    let within (anchor: string) (relative: string) =
        Path.GetFullPath(Path.Combine(anchor, relative))

    let places =
        [ for anchor in [ (fun (_: Part) -> folder); _.Root ] do
              for part in split.Parts do
                  for scripts in Option.toList part.ScriptFolder do
                      Path.Combine(within (anchor part) scripts, identity.Script),
                      within (anchor part) part.WorkingFolder
          Path.Combine(here, identity.Script), here ]
        |> List.distinct

    let found = places |> List.filter (fst >> File.Exists)

    let isUnchanged (path: string, _: string) =
        Hashes.ofText (File.ReadAllText path) = identity.ScriptHash

    match List.tryFind isUnchanged found with
    | _ when split.Parts.Head.ScriptFolder.IsNone -> identity.Script, within folder split.Parts.Head.WorkingFolder
    | Some place -> place
    | None when found.IsEmpty ->
        refuse
            $"the parts' script is not at {fst places.Head}; put it back, or merge from the folder that holds it now."
    | None -> refuse $"{fst found.Head} has changed since the parts were run.\n{remedy} Or undo the change."

let run (threads: int option) (given: string) : int =
    let folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath given)
    let split = choose given
    let name, working = locate folder split

    // The script, and the folders of its later experiments, then fare as in an unbroken run.
    if Directory.Exists working then
        Environment.CurrentDirectory <- working

    let first =
        if split.Identity.Script = "paper" then
            "paper"
        else
            fst split.Identity.Plans.Head

    let isDefault =
        not split.Parts.Head.OutGiven
        && Path.GetFullPath(Path.Combine("results", first)) = folder

    let options =
        Identity.withFlags
            split.Identity
            { Options.none with
                Out = if isDefault then None else Some folder
                Threads = threads }

    let now = (Survey.ahead (fun _ _ -> ()) options name).Identity

    let isEarlier = split.Parts.Head.Corrections.Length < Corrections.all.Length

    // An earlier ddm measured other things, and knew of fewer inputs. Each saved run is still found by its own key.
    let comparable =
        if isEarlier then
            { now with
                Plans = split.Identity.Plans
                Inputs =
                    now.Inputs
                    |> List.filter (fun (name, _) -> List.exists (fst >> (=) name) split.Identity.Inputs) }
        else
            now

    let changed =
        [ for input, hash in comparable.Inputs do
              if not (split.Identity.Inputs |> List.exists (snd >> (=) hash)) then
                  $"The input {input} has changed." ]

    for difference in Option.toList (Identity.difference split.Identity comparable) do
        [ $"the parts in {given} are of another experiment than `{command now}` is now, with {difference}."
          yield! changed
          remedy ]
        |> String.concat "\n"
        |> refuse

    if isEarlier then
        Notices.note "An earlier ddm ran these parts. What this one measures differently is computed again, here."

    let status = Target.finish options (Target.resolve name)
    Part.markMerged folder now
    Console.Error.WriteLine $"""merged {Numbers.counted (int64 split.Count) "part"} -> {given}"""
    status
