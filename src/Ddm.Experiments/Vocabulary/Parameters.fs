namespace Ddm

open Ddm.Core

/// How parameters reach into a scenario's network and campaigns.
module internal Parts =
    let private stanceOf (scenario: Scenario) (campaign: Campaign) : int =
        if isNull campaign.Narrative then
            campaign.Stance
        else
            scenario.Narratives.StanceOf campaign.Narrative

    let share (stance: int) (campaigns: Campaign seq) (scenario: Scenario) : float =
        let shareOf (campaign: Campaign) =
            if campaign.IsCounted then
                float ((campaign.On scenario.Network).CountAmong scenario.Network.Agents)
                / float scenario.Network.Agents
            else
                campaign.Share

        campaigns
        |> Seq.filter (fun campaign -> stanceOf scenario campaign = stance)
        |> Seq.sumBy shareOf
        |> Numbers.tidy

    /// Plus goes first and minus last, so that the order of setting them does not matter.
    let withShare (stance: int) (share: float) (campaigns: Campaign seq) (scenario: Scenario) : Campaign list =
        let all = List.ofSeq campaigns
        let isMeant (campaign: Campaign) = stanceOf scenario campaign = stance

        match List.filter isMeant all with
        | [] when stance = 1 -> Campaign(stance, share) :: all
        | [] -> all @ [ Campaign(stance, share) ]
        | [ only ] when isNull only.Placement.Ids ->
            all
            |> List.map (fun each -> if isMeant each then each.WithShare share else each)
        | first :: _ ->
            refuse
                $"{first.Word} cannot set the share of sources given by ids or by several campaigns; use a `parameter` of your own."

    let sources (stance: int) (scenario: Scenario) : float =
        share stance scenario.AllCampaigns scenario

    let withSources (stance: int) (share: float) (scenario: Scenario) : Scenario =
        scenario.WithCampaigns(withShare stance share scenario.Campaigns scenario)

    let others (scenario: Scenario) : float =
        match List.distinct [ for stance in 3 .. scenario.Narratives.Count -> sources stance scenario ] with
        | [] -> 0.0
        | [ share ] -> share
        | _ -> refuse "others has no one value here, since the further narratives differ; read `sourcesOf`."

    /// A further narrative that has a campaign keeps its place and time.
    let withOthers (share: float) (scenario: Scenario) : Scenario =
        scenario.Campaigns
        |> Seq.map (stanceOf scenario)
        |> Seq.filter (fun stance -> stance > 1)
        |> Seq.fold
            (fun current stance -> withSources stance share current)
            (scenario.WithNarratives(scenario.Narratives.WithOthers share))

    let initial (stance: int) (scenario: Scenario) : float =
        share stance scenario.InitialStances scenario

    let withInitial (stance: int) (share: float) (scenario: Scenario) : Scenario =
        scenario.WithInitialStances(withShare stance share scenario.InitialStances scenario)

    let lastCampaign (word: string) (scenario: Scenario) : Campaign =
        Seq.tryLast scenario.Campaigns
        |> Option.defaultWith (fun () ->
            refuse $"{word} applies to the last campaign, and there is none; give sources first.")

    let withLastCampaign (word: string) (change: Campaign -> Campaign) (scenario: Scenario) : Scenario =
        let changed = change (lastCampaign word scenario)
        scenario.WithCampaigns(Seq.append (Seq.take (scenario.Campaigns.Count - 1) scenario.Campaigns) [ changed ])

    let network<'Kind when 'Kind :> Network> (word: string) (kinds: string) (scenario: Scenario) : 'Kind =
        match scenario.Network with
        | :? 'Kind as suitable -> suitable
        | other -> refuse $"{word} applies to {kinds}, not to the network {other.Name}; leave it out."

    let resized (agents: int) (degree: float) (scenario: Scenario) : Scenario =
        if agents = scenario.Network.Agents && degree = scenario.Network.Degree then
            scenario
        else
            scenario.WithNetwork(scenario.Network.Resized(agents, degree))

/// What can be swept, or set with `=>`. Each is declared here alone: flags, columns and manifests follow.
[<AutoOpen>]
module Parameters =
    let private declare
        (names: string * string * string * string)
        (get: Scenario -> 'T)
        (set: 'T -> Scenario -> Scenario)
        : Parameter<'T> =
        Parameter<'T>(Parameter.naming names, get, set)

    /// For a whole part of the scenario, which other parameters then change.
    let internal declarePart (column: string) (get: Scenario -> 'T) (set: 'T -> Scenario -> Scenario) : Parameter<'T> =
        let word = column.Replace('_', ' ')

        Parameter<'T>(
            { Parameter.naming (word, column, word, "") with
                GoesFirst = true },
            get,
            set
        )

    /// The network. Default: `regular 100 4`.
    let Network: Parameter<Network> =
        declarePart "network" _.Network (fun value s -> s.WithNetwork value)

    /// The rule by which agents change their stance. Default: `driftDiffusion`.
    let Dynamics: Parameter<Dynamics> =
        declarePart "dynamics" _.Dynamics (fun value s -> s.WithDynamics value)

    /// N, the size of a generated network. Default 100.
    let Agents: Parameter<int> =
        declare ("agents", "agents", "N", "number of agents (100)") _.Network.Agents (fun value s ->
            Parts.resized value s.Network.Degree s)

    /// K, the degree of a generated network, below N. Default 4.
    let Degree: Parameter<float> =
        declare ("degree", "degree", "K", "degree of a generated network (4)") _.Network.Degree (fun value s ->
            Parts.resized s.Network.Agents value s)

    /// τ: sources are forced at steps 0 to τ, and 0 means no sources. Below T. Default 0.
    let Commitment: Parameter<int> =
        declare
            ("commitment", "tau", "τ", "last step at which sources are forced; 0 means none (0)")
            _.Commitment
            (fun value s -> s.WithCommitment value)

    /// ζ⁺, the share of agents that are sources of +1. Default 0.
    let Plus: Parameter<float> =
        declare
            ("plus", "plus", "ζ⁺", "share of agents that are sources of +1 (0)")
            (Parts.sources 1)
            (Parts.withSources 1)

    /// ζ⁻, the share of agents that are sources of −1. Default 0.
    let Minus: Parameter<float> =
        declare
            ("minus", "minus", "ζ⁻", "share of agents that are sources of -1 (0)")
            (Parts.sources -1)
            (Parts.withSources -1)

    /// ρ, above 0. Default: the network's degree + 1.
    let Threshold: Parameter<float> = Parameter.ofSetting AgentSetting.Threshold

    /// δ, from 0 to 1. Default 0.01.
    let Decay: Parameter<float> = Parameter.ofSetting AgentSetting.Decay

    /// σ, 0 or more. Default 0.2.
    let Noise: Parameter<float> = Parameter.ofSetting AgentSetting.Noise

    /// β, any number. Default 0.
    let Bias: Parameter<float> = Parameter.ofSetting AgentSetting.Bias

    /// γ, confirmation bias: the share of the evidence against its stance that an agent ignores. Default 0.
    let Discount: Parameter<float> = Parameter.ofSetting AgentSetting.Discount

    /// The size of the confidence with which a starting stance is held. Default: twice the threshold.
    let Conviction: Parameter<float> = Parameter.ofSetting AgentSetting.Conviction

    /// p of `sis` and `sir`: the chance that one sharing neighbour passes its stance on in a step.
    let Transmission: Parameter<float> = Parameter.ofSetting AgentSetting.Transmission

    /// r of `sis` and `sir`: the chance that a sharing agent falls silent in a step.
    let Recovery: Parameter<float> = Parameter.ofSetting AgentSetting.Recovery

    /// θ of `majority` and `complexContagion`: the share of an agent's ties that must back a stance.
    let Quorum: Parameter<float> = Parameter.ofSetting AgentSetting.Quorum

    /// The chance that an agent takes part in a step, under any rule. Default 1.
    let Activity: Parameter<float> = Parameter.ofSetting AgentSetting.Activity

    /// The order in which agents move, under any rule: `allAtOnce`, the default, or `inTurns`.
    let Schedule: Parameter<Schedule> =
        declare ("schedule", "schedule", "schedule", "") _.Schedule (fun value s -> s.WithSchedule value)

    /// The most sharing neighbours that an agent hears in a move, under any rule. Default: `infinity`.
    let Attention: Parameter<float> = Parameter.ofSetting AgentSetting.Attention

    /// Whom an agent hears first, where its `Attention` is limited. Default: `randomFeed`.
    let Feed: Parameter<Feed> =
        declare ("feed", "feed", "feed", "") _.Feed (fun value s -> s.WithFeed value)

    /// Those who begin at a stance, and are free from step 1: `[ plus 0.3; minus 0.1 |> at hubs ]`. Default: none.
    let InitialStances: Parameter<Campaign list> =
        declarePart "initial_stances" (_.InitialStances >> List.ofSeq) (fun value s -> s.WithInitialStances value)

    /// The share of agents that begin at +1. Default 0.
    let InitialPlus: Parameter<float> =
        declare
            ("initial_plus", "initial_plus", "initial_plus", "share of agents that begin at +1, and are then free (0)")
            (Parts.initial 1)
            (Parts.withInitial 1)

    /// The share of agents that begin at −1. Default 0.
    let InitialMinus: Parameter<float> =
        declare
            ("initial_minus",
             "initial_minus",
             "initial_minus",
             "share of agents that begin at -1, and are then free (0)")
            (Parts.initial -1)
            (Parts.withInitial -1)

    /// T, the horizon. Default 3000.
    let Steps: Parameter<int> =
        declare ("steps", "steps", "T", "steps in a run (3000)") _.Steps (fun value s -> s.WithSteps value)

    /// The number of stances besides silence, from 2 to 64. The first is +1 and the second −1. Default 2.
    let Narratives: Parameter<int> =
        declare
            ("narratives",
             "narratives",
             "narratives",
             "stances besides silence, 2 to 64; plus and minus are the first two (2)")
            _.Narratives.Count
            (fun value s -> s.WithNarratives(s.Narratives.WithCount value))

    /// The share of agents that are sources of each narrative beyond the second. Default 0.
    let Others: Parameter<float> =
        declare
            ("others", "others", "others", "share of agents that are sources of each further narrative (0)")
            Parts.others
            Parts.withOthers

    /// ζ⁺ and ζ⁻ at once, from 0 to 0.5, and with more narratives `Others` too.
    let Sources: Parameter<float> =
        declare ("sources", "sources", "ζ±", "plus, minus and others at once, 0 to 0.5") (Parts.sources 1) (fun value ->
            Parts.withSources 1 value
            >> Parts.withSources -1 value
            >> Parts.withOthers value)

    /// η, the chance that `smallWorld` rewires an edge. Default 0.1.
    let Rewiring: Parameter<float> =
        let ring = Parts.network<SmallWorldNetwork> "rewiring" "ws"

        declare
            ("rewiring", "rewiring", "η", "chance that ws rewires an edge (0.1)")
            (ring >> _.Rewiring)
            (fun value s -> s.WithNetwork(SmallWorldNetwork((ring s).Agents, (ring s).Degree, value)))

    /// λ, the chance that a pair of nodes from two blocks is joined. Default for `twoBlocks`: K / 10N.
    let Crossing: Parameter<float> =
        let parts = Parts.network<BlockNetwork> "crossing" "sbm and blocks"

        declare
            ("crossing", "crossing", "λ", "chance that sbm joins a pair across its halves (K / 10N)")
            (parts >> _.Crossing)
            (fun value s -> s.WithNetwork((parts s).Crossed value))

    /// The first forced step of the last campaign. Default 0.
    let Start: Parameter<int> =
        declare
            ("start", "start", "start", "first step of the last campaign: minus, if there is one (0)")
            (Parts.lastCampaign "start" >> _.Start)
            (fun value -> Parts.withLastCampaign "start" _.WithStart(value))

    /// The last campaign's own τ. Default: the commitment.
    let Duration: Parameter<int> =
        declare
            ("duration", "duration", "duration", "the last campaign's own tau (tau)")
            (fun s -> (Parts.lastCampaign "duration" s).Duration.GetValueOrDefault s.Commitment)
            (fun value -> Parts.withLastCampaign "duration" _.WithDuration(value))

    /// Where the last campaign's sources sit. Default: `anywhere`.
    let Placement: Parameter<Placement> =
        declare
            ("placement", "placement", "placement", "")
            (Parts.lastCampaign "placement" >> _.Placement)
            (fun value -> Parts.withLastCampaign "placement" _.WithPlacement(value))

    /// The number of edges from the last campaign's sources to the nearest other source.
    let Distance: Parameter<int> =
        declare
            ("distance", "distance", "distance", "edges from the last campaign's sources to the others (any)")
            (Parts.lastCampaign "distance" >> _.Placement.Number)
            (fun value -> Parts.withLastCampaign "distance" _.WithPlacement(distance value))

    /// Every summary starts with these columns.
    let internal modelParameters: Parameter list =
        [ Network
          Agents
          Degree
          Commitment
          Plus
          Minus
          Threshold
          Decay
          Noise
          Bias
          Steps ]

    /// These get a column where they are swept, or play a part.
    let internal furtherParameters: Parameter list =
        let ofRules: Parameter list =
            [ for rule in Core.Dynamics.BuiltIn do
                  for setting in rule.Settings -> Parameter.ofSetting setting ]

        [ Sources
          Narratives
          Others
          Rewiring
          Crossing
          Start
          Duration
          Placement
          Distance
          Dynamics
          InitialPlus
          InitialMinus
          yield! List.except modelParameters ofRules
          Schedule
          Attention
          Feed ]

    /// A setting of the agents with traits as its values: `set (perAgent Quorum) (uniform 0.0 1.0)`.
    let perAgent (parameter: Parameter<float>) : Parameter<Trait> =
        let setting = Parameter.settingOf parameter
        Parameter<Trait>(parameter.Naming, _.ValueOf(setting), fun value s -> s.With(setting, value))

    /// Your own parameter, named for its column: `parameter "spread" (fun x s -> scenario { start s; bias (normal 0.0 x) })`.
    let parameter (name: string) (set: 'T -> Scenario -> Scenario) : Parameter<'T> =
        declare (name, name, name, "") (fun _ -> refuse $"the parameter {name} has no value here; sweep it.") set

    /// A parameter with a value: `Commitment => 8`.
    let (=>) (parameter: Parameter<'T>) (value: 'T) : Setting = parameter.Setting value
