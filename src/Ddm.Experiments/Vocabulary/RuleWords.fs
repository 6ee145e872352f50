namespace Ddm

open System
open System.Runtime.CompilerServices

/// The rules by which agents change their stance, for `set Dynamics` and `sweep Dynamics`.
[<AutoOpen>]
module RuleWords =
    /// The paper's rule: agents gather evidence, and share once their confidence passes a threshold.
    let driftDiffusion: Dynamics = Core.Dynamics.DriftDiffusion

    /// Each agent copies one neighbour, drawn by weight.
    let voter: Dynamics = Core.Dynamics.Voter

    /// An epidemic in which those who fall silent may share again.
    let sis (transmission: float) (recovery: float) : Dynamics =
        Core.Dynamics.Sis(constant transmission, constant recovery)

    /// An epidemic in which those who fall silent never share again. With a recovery of 1, the independent cascade.
    let sir (transmission: float) (recovery: float) : Dynamics =
        Core.Dynamics.Sir(constant transmission, constant recovery)

    /// `sis` or `sir` in which a tie of weight w transmits with chance p w: `sir 1.0 1.0 |> weightsAsChances`.
    let weightsAsChances (epidemic: Dynamics) : Dynamics = epidemic.WithWeightsAsChances()

    /// Each agent takes the better backed stance, if that has this share of its ties, and is otherwise silent.
    let majority (quorum: float) : Dynamics = Core.Dynamics.Majority(constant quorum)

    /// The threshold model: as `majority`, but only silent agents move.
    let complexContagion (quorum: float) : Dynamics =
        Core.Dynamics.Threshold(constant quorum)

    /// A rule with a value for one of its settings: `complexContagion 0.5 |> giving Quorum (uniform 0.0 1.0)`.
    let giving (parameter: Parameter<float>) (value: Trait) (dynamics: Dynamics) : Dynamics =
        dynamics.With(Parameter.settingOf parameter, value)

    /// A setting for a rule of your own, with its default. It can be set and swept, and may differ between agents.
    let setting (name: string) (usual: float) : Parameter<float> =
        Parameter.ofSetting (Core.AgentSetting(name, usual))

    /// Your own rule, with a state of any type: `start` gives an agent's first state, and `step` its next stance.
    let ruleFrom
        (name: string)
        (settings: Parameter<float> list)
        (start: Self -> 'State)
        (step: Self<'State> -> Heard<'State> -> int)
        : Dynamics =
        let inOneCall = OptimizedClosures.FSharpFunc<_, _, _>.Adapt step

        // A lambda around it would cost every agent one more jump at every step.
        let direct =
            Delegate.CreateDelegate(typeof<Func<Self<'State>, Heard<'State>, int>>, inOneCall, "Invoke")

        Core.Dynamics.Custom<'State>(name, start, unbox direct, settings |> List.map Parameter.settingOf)

    /// Your own rule, with the settings that it reads. It gives an agent's next stance, and may set `me.State`, a
    /// number that starts at 0.
    let rule (name: string) (settings: Parameter<float> list) (step: Self<float> -> Heard<float> -> int) : Dynamics =
        ruleFrom name settings (fun _ -> 0.0) step

    /// Your own rule in turns: `start` gives an agent's first state, and `meet` may set the state and stance of the
    /// agent whose turn it is, and of its `Neighbours`, its `Listeners` or `Anyone`.
    let meeting
        (name: string)
        (settings: Parameter<float> list)
        (start: Self -> 'State)
        (meet: Party<'State> -> unit)
        : Dynamics =
        Core.Dynamics.Meeting<'State>(name, start, meet, settings |> List.map Parameter.settingOf)

    /// The schedule `together`: all agents move from what they heard at the step before.
    let allAtOnce: Schedule = Core.Schedule.Together

    /// The schedule `turns`: a step is N turns, each of an agent drawn at random, who hears what is shown just then.
    let inTurns: Schedule = Core.Schedule.Turns

    /// The feed in which all who share are equally likely to be heard.
    let randomFeed: Feed = Core.Feed.Random

    /// The feed in which those who show the agent's own stance come first.
    let agreeingFeed: Feed = Core.Feed.Agreeing

    /// The feed in which those with the most listeners come first.
    let popularFeed: Feed = Core.Feed.Popular

    /// Your own feed, in which the highest scores come first: `feedBy "close" (fun me speaker -> speaker.Weight)`.
    let feedBy (name: string) (score: Self -> Speaker -> float) : Feed = Core.Feed.Custom(name, score)

    /// Rules read their settings at every step, so the usual case must cost no call.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let private settingRead (parameter: Parameter<float>) : Core.AgentSetting =
        match parameter.AgentSetting with
        | Some known -> known
        | None -> Parameter.settingOf parameter

    type Core.Self with
        /// Its value of one of the rule's settings: `me[Threshold]`.
        member me.Item
            with get (parameter: Parameter<float>): float = me[settingRead parameter]
