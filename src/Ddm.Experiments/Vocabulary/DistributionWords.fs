namespace Ddm

open System
open Ddm.Core

/// Statistics across runs, and the values of single agents.
[<AutoOpen>]
module DistributionWords =
    let private across (word: string) (statistic: RunStatistic) (metric: Metric) : Metric =
        match metric.Form with
        | MetricForm.Plain
        | MetricForm.ByGroup _ -> Metric.statistic statistic metric
        | MetricForm.Contrast _ ->
            refuse
                $"`{word}` cannot be taken of the contrast {metric.Column}; leave out `against`, and compare with `inArm` in a claim."
        | MetricForm.Statistic _
        | MetricForm.OfAgents _ ->
            refuse
                $"`{word}` needs one value from each run, and {metric.Column} is not that; give it a metric such as Reach."

    /// A metric's variance across runs, to use in place of its mean: `lines [ Reach |> variance ]`.
    let variance (metric: Metric) : Metric =
        across "variance" RunStatistic.Variance metric

    /// A metric's quantile across runs, to use in place of its mean: `ConsensusTime |> quantile 0.5` is the median.
    let quantile (share: float) (metric: Metric) : Metric =
        if not (share > 0.0 && share < 1.0) then
            refuse $"quantile is {Numbers.brief share}; give a share above 0 and below 1, such as 0.5 for the median."

        across "quantile" (RunStatistic.Quantile share) metric

    /// Binder's cumulant across runs, 1 − ⟨m⁴⟩ / 3⟨m²⟩², where m is the metric less `centre`: `PlusShare |> binder 0.5`.
    let binder (centre: float) (metric: Metric) : Metric =
        if not (Double.IsFinite centre) then
            refuse $"binder has the centre {Numbers.brief centre}; give a number, such as 0.5 for a share."

        across "binder" (RunStatistic.Binder centre) metric

    /// The step at which each agent first shares a stance, for `histogram` and `survival`.
    let FirstSharing: Metric =
        AgentMetric.lasting (fun run agent -> run.FirstSharingOf agent)
        |> AgentMetric.create "first_sharing" "step of first sharing" MetricRange.waitingTime

    /// Each agent's confidence, for `histogram` and `average`: at the last step, or `Confidence |> atStep 50`.
    let Confidence: Metric =
        let fits (cell: Cell) =
            if (int64 cell.Steps + 1L) * int64 cell.Agents > Confidences.MostValues then
                refuse
                    $"""confidence would keep {cell.Agents} agents over {cell.Steps} steps, and the limit is {Numbers.counted Confidences.MostValues "value"}; take fewer steps."""

        { Metric.create "confidence" "confidence" MetricRange.unknown (fun _ -> nan) with
            Check = Seq.iter fits }
        |> AgentMetric.ofMetric
            { At = fun run step -> Func<int, float>(fun agent -> run.ConfidenceAt(step, agent))
              ChangesAt = Some(fun _ _ -> true)
              Step = None
              Keys = None }

    /// Your own value of each agent, for `histogram` and `survival`:
    /// `agentMetric "entropy" (fun run agent -> run.TemporalEntropyOf agent)`.
    let agentMetric (name: string) (measure: Run -> int -> float) : Metric =
        { Metric.create name name MetricRange.unknown (fun _ -> nan) with
            Code = Some measure }
        |> AgentMetric.ofMetric (
            AgentMetric.lasting (fun run agent -> Metric.calling name (fun () -> measure run agent))
        )
