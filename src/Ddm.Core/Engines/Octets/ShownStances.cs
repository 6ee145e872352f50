using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// The stances of a path that moves whole octets, on a graph without weights. The path writes the agents' own stances
/// as bits. This finds the flips, tells the ledger, and keeps P and M up: by pushing each flip to its listeners, or by
/// counting anew where that is cheaper. Both give the same integers.
/// </summary>
internal sealed unsafe class ShownStances
{
    private readonly ShuffledCounts shuffled = new();
    private StanceBits shown = new(), next = new();
    private Aligned<ulong> audible;
    private Aligned<int> counts;
    private Aligned<byte> stirred;
    private Ledger ledger = null!;
    private Graph graph = null!;

    public StanceBits Own { get; } = new();

    public int Octets { get; private set; }

    /// <summary>See <see cref="HeardCounts"/>.</summary>
    public int* Counts => counts.Start;

    /// <summary>A byte for each octet, whose bits are all set when a member may have heard a flip. The path clears it.</summary>
    public byte* Stirred => stirred.Start;

    /// <summary>Σ over arcs of s s′.</summary>
    public long Agreement { get; private set; }

    public static bool Suits(Graph graph)
    {
        for (var agent = 0; graph.Nodes > HeardCounts.Most && agent < graph.Nodes; agent++)
        {
            if (graph.Heard(agent).Length > HeardCounts.Most)
            {
                return false;
            }
        }

        return !graph.IsWeighted;
    }

    /// <summary>P − M.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Net(int agent) => (Counts[agent] & HeardCounts.Most) - (Counts[agent] >>> HeardCounts.Bits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger)
    {
        (this.ledger, graph, Octets, Agreement) = (ledger, world.Graph, (world.Agents + Octet.Size - 1) / Octet.Size, 0);
        shuffled.Use(GraphKey.Of(world.Setup, graph));
        Own.Read(world.Stances.AsSpan(0, world.Agents));
        next.Read(ledger.Stances);
        counts.Reuse(StanceBits.Padded(world.Agents)).Clear();
        stirred.Reuse(StanceBits.Padded(world.Agents) / Octet.Size).Clear();
        StirAll();

        shown.Read(MemoryMarshal.Cast<bool, sbyte>(world.Silenced.AsSpan(0, world.Agents)));
        var words = audible.Reuse(Own.Words);
        for (var word = 0; word < words.Length; word++)
        {
            (words[word], shown.Plus[word]) = (~shown.Plus[word], 0);
        }

        words[^1] &= ulong.MaxValue >> -world.Agents;
        FlipEach(0, tells: false, pushes: true);
        (shown, next) = (next, shown);
    }

    public void StirAll() => new Span<byte>(Stirred, Octets).Fill(byte.MaxValue);

    /// <summary>Ends a step, and returns its number of flips. The path must close the ledger's window when it stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Show(int step)
    {
        var (own, before, after, flips) = (Own, shown, next, 0);
        for (nint word = 0, words = own.Words; word < words; word++)
        {
            ulong plus = own.Plus[word] & audible.Start[word], minus = own.Minus[word] & audible.Start[word];
            (after.Plus[word], after.Minus[word]) = (plus, minus);
            flips += BitOperations.PopCount((plus ^ before.Plus[word]) | (minus ^ before.Minus[word]));
        }

        if (flips == 0)
        {
            return 0;
        }

        bool isBulk = ledger.TakesAtOnce(step, flips), recounts = shuffled.BeatsPushing(flips);
        if (isBulk)
        {
            ledger.FlipAll(step, before, after, flips);
        }

        if (!isBulk || !recounts)
        {
            FlipEach(step, tells: !isBulk, pushes: !recounts);
        }

        if (recounts)
        {
            Agreement = shuffled.Count(after, ledger.Stances, Counts);
            StirAll();
        }

        (shown, next) = (after, before);
        ledger.Close(step, Agreement);
        return flips;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FlipEach(int step, bool tells, bool pushes)
    {
        var (before, after) = (shown, next);
        for (var word = 0; word < after.Words; word++)
        {
            for (var left = (before.Plus[word] ^ after.Plus[word]) | (before.Minus[word] ^ after.Minus[word]); left != 0; left &= left - 1)
            {
                var agent = (word * 64) + BitOperations.TrailingZeroCount(left);
                var stance = after[agent];
                if (tells)
                {
                    ledger.Flip(step, agent, stance);
                }

                if (pushes)
                {
                    Push(agent, before[agent], stance);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int agent, int former, int stance)
    {
        var change = HeardCounts.Of(stance) - HeardCounts.Of(former);
        var (heard, listeners) = (Net(agent), 0);
        var all = Counts;
        var octets = Stirred;
        foreach (var listener in graph.Around(agent))
        {
            all[(uint)listener] += change;
            octets[(uint)listener / Octet.Size] = byte.MaxValue;
        }

        // Flips are pushed in order, so the listeners with lower numbers have had theirs.
        foreach (var listener in graph.IsDirected ? graph.Around(agent) : [])
        {
            listeners += (listener < agent ? next : shown)[listener];
        }

        Agreement += (stance - former) * (heard + (graph.IsDirected ? listeners : heard));
    }
}
