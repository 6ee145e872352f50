using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>The events that a rule has counted in one run: for each agent, and for each key.</summary>
internal sealed class EventCounts
{
    private Dynamics rule = null!;
    private int[] ofAgents = [];
    private Dictionary<object, int>?[] ofKeys = [];
    private int agents;

    public void Begin(Dynamics rule, int agents)
    {
        (this.rule, this.agents) = (rule, agents);
        var readings = rule.Code is null ? 0 : rule.Readings.Length;
        Buffers.Reuse(ref ofAgents, readings * agents).Clear();
        foreach (var keys in Buffers.Reuse(ref ofKeys, readings))
        {
            keys?.Clear();
        }
    }

    public void Add(string name, int agent, object? key)
    {
        var reading = rule.Require(name, ReadingKind.Count);
        ofAgents[(reading * agents) + agent]++;
        if (key is not null)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(OfKeys(reading), key, out _)++;
        }
    }

    public int OfAgent(int reading, int agent) => ofAgents[(reading * agents) + agent];

    /// <summary>In the order in which they were first counted.</summary>
    public Dictionary<object, int> OfKeys(int reading) => ofKeys[reading] ??= [];
}
