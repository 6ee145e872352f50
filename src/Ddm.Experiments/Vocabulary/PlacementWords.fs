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
        inside (Placement.Having(attribute, value)) placement

    /// So many agents: `top 20 hubs`. Without an order, as in `top 20 anywhere`, they are drawn at random.
    let top (count: int) (placement: Placement) : Placement = placement.Top count

    /// As `top`, for a share of all the network's agents. A share of 1 takes all of a group.
    let topShare (share: float) (placement: Placement) : Placement = placement.TopShare share

/// Wider forms of two words. They hide those above, which stay for libraries that were compiled against them.
[<AutoOpen>]
module WiderPlacementWords =
    // Through an operator, since F# then takes a `Placement` wherever a script leaves the type open.
    /// The same choice, or the same campaign, within a group: `hubs |> inside (block 0)`.
    let inline inside (group: Placement) (placement: ^Placed) : ^Placed = placement * group

    /// The same choice or campaign among the nodes whose attribute has this value: `hubs |> among "party" "left"`.
    let inline among (attribute: string) (value: ^Value) (placement: ^Placed) : ^Placed =
        inside (WiderSourceWords.having attribute value) placement
