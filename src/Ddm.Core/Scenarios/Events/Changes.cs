namespace Ddm.Core;

/// <summary>What events have done to one run so far. The world takes it on in <see cref="Apply"/>, once no path is using it.</summary>
internal sealed class Changes
{
    private readonly Rng random = new();
    private readonly Chooser chooser = new();
    private readonly AgentSettings settings = new();
    private readonly TieEdits ties = new();

    // The changes of settings and the broadcasts, in order of time.
    private readonly List<(Intervention Event, int[] Agents)> lasting = [];
    private RunSetup setup = null!;
    private long[] mutedUntil = [];
    private bool[] removed = [];
    private (double Plus, double Minus)[] broadcast = [];

    public Network Network => setup.Cell.Network;

    public Graph Graph => ties.Current(removed);

    public void Begin(World world)
    {
        setup = world.Setup;
        random.Start(setup.Seed, setup.Run, Purpose.Events);
        Buffers.Reuse(ref mutedUntil, world.Agents).Clear();
        Buffers.Reuse(ref removed, world.Agents).Clear();
        lasting.Clear();
        ties.Begin(world.Graph, keepsEdits: Network.Contacts is not null);
    }

    public bool IsRemoved(int agent) => removed[agent];

    public bool IsMuted(int agent, int step) => mutedUntil[agent] > step;

    /// <summary>A contact list's next window. What events have cut, added or removed holds there too.</summary>
    public void Open(Graph window) => ties.Rebase(window);

    /// <summary>Carries out an event on agents, and returns them. If a run has fewer than it asks for, it takes those.</summary>
    public int[] ActOnAgents(Intervention happening)
    {
        var agents = Choose(happening.Targets!, happening.Step);
        if (happening.Kind is InterventionKind.Change or InterventionKind.Broadcast && agents.Length > 0)
        {
            lasting.Add((happening, agents));
        }

        foreach (var agent in agents)
        {
            if (happening.Kind == InterventionKind.Mute)
            {
                mutedUntil[agent] = Math.Max(mutedUntil[agent], happening.End);
            }
            else if (happening.Kind == InterventionKind.Remove)
            {
                removed[agent] = true;
                ties.NoteRemoval();
            }
        }

        return agents;
    }

    /// <summary>Carries out an event on ties, and returns how many it changed.</summary>
    public int ActOnTies(Intervention happening)
    {
        var adds = happening.Kind == InterventionKind.Add;
        var pairs = happening.Ties?.Take(happening.TieCount).Select(tie => (Network.NodeOf(tie.From), Network.NodeOf(tie.To))) ??
            TiePairs.Draw(Choose(happening.Targets!, happening.Step), Choose(happening.Others!, happening.Step), Graph, tied: !adds, happening.TieCount, random);
        return pairs.Count(((int From, int To) pair) => !removed[pair.From] && !removed[pair.To] && ties.Set(pair.From, pair.To, adds));
    }

    /// <summary>Makes the world what it is for the move from this step.</summary>
    public void Apply(World world, int step)
    {
        var silenced = world.Silenced.AsSpan(0, world.Agents);
        for (var agent = 0; agent < silenced.Length; agent++)
        {
            silenced[agent] = removed[agent] | (mutedUntil[agent] > step);
        }

        lasting.RemoveAll(effect => effect.Event.End <= step);
        (world.Graph, world.Settings, world.Broadcast) = (Graph, setup.Settings, null);
        foreach (var (happening, agents) in lasting)
        {
            if (happening.Setting is { } setting)
            {
                OwnSettings(world)[setting].Set(agents, world.Agents, happening.Value);
                continue;
            }

            var evidence = OwnBroadcast(world);
            foreach (var agent in agents)
            {
                evidence[agent] = (evidence[agent].Plus + Math.Max(happening.Value, 0), evidence[agent].Minus + Math.Max(-happening.Value, 0));
            }
        }
    }

    private AgentSettings OwnSettings(World world)
    {
        if (world.Settings != settings)
        {
            settings.CopyFrom(setup.Settings);
        }

        return world.Settings = settings;
    }

    private (double Plus, double Minus)[] OwnBroadcast(World world)
    {
        if (world.Broadcast is null)
        {
            Buffers.Reuse(ref broadcast, world.Agents).Clear();
        }

        return world.Broadcast = broadcast;
    }

    // In a contact list, an agent's place is that in all its contacts, as it is for sources.
    private int[] Choose(Placement placement, int step)
    {
        var needsTies = (placement.HasOrder || placement.IsRelative) && Network.Contacts is null;
        chooser.On(Network, needsTies ? Graph : setup.Graph);
        var pool = chooser.Candidates(placement, removed, placement.IsRelative ? setup.Sources.StartedBy(step) : []);
        return placement.Ids is not null ? [.. pool.ToArray().Distinct()]
            : placement.SizeAmong(setup.Graph.Nodes) is { } wanted ? chooser.Take(pool, placement, Math.Min(wanted, pool.Length), random).ToArray()
            : pool.ToArray();
    }
}
