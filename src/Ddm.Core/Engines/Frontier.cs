using System.Runtime.CompilerServices;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary>
/// The agents for the stepper to visit. Under some rules, an agent whose step drew nothing and changed nothing would do
/// the same again. It can then leave the list until it hears a flip.
/// </summary>
internal sealed class Frontier
{
    /// <summary>Where agents can leave. These rules read neither the step nor a neighbour's state.</summary>
    public static readonly PathScope Scope = new(
        OneWayTies | Weights | Silencing | Broadcasts | Policies,
        AgentSetting.Transmission,
        AgentSetting.Recovery,
        AgentSetting.Quorum,
        AgentSetting.Activity
    );

    private int[] agents = [];
    private bool[] isListed = [];
    private int count;

    public bool IsEmpty => count == 0;

    public void ListAll(int all)
    {
        Buffers.Reuse(ref isListed, all).Fill(true);
        Buffers.Reuse(ref agents, all + 1);
        for (count = 0; count < all; count++)
        {
            agents[count] = count;
        }
    }

    /// <summary>Empties the list. Each agent must then be given to <see cref="PutBack"/> in turn.</summary>
    public ReadOnlySpan<int> Take()
    {
        var taken = agents.AsSpan(0, count);
        count = 0;
        return taken;
    }

    // The stores are unconditional, since who stays is hard to predict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PutBack(int agent, bool stays)
    {
        agents[count] = agent;
        isListed[agent] = stays;
        count += stays ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddListeners(Graph graph, ReadOnlySpan<int> speakers)
    {
        foreach (var speaker in speakers)
        {
            foreach (var listener in graph.Around(speaker))
            {
                agents[count] = listener;
                count += isListed[listener] ? 0 : 1;
                isListed[listener] = true;
            }
        }
    }
}
