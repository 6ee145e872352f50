namespace Ddm.Core;

/// <summary>Which agents serve which campaign in one run. Starting stances are placed in the same way.</summary>
internal sealed class Sources
{
    private readonly Chooser chooser = new();
    private Campaign[] campaigns = [];
    private (int Index, int Step)[] turns = [];
    private int[] members = [],
        firsts = [],
        placed = [];
    private bool[] taken = [];
    private sbyte[] stances = [];
    private int placedCount;

    public ReadOnlySpan<int> Of(int campaign) => members.AsSpan(firsts[campaign]..firsts[campaign + 1]);

    /// <summary>The stance of the agent's first campaign, or 0 for an agent that is no source.</summary>
    public int StanceOf(int agent) => stances[agent];

    /// <summary>The sources of the campaigns that have started by a step, each once.</summary>
    public int[] StartedBy(int step) =>
        turns.Length == 0 ? [] : [.. Started(step).SelectMany(index => Of(index).ToArray()).Distinct()];

    /// <summary>Writes each source's forced stance at a step, or 0. Of two campaigns, the later prevails.</summary>
    public void Force(int step, Span<sbyte> forced)
    {
        foreach (var agent in placed.AsSpan(0, placedCount))
        {
            forced[agent] = 0;
        }

        foreach (var (index, _) in turns)
        {
            foreach (var agent in campaigns[index].IsOn(step) ? Of(index) : default)
            {
                forced[agent] = (sbyte)campaigns[index].Stance;
            }
        }
    }

    /// <summary>The order is from <see cref="PlacingOrder"/>. The spoken agents already have a part.</summary>
    public void Place(
        Campaign[] all,
        (int Index, int Step)[] order,
        Network network,
        Graph graph,
        Rng random,
        ReadOnlySpan<int> spoken = default
    )
    {
        (campaigns, turns) = (all, order);
        placedCount = 0;
        chooser.On(network, graph);
        Buffers.Reuse(ref taken, graph.Nodes).Clear();
        Buffers.Reuse(ref stances, graph.Nodes).Clear();
        Buffers.Reuse(ref firsts, all.Length + 1);
        for (var index = 0; index < all.Length; index++)
        {
            firsts[index + 1] = firsts[index] + all[index].Count.GetValueOrDefault();
        }

        Buffers.Reuse(ref members, firsts[all.Length]);
        Buffers.Reuse(ref placed, graph.Nodes);
        Enlist(spoken, stance: 0);

        Span<int> left = default;
        for (var turn = 0; turn < order.Length; turn++)
        {
            var (index, placement) = (order[turn].Index, all[order[turn].Index].Placement);
            var count = firsts[index + 1] - firsts[index];
            var follows = turn > 0 && all[order[turn - 1].Index].Placement.ChoosesAs(placement) && left.Length >= count;
            if (follows && placement.Kind == PlacementKind.Random)
            {
                random.ChooseFirst(left, count);
            }
            else if (!follows || !PlacingOrder.Shares(placement))
            {
                left = Choose(turn, network, random);
            }

            left[..count].CopyTo(members.AsSpan(firsts[index]));
            Enlist(left[..count], all[index].Stance);
            left = left[count..];
        }
    }

    /// <summary>Adds what the campaigns' names leave open: the nodes that ids and attributes stand for.</summary>
    public void AddTo(Fingerprint fingerprint)
    {
        fingerprint.Add<int>(members.AsSpan(0, firsts[campaigns.Length]));
        Array.ForEach(campaigns, campaign => chooser.AddTo(fingerprint, campaign.Placement));
    }

    private IEnumerable<int> Started(int step) =>
        turns.Select(turn => turn.Index).Where(index => campaigns[index].Start <= step);

    private void Enlist(ReadOnlySpan<int> agents, int stance)
    {
        foreach (var agent in agents)
        {
            if (stances[agent] == 0 && !taken[agent])
            {
                placed[placedCount++] = agent;
                stances[agent] = (sbyte)stance;
            }

            taken[agent] = true;
        }
    }

    /// <summary>The campaign's sources, and then those of the next campaigns with the same placement.</summary>
    private Span<int> Choose(int turn, Network network, Rng random)
    {
        var campaign = campaigns[turns[turn].Index];
        var (placement, count) = (campaign.Placement, campaign.Count.GetValueOrDefault());
        foreach (var (index, step) in PlacingOrder.Shares(placement) ? turns.AsSpan(turn + 1) : [])
        {
            if (step != turns[turn].Step || !campaigns[index].Placement.ChoosesAs(placement))
            {
                break;
            }

            count += campaigns[index].Count.GetValueOrDefault();
        }

        var pool = chooser.Candidates(placement, taken, placed.AsSpan(0, placedCount));
        if (pool.Length < count && (turns[turn].Step > turns[0].Step || placement.Ids is not null))
        {
            // Earlier campaigns could not leave room for this one, so it takes some of their agents over.
            pool = chooser.Candidates(placement, TakenAt(turn), placed.AsSpan(0, placedCount));
        }

        if (pool.Length < count)
        {
            chooser.Check(placement);
            throw new BadInputException(
                Text.Invariant($"the {campaign.Word} campaign needs {count} sources at \"{placement.Place}\", but ")
                    + Text.Invariant($"{network.Name} has {pool.Length} free agents there; ")
                    + "ask for fewer, or place them elsewhere."
            );
        }

        var chosen = chooser.Take(pool, placement, count, random);
        return placement.Kind == PlacementKind.Random ? pool : chosen;
    }

    /// <summary>The sources of the campaigns that chose at the same step, before this turn.</summary>
    private bool[] TakenAt(int turn)
    {
        var barred = new bool[taken.Length];
        for (var earlier = turn - 1; earlier >= 0 && turns[earlier].Step == turns[turn].Step; earlier--)
        {
            foreach (var agent in Of(turns[earlier].Index))
            {
                barred[agent] = true;
            }
        }

        return barred;
    }
}
