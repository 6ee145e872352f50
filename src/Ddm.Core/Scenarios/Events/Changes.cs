namespace Ddm.Core;

/// <summary>What events have done to one run so far. The world takes it on in <see cref="Apply"/>, once no path is using it.</summary>
internal sealed class Changes
{
    private readonly Rng random = new();
    private readonly Chooser chooser = new();
    private readonly TieEdits ties = new();
    private readonly LastingEffects lasting = new();
    private RunSetup setup = null!;
    private long[] mutedUntil = [];
    private bool[] removed = [];

    public Network Network => setup.Cell.Network;

    public Graph Graph => ties.Current(removed);

    public void Begin(World world)
    {
        setup = world.Setup;
        random.Start(setup.Seed, setup.Run, Purpose.Events);
        Buffers.Reuse(ref mutedUntil, world.Agents).Clear();
        Buffers.Reuse(ref removed, world.Agents).Clear();
        lasting.Begin(setup);
        ties.Begin(world.Graph, keepsEdits: Network.Contacts is not null);
    }

    public bool IsRemoved(int agent) => removed[agent];

    public bool IsMuted(int agent, int step) => mutedUntil[agent] > step;

    /// <summary>A contact list's next window. What events have cut, added or removed holds there too.</summary>
    public void Open(Graph window) => ties.Rebase(window);

    /// <summary>Carries out an event on agents, and returns them. If a run has fewer than it asks for, it takes those.</summary>
    /// <param name="happening">The event.</param>
    /// <param name="alters">Whether any of them was not yet as the event makes it.</param>
    public int[] ActOnAgents(Intervention happening, out bool alters)
    {
        var agents = Choose(happening.Targets!, happening.Step);
        alters = agents.Length > 0 && Alters(happening, agents);
        if (happening.Kind is InterventionKind.Change or InterventionKind.Broadcast && agents.Length > 0)
        {
            lasting.Add(happening, agents);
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
        var pairs = happening
            .Ties?.Take(happening.TieCount)
            .Select(tie => (Network.NodeOf(tie.From), Network.NodeOf(tie.To)))
            ?? Draw(happening);
        return pairs.Count(
            ((int From, int To) pair) => !removed[pair.From] && !removed[pair.To] && ties.Set(pair.From, pair.To, adds)
        );
    }

    /// <summary>Makes the world what it is for the move from this step.</summary>
    public void Apply(World world, int step)
    {
        var silenced = world.Silenced.AsSpan(0, world.Agents);
        for (var agent = 0; agent < silenced.Length; agent++)
        {
            silenced[agent] = removed[agent] | (mutedUntil[agent] > step);
        }

        world.Graph = Graph;
        lasting.Apply(world, step);
    }

    private bool Alters(Intervention happening, int[] agents) =>
        happening.Kind switch
        {
            InterventionKind.Mute => Array.Exists(agents, agent => mutedUntil[agent] < happening.End),
            InterventionKind.Change => lasting.Alters(happening, agents),
            _ => true,
        };

    private List<(int, int)> Draw(Intervention happening)
    {
        var (from, to) = (Choose(happening.Targets!, happening.Step), Choose(happening.Others!, happening.Step));
        var cuts = happening.Kind == InterventionKind.Cut;

        // A cut holds in every window, so it draws from the ties of all.
        var graph = cuts && Network.Contacts is { } contacts ? ties.Applied(contacts.Ever, removed) : Graph;
        return TiePairs.Draw(from, to, graph, tied: cuts, happening.TieCount, random);
    }

    // In a contact list, an agent's place is that in all its contacts, as it is for sources.
    private int[] Choose(Placement placement, int step)
    {
        var needsTies = (placement.HasOrder || placement.IsRelative) && Network.Contacts is null;
        chooser.On(Network, needsTies ? Graph : setup.Graph);
        var pool = chooser.Candidates(placement, removed, placement.IsRelative ? setup.Sources.StartedBy(step) : []);
        return placement.Ids is not null ? [.. pool.ToArray().Distinct()]
            : placement.SizeAmong(setup.Graph.Nodes) is { } wanted
                ? chooser.Take(pool, placement, Math.Min(wanted, pool.Length), random).ToArray()
            : pool.ToArray();
    }
}
