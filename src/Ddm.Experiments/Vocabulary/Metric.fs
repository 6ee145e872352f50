namespace Ddm

open Ddm.Core

/// The values that a metric can take. Its intervals stay within them, and allow for rare runs at their ends.
[<NoEquality; NoComparison>]
type internal MetricRange =
    {
        Least: float
        Most: Cell -> float
        /// Real runs stay orders of magnitude below its top, so to allow for a run there would drown the estimate.
        IsLoose: bool
        /// A run without a value would have had one above the range, had it gone on.
        IsWaitingTime: bool
    }

/// A metric's value at each step.
[<NoEquality; NoComparison>]
type internal TimeSeries =
    {
        Column: string
        Symbol: string
        At: Run -> int -> float
        /// Steps 0 to T at once.
        Write: Measure
        /// Whether all runs of a cell have the same value at step 0.
        StartsFixed: Cell -> bool
    }

/// A number that each agent has in a run.
[<NoEquality; NoComparison>]
type internal AgentValues =
    {
        /// Given a step, which only values that change need.
        At: Run -> int -> System.Func<int, float>
        /// For values that change: whether any may differ from the step before.
        ChangesAt: (Run -> int -> bool) option
        /// The step to take, in place of the last.
        Step: int option
        /// For values of a rule's keys, in place of agents: how many a run has.
        Keys: (Run -> int) option
    }

/// A value of a swept axis, such as an arm, by its text in tables.
type internal SweptValue =
    {
        /// None if it may be any parameter's.
        Column: string option
        Text: string
        Label: string
    }

/// A number that each run gives.
[<NoEquality; NoComparison>]
type Metric =
    internal
        {
            Column: string
            /// The paper's symbol, or else a few words.
            Symbol: string
            /// NaN where a run has no such value.
            Measure: Classifier -> Run -> float
            OverTime: TimeSeries option
            Range: MetricRange
            /// Its values are 0 and 1, so its mean is a chance.
            IsChance: bool
            /// Whether all runs of a cell have the same value.
            IsFixed: Cell -> bool
            MayBeMissing: bool
            ReadsClassifier: bool
            /// The user's function.
            Code: obj option
            /// The same metric in a group, if it can be taken in one.
            InGroup: (Group -> Metric) option
            /// The group that it is taken in.
            Group: Group option
            /// Raises its mistakes in an experiment's cells.
            Check: Cell seq -> unit
            /// The narrative that it is about, as the script names it.
            Narrative: string option
            Form: MetricForm
        }

    /// Its column in tables.
    override this.ToString() : string = this.Column

/// Only a plain metric is measured. The others stand for plain ones, once the experiment's cells are known.
and [<NoEquality; NoComparison; RequireQualifiedAccess>] internal MetricForm =
    | Plain
    /// One metric for each value of an attribute.
    | ByGroup of whole: Metric * attribute: string
    /// A difference, run by run, from the cell that has another value on one axis. It is always outermost.
    | Contrast of compared: Metric * baseline: SweptValue
    /// A statistic across runs, in place of the mean. It is always outermost, and never of a contrast.
    | Statistic of measured: Metric * statistic: RunStatistic
    /// Only a distribution or `average` takes it.
    | OfAgents of AgentValues

module internal MetricRange =
    let between (least: float) (most: float) : MetricRange =
        { Least = least
          Most = fun _ -> most
          IsLoose = false
          IsWaitingTime = false }

    let fraction: MetricRange = between 0.0 1.0

    let unknown: MetricRange = between -infinity infinity

    let agents: MetricRange =
        { fraction with
            Most = fun cell -> float cell.Agents }

    let waitingTime: MetricRange =
        { fraction with
            Most = fun cell -> float cell.Steps
            IsWaitingTime = true }

    let loose (range: MetricRange) : MetricRange = { range with IsLoose = true }

module internal SweptValue =
    /// From a name, any other value, or a setting.
    let create (value: obj) : SweptValue =
        match value with
        | :? Setting as setting ->
            { Column = Some setting.Naming.Column
              Text = Values.detail setting.Value
              Label = Setting.describe [ setting ] }
        | other ->
            { Column = None
              Text = Values.detail other
              Label = Values.detail other }

module internal Metric =
    let create (column: string) (symbol: string) (range: MetricRange) (measure: Run -> float) : Metric =
        { Column = column
          Symbol = symbol
          Measure = fun _ run -> measure run
          OverTime = None
          Range = range
          IsChance = false
          IsFixed = fun _ -> false
          MayBeMissing = false
          ReadsClassifier = false
          Code = None
          InGroup = None
          Group = None
          Check = ignore
          Narrative = None
          Form = MetricForm.Plain }

    let chance (column: string) (symbol: string) (holds: Classifier -> Run -> bool) : Metric =
        { create column symbol MetricRange.fraction (fun _ -> nan) with
            Measure = fun classifier run -> if holds classifier run then 1.0 else 0.0
            IsChance = true }

    let overTime (column: string) (symbol: string) (at: Run -> int -> float) (metric: Metric) : Metric =
        let direct = OptimizedClosures.FSharpFunc<_, _, _>.Adapt at

        let write =
            Measure(fun run values ->
                for step in 0 .. values.Length - 1 do
                    values[step] <- direct.Invoke(run, step))

        { metric with
            OverTime =
                Some
                    { Column = column
                      Symbol = symbol
                      At = at
                      Write = write
                      StartsFixed = fun _ -> false } }

    let startingFixed (isFixed: Cell -> bool) (metric: Metric) : Metric =
        { metric with
            OverTime =
                metric.OverTime
                |> Option.map (fun series -> { series with StartsFixed = isFixed }) }

    let groupLabel (group: Group) : string = $"{group.Attribute} = {group.Value}"

    let groupColumn (group: Group) (name: string) : string =
        $"{name}_{group.Attribute}_{group.Value}"

    let groupSymbol (group: Group) (words: string) : string = $"{words} ({groupLabel group})"

    /// Lets a metric be taken in a group, where `quantity` is its value at each step in a cell.
    let inGroupsBy (quantity: Cell -> GroupQuantity) (measure: Group -> Run -> float) (metric: Metric) : Metric =
        let within (group: Group) =
            let column, symbol = groupColumn group, groupSymbol group

            { create (column metric.Column) (symbol metric.Symbol) metric.Range (measure group) with
                MayBeMissing = true
                Group = Some group
                Check = metric.Check
                Narrative = metric.Narrative
                OverTime =
                    metric.OverTime
                    |> Option.map (fun series ->
                        { Column = column series.Column
                          Symbol = symbol series.Symbol
                          At = fun run step -> group.At(quantity run.Setup.Cell, run, step)
                          Write = Measure(fun run values -> group.Write(quantity run.Setup.Cell, run, values))
                          StartsFixed = fun cell -> FirstStep.fixesInGroup (quantity cell) group cell }) }

        { metric with InGroup = Some within }

    let inGroups (quantity: GroupQuantity) : (Group -> Run -> float) -> Metric -> Metric =
        inGroupsBy (fun _ -> quantity)

    /// A metric that is named after another, over time too.
    let private derived
        (column: string -> string)
        (symbol: string -> string)
        (form: MetricForm)
        (metric: Metric)
        : Metric =
        { metric with
            Column = column metric.Column
            Symbol = symbol metric.Symbol
            OverTime =
                metric.OverTime
                |> Option.map (fun series ->
                    { series with
                        Column = column series.Column
                        Symbol = symbol series.Symbol })
            Form = form }

    let byGroup (attribute: string) (whole: Metric) : Metric =
        derived (fun name -> $"{name}_by_{attribute}") id (MetricForm.ByGroup(whole, attribute)) whole

    let contrast (baseline: SweptValue) (compared: Metric) : Metric =
        let suffix = String.concat "_" (Option.toList baseline.Column @ [ baseline.Text ])

        { derived
              (fun name -> $"{name}_against_{suffix}")
              (fun words -> $"Δ {words} against {baseline.Label}")
              (MetricForm.Contrast(compared, baseline))
              compared with
            IsChance = false }

    let statistic (kind: RunStatistic) (measured: Metric) : Metric =
        let suffix, words =
            match kind with
            | RunStatistic.Variance -> "variance", "variance"
            | RunStatistic.Quantile share -> $"quantile_{Numbers.exact share}", $"{Numbers.exact share} quantile"
            | RunStatistic.Binder centre -> $"binder_{Numbers.exact centre}", "Binder cumulant"

        { measured with
            Column = $"{measured.Column}_{suffix}"
            Symbol = $"{words} of {measured.Symbol}"
            OverTime = None
            IsChance = false
            Form = MetricForm.Statistic(measured, kind) }

    /// What a contrast or a statistic is taken of, or else the metric itself.
    let compared (metric: Metric) : Metric =
        match metric.Form with
        | MetricForm.Contrast(inner, _)
        | MetricForm.Statistic(inner, _) -> inner
        | _ -> metric

    let baseline (metric: Metric) : SweptValue option =
        match metric.Form with
        | MetricForm.Contrast(_, value) -> Some value
        | _ -> None

    let isByGroup (metric: Metric) : bool = (compared metric).Form.IsByGroup

    /// "party = left", or nothing for a metric of all agents.
    let groupName (metric: Metric) : string =
        metric.Group |> Option.map groupLabel |> Option.defaultValue ""

    /// Whether both are built in, or come from one function of a user's.
    let sharesCode (left: Metric) (right: Metric) : bool =
        obj.ReferenceEquals(Option.toObj left.Code, Option.toObj right.Code)

    /// Changes a metric, or what it is a contrast or a statistic of.
    let beneathContrast (change: Metric -> Metric) (metric: Metric) : Metric =
        match metric.Form with
        | MetricForm.Contrast(inner, value) -> contrast value (change inner)
        | MetricForm.Statistic(inner, kind) -> statistic kind (change inner)
        | _ -> change metric

    let seriesOf (metric: Metric) : TimeSeries =
        if metric.Form.IsStatistic then
            refuse
                $"{metric.Column} is a statistic across runs, which has no series; take it at one step with `atStep`."

        if metric.Form.IsOfAgents then
            refuse $"{metric.Column} has a value for each agent or key; pipe it to `average`, or use it in `histogram`."

        metric.OverTime
        |> Option.defaultWith (fun () ->
            refuse (
                $"{metric.Column} has no value over time; choose Disagreement, SpatialEntropy, PlusShare, "
                + "MinusShare, SilentShare, Reach, Cascades or LargestCascade, or make one with `metricOverTime`."
            ))

    /// Of a plain metric in a cell.
    let support (cell: Cell) (metric: Metric) : Support =
        { Least = metric.Range.Least
          Most = metric.Range.Most cell
          IsChance = metric.IsChance
          IsFixed = metric.IsFixed cell
          UnseenRuns =
            if metric.Range.IsLoose then
                0.0
            else
                Estimate.UnseenRunsOfMean }

    /// Calls a user's function, and names the metric if it throws.
    let inline calling (name: string) ([<InlineIfLambda>] call: unit -> 'T) : 'T =
        try
            call ()
        with failure ->
            Culprit.Name(failure, $"the metric \"{name}\"") |> ignore
            reraise ()

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec atStep (step: int) (metric: Metric) : Metric =
        match metric.Form with
        | MetricForm.Contrast(compared, baseline) -> contrast baseline (atStep step compared)
        | MetricForm.ByGroup(whole, attribute) -> byGroup attribute (atStep step whole)
        | MetricForm.Statistic(measured, kind) -> statistic kind (atStep step measured)
        | MetricForm.OfAgents({ ChangesAt = Some _ } as values) ->
            { metric with
                Column = $"{metric.Column}_at_{step}"
                Symbol = $"{metric.Symbol} at t = {step}"
                Form =
                    MetricForm.OfAgents
                        { values with
                            ChangesAt = None
                            Step = Some step }
                InGroup = metric.InGroup |> Option.map (fun within -> within >> atStep step) }
        | MetricForm.OfAgents _ -> refuse $"{metric.Column} has no value over time; leave out `atStep`."
        | MetricForm.Plain ->
            let series = seriesOf metric

            let symbol =
                if series.Symbol.Contains "(t)" then
                    series.Symbol.Replace("(t)", $"({step})")
                else
                    $"{series.Symbol} at t = {step}"

            { metric with
                Column = $"{series.Column}_at_{step}"
                Symbol = symbol
                Measure = fun _ run -> series.At run step
                IsFixed = fun cell -> step = 0 && series.StartsFixed cell
                OverTime = None
                InGroup = metric.InGroup |> Option.map (fun within -> within >> atStep step) }
