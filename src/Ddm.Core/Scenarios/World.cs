namespace Ddm.Core;

/// <summary>
/// One run as it stands: its ties, its agents' settings, and who is forced or silenced. Graphs and setups are shared
/// between runs and replayed, so nothing edits them: see <see cref="Changes"/>.
/// </summary>
internal sealed class World
{
    private sbyte[] forced = [],
        stances = [];
    private bool[] silenced = [];
    private Array states = Array.Empty<double>();

    public RunSetup Setup { get; private set; } = null!;

    public int Agents { get; private set; }

    /// <summary>The ties that the next move hears.</summary>
    public Graph Graph { get; set; } = null!;

    public AgentSettings Settings { get; set; } = null!;

    /// <summary>The stance that each agent is forced to at the step to come, or 0.</summary>
    public sbyte[] Forced => forced;

    /// <summary>Those who show silence whatever their stance: the muted and the removed.</summary>
    public bool[] Silenced => silenced;

    /// <summary>The evidence that each agent gets from broadcasts at each step, or null while there are none.</summary>
    public (double Plus, double Minus)[]? Broadcast { get; set; }

    /// <summary>Likewise for narratives beyond the second: a row of slots for each agent.</summary>
    public double[]? FurtherBroadcast { get; set; }

    /// <summary>The feed that an event gave each agent, if any. Null while there are none.</summary>
    public Feed?[]? Feeds { get; set; }

    /// <summary>Each agent's own stance, for one path to hand on to the next.</summary>
    public sbyte[] Stances => stances;

    /// <summary>The states, for code that does not know their type.</summary>
    public Array AnyStates => states;

    /// <summary>Each agent's state, likewise.</summary>
    public TState[] States<TState>() =>
        states is TState[] known && states.GetType() == typeof(TState[]) && known.Length >= Agents
            ? known
            : (TState[])(states = new TState[Agents]);

    /// <summary>Step 0, but for the agents' states.</summary>
    public void Begin(RunSetup setup)
    {
        Setup = setup;
        Agents = setup.Graph.Nodes;
        Settings = setup.Settings;
        Broadcast = null;
        FurtherBroadcast = null;
        Feeds = null;
        Graph = setup.Cell.Network.Contacts?.At(0) ?? setup.Graph;
        Buffers.Reuse(ref silenced, Agents).Clear();
        Buffers.Reuse(ref forced, Agents).Clear();
        setup.Sources.Force(0, forced);
        forced.AsSpan(0, Agents).CopyTo(Buffers.Reuse(ref stances, Agents));
        for (var index = 0; index < setup.Cell.InitialStances.Length; index++)
        {
            foreach (var agent in setup.InitialStances.Of(index))
            {
                stances[agent] = forced[agent] != 0 ? forced[agent] : (sbyte)setup.InitialStances.StanceOf(agent);
            }
        }
    }
}
