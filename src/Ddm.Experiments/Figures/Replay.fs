namespace Ddm.Figures

open System.Collections.Generic
open Ddm.Core

/// `To` hears `From`, from step `First` to step `Last`. Without direction, each hears the other.
type internal ReplayedTie =
    { From: int
      To: int
      Weight: float
      First: int
      Last: int }

/// A rule's reading, as classes of agents.
type internal ReplayedReading =
    {
        Reading: string
        Classes: string[]
        /// Whether they are numbers, from low to high.
        IsOrdered: bool
        /// (step, agent, its new class or −1), in order of time.
        Moves: (int * int * int)[]
    }

/// One run on its network. Every agent starts silent, and the flips are in order of time.
type internal Replay =
    {
        Title: string
        Steps: int
        Names: string[]
        Narratives: Narratives
        /// Each attribute's name, and its value for each agent.
        Attributes: (string * string[]) list
        Readings: ReplayedReading list
        IsDirected: bool
        Ties: ReplayedTie[]
        /// (agent, stance), for the sources at step 0.
        Sources: (int * int)[]
        /// (step, agent, new stance or one of the marks, such as `Replay.Muted`)
        Changes: (int * int * int)[]
        /// (first step without it, agent)
        Removals: (int * int)[]
        /// (step, what happens)
        Events: (int * string)[]
    }

module internal Replay =
    /// Marks that an agent takes at a step, beside its stance. They lie above all stances, and timeline.js has the same.
    [<Literal>]
    let Muted = 100

    [<Literal>]
    let Unmuted = 101

    let sourceOf (stance: int) : int = 200 + stance

    /// Whether an attribute has few enough values to colour agents by. network.js has as many colours.
    let isGrouping (values: string[]) : bool =
        let groups =
            values |> Array.filter (System.String.IsNullOrEmpty >> not) |> Array.distinct

        groups.Length >= 2 && groups.Length <= 12 && groups.Length < values.Length

    /// A page holds this many changes, of stance or of ties, in a few megabytes.
    [<Literal>]
    let MostChanges = 500_000

    /// The last step whose ties fit a page, and those ties: each once for every stretch in which it holds with one weight.
    let ties (isDirected: bool) (steps: int) (graphAt: int -> Graph) : int * ReplayedTie[] =
        let found = List<ReplayedTie>()
        let mutable holding = Dictionary<int * int * float, int>()

        let mutable step = 0

        while step <= steps && found.Count - holding.Count <= MostChanges do
            let graph = graphAt step

            if step = 0 || not (obj.ReferenceEquals(graph, graphAt (step - 1))) then
                let still = Dictionary<int * int * float, int>()

                for from in 0 .. graph.Nodes - 1 do
                    for hearer in graph.Neighbours from do
                        if isDirected || from < hearer then
                            let weight = graph.Weight(from, hearer)

                            match holding.TryGetValue((from, hearer, weight)) with
                            | true, index -> still[(from, hearer, weight)] <- index
                            | _ ->
                                still[(from, hearer, weight)] <- found.Count

                                found.Add
                                    { From = from
                                      To = hearer
                                      Weight = weight
                                      First = step
                                      Last = steps }

                for KeyValue(tie, index) in holding do
                    if not (still.ContainsKey tie) then
                        found[index] <- { found[index] with Last = step - 1 }

                holding <- still

            step <- step + 1

        step - 1, found.ToArray()
