/// Metrics with a value for each agent, and their averages over the agents.
module internal Ddm.AgentMetric

open System
open Ddm.Core

/// Values that have no steps.
let lasting (at: Run -> int -> float) : AgentValues =
    { At =
        fun run _ ->
            // Inside the delegate, any work that `at` does for a run would be done for each agent.
            let valueOf = at run
            Func<int, float> valueOf
      ChangesAt = None
      Step = None
      Keys = None }

/// It can be taken in a group, unless its values are of keys.
let ofMetric (values: AgentValues) (metric: Metric) : Metric =
    let whole =
        { metric with
            Form = MetricForm.OfAgents values }

    let within (group: Group) =
        { whole with
            Column = Metric.groupColumn group whole.Column
            Symbol = Metric.groupSymbol group whole.Symbol
            Group = Some group }

    { whole with
        InGroup = if values.Keys.IsNone then Some within else None }

let create (column: string) (symbol: string) (range: MetricRange) (values: AgentValues) : Metric =
    Metric.create column symbol range (fun _ -> nan) |> ofMetric values

/// The step at which a metric takes its values.
let stepOf (values: AgentValues) (run: Run) : int =
    defaultArg values.Step run.Scenario.Steps

/// The agents, or the places of the keys, whose values count at a step.
let members (values: AgentValues) (group: Group option) (run: Run) (step: int) : int[] =
    match values.Keys, group with
    | Some count, _ -> Array.init (count run) id
    | _, Some within -> within.MembersAt(run, step).Agents
    | _ -> Array.init run.Graph.Nodes id

/// Over those who are present and have a value. It comes with the last step at which all of them are still present.
let private meanAt (values: AgentValues) (group: Group option) (run: Run) (step: int) : float * int =
    let valueOf = values.At run step
    let mutable sum, count, presentUntil = 0.0, 0, Int32.MaxValue

    for agent in members values group run step do
        let last =
            if values.Keys.IsSome then
                Int32.MaxValue
            else
                run.RemovedAt agent

        let value = if last >= step then valueOf.Invoke agent else nan

        if not (Double.IsNaN value) then
            sum <- sum + value
            count <- count + 1
            presentUntil <- min presentUntil last

    sum / float count, presentUntil

/// Most steps of a long run change nothing, and so repeat the one before.
let private series (values: AgentValues) (changesAt: Run -> int -> bool) (metric: Metric) : TimeSeries =
    let write =
        Measure(fun run means ->
            let mutable latest = nan, -1

            for step in 0 .. means.Length - 1 do
                if
                    step > snd latest
                    || changesAt run step
                    || metric.Group.IsSome && metric.Group.Value.MayChangeAt(run, step)
                then
                    latest <- meanAt values metric.Group run step

                means[step] <- fst latest)

    { Column = metric.Column
      Symbol = metric.Symbol
      At = fun run step -> fst (meanAt values metric.Group run step)
      Write = write
      StartsFixed = fun _ -> false }

/// The metric of runs that is the mean of these values. It keeps the names, the group and the range.
let averaged (values: AgentValues) (metric: Metric) : Metric =
    { metric with
        Measure = fun _ run -> fst (meanAt values metric.Group run (stepOf values run))
        OverTime = values.ChangesAt |> Option.map (fun changesAt -> series values changesAt metric)
        Range =
            { metric.Range with
                IsWaitingTime = false }
        MayBeMissing = true
        Form = MetricForm.Plain }
