namespace Ddm.Bench

open System.Diagnostics
open System.Globalization
open System.IO
open System.Text.RegularExpressions
open CsvHelper

/// One cell's line of CSV, by column. The tool and the peers name their columns alike.
type internal Row = Map<string, string>

/// One process's work.
type internal Trial =
    {
        Rows: Row list
        /// Without start-up.
        Seconds: float
        /// NaN for work in this process, which has no start-up.
        WholeSeconds: float
        /// The peak memory, or NaN.
        Megabytes: float
    }

    member this.Runs: float = this.Rows |> List.sumBy (fun row -> float row["runs"])

    member this.PerRun: float = this.Seconds / this.Runs

/// The tool and its peers, as processes. Settings are written as the peers take them: "tau=8 plus=0.3".
module internal Contenders =
    let private rows (csv: string) : Row list =
        use parser = new CsvParser(new StringReader(csv), CultureInfo.InvariantCulture)

        let records =
            [ while parser.Read() do
                  parser.Record ]

        // The driver for many cells repeats the header for each cell.
        records
        |> List.filter ((<>) records.Head)
        |> List.map (Array.zip records.Head >> Map.ofArray)

    let private sample (bench: Bench) (settings: string) (runs: int) (seed: int) : string list =
        Processes.words $"{settings} runs={Bench.sized bench runs} seed={seed}"

    /// The arguments of `ddm simulate`.
    let simulate (settings: string list) : string list =
        "simulate"
        :: (settings
            |> List.collect (fun setting -> Processes.words ("--" + setting.Replace('=', ' '))))

    /// The time that `ddm simulate` itself reports. It includes compiling the engine's loops.
    let computeSeconds (finished: Processes.Finished) : float =
        let found =
            Regex.Match(finished.Errors, @" runs? in ([\d.]+) s$", RegexOptions.Multiline)

        if not found.Success then
            failwith $"ddm simulate gave no time in seconds: {finished.Errors}"

        // Past 10 s it gives whole seconds, and the whole process's time is then the closer bound.
        match float found.Groups[1].Value with
        | seconds when seconds < 10.0 -> seconds
        | seconds -> min finished.Seconds (seconds + 0.5)

    let oursWith
        (variables: (string * string) list)
        (bench: Bench)
        (threads: int)
        (settings: string)
        (runs: int)
        (seed: int)
        : Trial =
        let words = simulate ($"threads={threads}" :: sample bench settings runs seed)
        let finished = Processes.run bench variables (Processes.ddm () :: words)

        { Rows = rows finished.Output
          Seconds = computeSeconds finished
          WholeSeconds = finished.Seconds
          Megabytes = nan }

    let ours: Bench -> int -> string -> int -> int -> Trial = oursWith []

    let oursWithMemory (bench: Bench) (settings: string) (runs: int) (seed: int) : Trial =
        let finished, memory =
            Processes.withMemory bench (simulate ("threads=1" :: sample bench settings runs seed))

        { Rows = rows finished.Output
          Seconds = computeSeconds finished
          WholeSeconds = finished.Seconds
          Megabytes = memory }

    /// What `ddm simulate` does on one thread, for a scenario that flags cannot state. One run first compiles its path.
    let inProcess (bench: Bench) (scenario: Ddm.Core.Scenario) (runs: int) (seed: int) : Trial =
        let evaluate (count: int) =
            let plan =
                Ddm.Planner.plan
                    { Ddm.Experiment.named "bench" with
                        Start = scenario
                        Runs = count
                        Seed = int64 seed }

            let jobs, clock = Ddm.Probes.summaryJobs plan, Stopwatch.StartNew()
            let samples = Ddm.Core.Evaluator(Threads = 1).Evaluate jobs
            clock.Elapsed.TotalSeconds, Ddm.Summary.table plan samples

        evaluate 1 |> ignore
        let seconds, table = evaluate (Bench.sized bench runs)
        use csv = new StringWriter()
        Ddm.Table.write table csv

        { Rows = rows (csv.ToString())
          Seconds = seconds
          WholeSeconds = nan
          Megabytes = nan }

    let ofPeerRows (cells: Row list) (wholeSeconds: float) : Trial =
        { Rows = cells
          Seconds = cells |> List.sumBy (fun row -> float row["seconds"])
          WholeSeconds = wholeSeconds
          Megabytes = nan }

    let private peer (bench: Bench) (command: string list) (settings: string) (runs: int) (seed: int) : Trial =
        let oneThread = [ "OMP_NUM_THREADS", "1"; "OPENBLAS_NUM_THREADS", "1" ]

        let finished =
            Processes.run bench oneThread (command @ sample bench settings runs seed)

        ofPeerRows (rows finished.Output) finished.Seconds

    let private juliaWith (bench: Bench) (threads: int) (words: string list) : string -> int -> int -> Trial =
        peer
            bench
            ([ Processes.peerProgram "julia"; "--startup-file=no"; $"--threads={threads}" ]
             @ words)

    let julia (bench: Bench) (threads: int) : string -> int -> int -> Trial =
        juliaWith bench threads [ Processes.inCheckout "bench/peers/baseline.jl" ]

    /// A row for each of the settings, from one process.
    let juliaCells (bench: Bench) (cells: string list) : int -> int -> Trial =
        let listed = cells |> List.map _.Replace(' ', ',')
        juliaWith bench 1 (Processes.inCheckout "bench/peers/cells.jl" :: listed) "+"

    let python (bench: Bench) (script: string) : string -> int -> int -> Trial =
        peer bench [ Processes.peerProgram "python"; Processes.inCheckout $"bench/peers/{script}" ]

    let graphTool (bench: Bench) : string -> int -> int -> Trial = python bench "graph_tool_peer.py"

    let perRun (trials: Trial list) : float list = trials |> List.map _.PerRun
