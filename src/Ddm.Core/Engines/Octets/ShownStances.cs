using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// The stances of a path that moves whole octets, on a graph without weights. The path writes the agents' own stances
/// as bits. This finds the flips, tells the ledger, and keeps P and M up: by pushing each flip to its listeners, or by
/// counting anew where that is cheaper. All ways give the same integers.
/// </summary>
internal sealed unsafe class ShownStances
{
    private readonly ShuffledCounts shuffled = new();
    private readonly PulledCounts pulled = new();
    private readonly StanceBits shown = new(), former = new();
    private Aligned<ulong> audible;
    private Aligned<int> counts, flipped;
    private Aligned<bool> stirred;
    private Ledger ledger = null!;
    private GraphKey key;

    public StanceBits Own { get; } = new();

    public int Octets { get; private set; }

    /// <summary>The most whom any one agent hears.</summary>
    public int MostSpeakers { get; private set; }

    /// <summary>See <see cref="HeardCounts"/>.</summary>
    public int* Counts => counts.Start;

    /// <summary>For each word of agents, whether one of them may have heard a flip. The path clears it.</summary>
    public bool* Stirred => stirred.Start;

    /// <summary>Σ over arcs of s s′.</summary>
    public long Agreement { get; private set; }

    /// <summary>Whether it can take the world's graph, for which it readies <see cref="Resume"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Suits(World world)
    {
        if (GraphKey.Of(world.Setup, world.Graph) is var next && next != key)
        {
            var offsets = world.Graph.HeardOffsets;
            var most = 0;
            for (var agent = 0; agent < world.Agents; agent++)
            {
                most = Math.Max(most, offsets[agent + 1] - offsets[agent]);
            }

            (key, MostSpeakers) = (next, most);
            shuffled.Use(world.Graph, most);
        }

        return MostSpeakers <= HeardCounts.Most && !world.Graph.IsWeighted;
    }

    /// <summary>P − M.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Net(int agent) => HeardCounts.NetOf(Counts[agent]);

    /// <summary>By how much the stance that an agent shows rose at the last step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Change(int agent) => shown[agent] - former[agent];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger)
    {
        (this.ledger, Octets, Agreement) = (ledger, (world.Agents + Octet.Size - 1) / Octet.Size, 0);
        Own.Read(world.Stances.AsSpan(0, world.Agents));
        counts.Reuse(StanceBits.Padded(world.Agents)).Clear();
        flipped.Reuse(world.Agents + SetBits.Slack);
        stirred.Reuse(Own.Words).Fill(true);

        former.Read(MemoryMarshal.Cast<bool, sbyte>(world.Silenced.AsSpan(0, world.Agents)));
        var words = audible.Reuse(Own.Words);
        for (var word = 0; word < words.Length; word++)
        {
            (words[word], former.Plus[word]) = (~former.Plus[word], 0);
        }

        words[^1] &= ulong.MaxValue >> -world.Agents;
        shown.Read(ledger.Stances);
        Push(Flipped(among: null));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StirAll() => new Span<bool>(Stirred, Own.Words).Fill(true);

    /// <summary>Ends a step, and returns its number of flips. The path must close the ledger's window when it stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Show(int step)
    {
        var flips = TakeOwn();
        if (flips == 0)
        {
            return 0;
        }

        bool isBulk = ledger.TakesAtOnce(step, flips), shuffles = shuffled.BeatsPushing(flips);
        var recounts = shuffles || flips > PulledCounts.BreakEven(key.Graph);
        var agents = isBulk && recounts ? default : Flipped(among: null);
        if (isBulk)
        {
            ledger.FlipAll(step, former, shown, flips);
        }
        else
        {
            ledger.FlipEach(step, former, shown, agents);
        }

        if (recounts)
        {
            Agreement = shuffles ? shuffled.Count(shown, ledger.Stances, Counts) : pulled.Count(key.Graph, ledger.Stances, Counts);
            StirAll();
        }
        else
        {
            Push(agents);
        }

        ledger.Close(step, Agreement);
        return flips;
    }

    /// <summary>Those who flipped at the last step, in order: all of them, or those in a set of bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Flipped(ulong* among)
    {
        ulong* plus = shown.Plus, minus = shown.Minus, formerPlus = former.Plus, formerMinus = former.Minus;
        var end = flipped.Start;
        for (nint word = 0, words = shown.Words; word < words; word++)
        {
            var differ = (plus[word] ^ formerPlus[word]) | (minus[word] ^ formerMinus[word]);
            end = SetBits.Append(end, among is null ? differ : differ & among[word], (int)word * 64);
        }

        return new(flipped.Start, (int)(end - flipped.Start));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeOwn()
    {
        ulong* ownPlus = Own.Plus, ownMinus = Own.Minus, plus = shown.Plus, minus = shown.Minus, formerPlus = former.Plus, formerMinus = former.Minus;
        var flips = 0;
        for (nint word = 0, words = Own.Words; word < words; word++)
        {
            ulong wasPlus = formerPlus[word] = plus[word], wasMinus = formerMinus[word] = minus[word], heard = audible.Start[word];
            flips += BitOperations.PopCount(((plus[word] = ownPlus[word] & heard) ^ wasPlus) | ((minus[word] = ownMinus[word] & heard) ^ wasMinus));
        }

        return flips;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Push(ReadOnlySpan<int> agents)
    {
        var (graph, gained) = (key.Graph, 0L);
        var all = Counts;
        var words = Stirred;
        fixed (int* offsets = graph.Offsets, targets = graph.Targets)
        {
            foreach (var agent in agents)
            {
                var change = HeardCounts.Of(shown, agent) - HeardCounts.Of(former, agent);
                gained += HeardCounts.NetOfChange(change) * HeardCounts.NetOf(all[agent]);
                for (int* arc = targets + offsets[agent], end = targets + offsets[agent + 1]; arc < end; arc++)
                {
                    nint listener = *arc;
                    all[listener] += change;
                    words[listener >> 6] = true;
                }
            }
        }

        Agreement += gained + (graph.IsDirected ? GainAmongListeners(agents) : gained);
    }

    /// <summary>Flips are pushed in order, so listeners with lower numbers have had theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long GainAmongListeners(ReadOnlySpan<int> agents)
    {
        var gained = 0L;
        foreach (var agent in agents)
        {
            var listeners = 0;
            foreach (var listener in key.Graph.Around(agent))
            {
                listeners += former[listener] + (Change(listener) & ((listener - agent) >> 31));
            }

            gained += Change(agent) * listeners;
        }

        return gained;
    }
}
