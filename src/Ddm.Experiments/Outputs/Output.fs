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
type internal Product =
    {
        Files: Artifact list
        Panels: Draft list
        Replays: Replay list
        /// Sentences that give an answer.
        Findings: string list
        /// Sentences that warn.
        Notes: string list
        /// Typed values for the script, which `Results` finds by their type.
        Values: obj list
    }

/// What an output can draw on.
[<NoEquality; NoComparison>]
type internal Context =
    {
        /// For each cell, the summary's sample.
        Summary: Lazy<Ensemble[]>
        /// The samples of the output's own jobs.
        Samples: Ensemble[]
        /// For jobs that depend on earlier results.
        Evaluate: Job[] -> Ensemble[]
        /// Where any other work may be saved.
        Saved: Checkpoints option
        /// How many threads any other work may use.
        Threads: int
    }

/// An output that has been checked against a plan.
[<NoEquality; NoComparison>]
type internal Prepared =
    {
        /// The work that is known beforehand, which shards can split.
        Jobs: Job[]
        /// For an output that calls `Evaluate`: about how many runs it asks for. Such work stays in one process.
        SearchRuns: int64
        Make: Context -> Product
    }

/// A table, a figure or a method of an experiment.
[<NoEquality; NoComparison>]
type internal Output =
    {
        Keyword: string
        /// Its keyword and arguments, for the manifest.
        Description: string
        /// It reads these from the summary.
        Metrics: Metric list
        /// It reads single runs from the summary.
        KeepsRuns: bool
        /// Raises its mistakes, and computes nothing.
        Prepare: Plan -> Prepared
    }

module internal Output =
    let nothing: Product =
        { Files = []
          Panels = []
          Replays = []
          Findings = []
          Notes = []
          Values = [] }

    let create (keyword: string) (arguments: obj list) (prepare: Plan -> Prepared) : Output =
        { Keyword = keyword
          Description = String.concat " " (keyword :: List.map string arguments)
          Metrics = []
          KeepsRuns = false
          Prepare = prepare }

    let fromJobs (jobs: Job[]) (make: Context -> Product) : Prepared =
        { Jobs = jobs
          SearchRuns = 0L
          Make = make }

    /// An output that needs the summary alone.
    let ofSummary (keyword: string) (metrics: Metric list) (prepare: Plan -> Context -> Product) : Output =
        { create keyword (List.map box metrics) (fun plan -> fromJobs [||] (prepare plan)) with
            Metrics = metrics }

    let panel (table: string) (title: string) (chart: Chart) : Draft =
        { Shows = None
          Draw = fun _ -> { Title = title; Chart = chart }
          Table = table }

    /// For each cell, a metric of the summary, or a contrast of one.
    let estimates (plan: Plan) (context: Context) (metric: Metric) : Estimate[] =
        Measures.estimates plan context.Summary.Value metric

    /// A metric's value in one run of a summary's sample.
    let valueIn (plan: Plan) (metric: Metric) : Ensemble -> int -> float =
        let column = Measures.columnOf plan metric
        fun sample run -> sample.Value(run, column)
