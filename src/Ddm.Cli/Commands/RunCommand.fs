module internal Ddm.Cli.RunCommand

open System
open Argu
open Ddm

type RunFlag =
    | [<MainCommand>] Name of name: string list
    | [<Unique>] Out of folder: string
    | [<Unique>] Runs of count: int
    | [<Unique>] Seed of number: int64
    | [<Unique>] Threads of count: int
    | Set of setting: string
    | Fresh
    | Watch
    | [<CustomCommandLine "--dry-run">] DryRun
    | [<Unique>] Shard of part: string
    | [<Unique>] Slurm of parts: int

    interface IArgParserTemplate with
        member this.Usage: string =
            match this with
            | Name _ -> "for `ddm run`: a built-in experiment, or a script's file"
            | Out _ -> "the result's folder (results/NAME)"
            | Runs _ -> "runs of each cell, in place of the script's"
            | Seed _ -> "seed of all random numbers, in place of the script's"
            | Threads _ -> "threads to use (all cores)"
            | Set _ -> "NAME=VALUE: gives the script an argument; repeat it for several"
            | Fresh -> "ignore saved work"
            | Watch -> "run again whenever the script or one of its inputs is saved"
            | DryRun -> "print the cells, the runs and an estimate of the time, or --slurm's scripts; write nothing"
            | Shard _ -> "I/N: compute only part I of N, for `ddm merge` to join"
            | Slurm _ -> "submit the work to Slurm in this many parts, and their merge; the flags below go with it"

let private choose (options: Options) (flag: RunFlag) : Options =
    match flag with
    | Out "" -> refuse "--out is empty; give a folder."
    | Out folder -> { options with Out = Some folder }
    | Runs count ->
        { options with
            Runs = Some(Flags.atLeastOne "--runs" count) }
    | Seed number -> { options with Seed = Some number }
    | Threads count ->
        { options with
            Threads = Some(Flags.threads count) }
    | Fresh -> { options with Fresh = true }
    | _ -> options

let private describe (print: Session -> Checked -> unit) (options: Options) (target: Target) : int =
    use session = Target.session options target

    let handle (work: Checked) =
        print session work
        session.Withheld work

    try
        if not (Target.perform session handle target) then
            Console.Out.WriteLine "The script goes on to use these results, so a dry run cannot see any further."
    finally
        // Also where the script fails, which may be for want of an argument.
        for origin, _ in target.Scripts do
            for argument in origin.Arguments do
                Console.Out.WriteLine $"argument {argument.Name} = {Arguments.describe argument}"

    0

let private start (leading: string list) (command: Command) (words: string list) : int =
    let parsed, resources = Flags.parse<RunFlag> command Batch.listed words

    let options =
        { List.fold choose Options.none (parsed.GetAllResults()) with
            Arguments = Origin.ParseSettings(parsed.GetResults Set) }

    let names = leading @ List.concat (parsed.GetResults Name)

    if not leading.IsEmpty && names <> leading then
        refuse $"unrecognized argument: '{names[leading.Length]}'. See `ddm {command.Name} --help`."

    let name = Flags.operand command "experiment or script" names
    let dryRun = parsed.Contains DryRun

    match parsed.TryGetResult Shard |> Option.map Sharding.parse, parsed.TryGetResult Slurm with
    | shard, parts when parsed.Contains Watch && (shard.IsSome || parts.IsSome || dryRun) ->
        refuse "--watch writes the whole result here, so it cannot go with --shard, --slurm or --dry-run."
    | Some _, Some _ -> refuse "--slurm runs every part, and --shard only one; give one of the two."
    | None, Some parts when parts < 1 || parts > Sharding.MostParts ->
        refuse $"--slurm is {parts}; give the number of parts, from 1 to {Sharding.MostParts}."
    | None, Some parts ->
        Submission.run
            dryRun
            { Name = name
              Options = options
              Parts = parts
              Resources = Batch.resourcesOf resources }
    | _ when not resources.IsEmpty -> refuse $"{Seq.head resources.Keys} is for Slurm; add --slurm N, or leave it out."
    | Some shard, None when dryRun -> describe (Sharding.describe shard) options (Target.resolve name)
    | Some shard, None -> Sharding.run shard options (Target.resolve name)
    | None, None when dryRun -> describe (fun session -> Forecast.print session.Evaluator) options (Target.resolve name)
    | None, None when parsed.Contains Watch -> Ddm.Cli.Watch.run options name
    | None, None -> Target.finish options (Target.resolve name)

let command: Command =
    { Name = "run"
      Summary = "one built-in experiment, or a script"
      Examples =
        [ "ddm run fig5"
          "ddm run my.fsx --runs 64 --out preview"
          "ddm run my.fsx --set level=0.3 --watch"
          "ddm run my.fsx --slurm 50 --cpus 8 --time 2:00:00" ]
      Run = start [] }

let paper: Command =
    { Name = "paper"
      Summary = "every figure of the paper, its claims and the report"
      Examples = [ "ddm paper"; "ddm paper --runs 32" ]
      Run = start [ "paper" ] }
