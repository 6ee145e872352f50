/// What `--dry-run` prints.
module internal Ddm.Forecast

open System.Diagnostics
open Ddm.Core

[<Literal>]
let private MostListed = 40

[<Literal>]
let private TrialSeconds = 0.4

/// Times a few runs of cells spread over the sweep, taking turns as they will in earnest.
let private secondsPerRun (jobs: Job[]) : float =
    let stride = max 1 (jobs.Length / 16)

    let trials =
        [| for index in stride / 2 .. stride .. jobs.Length - 1 -> jobs[index] |]

    let run, clock = Run(), Stopwatch.StartNew()

    let perform (turn: int) =
        let job = trials[turn % trials.Length]

        run.Perform(job.Cell, job.Seed, turn / trials.Length, job.Engine, Detail.None, trials.Length > 1)
        |> ignore

    // The first run also compiles the engine, so it counts only when there is no time for another.
    perform 0
    let first = clock.Elapsed.TotalSeconds
    let mutable turns = 0

    while first < 5.0 * TrialSeconds && clock.Elapsed.TotalSeconds < first + TrialSeconds do
        turns <- turns + 1
        perform turns

    if turns = 0 then
        first
    else
        (clock.Elapsed.TotalSeconds - first) / float turns

/// The most runs that a shard has yet to compute, where some of them depend on results. The first does all searches.
let bound (evaluator: Evaluator) (shard: Shard) (work: Checked) : int64 option =
    if shard.Index = 1 && Computation.searches work then
        // With a precision, it does everything.
        let part =
            if work.Experiment.Precision.IsSome then
                Shard.Whole
            else
                shard

        Some(
            evaluator.Missing(Computation.jobsOf work, part)
            + List.sumBy _.SearchRuns work.Prepared
        )
    else
        None

let private lines (evaluator: Evaluator) (work: Checked) : string list =
    let plan = work.Plan
    let cells = Numbers.counted plan.Cells.LongLength "cell"
    let each = Numbers.counted (int64 plan.Runs) "run"
    let precise = work.Experiment.Precision.IsSome
    let most = bound evaluator Shard.Whole work

    let missing =
        most
        |> Option.defaultWith (fun () -> evaluator.Missing(Computation.knownJobs work, Shard.Whole))

    let seconds =
        float missing * secondsPerRun (Probes.summaryJobs plan)
        / float evaluator.Threads

    // A search for crossings costs more for each one that it finds.
    let isOpen = work.Experiment.Outputs |> List.exists _.Kind.IsCrossings
    let upTo = if most.IsSome && not isOpen then "up to " else ""
    let howMany = if isOpen then "about " else upTo
    let threads = Numbers.counted (int64 evaluator.Threads) "thread"

    [ $"""{plan.Name}: {cells} × {(if precise then "up to " else "")}{each}, seed {plan.Seed}"""
      for cell in Seq.truncate MostListed plan.Cells do
          "  "
          + (if cell.Settings.IsEmpty then
                 cell.Cell.Description
             else
                 cell.Label)
      if plan.Cells.Length > MostListed then
          $"  and {plan.Cells.Length - MostListed} more, up to {(Array.last plan.Cells).Label}"
      $"""To compute, leaving out equal cells and saved work: {howMany}{Numbers.counted missing "run"}"""
      $"Estimated time: {upTo}about {Numbers.duration seconds} on {threads}" ]

/// Prints the plan and an estimate.
let print (evaluator: Evaluator) (work: Checked) : unit =
    List.iter (string >> Notices.note) (Computation.cautions work)
    List.iter Notices.note (CalledRules.notes work.Plan)

    for line in lines evaluator work do
        System.Console.Out.WriteLine line
