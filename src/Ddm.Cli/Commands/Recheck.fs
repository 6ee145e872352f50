/// Checks one result: its files against their hashes, and its tables against a new run of its stored script.
module internal Ddm.Cli.Recheck

open System
open System.IO
open Ddm

/// Where the script stood. A result that has been moved may find its inputs in the current folder instead.
let private scriptFolder (folder: string) (manifest: Manifest) : string =
    let recorded =
        Path.GetFullPath(Path.Combine(folder, defaultArg manifest.ScriptFolder "."))

    [ recorded; Environment.CurrentDirectory ]
    |> List.tryFind (fun place ->
        manifest.Inputs
        |> List.forall (fun (name, _) -> File.Exists(Path.Combine(place, name))))
    |> Option.defaultValue recorded

let private targetOf (home: string) (manifest: Manifest) (text: string) : Target =
    let target =
        Target.tryBuiltin manifest.Script
        |> Option.filter (fun builtin -> (fst builtin.Scripts.Head).Text = text)
        |> Option.defaultWith (fun () -> Target.ofStoredText (Path.Combine(home, manifest.Script)) text)

    let origin = fst target.Scripts.Head
    origin.Folder <- home
    origin.GivenIn <- home
    target

/// Runs the script up to the experiment that made this result. Nothing saved is used. The experiments before it are
/// written to a scratch folder if the script looks at them, so that it finds their files, and can add its own.
let private rerun
    (folder: string)
    (manifest: Manifest)
    (sample: int option)
    (threads: int option)
    (target: Target)
    : Finding list =
    let options =
        { Options.none with
            Runs = manifest.RunsGiven
            Seed = manifest.SeedGiven
            Arguments = manifest.Arguments
            Threads = threads }

    let evaluator, origin = Options.evaluator options None, fst target.Scripts.Head
    let scratch = Directory.CreateTempSubdirectory "ddm-"
    let wanted = ref None

    let handle (work: Checked) =
        let standIn = Path.Combine(scratch.FullName, work.Plan.Name)

        let compute () =
            let computed = Computation.perform evaluator work
            Publication.experiment standIn options origin work [] computed |> ignore
            computed

        if work.Plan.Name = manifest.Experiment then
            wanted.Value <- Some work
            raise (ScriptCannotGoOn())

        Results(standIn, lazy (compute ()), Computation.afterwards evaluator)

    try
        use session = Target.session options target
        Snapshot.restoring folder (fun () -> Target.perform session handle target |> ignore)

        match wanted.Value with
        | None -> [ Differs $"the script no longer runs an experiment named {manifest.Experiment}" ]
        | Some work ->
            Target.blaming origin (fun () ->
                origin.Enter(fun () ->
                    Progress.within
                        (Forecast.bound evaluator Core.Shard.Whole work)
                        work.Plan.Name
                        evaluator
                        (fun () -> Verification.rerun folder manifest sample evaluator work)))
    finally
        scratch.Delete true

/// What else has changed, and so may explain a difference.
let private suspects (manifest: Manifest) (origin: Origin) : Finding list =
    [ if manifest.EngineVersion <> Core.IEngine.Version then
          Differs
              $"it was made by engine version {manifest.EngineVersion} (ddm {manifest.Version}), and this is {Core.IEngine.Version}"
      for name, version in manifest.Packages do
          for _, now in
              origin.Packages
              |> List.filter (fun (other, now) -> other = name && now <> version) do
              Differs $"it was made with the package {name} {version}, and this is {now}" ]

let findings (sample: int option) (threads: int option) (given: string) (manifest: Manifest) : Finding list =
    // A script may change the current folder.
    let folder = Path.GetFullPath given

    let home, copy =
        scriptFolder folder manifest, Path.Combine(folder, Manifest.copyOf manifest.Script)

    let inputs = Verification.changedInputs home manifest

    [ yield! Verification.changedTables folder manifest
      yield! inputs

      // A collection's table follows from its parts, and a figure of several experiments has none.
      if manifest.Parts.IsEmpty && Verification.hasTables manifest then
          if manifest.Script = "" then
              refuse
                  $"{given} was not made by a script's file, so it cannot be run again; put its experiment in a script."

          if not (File.Exists copy) then
              Differs $"{Path.GetFileName copy} is missing"
          else
              match Hashes.tryRestore manifest.ScriptHash (File.ReadAllText copy) with
              | None -> Differs $"{Path.GetFileName copy} has changed since the result was made"
              | Some text when inputs.IsEmpty ->
                  let target = targetOf home manifest text
                  let found = rerun folder manifest sample threads target
                  yield! found

                  if found |> List.exists _.IsDiffers then
                      yield! suspects manifest (fst target.Scripts.Head)
              | Some _ -> () ]
