namespace Ddm

open Ddm.Core

/// How parameters reach into a scenario's network and campaigns.
module internal Reach =
    let campaignsOf (stance: int) (scenario: Scenario) : Campaign list =
        scenario.Campaigns
        |> Seq.filter (fun campaign -> campaign.Stance = stance)
        |> List.ofSeq

    let share (stance: int) (scenario: Scenario) : float =
        let shareOf (campaign: Campaign) =
            if campaign.Count.HasValue || not (isNull campaign.Placement.Ids) then
                float (campaign.CountAmong scenario.Network.Agents)
                / float scenario.Network.Agents
            else
                campaign.Share

        campaignsOf stance scenario
        |> List.fold (fun sum campaign -> sum + shareOf campaign) 0.0
        |> Numbers.tidy

    /// Plus goes first and minus last, so that the order of setting them does not matter.
    let withShare (stance: int) (share: float) (scenario: Scenario) : Scenario =
        let all = List.ofSeq scenario.Campaigns

        match campaignsOf stance scenario with
        | [] when stance > 0 -> scenario.WithCampaigns(Campaign(stance, share) :: all)
        | [] -> scenario.WithCampaigns(all @ [ Campaign(stance, share) ])
        | [ only ] when isNull only.Placement.Ids ->
            scenario.WithCampaigns(
                all
                |> List.map (fun each -> if each.Stance = stance then each.WithShare share else each)
            )
        | first :: _ ->
            refuse
                $"{first.Word} cannot set the share of sources given by ids or by several campaigns; use a `parameter` of your own."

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

    let constant (value: float) : Trait = Trait.op_Implicit value

/// What can be swept, or set with `=>`. Each is declared here alone: flags, columns and manifests follow.
[<AutoOpen>]
module Parameters =
    let private declare
        (word: string, column: string, symbol: string, help: string)
        (get: Scenario -> 'T)
        (set: 'T -> Scenario -> Scenario)
        : Parameter<'T> =
        let naming =
            { Word = word
              Column = column
              Symbol = symbol
              Help = help }

        Parameter<'T>(naming, get, set)

    /// The network. Default: `regular 100 4`.
    let Network: Parameter<Network> =
        declare ("network", "network", "network", "") _.Network (fun value s -> s.WithNetwork value)

    /// N, the size of a generated network. Default 100.
    let Agents: Parameter<int> =
        declare ("agents", "agents", "N", "number of agents (100)") _.Network.Agents (fun value s ->
            Reach.resized value s.Network.Degree s)

    /// K, the degree of a generated network, below N. Default 4.
    let Degree: Parameter<float> =
        declare ("degree", "degree", "K", "degree of a generated network (4)") _.Network.Degree (fun value s ->
            Reach.resized s.Network.Agents value s)

    /// τ: sources are forced at steps 0 to τ, and 0 means no sources. Below T. Default 0.
    let Commitment: Parameter<int> =
        declare
            ("commitment", "tau", "τ", "last step at which sources are forced; 0 means none (0)")
            _.Commitment
            (fun value s -> s.WithCommitment value)

    /// ζ⁺, the share of agents that are sources of +1. Default 0.
    let Plus: Parameter<float> =
        declare ("plus", "plus", "ζ⁺", "share of agents that are sources of +1 (0)") (Reach.share 1) (Reach.withShare 1)

    /// ζ⁻, the share of agents that are sources of −1. Default 0.
    let Minus: Parameter<float> =
        declare
            ("minus", "minus", "ζ⁻", "share of agents that are sources of -1 (0)")
            (Reach.share -1)
            (Reach.withShare -1)

    /// ρ, above 0. Default: the network's degree + 1.
    let Threshold: Parameter<float> =
        declare
            ("threshold", "rho", "ρ", "confidence needed to share, above 0 (K + 1); degree+1 gives each agent its own")
            (fun s ->
                if isNull s.Threshold then
                    s.Network.Degree + 1.0
                else
                    s.Threshold.Shared)
            (fun value s -> s.WithThreshold(Reach.constant value))

    /// δ, from 0 to 1. Default 0.01.
    let Decay: Parameter<float> =
        declare
            ("decay", "delta", "δ", "pull of confidence towards the bias, 0 to 1 (0.01)")
            _.Decay.Shared
            (fun value s -> s.WithDecay(Reach.constant value))

    /// σ, 0 or more. Default 0.2.
    let Noise: Parameter<float> =
        declare ("noise", "sigma", "σ", "deviation of a step's noise, 0 or more (0.2)") _.Noise.Shared (fun value s ->
            s.WithNoise(Reach.constant value))

    /// β, any number. Default 0.
    let Bias: Parameter<float> =
        declare ("bias", "beta", "β", "resting confidence, of either sign (0)") _.Bias.Shared (fun value s ->
            s.WithBias(Reach.constant value))

    /// T, the horizon. Default 3000.
    let Steps: Parameter<int> =
        declare ("steps", "steps", "T", "steps in a run (3000)") _.Steps (fun value s -> s.WithSteps value)

    /// ζ⁺ and ζ⁻ at once, from 0 to 0.5.
    let Sources: Parameter<float> =
        declare ("sources", "sources", "ζ±", "plus and minus at once, 0 to 0.5") (Reach.share 1) (fun value ->
            Reach.withShare 1 value >> Reach.withShare -1 value)

    /// η, the chance that `smallWorld` rewires an edge. Default 0.1.
    let Rewiring: Parameter<float> =
        let ring = Reach.network<SmallWorldNetwork> "rewiring" "ws"

        declare
            ("rewiring", "rewiring", "η", "chance that ws rewires an edge (0.1)")
            (ring >> _.Rewiring)
            (fun value s -> s.WithNetwork(SmallWorldNetwork((ring s).Agents, (ring s).Degree, value)))

    /// λ, the chance that a pair of nodes from two blocks is joined. Default for `twoBlocks`: K / 10N.
    let Crossing: Parameter<float> =
        let parts = Reach.network<BlockNetwork> "crossing" "sbm and blocks"

        declare
            ("crossing", "crossing", "λ", "chance that sbm joins a pair across its halves (K / 10N)")
            (parts >> _.Crossing)
            (fun value s -> s.WithNetwork((parts s).Crossed value))

    /// The first forced step of the last campaign. Default 0.
    let Start: Parameter<int> =
        declare
            ("start", "start", "start", "first step of the last campaign: minus, if there is one (0)")
            (Reach.lastCampaign "start" >> _.Start)
            (fun value -> Reach.withLastCampaign "start" (startingAt value))

    /// The last campaign's own τ. Default: the commitment.
    let Duration: Parameter<int> =
        declare
            ("duration", "duration", "duration", "the last campaign's own tau (tau)")
            (fun s -> (Reach.lastCampaign "duration" s).Duration.GetValueOrDefault s.Commitment)
            (fun value -> Reach.withLastCampaign "duration" (lasting value))

    /// Where the last campaign's sources sit. Default: `anywhere`.
    let Placement: Parameter<Placement> =
        declare
            ("placement", "placement", "placement", "")
            (Reach.lastCampaign "placement" >> _.Placement)
            (fun value -> Reach.withLastCampaign "placement" (at value))

    /// The number of edges from the last campaign's sources to the nearest other source.
    let Distance: Parameter<int> =
        declare
            ("distance", "distance", "distance", "edges from the last campaign's sources to the others (any)")
            (Reach.lastCampaign "distance" >> _.Placement.Number)
            (distance >> at >> Reach.withLastCampaign "distance")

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

    /// These get a column where they are swept.
    let internal furtherParameters: Parameter list =
        [ Sources; Rewiring; Crossing; Start; Duration; Placement; Distance ]

    /// Your own parameter, named for its column: `parameter "spread" (fun x s -> scenario { start s; bias (normal 0.0 x) })`.
    let parameter (name: string) (set: 'T -> Scenario -> Scenario) : Parameter<'T> =
        declare (name, name, name, "") (fun _ -> refuse $"the parameter {name} has no value here; sweep it.") set

    /// A parameter with a value: `Commitment => 8`.
    let (=>) (parameter: Parameter<'T>) (value: 'T) : Setting = parameter.Setting value
