namespace Ddm

/// Runs by precision: the half-width of a metric's 95% interval.
[<NoEquality; NoComparison>]
type internal Precision = { Metric: Metric; HalfWidth: float }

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
            Traced: obj list
            Outputs: Output list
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

    let withOutput (output: Output) (experiment: Experiment) : Experiment =
        { experiment with
            Outputs = experiment.Outputs @ [ output ] }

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
                experiment.Outputs @ [ output request [] ]
                |> List.updateAt places.Head (output requests.Head requests) }

    /// Whether several outputs write to this table. Up to 0.2, it had the first one's rows alone.
    let sharesTable (table: string) (experiment: Experiment) : bool =
        (experiment.Sharers |> List.filter (fun (other, _, _) -> other = table)).Length > 1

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
    let outputs (experiment: Experiment) : Output list =
        [ if experiment.HasCells then
              Summary.output
          yield! experiment.Outputs
          if not experiment.Claims.IsEmpty then
              Verdicts.output experiment.Claims ]
