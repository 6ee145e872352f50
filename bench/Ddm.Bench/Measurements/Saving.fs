/// What saving finished work adds to the paper.
module internal Ddm.Bench.Saving

open System
open System.Diagnostics
open System.IO
open Ddm
open Ddm.Core

/// All that the paper's scripts ask for before they look at any result, with two blocks of runs for each cell.
let private paperJobs (bench: Bench) : Job[] =
    let paper, jobs = Cli.Target.paper (), ResizeArray()

    use session =
        Cli.Target.session
            { Options.none with
                Runs = Some(Bench.sized bench 128) }
            paper

    let collect (work: Checked) =
        jobs.AddRange(Computation.knownJobs work)
        session.Withheld work

    Cli.Target.perform session collect paper |> ignore
    jobs.ToArray()

let private evaluate (jobs: Job[]) (folder: string option) : float =
    GC.Collect()
    let clock = Stopwatch.StartNew()

    use checkpoints =
        folder |> Option.map (fun path -> new Checkpoints(path, true)) |> Option.toObj

    Evaluator(Threads = 2, Checkpoints = checkpoints).Evaluate jobs |> ignore
    clock.Elapsed.TotalSeconds

/// The seconds that it takes to save a log's blocks again. It is an upper bound: here each block is written by
/// itself, and no other thread computes meanwhile.
let private saveAgain (bench: Bench) (path: string) : float =
    use log = File.OpenRead path
    let positions = ResizeArray()

    if CheckpointLog.Scan(log, fun _ position -> positions.Add position) then
        failwith "the saved work is damaged."

    use checkpoints = new Checkpoints(Bench.emptyFolder bench, true)
    let clock = Stopwatch()

    for position in positions do
        let bytes, header = CheckpointLog.Read(log, position, Int64.MaxValue)
        clock.Start()
        checkpoints.Save(header.Job, header.FirstRun, header.Runs, ReadOnlySpan bytes)
        checkpoints.Flush()
        clock.Stop()

    clock.Elapsed.TotalSeconds

let measure (bench: Bench) : Line list =
    let jobs = paperJobs bench
    let folders = Bench.repeat bench (fun _ -> Bench.emptyFolder bench)
    // Compiles what the first of the two would otherwise pay for.
    evaluate (paperJobs { bench with Quick = true }) (Some(Bench.emptyFolder bench))
    |> ignore

    let saved, unsaved =
        Bench.pair bench (fun repeat -> evaluate jobs (Some folders[repeat - 1])) (fun _ -> evaluate jobs None)

    let logs = folders |> List.map (Directory.GetFiles >> Array.exactlyOne)

    let percent (seconds: float list) =
        Bench.ratios seconds unsaved |> List.map ((*) 100.0)

    [ Measured($"the paper's {jobs.Length:N0} jobs at 128 runs without saving, 2 threads", "s", unsaved, [])
      Measured("more with saving, by the difference", "%", percent (List.map2 (-) saved unsaved), [])
      Measured("saving the same blocks, timed alone", "%", percent (List.map (saveAgain bench) logs), [ AtMost 5.0 ])
      Measured("the saved work", "MB", logs |> List.map (fun log -> float (FileInfo log).Length / 1e6), []) ]
