namespace Ddm

/// Runs by precision: the half-width of a metric's 95% interval.
[<NoEquality; NoComparison>]
type internal Precision = { Metric: Metric; HalfWidth: float }

/// What an output has found, for the script, the report and `verify` to read.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Conclusion =
    | Crossing of TippingPoint
    | Best of BestAgents
    | Index of SobolIndex
    | Estimated of Posterior
    | Fitted of Fit list * Misfit
    /// With the cells that were run only as its control, and so are no part of what an experiment studies.
    | Judged of ClaimRow * controls: Core.Cell list

/// A declared experiment. Nothing is checked or computed until it is given to `run`.
[<NoEquality; NoComparison>]
type Experiment =
    internal
        {
            Name: string
            Title: string
            Start: Scenario
            Axes: Axis list
            Filters: (Point -> bool) list
            /// With a precision, the most.
            Runs: int
            Precision: Precision option
            Seed: int64
            Engine: Engine
            Classifier: Classifier
            Metrics: Metric list
            Traced: CellName list
            Outputs: Output<Conclusion> list
            /// For each output whose table others may share: that table, its place among the outputs, and its request.
            Sharers: (string * int * obj) list
            Claims: Claim list
            Styles: Style list
            /// False for a fit to data, which simulates no cell of its own.
            HasCells: bool
            /// Those that only the order of the keywords shows.
            Mistakes: string list
            /// What its lines have set, and overridden.
            Lines: Core.ScriptLines
        }

    interface IStyled<Experiment> with
        member this.Styled(style: Style) =
            { this with
                Styles = this.Styles @ [ style ] }

/// An experiment that has been checked.
[<NoEquality; NoComparison>]
type internal Checked =
    { Experiment: Experiment
      Plan: Plan
      Prepared: Prepared<Conclusion> list }

module internal Experiment =
    let named (name: string) : Experiment =
        { Name = name
          Title = name
          Start = Scenario()
          Axes = []
          Filters = []
          Runs = 1024
          Precision = None
          Seed = 1L
          Engine = Engine.Fast
          Classifier = Classifier()
          Metrics = []
          Traced = []
          Outputs = []
          Sharers = []
          Claims = []
          Styles = []
          HasCells = true
          Mistakes = []
          Lines = Core.ScriptLines() }

    let mistaken (mistake: string) (experiment: Experiment) : Experiment =
        { experiment with
            Mistakes = experiment.Mistakes @ [ mistake ] }

    let private plain: Output -> Output<Conclusion> = Output.withValues (fun _ -> [])

    let concluding (conclude: 'Value -> Conclusion) (output: Output<'Value>) (experiment: Experiment) : Experiment =
        { experiment with
            Outputs = experiment.Outputs @ [ Output.withValues (List.map conclude) output ] }

    let withOutput (output: Output) : Experiment -> Experiment = concluding id (plain output)

    /// Outputs with one table, such as two of `trajectory`, each draw their own panels, and the first writes the rows of
    /// all. `output` takes its own request, and those whose rows it writes.
    let sharing (table: string) (request: 'T) (output: 'T -> 'T list -> Output) (experiment: Experiment) : Experiment =
        let sharers = experiment.Sharers @ [ table, experiment.Outputs.Length, box request ]

        let places, requests =
            List.unzip
                [ for other, place, asked in sharers do
                      if other = table then
                          place, unbox<'T> asked ]

        { experiment with
            Sharers = sharers
            Outputs =
                experiment.Outputs @ [ plain (output request []) ]
                |> List.updateAt places.Head (plain (output requests.Head requests)) }

    let withAxis (what: string) (axis: Axis) (experiment: Experiment) : Experiment =
        if axis.IsEmpty then
            experiment
            |> mistaken $"{what} has no values; give at least one, with a range's lower end first."
        else
            { experiment with
                Axes = experiment.Axes @ [ axis ] }

    let sweep (parameter: Parameter<'T>) (values: 'T seq) (experiment: Experiment) : Experiment =
        // A mistyped step can make millions of values, which are refused before they fill the memory.
        match values |> Seq.truncate (Plan.MostCells + 1) |> Array.ofSeq with
        | many when many.Length > Plan.MostCells ->
            experiment
            |> mistaken
                $"the sweep of {parameter.Naming.Word} has over 1,000,000 values, and at most 1,000,000 cells are allowed; take larger steps."
        | few ->
            experiment
            |> withAxis $"the sweep of {parameter.Naming.Word}" [ for value in few -> [ parameter => value ] ]

    let together (parameter: Parameter<'T>) (values: 'T seq) (experiment: Experiment) : Experiment =
        let settings = [ for value in values -> parameter => value ]

        match List.rev experiment.Axes with
        | last :: earlier when last.Length = settings.Length ->
            { experiment with
                Axes = List.rev (List.map2 (fun step setting -> step @ [ setting ]) last settings :: earlier) }
        | last :: _ ->
            experiment
            |> mistaken
                $"{parameter.Naming.Word} has {settings.Length} values, and the sweep that it moves with has {last.Length}; make them equal."
        | [] ->
            experiment
            |> mistaken $"{parameter.Naming.Word} has no sweep to move with; put `together` after a `sweep`."

    let remark (text: string) (experiment: Experiment) : Experiment =
        match List.rev experiment.Claims with
        | last :: earlier ->
            { experiment with
                Claims = List.rev ({ last with Remark = text } :: earlier) }
        | [] ->
            experiment
            |> mistaken "`remark` has no claim to explain; put it after an `expect`."

    /// All that it writes, in order.
    let outputs (experiment: Experiment) : Output<Conclusion> list =
        [ if experiment.HasCells then
              plain Summary.output
          yield! experiment.Outputs
          if not experiment.Claims.IsEmpty then
              Verdicts.output experiment.Claims
              |> Output.withValues (List.map Conclusion.Judged) ]
