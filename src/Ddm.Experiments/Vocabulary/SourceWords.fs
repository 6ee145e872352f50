namespace Ddm

open System

/// Who the sources are, and when they speak: `sources [ minus 0.05; plus 0.05 |> at hubs |> startingAt 10 ]`.
[<AutoOpen>]
module SourceWords =
    /// ζ⁺: this share of the agents, from 0 to 1, is forced to +1.
    let plus (share: float) : Campaign = Campaign(1, share)

    /// ζ⁻: this share of the agents, from 0 to 1, is forced to −1.
    let minus (share: float) : Campaign = Campaign(-1, share)

    /// ζ⁺ = ζ⁻: two equal campaigns, each with this share, from 0 to 0.5.
    let opposing (share: float) : Campaign list = [ plus share; minus share ]

    let private sized (stance: int) (agents: Placement) : Campaign =
        if not agents.HasSize then
            refuse $"\"{agents}\" does not say how many sources; give a number, as in `top 10 hubs`."
        else
            Campaign(stance, 0.0, Placement = agents)

    /// These agents are forced to +1: `plusAt (top 10 hubs)`.
    let plusAt (agents: Placement) : Campaign = sized 1 agents

    /// These agents are forced to −1: `minusAt (ids [ "ann"; "bo" ])`.
    let minusAt (agents: Placement) : Campaign = sized -1 agents

    /// Remembers the word, to say so if it comes twice.
    let private saying (word: string) (remedy: string) (campaign: Campaign) : Campaign =
        campaign.WithLines(campaign.Lines.Setting(word, remedy))

    /// Places the sources. Without it, they are drawn uniformly.
    let at (placement: Placement) (campaign: Campaign) : Campaign =
        campaign.WithPlacement(placement)
        |> saying
            "`at`"
            "to combine two placements, write `at (hubs |> among \"party\" \"left\")` or `at (hubs |> inside (block 0))`"

    /// The first forced step. Without it, 0.
    let startingAt (step: int) (campaign: Campaign) : Campaign =
        campaign.WithStart step
        |> saying "`startingAt`" "for several pulses, use `repeated`"

    /// This campaign's own τ, in place of the scenario's commitment.
    let lasting (steps: int) (campaign: Campaign) : Campaign =
        campaign.WithDuration steps |> saying "`lasting` or `permanent`" "delete one"

    /// Zealots: forced until the end.
    let permanent (campaign: Campaign) : Campaign =
        campaign.WithoutEnd() |> saying "`lasting` or `permanent`" "delete one"

    /// The same sources speak `times` times in all, starting `every` steps apart.
    let repeated (times: int) (every: int) (campaign: Campaign) : Campaign =
        campaign.WithPulses(times, every) |> saying "`repeated`" "delete one"

    /// Uniformly among all agents, as in the paper.
    let anywhere: Placement = Placement.Random

    /// The highest degrees.
    let hubs: Placement = Placement.Hubs

    /// The lowest degrees.
    let periphery: Placement = Placement.Periphery

    /// A random agent and those nearest to it.
    let cluster: Placement = Placement.Cluster

    /// Uniformly within one block, counted from 0.
    let block (index: int) : Placement = Placement.InBlock index

    /// Uniformly among the nodes whose attribute has this value.
    let having (attribute: string) (value: string) : Placement = Placement.Having(attribute, value)

    /// Exactly these nodes, as texts or numbers, whatever the campaign's share.
    let ids (names: #IConvertible list) : Placement =
        Placement.AtIds(
            names
            |> List.map (fun name -> name.ToString Globalization.CultureInfo.InvariantCulture)
        )

    /// Uniformly among the agents this many edges from the nearest source of the other campaigns.
    let distance (edges: int) : Placement = Placement.AtDistance edges
