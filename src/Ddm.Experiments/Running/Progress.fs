/// Shows how far the runs have come, on standard error.
module internal Ddm.Progress

open System
open System.Diagnostics
open Ddm.Core
open Spectre.Console

/// Often enough to show life in a log, and seldom enough for a job of days.
let private secondsBetweenLines (elapsed: float) : float = max 10.0 (elapsed / 10.0)

/// After so long, it matters what would make the work quicker.
let private longSeconds: float = 10.0

/// Takes a way to write a line beside the progress, and a way to show so many runs done of so many.
type private Listen = (string -> unit) -> (int64 -> int64 -> unit) -> unit

let private inLines (name: string) (upTo: string) (listen: Listen) (work: unit -> 'T) : 'T =
    let clock = Stopwatch.StartNew()
    let last = ref 0.0

    listen Notices.say (fun finished total ->
        lock clock (fun () ->
            let elapsed = clock.Elapsed.TotalSeconds

            if finished > 0L && elapsed - last.Value >= secondsBetweenLines elapsed then
                last.Value <- elapsed
                let runs = upTo + Numbers.counted total "run"

                Console.Error.WriteLine
                    $"{name}: {100L * finished / total}%% of {runs} after {Numbers.duration elapsed}"))

    work ()

let private asBar (name: string) (listen: Listen) (work: unit -> 'T) : 'T =
    let console =
        AnsiConsole.Create(AnsiConsoleSettings(Out = AnsiConsoleOutput Console.Error))

    // The bar hides the cursor, and Ctrl-C would leave it hidden.
    use _ = Console.CancelKeyPress.Subscribe(fun _ -> console.Cursor.Show())

    console
        .Progress()
        .AutoClear(true)
        .Columns(TaskDescriptionColumn(), ProgressBarColumn(), PercentageColumn(), RemainingTimeColumn())
        .Start(fun (context: ProgressContext) ->
            let task = context.AddTask(Markup.Escape name)

            // The last run is not the end of the work, so the task must not count as finished.
            listen console.WriteLine (fun finished total -> task.Value <- 99.9 * float finished / float (max 1L total))

            work ())

/// Tells `show` how many runs are done, and of how many. A search asks for one batch after another, so there the runs
/// that are computed are counted against their bound.
let follow (bound: int64 option) (evaluator: Evaluator) (show: int64 -> int64 -> unit) : unit =
    let before = evaluator.ComputedRuns

    evaluator.Progress <-
        Action<int64, int64>(fun finished total ->
            match bound with
            | Some most ->
                let computed = evaluator.ComputedRuns - before
                show computed (max most computed)
            | None -> show finished total)

/// Gives some notes once, if the work turns out to be long.
let advising
    (notes: unit -> string list)
    (bound: int64 option)
    (name: string)
    (evaluator: Evaluator)
    (work: unit -> 'T)
    : 'T =
    let clock = Stopwatch.StartNew()

    let listen (write: string -> unit) (show: int64 -> int64 -> unit) =
        let advice = lazy (List.iter (Notices.noteBy write) (notes ()))

        follow bound evaluator (fun finished total ->
            if clock.Elapsed.TotalSeconds >= longSeconds then
                advice.Force()

            show finished total)

    try
        if Console.IsErrorRedirected || Environment.GetEnvironmentVariable "TERM" = "dumb" then
            inLines name (if bound.IsSome then "up to " else "") listen work
        else
            asBar name listen work
    finally
        evaluator.Progress <- null

let within (bound: int64 option) (name: string) (evaluator: Evaluator) (work: unit -> 'T) : 'T =
    advising (fun () -> []) bound name evaluator work

/// For work that is one batch of jobs.
let during (name: string) (evaluator: Evaluator) (work: unit -> 'T) : 'T = within None name evaluator work
