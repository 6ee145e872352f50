namespace Ddm

/// The keywords of `experiment "name" { }`. Every experiment writes a summary, a manifest and a report.
[<Sealed>]
type ExperimentBuilder internal (name: string) =
    /// Remembers the line, to say so if it overrides an earlier one.
    static let line (word: string) (experiment: Experiment) : Experiment =
        { experiment with
            Lines = experiment.Lines.Setting word }

    /// Starts from one cell with the paper's values.
    member _.Yield(_: unit) : Experiment = Experiment.named name

    /// An empty `experiment "name" { }` is one cell with the paper's values.
    member _.Zero() : Experiment = Experiment.named name

    /// Never usable. Without it, the compiler would blame a misspelt keyword on the line above.
    [<CompilerMessage("A line below this one does not start with a keyword of experiment { }.", 10001, IsError = true)>]
    member _.For(current: Experiment, _: unit -> Experiment) : Experiment = current

    /// A sentence for the report and the figure's caption. Default: the name.
    [<CustomOperation "title">]
    member _.Title(current: Experiment, text: string) : Experiment =
        { current with Title = text } |> line "`title`"

    /// The scenario that the sweeps change. Default: the paper's values, without sources.
    [<CustomOperation "start">]
    member _.Start(current: Experiment, scenario: Scenario) : Experiment =
        { current with Start = scenario } |> line "`start`"

    /// Adds an axis to the grid: `sweep Commitment [ 0 .. 10 ]`.
    [<CustomOperation "sweep">]
    member _.Sweep(current: Experiment, parameter: Parameter<'T>, values: 'T seq) : Experiment =
        Experiment.sweep parameter values current

    /// Adds an axis to the grid, from whole numbers.
    [<CustomOperation "sweep">]
    member _.Sweep(current: Experiment, parameter: Parameter<float>, values: int seq) : Experiment =
        Experiment.sweep parameter (Seq.map float values) current

    /// Adds an axis of traits: `sweep Threshold [ degreePlusOne; constant 5.0 ]`.
    [<CustomOperation "sweep">]
    member _.Sweep<'Agents when 'Agents :> Trait>
        (current: Experiment, parameter: Parameter<float>, values: 'Agents seq)
        : Experiment =
        Experiment.sweep (perAgent parameter) (Seq.cast values) current

    /// Moves a parameter in step with the sweep above, value for value.
    [<CustomOperation "together">]
    member _.Together(current: Experiment, parameter: Parameter<'T>, values: 'T seq) : Experiment =
        Experiment.together parameter values current

    /// Moves a parameter in step with the sweep above, through whole numbers.
    [<CustomOperation "together">]
    member _.Together(current: Experiment, parameter: Parameter<float>, values: int seq) : Experiment =
        Experiment.together parameter (Seq.map float values) current

    /// Adds an axis of explicit cells: `cells [ [ Commitment => 1; Plus => 0.02 ]; [ Commitment => 8; Plus => 0.3 ] ]`.
    [<CustomOperation "cells">]
    member _.Cells(current: Experiment, cells: Setting list list) : Experiment =
        Experiment.withAxis "`cells`" cells current

    /// Keeps only some cells: `where (fun cell -> cell.Value Plus >= cell.Value Minus)`.
    [<CustomOperation "where">]
    member _.Where(current: Experiment, keep: Point -> bool) : Experiment =
        { current with
            Filters = keep :: current.Filters }

    /// R, the runs of each cell, 1 or more. Default 1024.
    [<CustomOperation "runs">]
    member _.Runs(current: Experiment, runs: int) : Experiment =
        { current with Runs = runs }
        |> line "The number of runs, by `runs` or `precision`,"

    /// Runs each cell until a metric's 95% interval has this half-width, or up to `cap` runs. It replaces `runs`.
    [<CustomOperation "precision">]
    member _.Precision(current: Experiment, metric: Metric, halfWidth: float, cap: int) : Experiment =
        { current with
            Runs = cap
            Precision =
                Some
                    { Metric = metric
                      HalfWidth = halfWidth } }
        |> line "The number of runs, by `runs` or `precision`,"

    /// The seed of all random numbers, any whole number. Default 1.
    [<CustomOperation "seed">]
    member _.Seed(current: Experiment, seed: int64) : Experiment =
        { current with Seed = seed } |> line "`seed`"

    /// `Engine.Fast`, the default, or `Engine.Reference`.
    [<CustomOperation "engine">]
    member _.Engine(current: Experiment, engine: Engine) : Experiment =
        { current with Engine = engine } |> line "`engine`"

    /// Changes the rule that names behaviours: `classifier (Classifier(Delay = 0.1))`.
    [<CustomOperation "classifier">]
    member _.Classifier(current: Experiment, classifier: Classifier) : Experiment =
        { current with Classifier = classifier } |> line "`classifier`"

    /// Adds metrics to the summary. Those in figures and claims are added anyway.
    [<CustomOperation "measure">]
    member _.Measure(current: Experiment, metrics: Metric list) : Experiment =
        { current with
            Metrics = current.Metrics @ metrics }

    /// Writes runs.csv, with a row for each run.
    [<CustomOperation "eachRun">]
    member _.EachRun(current: Experiment) : Experiment =
        Experiment.withOutput Summary.eachRun current

    /// Writes nodes.csv and GraphML, with each node's entropy, chance of each final stance and time of first sharing.
    [<CustomOperation "eachNode">]
    member _.EachNode(current: Experiment) : Experiment =
        Experiment.withOutput Nodes.output current

    /// Draws each metric over the first two sweeps. Further sweeps give further panels, on one colour scale.
    [<CustomOperation "heatmaps">]
    member _.Heatmaps(current: Experiment, metrics: Metric list) : Experiment =
        Experiment.withOutput (SweepCharts.heatmaps metrics) current

    /// Draws the commonest behaviour over the first two sweeps.
    [<CustomOperation "phases">]
    member _.Phases(current: Experiment) : Experiment =
        Experiment.withOutput SweepCharts.phases current

    /// Draws each metric over the first sweep, with its interval. Further sweeps give further lines.
    [<CustomOperation "lines">]
    member _.Lines(current: Experiment, metrics: Metric list) : Experiment =
        Experiment.withOutput (SweepCharts.lines metrics) current

    /// Draws single runs on the plane of two metrics, coloured by behaviour, and writes runs.csv.
    [<CustomOperation "scatter">]
    member _.Scatter(current: Experiment, x: Metric, y: Metric) : Experiment =
        Experiment.withOutput (Summary.scatter x y) current

    /// Writes and draws metrics over time in every cell, with a 95% band.
    [<CustomOperation "series">]
    member _.Series(current: Experiment, metrics: Metric list) : Experiment =
        Experiment.sharing Series.File metrics Series.everywhere current

    /// Writes and draws a metric over time in chosen cells, which heatmaps box: `trace Disagreement [ 1, 0.02; 8, 0.3 ]`.
    [<CustomOperation "trace">]
    member _.Trace(current: Experiment, metric: Metric, cells: 'Values list) : Experiment =
        let chosen = [ for values in cells -> CellName values ]

        { Experiment.sharing (Series.traceFile metric) (metric, chosen) Series.trace current with
            Traced = current.Traced @ chosen }

    /// Writes every agent's stance and confidence at every step of this run, in the traced cells or else the first.
    [<CustomOperation "trajectory">]
    member _.Trajectory(current: Experiment, run: int) : Experiment =
        Experiment.sharing SingleRuns.TrajectoryFile run SingleRuns.trajectory current

    /// Draws one agent's confidence and stance in this run, in the traced cells or else the first: `follow 0 "17"`.
    [<CustomOperation "follow">]
    member _.Follow(current: Experiment, run: int, id: string) : Experiment =
        Experiment.sharing SingleRuns.AgentFile (run, id) SingleRuns.follow current

    /// Plays this run on its network in the report, in the traced cells or else the first in each arm. Up to 2000 agents.
    [<CustomOperation "replay">]
    member _.Replay(current: Experiment, run: int) : Experiment =
        Experiment.withOutput (Replays.output run) current

    /// Finds and draws a run of each of the paper's four behaviours, in the traced cells or else the first.
    [<CustomOperation "examples">]
    member _.Examples(current: Experiment) : Experiment =
        Experiment.withOutput Examples.output current

    /// States a claim, to hold in every cell: `expect "wins" "One source wins" [ mean PlusWins |> above 0.9 ]`.
    [<CustomOperation "expect">]
    member _.Expect(current: Experiment, name: string, statement: string, expectations: Expectation list) : Experiment =
        let claim =
            { Name = name
              Statement = statement
              Expectations = expectations
              Remark = "" }

        { current with
            Claims = current.Claims @ [ claim ] }

    /// Adds an explanation to the claim above.
    [<CustomOperation "remark">]
    member _.Remark(current: Experiment, text: string) : Experiment = Experiment.remark text current

/// Holds `experiment "name" { }`.
[<AutoOpen>]
module ExperimentWords =
    /// Declares sweeps, runs and outputs. The name is that of its folder under `results`.
    let experiment (name: string) : ExperimentBuilder = ExperimentBuilder name
