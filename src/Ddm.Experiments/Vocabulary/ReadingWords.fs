namespace Ddm

open System
open Ddm.Core

/// The numbers, labels and counts that a rule names, and the metrics that take them.
[<AutoOpen>]
module ReadingWords =
    /// Names a number that follows from the state of your rule: `|> withReading "opinion" fst`.
    let withReading (name: string) (read: 'State -> float) (own: Ddm.Dynamics) : Ddm.Dynamics =
        own.WithReading<'State>(name, read)

    /// Names which of some labels the state of your rule has, to group by: `|> withLabel "phase" [ "S"; "E" ] snd`.
    let withLabel (name: string) (labels: 'Label list) (read: 'State -> 'Label) (own: Ddm.Dynamics) : Ddm.Dynamics =
        own.WithLabel<'State, 'Label>(name, labels, read)

    /// Names the events that your rule counts: `|> withCount "posts"`.
    let withCount (name: string) (own: Ddm.Dynamics) : Ddm.Dynamics = own.WithCount name

    let private ofReading (name: string) (kind: ReadingKind) (column: string, symbol: string) : Metric =
        let check (cells: Cell seq) =
            if not (cells |> Seq.exists (fun cell -> cell.Dynamics.Find(name, kind) >= 0)) then
                raise (StateReading.Unknown(cells |> Seq.map _.Dynamics |> Seq.distinct |> Array.ofSeq, name, kind))

        // The function is the rule's. Equal names must be one thing, and none of the built-in metrics.
        { Metric.create column symbol MetricRange.unknown (fun _ -> nan) with
            Code = Some(String.Intern $"{kind} {name}")
            Check = check }

    /// Each agent's value of a number that the rule names, for `average` and `histogram`: `reading "recovered"`.
    let reading (name: string) : Metric =
        ofReading name ReadingKind.Number (name, name)
        |> AgentMetric.ofMetric
            { At = fun run step -> run.ReadingsAt(name, ReadingKind.Number, step)
              ChangesAt = Some(fun run step -> run.ReadingsChangeAt step)
              Step = None
              Keys = None }

    /// How often the rule counted each key in a run, for `average`, `histogram` and `survival`: `perKey "posts"`.
    let perKey (name: string) : Metric =
        let counts (run: Run) =
            if run.Scenario.Dynamics.Find(name, ReadingKind.Count) >= 0 then
                [| for count in run.CountsOf<obj>(name).Values -> float count |]
            else
                [||]

        ofReading name ReadingKind.Count ($"{name}_per_key", $"{name} per key")
        |> AgentMetric.ofMetric
            { AgentMetric.lasting (counts >> Array.get) with
                Keys = Some(counts >> Array.length) }

    /// The mean of the agents' values, as a metric of runs: `reading "recovered" |> average`.
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec average (metric: Metric) : Metric =
        match metric.Form with
        | MetricForm.ByGroup(whole, attribute) -> Metric.byGroup attribute (average whole)
        | MetricForm.OfAgents values ->
            { AgentMetric.averaged
                  values
                  { metric with
                      Symbol = $"average {metric.Symbol}" } with
                InGroup = metric.InGroup |> Option.map (fun within -> within >> average) }
        | _ ->
            refuse
                $"`average` needs a value of each agent, and {metric.Column} is not that; give it `reading \"name\"` or `Confidence`."

    /// The share of all agents who are in a group, at the last step or over time: `GroupShare |> by "compartment"`.
    let GroupShare: Metric =
        let column, symbol = "group_share", "share of agents"

        let within (group: Group) =
            let isMember (run: Run) (step: int) =
                let includes = group.MembersAt(run, step).Includes
                let outside = if group.ExistsIn run then 0.0 else nan
                Func<int, float>(fun agent -> if includes[agent] then 1.0 else outside)

            let values =
                { At = isMember
                  ChangesAt = Some(fun run step -> group.MayChangeAt(run, step))
                  Step = None
                  Keys = None }

            let share =
                AgentMetric.create
                    (Metric.groupColumn group column)
                    (Metric.groupSymbol group symbol)
                    MetricRange.fraction
                    values

            { AgentMetric.averaged values share with
                InGroup = None
                Group = Some group }

        { Metric.create column symbol MetricRange.fraction (fun _ -> 1.0) with
            InGroup = Some within
            Check = fun _ -> refuse "GroupShare needs a group; pipe it to `by` or `inGroup`." }
        |> Metric.overTime column symbol (fun _ _ -> 1.0)
