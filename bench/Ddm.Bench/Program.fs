module internal Ddm.Bench.Program

open System
open System.Diagnostics
open System.IO
open System.Runtime.InteropServices
open Argu

/// A section of bench/README.md, with its rows by name.
[<NoEquality; NoComparison>]
type private Section =
    { Name: string
      Title: string
      Rows: (string * (Bench -> Line list)) list }

let private sections (bench: Bench) : Section list =
    [ { Name = "papers-rule"
        Title = "The paper's rule"
        Rows =
          [ "grid", Peers.grid
            for cell in Peers.cells bench do
                cell.Name, Peers.cell cell
            "slowest", SlowestCell.search
            "own-rule", Variants.ownRule
            "variants", Variants.againstPlain ] }
      { Name = "other-rules"
        Title = "The other rules"
        Rows = [ "rules", Rules.small; "million", Bench.slow Rules.large ] }
      { Name = "numba"
        Title = "Against numba"
        Rows = AgainstNumba.rows }
      { Name = "commands"
        Title = "Whole commands"
        Rows =
          [ "paper", Bench.slow Commands.paper
            "sensitivity", Bench.slow Commands.sensitivity
            "saving", Saving.measure
            "start-up", Commands.startUp
            "script", Commands.script
            "watch", Watching.measure
            "allocation", Allocation.measure ] }
      { Name = "python"
        Title = "From Python"
        Rows = [ "from-python", FromPython.measure ] }
      { Name = "explorer"
        Title = "The explorer"
        Rows = [ "explore", Exploring.measure ] }
      { Name = "processor"
        Title = "The processor"
        Rows =
          [ "noise", Hardware.noise
            "avx512", Hardware.avx512
            "threads", Hardware.threads ] }
      { Name = "large"
        Title = "Large networks"
        Rows =
          [ "edge-list", Bench.slow Scale.edgeList
            "loading", Bench.slow Loading.measure ] }
      { Name = "cost"
        Title = "How the cost grows"
        Rows =
          [ "growth", Scale.tenfold
            "narratives", Scale.narratives
            "theory", Predicting.measure ] } ]

let private listed: (string * string list) list =
    sections
        { Repeats = 1
          SlowRepeats = 1
          Quick = false
          Scratch = "" }
    |> List.map (fun section -> section.Name, List.map fst section.Rows)

type Flag =
    | [<MainCommand>] Rows of row: string list
    | [<Unique>] Repeats of count: int
    | Quick
    | [<Hidden; CustomCommandLine "--vector-bits">] VectorBits

    interface IArgParserTemplate with
        member this.Usage: string =
            match this with
            | Rows _ ->
                let tables =
                    [ for table, rows in listed -> $"""{table} ({String.concat ", " rows})""" ]

                "the tables or rows to measure (all): " + String.concat ", " tables
            | Repeats _ -> "how often to measure each (3, and 1 for the slowest rows; with --quick, 1)"
            | Quick -> "shrink all work to a smoke test"
            | VectorBits -> "print the width of the engine's vectors"

/// One row's failure must not lose the others' minutes.
let private attempt (bench: Bench) (name: string, measure: Bench -> Line list) : (string * Line) list =
    let clock = Stopwatch.StartNew()

    let lines =
        try
            measure bench
        with
        | :? UnavailableException as lack -> [ Skipped lack.Message ]
        | failure -> [ Failed failure.Message ]

    Console.Error.WriteLine $"{name}: {Ddm.Numbers.duration clock.Elapsed.TotalSeconds}"
    lines |> List.map (fun line -> name, line)

let private isFault (line: Line) : bool =
    match line with
    | Agreed(agree, _) -> not agree
    | _ -> line.IsFailed

/// A missed target is a result. Only means that disagree, or a measurement that breaks, fail the benchmark.
let private report (bench: Bench) (chosen: string list) : int =
    let machine = Machine.describe bench

    let isChosen (section: Section) (name: string, _: Bench -> Line list) =
        chosen.IsEmpty || List.contains name chosen || List.contains section.Name chosen

    let measured =
        [ for section in sections bench do
              match List.filter (isChosen section) section.Rows with
              | [] -> ()
              | rows -> section.Title, List.collect (attempt bench) rows ]

    let lines = List.collect snd measured

    let repeats = Ddm.Numbers.counted (int64 bench.Repeats) "repeat"

    [ if bench.Quick then
          "# Smoke test: these figures mean nothing"
      else
          "# Benchmark"
      ""
      yield! machine
      $"- The median (least to most) of {repeats}. Peers run on one thread unless stated, as we do beside them."
      "- Peers are timed without start-up and compilation. Our time without start-up still includes compilation."
      for title, own in measured do
          yield! Tables.section bench title (List.map snd own)
      yield! Tables.checks lines ]
    |> List.iter Console.Out.WriteLine

    if List.exists (snd >> isFault) lines then 1 else 0

let private start (flags: ParseResults<Flag>) : int =
    let chosen, quick = List.concat (flags.GetResults Rows), flags.Contains Quick
    let repeats = flags.GetResult(Repeats, (if quick then 1 else 3))

    for name in List.except (listed |> List.collect List.Cons) chosen do
        flags.Raise $"there is no table or row \"{name}\"."

    if repeats < 1 then
        flags.Raise $"--repeats is {repeats}; it must be 1 or more."

    let scratch = Directory.CreateTempSubdirectory "ddm-bench-"

    use _ =
        PosixSignalRegistration.Create(PosixSignal.SIGINT, fun _ -> scratch.Delete true)

    try
        report
            { Repeats = repeats
              SlowRepeats = flags.GetResult(Repeats, 1)
              Quick = quick
              Scratch = scratch.FullName }
            chosen
    finally
        scratch.Delete true

[<EntryPoint>]
let main (words: string[]) : int =
    try
        let flags = ArgumentParser.Create<Flag>("bench/run").ParseCommandLine words

        if flags.Contains VectorBits then
            Console.Out.WriteLine(Hardware.vectorBits ())
            0
        else
            start flags
    with
    | :? ArguParseException as help when help.ErrorCode = ErrorCode.HelpText ->
        Console.Out.WriteLine help.Message
        0
    | :? ArguParseException as mistake ->
        Console.Error.WriteLine mistake.Message
        2
