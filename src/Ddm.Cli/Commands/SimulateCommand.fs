module internal Ddm.Cli.SimulateCommand

open System
open System.Diagnostics
open System.IO
open Argu
open Ddm

/// The metrics that a summary has only if they are asked for.
let private further: (string * Metric) list =
    [ for metric in [ TreeDepth; Virality; Cascades; LargestCascade; SignJumps ] -> metric.Column, metric ]
    @ [ "recovered", average (reading "recovered")
        "compartment", GroupShare |> by "compartment" ]

type SimulateFlag =
    | [<Unique>] Runs of count: int
    | [<Unique>] Seed of number: int64
    | [<Unique>] Threads of count: int
    | [<Unique; CustomCommandLine "--engine">] Kind of name: string
    | [<Unique>] Measure of columns: string

    interface IArgParserTemplate with
        member this.Usage: string =
            match this with
            | Runs _ -> "runs of each cell (1024)"
            | Seed _ -> "seed of all random numbers (1)"
            | Threads _ -> "threads to use (all cores)"
            | Kind _ -> "fast or reference (fast)"
            | Measure _ -> "further metrics, between commas: " + String.concat ", " (List.map fst further)

/// Half of a short command's time goes on compiling code at its first use. A spare core can get that done, on
/// throwaway runs, while the flags are parsed.
let private warmUp () : unit =
    let runOnce () =
        // The engine first, since the main thread comes to it last.
        let cell = Core.Cell.Check(Core.Scenario(Steps = 100))
        let nothing = Core.Probe("", 1, Core.Measure(fun _ _ -> ()))

        Core.Evaluator(Threads = 1).Evaluate [ Core.Job(cell, nothing, 1L, 1, Engine.Fast, 0) ]
        |> ignore

        let plan =
            Planner.plan
                { Experiment.named "warm-up" with
                    Runs = 1 }

        Cautions.forFlags plan |> ignore
        let samples = Core.Evaluator(Threads = 1).Evaluate(Probes.summaryJobs plan)
        Table.write (Summary.table plan samples) TextWriter.Null

    if Core.Workers.Available > 1 then
        Threading.Thread(runOnce, IsBackground = true).Start()

let private simulate (command: Command) (words: string list) : int =
    warmUp ()

    let flags, given =
        Flags.parse<SimulateFlag> command (ModelFlags.listed @ ReadingFlags.listed) words

    let choose (options: Options, engine: Engine) (flag: SimulateFlag) =
        match flag with
        | Runs count -> { options with Runs = Some count }, engine
        | Seed number -> { options with Seed = Some number }, engine
        | Threads count ->
            { options with
                Threads = Some(Flags.threads count) },
            engine
        | Kind name -> options, Flags.choice "--engine" [ "fast", Engine.Fast; "reference", Engine.Reference ] name
        | Measure _ -> options, engine

    let options, engine =
        flags.GetAllResults() |> List.fold choose (Options.none, Engine.Fast)

    let plan =
        { Experiment.named "simulate" with
            Engine = engine
            Metrics =
                [ for columns in flags.GetResults Measure do
                      for column in columns.Split ',' -> Flags.choice "--measure" further column ] }
        |> Options.apply options
        |> ModelFlags.apply given
        |> Planner.plan

    for caution in Cautions.forFlags plan do
        Console.Error.WriteLine("note: " + caution)

    let evaluator, clock = Options.evaluator options None, Stopwatch.StartNew()

    let samples, idle =
        Progress.during plan.Name evaluator (fun () ->
            let samples = evaluator.Evaluate(Probes.summaryJobs plan)
            samples, Idleness.notes plan samples evaluator.Evaluate)

    for note in idle do
        Console.Error.WriteLine("note: " + note)

    let seconds = clock.Elapsed.TotalSeconds

    if Console.IsOutputRedirected then
        use output = new StreamWriter(StandardStreams.output ())
        Table.write (Summary.table plan samples) output
    else
        Console.Out.WriteLine(TerminalTable.render plan samples)

    Console.Error.WriteLine(Numbers.counted evaluator.ComputedRuns "run" + " in " + Numbers.duration seconds)
    0

let command: Command =
    { Name = "simulate"
      Summary = "one cell or a sweep, without a script"
      Examples =
        [ "ddm simulate --tau 8 --plus 0.3 --minus 0.3"
          "ddm simulate --network rr,ba --tau 1:5 --plus 0:0.1:0.5 > sweep.csv" ]
      Run = simulate }
