namespace Ddm.Core;

/// <summary>Finds the agents that a placement stands for, in one graph. Each result is valid until the next.</summary>
internal sealed class Chooser
{
    private const int MostValuesListed = 12;

    private readonly Distances distances = new();
    private Network network = null!;
    private Graph graph = null!;
    private int[] candidates = [],
        everyone = [];
    private long[] ranks = [];

    public Chooser On(Network network, Graph graph)
    {
        (this.network, this.graph) = (network, graph);
        return this;
    }

    /// <summary>The agents of the placement's groups: in the order of its ids, or else of their numbers.</summary>
    /// <param name="placement">Its order and size play no part.</param>
    /// <param name="barred">Agents to leave out, or empty.</param>
    /// <param name="sources">Those from whom distances are measured.</param>
    public Span<int> Candidates(Placement placement, ReadOnlySpan<bool> barred, ReadOnlySpan<int> sources)
    {
        var pool = Buffers.Reuse(ref candidates, placement.Ids?.Length ?? graph.Nodes);
        var count = placement.Ids is null && !barred.Contains(true) ? ListEveryone(pool) : 0;
        for (var i = count; i < pool.Length; i++)
        {
            var agent = placement.Ids is { } ids ? network.NodeOf(ids[i]) : i;
            pool[count] = agent;
            count += !barred.IsEmpty && barred[agent] ? 0 : 1;
        }

        pool = placement.Ids is null ? Members(pool[..count], placement, sources) : pool[..count];
        foreach (var group in placement.Groups)
        {
            pool = Members(pool, group, sources);
        }

        return pool;
    }

    /// <summary>So many of the candidates, in random order: the best, if the placement has an order.</summary>
    public Span<int> Take(Span<int> pool, Placement placement, int count, Rng random)
    {
        if (placement.HasOrder && count > 0)
        {
            Rank(pool, placement, random);
            pool = pool[..count];
        }

        random.ChooseFirst(pool, placement.Ids is null ? count : 0);
        return pool[..count];
    }

    /// <summary>Refuses an attribute's value that no agent has.</summary>
    public void Check(Placement placement)
    {
        foreach (var part in placement.Groups.Prepend(placement))
        {
            if (part.Kind == PlacementKind.Attribute && Holders(part).IsEmpty)
            {
                throw Unknown(part.Attribute.Name, part.Attribute.Value);
            }
        }
    }

    /// <summary>Adds what names leave open: whom ids, attributes and scores pick.</summary>
    public void AddTo(Fingerprint fingerprint, Placement placement)
    {
        foreach (var part in placement.Groups.Prepend(placement))
        {
            if (part.Kind == PlacementKind.Attribute || (part != placement && part.Ids is not null))
            {
                fingerprint.Add<int>(part.Ids is null ? Holders(part) : Candidates(part, [], []));
            }
        }

        if (placement.Ranking is { Code: not null } own)
        {
            fingerprint.Add<int>(own.Places(network, graph));
        }
    }

    private Span<int> Holders(Placement value) => Members(Candidates(Placement.Random, [], []), value, []);

    // Copying is many times quicker than counting, which shows in a short cascade.
    private int ListEveryone(Span<int> pool)
    {
        if (everyone.Length < pool.Length)
        {
            everyone = [.. Enumerable.Range(0, pool.Length)];
        }

        everyone.AsSpan(0, pool.Length).CopyTo(pool);
        return pool.Length;
    }

    private Span<int> Members(Span<int> pool, Placement group, ReadOnlySpan<int> sources)
    {
        if (
            group.Kind
            is not (PlacementKind.Ids or PlacementKind.Block or PlacementKind.Distance or PlacementKind.Attribute)
        )
        {
            return pool;
        }

        if (group.Kind == PlacementKind.Distance)
        {
            distances.Measure(graph, sources);
        }

        var belongs = group.Kind == PlacementKind.Distance ? At(group.Number) : group.Membership(network);
        var count = 0;
        foreach (var agent in pool)
        {
            pool[count] = agent;
            count += belongs(agent) ? 1 : 0;
        }

        return pool[..count];
    }

    private Func<int, bool> At(int distance) => agent => distances[agent] == distance;

    /// <summary>Sorts the best places first. The position after a shuffle breaks ties, so no sort can differ.</summary>
    private void Rank(Span<int> pool, Placement placement, Rng random)
    {
        random.ChooseFirst(pool, pool.Length);
        if (placement.Kind == PlacementKind.Cluster)
        {
            distances.Measure(graph, pool[..1]);
        }

        var places = placement.Ranking?.Places(network, graph);
        var keys = Buffers.Reuse(ref ranks, pool.Length);
        for (var i = 0; i < pool.Length; i++)
        {
            var degree = graph.Degree(pool[i]);
            long rank = placement.Kind switch
            {
                PlacementKind.Hubs => -degree,
                PlacementKind.Periphery => degree == 0 ? int.MaxValue : degree,
                PlacementKind.Ranked => places![pool[i]],
                _ => distances[pool[i]],
            };
            keys[i] = (rank << 32) + i;
        }

        keys.Sort(pool);
    }

    private BadInputException Unknown(string attribute, string value)
    {
        string Quoted(int node) => $"\"{Agent.AttributeOf(network, attribute, node)}\"";
        var values = Enumerable.Range(0, graph.Nodes).Select(Quoted).Distinct().Order(StringComparer.Ordinal).ToList();
        var more =
            values.Count > MostValuesListed ? Text.Invariant($" and {values.Count - MostValuesListed} more") : "";
        return new(
            $"no agent of {network.Name} has \"{value}\" as its {attribute}; "
                + $"choose one of {string.Join(", ", values.Take(MostValuesListed))}{more}."
        );
    }
}
