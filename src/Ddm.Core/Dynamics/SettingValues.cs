namespace Ddm.Core;

/// <summary>One setting of every agent in one run. A constant takes one number, however many agents there are.</summary>
internal sealed class SettingValues(AgentSetting setting)
{
    private double[] values = [0];
    private int count = 1;

    // All bits set where agents differ, and none where they share the first value.
    private int mask;

    public AgentSetting Setting => setting;

    public bool Varies => mask != 0;

    public ReadOnlySpan<double> All => values.AsSpan(0, count);

    public double this[int agent] => values[agent & mask];

    public bool IsAlways(double value) => !Varies && values[0] == value;

    public void Share(double value) => (values[0], count, mask) = (value, 1, 0);

    public void Draw(Trait trait, Network network, Graph graph, Rng random, long seed, int run)
    {
        if (trait is ConstantTrait)
        {
            Share(trait.Shared);
            return;
        }

        (count, mask) = (graph.Nodes, -1);
        trait.Fill(Buffers.Reuse(ref values, count), setting, network, graph, random.Start(seed, run, setting.Stream));
    }

    public void CopyFrom(SettingValues other)
    {
        (count, mask) = (other.count, other.mask);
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
            (var shared, count, mask) = (values[0], agents, -1);
            Buffers.Reuse(ref values, agents).Fill(shared);
        }

        foreach (var agent in some)
        {
            values[agent] = value;
        }
    }
}
