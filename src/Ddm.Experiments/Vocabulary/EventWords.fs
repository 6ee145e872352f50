namespace Ddm

open System

/// What can be done to a run while it goes on: `set Events [ remove (top 20 hubs) |> fromStep 10 ]`, or `sweep Arm`.
/// An event at step t holds before the move to t + 1, and changes nothing up to t.
[<AutoOpen>]
module EventWords =
    /// Their ties go, and from the next step they count in no share or disagreement.
    let remove (agents: Placement) : Intervention = Intervention.Remove agents

    /// They show silence from the next step, and go on hearing.
    let mute (agents: Placement) : Intervention = Intervention.Mute agents

    /// Gives them a value of a setting: `change Threshold 12.0 everyone`.
    let change (parameter: Parameter<float>) (value: float) (agents: Placement) : Intervention =
        Intervention.Change(Parameter.settingOf parameter, value, agents)

    /// Gives them a feed, which counts where their `Attention` is limited: `changeFeed agreeingFeed everyone`.
    let changeFeed (feed: Feed) (agents: Placement) : Intervention = Intervention.ChangeFeed(feed, agents)

    /// Adds evidence to them at each move: for +1 if it is positive, and for −1 if negative.
    let broadcast (evidence: float) (agents: Placement) : Intervention =
        Intervention.Broadcast(evidence, agents)

    /// Starts a campaign, such as a correction. Its sources first show at the next step.
    let launch (campaign: Campaign) : Intervention = Intervention.Launch campaign

    let private byIds (ties: ('Id * 'Id) list when 'Id :> IConvertible) : struct (string * string) list =
        let text (id: 'Id) =
            id.ToString Globalization.CultureInfo.InvariantCulture

        [ for from, towards in ties -> struct (text from, text towards) ]

    /// Cuts these ties, given by ids. In a directed network, the second stops hearing the first.
    let cutTies (ties: ('Id * 'Id) list when 'Id :> IConvertible) : Intervention = Intervention.CutTies(byIds ties)

    /// Adds these ties, of weight 1, given by ids. In a directed network, the second hears the first.
    let addTies (ties: ('Id * 'Id) list when 'Id :> IConvertible) : Intervention = Intervention.AddTies(byIds ties)

    /// Cuts so many of the ties from one group to another, drawn at random.
    let cutBetween (count: int) (from: Placement) (towards: Placement) : Intervention =
        Intervention.CutBetween(count, from, towards)

    /// Adds so many new ties from one group to another, drawn at random.
    let addBetween (count: int) (from: Placement) (towards: Placement) : Intervention =
        Intervention.AddBetween(count, from, towards)

    /// Your function sees the run every so many steps, and gives the events that happen then.
    let policy (name: string) (every: int) (decide: Situation -> Intervention list) : Intervention =
        Intervention.Policy(name, every, fun now -> Seq.ofList (decide now))

    /// The event's step, or the first at which a policy looks. Without it, 0.
    let fromStep (step: int) (event: Intervention) : Intervention = event.WithStep step

    /// The number of moves for which it holds. Without it, it holds for good.
    let forSteps (steps: int) (event: Intervention) : Intervention = event.WithDuration steps

    /// The events and policies of a scenario. Default: none.
    let Events: Parameter<Intervention list> =
        declarePart "events" (_.Events >> List.ofSeq) (fun value s -> s.WithEvents value)

    /// Named alternatives, each of which adds its events: `sweep Arm [ "nothing", []; "mute", [ mute (top 5 hubs) ] ]`.
    let Arm: Parameter<string * Intervention list> =
        declarePart "arm" (fun _ -> refuse "arm has no value here; sweep it.") (fun (_, more) s ->
            s.WithEvents(Seq.append s.Events more))

    /// A part of all the scenario's events at once, so that one sweep serves every arm.
    let private ofEvents
        (part: string)
        (get: Scenario -> Intervention -> 'T option)
        (set: 'T -> Intervention -> Intervention)
        : Parameter<'T> =
        let column, word = "event_" + part, "event " + part

        Parameter<'T>(
            Parameter.naming (word, column, word, ""),
            (fun s ->
                Seq.tryPick (get s) s.Events
                |> Option.defaultWith (fun () ->
                    refuse $"no event has a {part} here; sweep it, or give the events first.")),
            fun value s -> s.WithEvents(Seq.map (set value) s.Events)
        )

    let private sizeOf (scenario: Scenario) (event: Intervention) : int option =
        match event.Effect with
        | :? Core.TieEffect as ties -> Some ties.Count
        | effect ->
            effect.Placements
            |> Seq.tryPick (fun agents -> Option.ofNullable (agents.SizeAmong scenario.Network.Agents))

    /// The step of every event.
    let EventStep: Parameter<int> =
        ofEvents "step" (fun _ event -> Some event.Step) fromStep

    /// The duration of every event that can have one.
    let EventDuration: Parameter<int> =
        ofEvents "duration" (fun _ event -> Option.ofNullable event.Duration) (fun steps event ->
            if event.Effect.IsForGood then
                event
            else
                event.WithDuration steps)

    /// The number of agents, or of ties, that every event acts on.
    let EventCount: Parameter<int> =
        ofEvents "count" sizeOf (fun count event -> event.WithEffect(event.Effect.WithCount count))

    /// The share of all agents that every event acts on.
    let EventShare: Parameter<float> =
        ofEvents
            "share"
            (fun s event -> sizeOf s event |> Option.map (fun count -> float count / float s.Network.Agents))
            (fun share event -> event.WithEffect(event.Effect.WithShare share))

    /// How every event chooses its agents. Their number stays.
    let EventTargets: Parameter<Placement> =
        ofEvents "targets" (fun _ event -> Array.tryHead event.Effect.Placements) (fun agents -> _.WithTargets(agents))

    /// The evidence of every `broadcast`, and the value of every `change`.
    let EventValue: Parameter<float> =
        let valueOf (event: Intervention) =
            tryUnbox<Core.ValueEffect> event.Effect |> Option.map _.Value

        ofEvents "value" (fun s _ -> Seq.tryPick valueOf s.Events |> Option.orElse (Some 0.0)) (fun value event ->
            event.WithEffect(event.Effect.WithValue value))

    /// As `Arm`, but added in its turn, so that an `EventStep` or the like before it leaves these events alone.
    let Branch: Parameter<string * Intervention list> =
        Parameter<string * Intervention list>(
            Parameter.naming ("branch", "branch", "branch", ""),
            (fun _ -> refuse "branch has no value here; sweep it."),
            fun named -> (Arm => named).Apply
        )
