/// Runs one part of an experiment.
module internal Ddm.Cli.Sharding

open System
open System.Globalization
open Ddm
open Ddm.Core

/// Far above what clusters allow in one array. It keeps a slip of the finger from listing billions of missing parts.
[<Literal>]
let MostParts = 100_000

let tryCount (text: string) : int option =
    match Int32.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture) with
    | true, number when number >= 1 && number <= MostParts -> Some number
    | _ -> None

let parse (text: string) : Shard =
    match text.Split '/' |> Array.map tryCount with
    | [| Some index; Some count |] when index <= count -> Shard(index, count)
    | _ -> refuse $"--shard is \"{text}\"; give I/N, with I from 1 to N and N up to {MostParts}, as in --shard 2/7."

/// What `--dry-run` prints.
let describe (shard: Shard) (session: Session) (work: Checked) : unit =
    Forecast.print session.Evaluator work
    let missing = session.Evaluator.Missing(Computation.knownJobs work, shard)

    let searches =
        if shard.Index = 1 && Computation.searches work then
            ", and all searches"
        else
            ""

    Console.Out.WriteLine
        $"""Of these, {Part.named shard.Count [ shard.Index ]}: {Numbers.counted missing "run"}{searches}"""

let run (shard: Shard) (options: Options) (target: Target) : int =
    let counts = ref (0L, 0L)

    let save (session: Session) (work: Checked) =
        ResultFolder.prepare session.Placing.Root
        let evaluator = session.Evaluator
        let bound = Forecast.bound evaluator shard work
        let advice () = CalledRules.notes work.Plan
        Progress.advising advice bound work.Plan.Name evaluator (fun () -> Computation.savePart evaluator shard work)
        counts.Value <- evaluator.ComputedRuns, evaluator.ReusedRuns

    // The checkpoints are closed by now, which is when a shared file system shows them to other machines.
    for survey in Option.toList (Survey.during save options target) do
        Part.record options survey shard
        Survey.noteStop survey
        let computed, reused = counts.Value

        Console.Error.WriteLine(
            $"{Part.named shard.Count [ shard.Index ]}: "
            + $"""{Numbers.counted computed "run"} computed, {Numbers.counted reused "run"} reused. """
            + $"""When all parts are done: {Shell.command [ "ddm"; "merge"; survey.Root ]}"""
        )

    0
