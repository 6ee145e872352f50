namespace Ddm

open Ddm.Core

/// A metric's value at each step.
[<NoEquality; NoComparison>]
type internal Course =
    { Column: string
      Symbol: string
      At: Run -> int -> float }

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
            Course: Course option
            /// Its values are 0 and 1, so its mean is a chance.
            IsChance: bool
            MayBeMissing: bool
            /// The user's function.
            Code: obj option
        }

    /// Its column in tables.
    override this.ToString() : string = this.Column

/// What runs are measured by. Each is declared here alone: columns, figures and claims follow.
[<AutoOpen>]
module Metrics =
    let private number (column: string) (symbol: string) (measure: Run -> float) : Metric =
        { Column = column
          Symbol = symbol
          Measure = fun _ run -> measure run
          Course = None
          IsChance = false
          MayBeMissing = false
          Code = None }

    let private share (column: string) (symbol: string) (holds: Classifier -> Run -> bool) : Metric =
        { number column symbol (fun _ -> nan) with
            Measure = fun classifier run -> if holds classifier run then 1.0 else 0.0
            IsChance = true }

    let private overTime (column: string) (symbol: string) (at: Run -> int -> float) (metric: Metric) : Metric =
        { metric with
            Course =
                Some
                    { Column = column
                      Symbol = symbol
                      At = at } }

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
        share (name.Replace(' ', '_')) $"P({name})" (fun classifier run -> classifier.Classify run = behaviour)

    /// X̄: the mean over agents of the entropy of the time spent at each stance, from 0 to 1.
    let TemporalEntropy: Metric = number "temporal_entropy" "X̄" _.TemporalEntropy

    /// Ȳ, and Y(t) over time: the entropy of the shares of agents at each stance, from 0 to 1.
    let SpatialEntropy: Metric =
        number "spatial_entropy" "Ȳ" _.SpatialEntropy
        |> overTime "spatial_entropy" "Y(t)" (fun run step -> run.SpatialEntropyAt step)

    /// D̄, and D(t) over time: disagreement along edges. 0 at consensus, 0.5 when all are silent.
    let Disagreement: Metric =
        number "disagreement" "D̄" _.Disagreement
        |> overTime "disagreement" "D(t)" (fun run step -> run.DisagreementAt step)

    /// D*: disagreement at the last step.
    let FinalDisagreement: Metric = number "final_disagreement" "D*" _.FinalDisagreement

    /// 1 if all agents end at +1, or all at −1.
    let Consensus: Metric =
        share "consensus" "P(consensus)" (fun _ run -> run.Consensus)

    /// The step from which consensus holds. Runs without one are counted as missing, and left out of the mean.
    let ConsensusTime: Metric =
        { number "consensus_time" "time to consensus" _.ConsensusTime with
            MayBeMissing = true }

    /// The share of agents at +1: at the last step, or over time.
    let PlusShare: Metric =
        number "final_plus" "final share at +1" _.FinalPlus
        |> overTime "plus_share" "share at +1" (fun run step -> run.PlusAt step)

    /// The share of agents at −1: at the last step, or over time.
    let MinusShare: Metric =
        number "final_minus" "final share at −1" _.FinalMinus
        |> overTime "minus_share" "share at −1" (fun run step -> run.MinusAt step)

    /// The share of silent agents: at the last step, or over time.
    let SilentShare: Metric =
        number "final_silent" "final share silent" (fun run ->
            float (run.Graph.Nodes - run.Outcome.Final.Plus - run.Outcome.Final.Minus)
            / float run.Graph.Nodes)
        |> overTime "silent_share" "share silent" (fun run step -> run.SilentAt step)

    /// 1 if +1 ends with the classifier's `Victory` share of the agents, 95% by default.
    let PlusWins: Metric =
        share "plus_wins" "P(+1 wins)" (fun classifier run -> classifier.Winner run > 0)

    /// 1 if −1 ends with the classifier's `Victory` share of the agents, 95% by default.
    let MinusWins: Metric =
        share "minus_wins" "P(−1 wins)" (fun classifier run -> classifier.Winner run < 0)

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
        number "final_cascades" "final cascades" (fun run -> run.CascadesAt run.Scenario.Steps)
        |> overTime "cascades" "cascades" (fun run step -> run.CascadesAt step)

    /// The number of agents in the largest cascade: at the last step, or over time.
    let LargestCascade: Metric =
        number "final_largest_cascade" "final largest cascade" (fun run -> run.LargestCascadeAt run.Scenario.Steps)
        |> overTime "largest_cascade" "largest cascade" (fun run step -> run.LargestCascadeAt step)

    /// Jumps from one sign straight to the other, for each agent and step.
    let SignJumps: Metric =
        number "sign_jumps" "rate of sign jumps" (fun run ->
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

    /// Every summary has these.
    let internal standardMetrics: Metric list =
        paperMetrics
        @ [ ConsensusTime; PlusShare; MinusShare; PlusWins; MinusWins ]
        @ behaviourMetrics

    /// Your own metric, named for its column: `metric "lead" (fun run -> run.FinalPlus - run.FinalMinus)`.
    /// Give `nan` for a run that has no such value.
    let metric (name: string) (measure: Run -> float) : Metric =
        { number name name measure with
            MayBeMissing = true
            Code = Some measure }

    /// Your own outcome, whose mean is its chance: `chance "lead" (fun run -> run.FinalPlus > run.FinalMinus)`.
    let chance (name: string) (holds: Run -> bool) : Metric =
        { share name $"P({name})" (fun _ run -> holds run) with
            Code = Some holds }

    let internal courseOf (metric: Metric) : Course =
        metric.Course
        |> Option.defaultWith (fun () ->
            refuse (
                $"{metric.Column} has no value over time; choose Disagreement, SpatialEntropy, PlusShare, "
                + "MinusShare, SilentShare, Cascades or LargestCascade."
            ))

    /// A metric's value at one step: `Disagreement |> atStep 300` is D(300).
    let atStep (step: int) (metric: Metric) : Metric =
        let course = courseOf metric

        let symbol =
            if course.Symbol.EndsWith "(t)" then
                course.Symbol.Replace("(t)", $"({step})")
            else
                $"{course.Symbol} at t = {step}"

        number $"{course.Column}_at_{step}" symbol (fun run -> course.At run step)
