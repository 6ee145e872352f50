using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>One setting of every agent in one run. A constant takes one number, however many they are.</summary>
internal sealed class SettingValues(AgentSetting setting)
{
    private double[] values = [0];
    private int count = 1;

    public AgentSetting Setting => setting;

    public bool Varies { get; private set; }

    public ReadOnlySpan<double> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values.AsSpan(0, count);
    }

    public double this[int agent]
    {
        // There is always a first value, and rules read it at every step.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Varies ? values[agent] : MemoryMarshal.GetArrayDataReference(values);
    }

    /// <summary>The values of eight agents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Eight(int first) => Varies ? Vector512.Create(values, first) : Vector512.Create(values[0]);

    /// <summary>The values of four agents. Those beyond the last have the last's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Four(int first) =>
        first + Vector256<double>.Count <= count
            ? Vector256.Create(values, first)
            : Vector256.Create(UpToLast(first), UpToLast(first + 1), UpToLast(first + 2), UpToLast(first + 3));

    public bool IsAlways(double value) => !Varies && values[0] == value;

    public void Share(double value) => (values[0], count, Varies) = (value, 1, false);

    public void Draw(Trait trait, Network network, Graph graph, Rng random, long seed, int run)
    {
        if (trait is ConstantTrait)
        {
            Share(trait.Shared);
            return;
        }

        (count, Varies) = (graph.Nodes, true);
        trait.Fill(Buffers.Reuse(ref values, count), setting, network, graph, random.Start(seed, run, setting.Stream));
    }

    public void CopyFrom(SettingValues other)
    {
        (count, Varies) = (other.count, other.Varies);
        other.All.CopyTo(Buffers.Reuse(ref values, count));
    }

    /// <summary>Gives a value to some of the agents, each named once.</summary>
    public void Set(ReadOnlySpan<int> some, int agents, double value)
    {
        if (some.Length == agents || IsAlways(value))
        {
            Share(value);
            return;
        }

        if (!Varies)
        {
            var shared = values[0];
            (count, Varies) = (agents, true);
            Buffers.Reuse(ref values, agents).Fill(shared);
        }

        foreach (var agent in some)
        {
            values[agent] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UpToLast(int agent) => values[Math.Min(agent, count - 1)];
}
