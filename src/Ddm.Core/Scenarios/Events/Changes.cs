namespace Ddm.Core;

/// <summary>What events have done to one run so far. The world takes it on once no path is using it.</summary>
internal sealed class Changes
{
    private readonly Rng random = new();
    private readonly Chooser chooser = new();
    private readonly TieEdits ties = new();

    // Those whose time in `mutedUntil` is not 0.
    private readonly List<int> muted = [];
    private RunSetup setup = null!;
    private long[] mutedUntil = [];
    private bool[] removed = [];

    public Network Network => setup.Cell.Network;

    public Narratives Narratives => setup.Cell.Narratives;

    /// <summary>The ties as they are now: of all layers together, unless an event acts on one.</summary>
    public Graph Graph =>
        Layers is null ? ties.Current(removed)
        : Layer is null ? Layers.Sum
        : Layers.TiesOf(Layer);

    /// <summary>Null in a network without layers.</summary>
    public LayerEdits? Layers { get; private set; }

    /// <summary>The one layer that the present event acts on, if any.</summary>
    private string? Layer { get; set; }

    public LastingEffects Lasting { get; } = new();

    /// <summary>Those removed whom the ledger has yet to hear of.</summary>
    public Queue<int> Leaving { get; } = [];

    public void Begin(World world)
    {
        setup = world.Setup;
        random.Start(setup.Seed, setup.Run, Purpose.Events);
        Buffers.Reuse(ref mutedUntil, world.Agents).Clear();
        Buffers.Reuse(ref removed, world.Agents).Clear();
        muted.Clear();
        Lasting.Begin(setup);
        ties.Begin(world.Graph, keepsEdits: Network.Contacts is not null);
        Layers = Network.IsLayered ? new(world.Graph) : null;
        Layer = null;
    }

    /// <summary>The number of agents or ties that it acted on, and whether any was not yet as it makes them.</summary>
    public (int Count, bool Alters) CarryOut(Intervention happening)
    {
        Layer = happening.Layer;
        var done = ((DirectEffect)happening.Effect).CarryOut(this, happening.Step, happening.End);
        Layer = null;
        return done;
    }

    public bool IsRemoved(int agent) => removed[agent];

    public bool IsMuted(int agent, int step) => mutedUntil[agent] > step;

    /// <summary>A contact list's next window. What events have cut, added or removed holds there too.</summary>
    public void Open(Graph window) => ties.Rebase(window);

    /// <summary>Says whether any of them was still there.</summary>
    public bool Remove(int[] agents)
    {
        Layers?.Remove(agents, Layer);
        foreach (var agent in Layer is null ? agents : [])
        {
            removed[agent] = true;
            Leaving.Enqueue(agent);
        }

        ties.NoteRemoval();
        return agents.Length > 0;
    }

    /// <summary>Says whether any of them was not yet muted for so long.</summary>
    public bool Mute(int[] agents, long end)
    {
        var alters = false;
        foreach (var agent in agents)
        {
            if (mutedUntil[agent] == 0)
            {
                muted.Add(agent);
            }

            alters |= mutedUntil[agent] < end;
            mutedUntil[agent] = Math.Max(mutedUntil[agent], end);
        }

        return alters;
    }

    /// <summary>Adds or cuts ties, and returns how many it changed.</summary>
    public int SetTies(IEnumerable<(int From, int To)> pairs, bool areThere) =>
        pairs.Count(pair =>
            Layers?.Set(pair.From, pair.To, areThere, Layer)
            ?? (!removed[pair.From] && !removed[pair.To] && ties.Set(pair.From, pair.To, areThere))
        );

    /// <summary>Makes the world what it is for the move from this step.</summary>
    public void Apply(World world, int step)
    {
        removed.AsSpan(0, world.Agents).CopyTo(world.Silenced);
        var kept = 0;
        for (var index = 0; index < muted.Count; index++)
        {
            var agent = muted[index];
            if (mutedUntil[agent] > step)
            {
                world.Silenced[agent] = true;
                muted[kept++] = agent;
            }
            else
            {
                mutedUntil[agent] = 0;
            }
        }

        muted.RemoveRange(kept, muted.Count - kept);

        world.Graph = Graph;
        if (Layers is not null)
        {
            setup.CheckWeights(Graph);
        }

        Lasting.Apply(world, step);
    }

    public List<(int, int)> DrawPairs(int[] from, int[] to, int count, bool tied)
    {
        // A cut holds in every window, so it draws from the ties of all.
        var graph = tied && Network.Contacts is { } contacts ? ties.Applied(contacts.Ever, removed) : Graph;
        return TiePairs.Draw(from, to, graph, tied, count, random);
    }

    // In a contact list, an agent's place is that in all its contacts, as it is for sources.
    public int[] Choose(Placement placement, int step)
    {
        var needsTies = (placement.HasOrder || placement.IsRelative) && Network.Contacts is null;
        chooser.On(Network, needsTies ? Graph : setup.Graph);
        var absent = Layer is null ? removed : Layers!.AbsentFrom(Layer);
        var pool = chooser.Candidates(placement, absent, placement.IsRelative ? setup.Sources.StartedBy(step) : []);
        return placement.Ids is not null ? [.. pool.ToArray().Distinct()]
            : placement.SizeAmong(setup.Graph.Nodes) is { } wanted
                ? chooser.Take(pool, placement, Math.Min(wanted, pool.Length), random).ToArray()
            : pool.ToArray();
    }
}
