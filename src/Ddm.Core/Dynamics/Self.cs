using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The agent whose turn it is, as a rule sees it. It is valid only until the rule returns.</summary>
public class Self
{
    private double[] accumulators = [];

    internal Self() { }

    /// <summary>Its stance now: −1, 0 or 1, or the number of a further narrative.</summary>
    public int Stance { get; internal set; }

    /// <summary>The step from which it moves.</summary>
    public int Step { get; internal set; }

    /// <summary>Whether it is a source that is forced at this step.</summary>
    public bool IsForced => Index < Forced.Length && Forced[Index] != 0;

    /// <summary>Its place in the network.</summary>
    public Agent Agent
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Network, Graph, Index);
    }

    /// <summary>The run's seeded random numbers. A rule must use no others.</summary>
    public Random Random { get; internal set; } = null!;

    /// <summary>The narratives of the run.</summary>
    public Narratives Narratives { get; internal set; } = Narratives.Two;

    internal int Index { get; set; }

    /// <summary>This agent's number for each narrative. No neighbour reads them, so they change in place.</summary>
    internal Span<double> Accumulators => AccumulatorsOf(Index);

    internal Network Network { get; set; } = null!;

    internal Graph Graph { get; set; } = null!;

    internal sbyte[] Forced { get; set; } = [];

    internal AgentSettings Settings { get; set; } = null!;

    internal Normals Normals { get; set; } = null!;

    internal StepDraws Draws { get; set; }

    /// <summary>Null in a fit, where nothing reads them.</summary>
    internal EventCounts? Counts { get; set; }

    /// <summary>This agent's one uniform value of this step, from 0 up to 1.</summary>
    internal double Uniform
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            HasDrawn = true;
            return Draws.Uniform(Index);
        }
    }

    /// <summary>Set when <see cref="Uniform"/> is read, which tells a path that the step depended on chance.</summary>
    internal bool HasDrawn { get; set; }

    /// <summary>Its value of one of the rule's settings.</summary>
    public double this[AgentSetting setting]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Settings[setting][Index];
    }

    /// <summary>A seeded draw from the standard normal distribution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal() => Normals.Next();

    /// <summary>Counts one event for this agent, under a name that the rule has declared.</summary>
    public void Count(string name) => Counts?.Add(name, Index, key: null);

    /// <summary>Counts one event for this agent, and for a key, such as the meme that it posts.</summary>
    public void Count(string name, object key) => Counts?.Add(name, Index, key);

    internal Span<double> AccumulatorsOf(int agent) =>
        Buffers
            .Reuse(ref accumulators, Graph.Nodes * Narratives.Count)
            .Slice(agent * Narratives.Count, Narratives.Count);

    /// <summary>Makes it an agent in the same run and step as another.</summary>
    internal void Become(int index, int stance, Self other)
    {
        Index = index;
        Stance = stance;
        Step = other.Step;
        Random = other.Random;
        Network = other.Network;
        Graph = other.Graph;
        Forced = other.Forced;
        Settings = other.Settings;
        Normals = other.Normals;
        Counts = other.Counts;
        Narratives = other.Narratives;
    }
}

/// <summary>The agent whose turn it is, with its state.</summary>
public sealed class Self<TState> : Self
{
    internal Self() { }

    /// <summary>What it remembers. Neighbours see a new value at the next step, so replace it: never edit it.</summary>
    public TState State { get; set; } = default!;
}
