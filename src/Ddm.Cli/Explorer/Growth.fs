/// Computes jobs a little at a time. At each stage the ensembles are, bit for bit, those of a study with so many runs.
module internal Ddm.Cli.Explorer.Growth

open System.Diagnostics
open Ddm.Core

/// Agents × steps that take a few milliseconds. A first look with less would only flicker.
[<Literal>]
let private LeastWork = 2e6

/// A round that is quicker than this is doubled.
[<Literal>]
let private RoundMilliseconds = 150L

let part (first: int) (runs: int) (job: Job) : Job =
    Job(job.Cell, job.Probe, job.Seed, runs, job.Engine, first)

/// All jobs have one number of runs. `show` must not keep the ensembles, which go on growing.
let grow (evaluator: Evaluator) (fewest: int) (all: Job[]) (show: Ensemble[] -> unit) : unit =
    // Equal jobs share one ensemble, as they do in the evaluator.
    let keys = all |> Array.map _.Key
    let firsts = keys |> Array.indexed |> Array.distinctBy snd
    let jobs = [| for index, _ in firsts -> all[index] |]
    let places = firsts |> Array.mapi (fun place (_, key) -> key, place) |> dict

    let showAll (ensembles: Ensemble[]) =
        show [| for key in keys -> ensembles[places[key]] |]

    let runs, block = all[0].Runs, jobs |> Array.map _.BlockLength |> Array.max
    let work = float all[0].Cell.Agents * float all[0].Cell.Steps

    for few in [ 1; 4; 16 ] do
        if
            few >= fewest
            && few < min block runs
            && float few * work * float jobs.Length >= 2.0 * LeastWork
        then
            showAll (evaluator.Evaluate(Array.map (part 0 few) jobs))

    // Sums are joined block by block, in order, since any other order would show in their last bits.
    let totals = jobs |> Array.map (fun job -> Ensemble(job.Probe, Job = job))

    let mutable length =
        block
        * (if jobs.Length > 2 * evaluator.Threads then
               1
           else
               evaluator.Threads)

    while totals[0].Runs < runs do
        let first, clock = totals[0].Runs, Stopwatch.StartNew()
        let last = min runs (first + length)

        let owners, blocks =
            Array.unzip
                [| for total in totals do
                       for start in first .. total.Job.BlockLength .. last - 1 ->
                           total, part start (min total.Job.BlockLength (last - start)) total.Job |]

        Array.iter2 (fun (total: Ensemble) (later: Ensemble) -> total.Add later) owners (evaluator.Evaluate blocks)
        showAll totals

        if clock.ElapsedMilliseconds < RoundMilliseconds then
            length <- 2 * length
