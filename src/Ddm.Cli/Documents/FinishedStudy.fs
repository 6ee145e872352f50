namespace Ddm.Cli

open System
open System.IO
open System.Runtime.InteropServices
open System.Threading
open Ddm

/// A document that has been computed in a resident process. Nothing is drawn or written until it is asked for.
type internal FinishedStudy private (origin: Origin, work: Checked, cautions: Core.Note list, computed: Computed) =
    // Laying figures out is quick, and shows the mistakes in their styles.
    let figures = Presentation.figures computed

    /// The files that a document names, by their content.
    static let contents (origin: Origin) : Set<string> =
        set [ for _, seen in origin.Inputs -> seen.Hash ]

    /// With `saves`, finished runs are kept in the document's folder, and reused.
    static member Compute
        (origin: Origin, options: Options, saves: bool, progress: int64 -> int64 -> unit, stop: CancellationToken)
        : FinishedStudy =
        let compute (experiment: Experiment) =
            let work = Computation.check experiment

            let evaluator =
                if saves then
                    ResultFolder.prepare origin.Folder
                    SavedWork.evaluator options origin.Folder
                else
                    Options.evaluator options None

            use _ = evaluator.Checkpoints
            evaluator.Stop <- stop
            evaluator.Progress <- Action<int64, int64> progress
            FinishedStudy(origin, work, Computation.cautions work, Computation.perform evaluator work)

        origin.Enter(fun () -> Document.using origin.Text compute)

    member _.Notes: string list =
        Reports.Notes.merge cautions
        @ Reports.Notes.merge (computed.Notes @ Presentation.notesOn figures)

    member _.Findings: string list = computed.Products |> List.collect _.Findings

    member _.HasFigures: bool = not figures.IsEmpty

    member _.HasReplays: bool =
        computed.Products |> List.exists (fun product -> not product.Replays.IsEmpty)

    member _.Inputs: Set<string> = contents origin

    /// Each table's name and text.
    member _.Tables: (string * string) list =
        [ for file in computed.Products |> List.collect _.Files |> List.distinctBy _.File do
              if Path.GetExtension file.File = ".csv" then
                  use stream = new MemoryStream()
                  file.Write stream
                  Path.GetFileNameWithoutExtension file.File, Text.Encoding.UTF8.GetString(stream.ToArray()) ]

    /// Writes the result beside `moved`: the same document, with its paths as they are from there.
    member _.Publish(moved: Origin) : unit =
        moved.Enter(fun () -> Document.using moved.Text ignore)

        if not ((contents moved).IsSubsetOf(contents origin)) then
            refuse "a file that the study read has changed since it ran; run it again."

        // The report names the command that makes the result again from the current folder.
        let before = Environment.CurrentDirectory
        ResultFolder.prepare moved.Folder
        Environment.CurrentDirectory <- moved.Folder

        try
            Publication.experiment moved.Folder Options.none moved work cautions computed
            |> ignore
        finally
            Environment.CurrentDirectory <- before

    /// Runs one run again, and writes agent after agent a byte for each stance, or else a double for each confidence.
    member _.WriteRun(cell: int, index: int, confidences: bool, stream: Stream, stop: CancellationToken) : Run =
        let cells = computed.Plan.Cells

        if cell < 0 || cell >= cells.Length then
            refuse $"there is no cell {cell}; the study has {cells.Length}, counted from 0."

        let planned = cells[cell]

        if index < 0 || index >= planned.Runs then
            refuse $"there is no run {index}; the cell has {planned.Runs}, counted from 0."

        let steps, agents =
            planned.Cell.Scenario.Steps, planned.Cell.Scenario.Network.Agents

        if (int64 steps + 1L) * int64 agents > Core.Confidences.MostValues then
            refuse
                $"{agents} agents over {steps} steps are over {Core.Confidences.MostValues:N0} values; take fewer steps."

        let detail =
            if confidences then
                Core.Detail.Confidences
            else
                Core.Detail.Flips

        let run = Probes.rerun computed.Plan detail index planned

        for agent in 0 .. agents - 1 do
            stop.ThrowIfCancellationRequested()

            if confidences then
                let values = Array.init (steps + 1) (fun step -> run.ConfidenceAt(step, agent))
                stream.Write(MemoryMarshal.AsBytes(ReadOnlySpan values))
            else
                stream.Write(ReadOnlySpan(Array.init (steps + 1) (fun step -> byte (run.StanceAt(step, agent)))))

        run
