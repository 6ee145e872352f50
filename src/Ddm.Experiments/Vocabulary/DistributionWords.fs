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

    let private ofAgents (column: string) (symbol: string) (range: MetricRange) (values: AgentValues) : Metric =
        { Metric.create column symbol range (fun _ -> nan) with
            Form = MetricForm.OfAgents values }

    /// The step at which each agent first shares a stance, for `histogram` and `survival`.
    let FirstSharing: Metric =
        { Of = fun run agent -> run.FirstSharingOf agent
          AtStep = None
          ReadsConfidences = false }
        |> ofAgents "first_sharing" "step of first sharing" MetricRange.waitingTime

    /// Each agent's confidence, for `histogram`: at the last step, or `Confidence |> atStep 50`.
    let Confidence: Metric =
        { Of = fun run agent -> run.ConfidenceAt(run.Scenario.Steps, agent)
          AtStep = Some(fun step run agent -> run.ConfidenceAt(step, agent))
          ReadsConfidences = true }
        |> ofAgents "confidence" "confidence" MetricRange.unknown

    /// Your own value of each agent, for `histogram` and `survival`:
    /// `agentMetric "entropy" (fun run agent -> run.TemporalEntropyOf agent)`.
    let agentMetric (name: string) (measure: Run -> int -> float) : Metric =
        let values =
            { Of = fun run agent -> Metric.calling name (fun () -> measure run agent)
              AtStep = None
              ReadsConfidences = false }

        { ofAgents name name MetricRange.unknown values with
            Code = Some measure }
