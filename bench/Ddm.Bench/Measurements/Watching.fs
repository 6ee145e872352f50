/// `--watch`: from a save to the new report, against a first `ddm run` of the same script.
module internal Ddm.Bench.Watching

open System.Diagnostics
open System.IO
open System.Threading

/// Nobody saves again at once, and until then the watch prepares its next run.
[<Literal>]
let private ThinkingMilliseconds = 2000

/// Each save has a new seed, so every run is computed, as in the first `ddm run`.
let private edited (script: string) (seed: int) : string =
    script.Replace("runs 256", $"runs 256\n    seed {seed}")

let private untilWatching (watch: Process) : string =
    Seq.initInfinite (fun _ -> watch.StandardError.ReadLine())
    |> Seq.find (fun line -> isNull line || line.Contains "Watching")

let private saveToReport (folder: string) (script: string) (watch: Process) (seed: int) : float =
    let report = Path.Combine(folder, "results/study/report.html")

    let before = File.ReadAllText report
    Thread.Sleep ThinkingMilliseconds
    let clock = Stopwatch.StartNew()
    File.WriteAllText(Path.Combine(folder, "study.fsx"), edited script seed)
    let outcome = untilWatching watch
    let seconds = clock.Elapsed.TotalSeconds

    if File.ReadAllText report = before then
        failwith $"the watch wrote no new report: {outcome}"

    Thread.Sleep ThinkingMilliseconds
    seconds

let measure (bench: Bench) : Line list =
    let newStudy () =
        let home =
            { bench with
                Scratch = Bench.emptyFolder bench }

        Processes.run home [] [ Processes.ddm (); "new"; "study" ] |> ignore
        home, Path.Combine(home.Scratch, "cache")

    let cold (_: int) =
        let home, cache = newStudy ()
        (Processes.run home [ "DDM_CACHE", cache ] [ Processes.ddm (); "run"; "study.fsx" ]).Seconds

    let home, cache = newStudy ()
    let script = File.ReadAllText(Path.Combine(home.Scratch, "study.fsx"))
    let start = ProcessStartInfo(Processes.ddm (), [ "run"; "study.fsx"; "--watch" ])
    start.WorkingDirectory <- home.Scratch
    start.RedirectStandardOutput <- true
    start.RedirectStandardError <- true
    start.Environment["DDM_CACHE"] <- cache
    use watch = Process.Start start

    try
        untilWatching watch |> ignore

        let saves, firsts =
            Bench.pair bench (fun repeat -> saveToReport home.Scratch script watch (repeat + 1)) cold

        [ Measured("`--watch` on the script of `ddm new`, from a save to the new report", "s", saves, [])
          Measured("that, over a `ddm run` with no cache", "×", Bench.ratios saves firsts, [ AtMost 0.5 ]) ]
    finally
        watch.Kill true
