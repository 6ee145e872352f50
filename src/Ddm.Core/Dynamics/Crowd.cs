using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>The agents of one run, for meetings to draw from. Each has one <see cref="Party{TState}"/>.</summary>
/// <param name="surroundings">Holds what is the same for all of them, such as the graph and the step.</param>
/// <param name="random">The rule's random numbers.</param>
internal sealed class Crowd<TState>(Self surroundings, Rng random)
{
    // So that no sum of weights is infinite.
    private const double MostWeight = 1e290;

    private Party<TState>[] parties = [];
    private bool[] isTaken = [];

    public TState[] States { get; private set; } = [];

    public sbyte[] Stances { get; private set; } = [];

    public bool[] Muted { get; private set; } = [];

    /// <summary>Those who have not been removed, in order.</summary>
    public List<int> Present { get; } = [];

    public Party<TState> this[int agent] => parties[agent];

    /// <summary>Begins a step. Within it, stances change only through the parties.</summary>
    public void Refresh()
    {
        for (var agent = 0; agent < surroundings.Graph.Nodes; agent++)
        {
            (parties[agent] ??= new(this)).Become(agent, Stances[agent], surroundings);
        }
    }

    public void Gather(TState[] states, sbyte[] stances, bool[] muted)
    {
        States = states;
        Stances = stances;
        Muted = muted;
        Buffers.Reuse(ref parties, surroundings.Graph.Nodes);
        Buffers.Reuse(ref isTaken, surroundings.Graph.Nodes).Clear();
    }

    public Party<TState>[] All(ReadOnlySpan<int> agents)
    {
        var all = new Party<TState>[agents.Length];
        for (var index = 0; index < all.Length; index++)
        {
            all[index] = this[agents[index]];
        }

        return all;
    }

    public Party<TState>[] DrawNeighbours(int agent, int count)
    {
        var pool = surroundings.Graph.Heard(agent);
        return Draw(pool, surroundings.Graph.HeardWeights(agent), Math.Min(count, pool.Length), agent);
    }

    public Party<TState>[] DrawOthers(int agent, int count) =>
        Draw(CollectionsMarshal.AsSpan(Present), [], Math.Min(count, Present.Count - 1), agent);

    public Party<TState>[] DrawOthers(int agent, int count, Func<Party<TState>, double> weightOf)
    {
        using var tree = new SumTree(Present.Count);
        var weights = tree.Weights;
        var drawable = 0;
        for (var place = 0; place < weights.Length; place++)
        {
            var weight = Present[place] == agent ? 0 : weightOf(this[Present[place]]);
            weights[place] = weight is >= 0 and <= MostWeight
                ? weight
                : throw new BadInputException(
                    Text.Invariant($"cannot draw by the weight {weight}, which must be from 0 to {MostWeight}")
                );
            drawable += weight > 0 ? 1 : 0;
        }

        tree.AddUp();
        var drawn = Places(Math.Min(count, drawable));
        for (var index = 0; index < drawn.Length; index++)
        {
            drawn[index] = this[Present[tree.Take(random)]];
        }

        return drawn;
    }

    private static Party<TState>[] Places(int count) =>
        count >= 0
            ? new Party<TState>[count]
            : throw new BadInputException(Text.Invariant($"cannot draw {count} agents"));

    private Party<TState>[] Draw(ReadOnlySpan<int> pool, ReadOnlySpan<double> weights, int count, int drawer)
    {
        var drawn = Places(count);
        isTaken[drawer] = true;
        for (var index = 0; index < count; index++)
        {
            var agent = weights.IsEmpty ? DrawEvenly(pool) : DrawByWeight(pool, weights);
            isTaken[agent] = true;
            drawn[index] = this[agent];
        }

        isTaken[drawer] = false;
        foreach (var party in drawn)
        {
            isTaken[party.Index] = false;
        }

        return drawn;
    }

    private int DrawEvenly(ReadOnlySpan<int> pool)
    {
        int agent;
        do
        {
            agent = pool[random.Below(pool.Length)];
        } while (isTaken[agent]);

        return agent;
    }

    private int DrawByWeight(ReadOnlySpan<int> pool, ReadOnlySpan<double> weights)
    {
        var left = 0.0;
        for (var tie = 0; tie < pool.Length; tie++)
        {
            left += isTaken[pool[tie]] ? 0 : weights[tie];
        }

        left *= random.NextDouble();
        var agent = -1;
        for (var tie = 0; tie < pool.Length && left >= 0; tie++)
        {
            if (!isTaken[pool[tie]])
            {
                agent = pool[tie];
                left -= weights[tie];
            }
        }

        return agent;
    }
}
