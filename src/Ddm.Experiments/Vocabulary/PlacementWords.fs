namespace Ddm

/// Rankings, groups and sizes for choosing agents: as sources, for starting stances, or for an event.
[<AutoOpen>]
module PlacementWords =
    /// All agents, for an event.
    let everyone: Placement = Placement.Everyone

    /// Those on the most shortest paths.
    let betweenness: Placement = Placement.Betweenness

    /// The highest PageRank, which passes from each agent to those whom it hears.
    let pageRank: Placement = Placement.PageRank

    /// The highest core numbers: the deepest in the network's dense heart.
    let coreNumber: Placement = Placement.CoreNumber

    /// The highest values of your own score: `rankedBy "age" (fun agent -> agent.Number "age")`.
    let rankedBy (name: string) (score: Agent -> float) : Placement = Placement.RankedBy(name, score)

    /// The same choice within a group: `hubs |> inside (block 0)`.
    let inside (group: Placement) (placement: Placement) : Placement = placement.Within group

    /// The same choice among the nodes whose attribute has this value: `hubs |> among "party" "left"`.
    let among (attribute: string) (value: string) (placement: Placement) : Placement =
        inside (having attribute value) placement

    /// So many agents: `top 20 hubs`. Without an order, as in `top 20 anywhere`, they are drawn at random.
    let top (count: int) (placement: Placement) : Placement = placement.Top count

    /// As `top`, for a share of all the network's agents.
    let topShare (share: float) (placement: Placement) : Placement = placement.TopShare share
