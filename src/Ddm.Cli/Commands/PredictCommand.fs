module internal Ddm.Cli.PredictCommand

open System
open System.IO
open System.Threading
open Argu
open Ddm
open Ddm.Cli.SimulateCommand

/// An experiment's predictions, and the notes on them. Its outputs play no part, and its graphs may be too large to draw.
let predictions (threads: int option) (stop: CancellationToken) (experiment: Experiment) : Table * Core.Note list =
    let undrawn (setting: Setting) =
        { setting with
            Apply = setting.Apply >> Core.UndrawnNetwork.In }

    let plan =
        Planner.plan
            { Experiment.named experiment.Name with
                Start = Core.UndrawnNetwork.In experiment.Start
                Axes = List.map (List.map (List.map undrawn)) experiment.Axes
                Filters = experiment.Filters
                Mistakes = experiment.Mistakes }

    let reasons (theory: Theory) : string seq =
        stop.ThrowIfCancellationRequested()
        theory.Notes

    let workers = defaultArg threads Core.Workers.Available
    let notes = Theories.notes workers reasons plan.Cells
    Theories.table workers plan, List.truncate 5 (List.distinct (Cautions.idleSources false plan)) @ notes

let private predict (command: Command) (words: string list) : int =
    let flags, given =
        Flags.parse<SimulateFlag> command (ModelFlags.listed @ ReadingFlags.listed) words

    let threads = flags.TryGetResult Threads |> Option.map Flags.threads

    let table, notes =
        predictions threads CancellationToken.None (ModelFlags.apply given (Experiment.named "predict"))

    if flags.GetAllResults() |> List.exists (_.IsThreads >> not) then
        Console.Error.WriteLine "note: Nothing is simulated, so --runs, --seed, --engine and --measure change nothing."

    for note in notes do
        Console.Error.WriteLine $"note: {note.For Core.Caller.Tool}"

    use output = new StreamWriter(StandardStreams.output ())
    Table.write table output
    0

let command: Command =
    { Name = "predict"
      Summary = "what theory predicts for the flags of simulate, as CSV"
      Examples =
        [ "ddm predict --tau 1:5 --plus 0.02 --steps 200"
          "ddm predict --agents 1e9 --rho 10 --tau 4 --plus 0.0001,0.0002 --steps 400" ]
      Run = predict }
