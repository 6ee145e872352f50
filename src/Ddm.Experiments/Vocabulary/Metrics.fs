namespace Ddm

open Ddm.Core

/// What runs are measured by. Each is declared here alone: columns, figures and claims follow.
[<AutoOpen>]
module Metrics =
    let private fraction (column: string) (symbol: string) (measure: Run -> float) : Metric =
        Metric.create column symbol MetricRange.fraction measure

    /// A chance that the classifier decides.
    let private labelled (column: string) (symbol: string) (holds: Classifier -> Run -> bool) : Metric =
        { Metric.chance column symbol holds with
            ReadsClassifier = true }

    /// Lets a metric that is its series' last value be taken in a group.
    let private inGroups (quantity: GroupQuantity) (metric: Metric) : Metric =
        Metric.inGroups quantity (fun group run -> group.At(quantity, run, run.Scenario.Steps)) metric

    /// In the order of `Behaviour`.
    let internal behaviourNames: string[] =
        [| "early consensus"
           "delayed consensus"
           "perturbed consensus"
           "polarisation"
           "silent"
           "unsettled" |]

    let private behaving (behaviour: Behaviour) : Metric =
        let name = behaviourNames[int behaviour]
        labelled (name.Replace(' ', '_')) $"P({name})" (fun classifier run -> classifier.Classify run = behaviour)

    /// X̄: the mean over agents of the entropy of the time spent at each stance, from 0 to 1.
    let TemporalEntropy: Metric = fraction "temporal_entropy" "X̄" _.TemporalEntropy

    /// Ȳ, and Y(t) over time: the entropy of the shares of agents at each stance, from 0 to 1.
    let SpatialEntropy: Metric =
        fraction "spatial_entropy" "Ȳ" _.SpatialEntropy
        |> Metric.overTime "spatial_entropy" "Y(t)" (fun run step -> run.SpatialEntropyAt step)
        |> Metric.startingFixed FirstStep.fixesCounts

    /// D̄, and D(t) over time: disagreement along edges. 0 at consensus, 0.5 when all are silent.
    let Disagreement: Metric =
        fraction "disagreement" "D̄" _.Disagreement
        |> Metric.overTime "disagreement" "D(t)" (fun run step -> run.DisagreementAt step)
        |> Metric.startingFixed FirstStep.fixesTies
        |> Metric.inGroups GroupQuantity.Disagreement (fun group run -> group.MeanDisagreement run)

    /// D*: disagreement at the last step.
    let FinalDisagreement: Metric =
        fraction "final_disagreement" "D*" _.FinalDisagreement
        |> inGroups GroupQuantity.Disagreement

    /// 1 if all agents end at one narrative.
    let Consensus: Metric =
        Metric.chance "consensus" "P(consensus)" (fun _ run -> run.Consensus)

    /// The step from which consensus holds. Runs without one are counted as missing, and left out of the mean.
    let ConsensusTime: Metric =
        { Metric.create "consensus_time" "time to consensus" MetricRange.waitingTime _.ConsensusTime with
            MayBeMissing = true }

    /// The share of agents at +1: at the last step, or over time.
    let PlusShare: Metric =
        fraction "final_plus" "final share at +1" _.FinalPlus
        |> Metric.overTime "plus_share" "share at +1" (fun run step -> run.PlusAt step)
        |> Metric.startingFixed FirstStep.fixesCounts
        |> inGroups GroupQuantity.Plus

    /// The share of agents at −1: at the last step, or over time.
    let MinusShare: Metric =
        fraction "final_minus" "final share at −1" _.FinalMinus
        |> Metric.overTime "minus_share" "share at −1" (fun run step -> run.MinusAt step)
        |> Metric.startingFixed FirstStep.fixesCounts
        |> inGroups GroupQuantity.Minus

    /// The share of silent agents: at the last step, or over time.
    let SilentShare: Metric =
        fraction "final_silent" "final share silent" _.FinalSilent
        |> Metric.overTime "silent_share" "share silent" (fun run step -> run.SilentAt step)
        |> Metric.startingFixed FirstStep.fixesCounts
        |> inGroups GroupQuantity.Silent

    /// The share of agents who have shared at some step, sources included: by the last step, or over time.
    let Reach: Metric =
        fraction "reach" "reach" _.Reach
        |> Metric.overTime "reach" "reach" (fun run step -> run.ReachAt step)
        |> Metric.startingFixed FirstStep.fixesCounts
        |> inGroups GroupQuantity.Reach

    /// 1 if +1 ends with the classifier's `Victory` share of the free agents within reach, 95% by default.
    let PlusWins: Metric =
        labelled "plus_wins" "P(+1 wins)" (fun classifier run -> classifier.Winner run = 1)

    /// 1 if −1 ends with the classifier's `Victory` share of the free agents within reach, 95% by default.
    let MinusWins: Metric =
        labelled "minus_wins" "P(−1 wins)" (fun classifier run -> classifier.Winner run < 0)

    /// 1 if one stance takes over soon, and unopposed.
    let EarlyConsensus: Metric = behaving Behaviour.EarlyConsensus

    /// 1 if one stance takes over after a long silence.
    let DelayedConsensus: Metric = behaving Behaviour.DelayedConsensus

    /// 1 if one stance takes over after the other has spread too.
    let PerturbedConsensus: Metric = behaving Behaviour.PerturbedConsensus

    /// 1 if both stances hold their ground to the end.
    let Polarisation: Metric = behaving Behaviour.Polarisation

    /// 1 if hardly anyone shares at the end.
    let Silent: Metric = behaving Behaviour.Silent

    /// 1 if the run fits no other behaviour.
    let Unsettled: Metric = behaving Behaviour.Unsettled

    /// The number of connected groups that share one stance: at the last step, or over time.
    let Cascades: Metric =
        Metric.create "final_cascades" "final cascades" (MetricRange.loose MetricRange.agents) (fun run ->
            run.CascadesAt run.Scenario.Steps)
        |> Metric.overTime "cascades" "cascades" (fun run step -> run.CascadesAt step)
        |> Metric.startingFixed FirstStep.fixesTies

    /// The number of agents in the largest cascade: at the last step, or over time.
    let LargestCascade: Metric =
        Metric.create "final_largest_cascade" "final largest cascade" MetricRange.agents (fun run ->
            run.LargestCascadeAt run.Scenario.Steps)
        |> Metric.overTime "largest_cascade" "largest cascade" (fun run step -> run.LargestCascadeAt step)
        |> Metric.startingFixed FirstStep.fixesTies

    /// Jumps from one narrative straight to another, for each agent and step.
    let SignJumps: Metric =
        Metric.create "sign_jumps" "rate of sign jumps" (MetricRange.loose MetricRange.fraction) (fun run ->
            float run.SignJumps / float run.Graph.Nodes / float run.Scenario.Steps)

    let internal paperMetrics: Metric list =
        [ TemporalEntropy; SpatialEntropy; Disagreement; FinalDisagreement; Consensus ]

    /// In the order of `Behaviour`.
    let internal behaviourMetrics: Metric list =
        [ EarlyConsensus
          DelayedConsensus
          PerturbedConsensus
          Polarisation
          Silent
          Unsettled ]

    /// Every summary has these. It has `Reach` too, unless a script has taken that name.
    let internal standardMetrics: Metric list =
        paperMetrics
        @ [ ConsensusTime; PlusShare; MinusShare; PlusWins; MinusWins ]
        @ behaviourMetrics

    /// Your own metric, named for its column: `metric "lead" (fun run -> run.FinalPlus - run.FinalMinus)`.
    /// Give `nan` for a run that has no such value.
    let metric (name: string) (measure: Run -> float) : Metric =
        { Metric.create name name MetricRange.unknown (fun run -> Metric.calling name (fun () -> measure run)) with
            MayBeMissing = true
            Code = Some measure }

    /// Your own outcome, whose mean is its chance: `chance "lead" (fun run -> run.FinalPlus > run.FinalMinus)`.
    let chance (name: string) (holds: Run -> bool) : Metric =
        { Metric.chance name $"P({name})" (fun _ run -> Metric.calling name (fun () -> holds run)) with
            Code = Some holds }

    /// A metric's value at one step: `Disagreement |> atStep 300` is D(300).
    let atStep (step: int) (metric: Metric) : Metric = Metric.atStep step metric
