namespace Ddm.Core;

/// <summary>Which agents serve which campaign in one run.</summary>
internal sealed class Sources
{
    private const int Free = -1;

    private readonly Distances distances = new();
    private Cell cell = null!;
    private Graph graph = null!;
    private int[] campaignOf = [], members = [], firsts = [], candidates = [];
    private long[] ranks = [];

    public ReadOnlySpan<int> Of(int campaign) => members.AsSpan(firsts[campaign]..firsts[campaign + 1]);

    /// <summary>The stance of the agent's campaign, or 0 for an agent that is no source.</summary>
    public int StanceOf(int agent) => campaignOf[agent] == Free ? 0 : cell.Campaigns[campaignOf[agent]].Stance;

    /// <summary>The stance that an agent is forced to at a step, or 0.</summary>
    public int Forced(int agent, int step) =>
        campaignOf[agent] != Free && cell.Campaigns[campaignOf[agent]].IsOn(step) ? StanceOf(agent) : 0;

    public void Place(Cell cell, Graph graph, Rng random)
    {
        (this.cell, this.graph) = (cell, graph);
        var campaigns = cell.Campaigns;
        Buffers.Reuse(ref campaignOf, graph.Nodes).Fill(Free);
        Buffers.Reuse(ref firsts, campaigns.Length + 1);
        for (var index = 0; index < campaigns.Length; index++)
        {
            firsts[index + 1] = firsts[index] + campaigns[index].Count.GetValueOrDefault();
        }

        Buffers.Reuse(ref members, firsts[campaigns.Length]);
        for (var kind = PlacementKind.Ids; kind <= PlacementKind.Distance; kind++)
        {
            Span<int> pool = default;
            for (var index = 0; index < campaigns.Length; index++)
            {
                if (campaigns[index].Placement.Kind == kind)
                {
                    pool = Enlist(index, pool.IsEmpty ? Choose(campaigns[index], random) : pool);
                }
            }
        }
    }

    /// <summary>Adds what the campaigns' names leave open: the nodes that ids and attributes stand for.</summary>
    public void AddTo(Fingerprint fingerprint)
    {
        fingerprint.Add<int>(members.AsSpan(0, firsts[cell.Campaigns.Length]));
        campaignOf.AsSpan().Fill(Free);
        foreach (var campaign in cell.Campaigns.Where(campaign => campaign.Placement.Kind == PlacementKind.Attribute))
        {
            fingerprint.Add<int>(Candidates(campaign.Placement));
        }
    }

    /// <summary>Takes a campaign's sources from the front of a pool, and returns the rest.</summary>
    private Span<int> Enlist(int campaign, Span<int> pool)
    {
        var count = firsts[campaign + 1] - firsts[campaign];
        for (var i = 0; i < count; i++)
        {
            campaignOf[members[firsts[campaign] + i] = pool[i]] = campaign;
        }

        return pool[count..];
    }

    /// <summary>The campaign's sources. At random, hubs and periphery: those of all such campaigns, in random order.</summary>
    private Span<int> Choose(Campaign campaign, Rng random)
    {
        var (placement, count) = (campaign.Placement, campaign.Count.GetValueOrDefault());
        if (placement.Ids is { } ids)
        {
            return Named(ids);
        }

        if (placement.Kind is PlacementKind.Random or PlacementKind.Hubs or PlacementKind.Periphery)
        {
            count = 0;
            foreach (var other in cell.Campaigns)
            {
                count += other.Placement == placement ? other.Count.GetValueOrDefault() : 0;
            }
        }

        var pool = Candidates(placement);
        if (pool.Length < count)
        {
            throw new BadInputException(Text.Invariant(
                $"the {campaign.Word} campaign needs {count} sources at \"{placement}\", but {cell.Network.Name} has {pool.Length} free agents there; ask for fewer, or place them elsewhere."));
        }

        if (placement.Kind is PlacementKind.Hubs or PlacementKind.Periphery or PlacementKind.Cluster)
        {
            Rank(pool, placement, random);
            pool = pool[..count];
        }

        random.ChooseFirst(pool, count);
        return pool[..count];
    }

    private Span<int> Candidates(Placement placement)
    {
        var pool = Buffers.Reuse(ref candidates, graph.Nodes);
        var count = 0;
        if (placement.Kind == PlacementKind.Distance)
        {
            for (var agent = 0; agent < pool.Length; agent++)
            {
                pool[count] = agent;
                count += campaignOf[agent] == Free ? 0 : 1;
            }

            distances.Measure(graph, pool[..count]);
            count = 0;
        }

        var anywhere = placement.Kind is not (PlacementKind.Block or PlacementKind.Distance or PlacementKind.Attribute);
        for (var agent = 0; agent < pool.Length; agent++)
        {
            pool[count] = agent;
            count += campaignOf[agent] == Free && (anywhere || Suits(placement, agent)) ? 1 : 0;
        }

        return pool[..count];
    }

    private bool Suits(Placement placement, int agent) => placement.Kind switch
    {
        PlacementKind.Block => cell.Network.BlockOf(agent) == placement.Number,
        PlacementKind.Distance => distances[agent] == placement.Number,
        _ => new Agent(cell.Network, graph, agent).Attribute(placement.Attribute.Name) == placement.Attribute.Value,
    };

    /// <summary>Sorts the best places first. The position after a shuffle breaks ties, so no sort can differ.</summary>
    private void Rank(Span<int> pool, Placement placement, Rng random)
    {
        random.ChooseFirst(pool, pool.Length);
        if (placement.Kind == PlacementKind.Cluster)
        {
            distances.Measure(graph, pool[..1]);
        }

        var keys = Buffers.Reuse(ref ranks, pool.Length);
        for (var i = 0; i < pool.Length; i++)
        {
            var degree = graph.Degree(pool[i]);
            long rank = placement.Kind switch
            {
                PlacementKind.Hubs => -degree,
                PlacementKind.Periphery => degree == 0 ? int.MaxValue : degree,
                _ => distances[pool[i]],
            };
            keys[i] = (rank << 32) + i;
        }

        keys.Sort(pool);
    }

    private Span<int> Named(string[] ids)
    {
        var pool = Buffers.Reuse(ref candidates, ids.Length);
        for (var i = 0; i < ids.Length; i++)
        {
            var node = cell.Network.NodeOf(ids[i]);
            if (campaignOf[node] != Free)
            {
                throw new BadInputException(
                    $"node \"{ids[i]}\" is named as a source twice; name it once, and use `repeated` for several pulses.");
            }

            campaignOf[pool[i] = node] = 0;
        }

        return pool;
    }
}
