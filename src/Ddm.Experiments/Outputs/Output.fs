namespace Ddm

open Ddm.Core
open Ddm.Figures

/// A panel of the experiment's figure. Its letter is known only once all panels are.
[<NoEquality; NoComparison>]
type internal Draft =
    {
        /// The one cell that it shows, which heatmaps then box.
        Shows: Planned option
        /// Given the boxed cells, with their panels' letters.
        Draw: (Planned * string) list -> Panel
        /// The table that it is drawn from.
        Table: string
    }

/// What an output adds to a result.
[<NoEquality; NoComparison>]
type internal Product<'Value> =
    {
        Files: Artifact list
        Panels: Draft list
        Replays: Replay list
        /// Sentences that give an answer.
        Findings: string list
        Notes: Note list
        /// For the script to read, such as tipping points.
        Values: 'Value list
    }

type internal Product = Product<unit>

/// What an output can draw on.
[<NoEquality; NoComparison>]
type internal Context =
    {
        /// For each cell, the summary's ensemble.
        Summary: Lazy<Ensemble[]>
        /// Those of the output's own jobs.
        Ensembles: Ensemble[]
        /// For jobs that depend on earlier results.
        Evaluate: Job[] -> Ensemble[]
        /// Where any other work may be saved.
        Saved: Checkpoints option
        /// How many threads any other work may use.
        Threads: int
    }

/// An output that has been checked against a plan.
[<NoEquality; NoComparison>]
type internal Prepared<'Value> =
    {
        /// The work that is known beforehand, which shards can split.
        Jobs: Job[]
        /// For an output that calls `Evaluate`: about how many runs it asks for. Such work stays in one process.
        SearchRuns: int64
        Make: Context -> Product<'Value>
    }

/// What an output's tables hold.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal OutputKind =
    /// Rows that each rest on one cell of the plan, or no table at all.
    | Cells
    | Series
    | Examples
    | Crossings of Metric
    | Sensitivity of Metric
    | Calibration
    | BestAgents
    | Claims
    | Fit
    | Theory

/// A table, a figure or a method of an experiment.
[<NoEquality; NoComparison>]
type internal Output<'Value> =
    {
        Kind: OutputKind
        /// Its keyword and arguments, for the manifest.
        Description: string
        /// It reads these from the summary.
        Metrics: Metric list
        /// It reads single runs from the summary.
        KeepsRuns: bool
        /// Raises its mistakes, and computes nothing.
        Prepare: Plan -> Prepared<'Value>
    }

type internal Output = Output<unit>

module internal Output =
    let nothing: Product<'Value> =
        { Files = []
          Panels = []
          Replays = []
          Findings = []
          Notes = []
          Values = [] }

    let create (kind: OutputKind) (words: string list) (prepare: Plan -> Prepared<'Value>) : Output<'Value> =
        { Kind = kind
          Description = String.concat " " words
          Metrics = []
          KeepsRuns = false
          Prepare = prepare }

    let fromJobs (jobs: Job[]) (make: Context -> Product<'Value>) : Prepared<'Value> =
        { Jobs = jobs
          SearchRuns = 0L
          Make = make }

    /// An output that needs the summary alone.
    let ofSummary (keyword: string) (metrics: Metric list) (prepare: Plan -> Context -> Product) : Output =
        { create OutputKind.Cells (keyword :: List.map string metrics) (fun plan -> fromJobs [||] (prepare plan)) with
            Metrics = metrics }

    let withValues (convert: 'Old list -> 'New list) (output: Output<'Old>) : Output<'New> =
        let converted (product: Product<'Old>) =
            { Files = product.Files
              Panels = product.Panels
              Replays = product.Replays
              Findings = product.Findings
              Notes = product.Notes
              Values = convert product.Values }

        let prepare (own: Prepared<'Old>) =
            { fromJobs own.Jobs (own.Make >> converted) with
                SearchRuns = own.SearchRuns }

        { create output.Kind [ output.Description ] (output.Prepare >> prepare) with
            Metrics = output.Metrics
            KeepsRuns = output.KeepsRuns }

    let panel (table: string) (title: string) (chart: Chart) : Draft =
        { Shows = None
          Draw = fun _ -> { Title = title; Chart = chart }
          Table = table }
