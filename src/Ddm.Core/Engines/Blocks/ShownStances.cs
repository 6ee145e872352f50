using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// The stances of a path that moves whole vectors of agents, on a graph without weights. The path writes the agents'
/// own stances as bits. This finds the flips, tells the ledger, and keeps P and M up: by pushing each flip to its
/// listeners, or by counting anew where that is cheaper. All ways give the same integers.
/// </summary>
internal sealed unsafe class ShownStances
{
    private readonly ShuffledCounts shuffled = new();
    private readonly PulledCounts pulled = new();
    private readonly StanceBits shown = new(),
        former = new();

    // A bit for each agent who shows its own stance, and for each who flipped at the last step.
    private Aligned<ulong> audible,
        changed;
    private Aligned<int> counts,
        flipped,
        ties;
    private sbyte[] flippedTo = [];
    private Aligned<bool> stirred;
    private Ledger ledger = null!;
    private GraphKey key;
    private bool anyForced;

    public StanceBits Own { get; } = new();

    /// <summary>The stances to which sources are forced.</summary>
    public StanceBits Forced { get; } = new();

    /// <summary>The number of those whom each agent hears, padded with zeros.</summary>
    public int* Ties => ties.Start;

    /// <summary>The most whom any one agent hears.</summary>
    public int MostSpeakers { get; private set; }

    /// <summary>See <see cref="HeardCounts"/>.</summary>
    public int* Counts => counts.Start;

    /// <summary>For each <see cref="Block"/>, whether a member may have heard a flip. The path clears it.</summary>
    public bool* Stirred => stirred.Start;

    /// <summary>Whether anyone shows −1.</summary>
    public bool AnyMinus => ledger.AtMinus > 0;

    /// <summary>Σ over arcs of s s′.</summary>
    public long Agreement { get; private set; }

    /// <summary>Whether the counts hold the world's degrees. It readies <see cref="Resume"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Suits(World world)
    {
        if (GraphKey.Of(world.Setup, world.Graph) is var next && next != key)
        {
            var offsets = world.Graph.HeardOffsets;
            var all = ties.Reuse(StanceBits.Padded(world.Agents));
            var most = 0;
            all[world.Agents..].Clear();
            for (var agent = 0; agent < world.Agents; agent++)
            {
                all[agent] = offsets[agent + 1] - offsets[agent];
                most = Math.Max(most, all[agent]);
            }

            (key, MostSpeakers) = (next, most);
            shuffled.Use(world.Graph, most);
        }

        return MostSpeakers <= HeardCounts.Most;
    }

    /// <summary>P − M.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Net(int agent) => HeardCounts.NetOf(Counts[agent]);

    /// <summary>By how much the stance that an agent shows rose at the last step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Change(int agent) => shown[agent] - former[agent];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger, int step)
    {
        this.ledger = ledger;
        Agreement = 0;
        Own.Read(world.Stances.AsSpan(0, world.Agents));
        counts.Reuse(StanceBits.Padded(world.Agents)).Clear();
        flipped.Reuse(world.Agents + SetBits.Slack);
        Buffers.Reuse(ref flippedTo, world.Agents);
        stirred.Reuse(StanceBits.Padded(world.Agents) / Block.Agents).Fill(true);

        former.Read(MemoryMarshal.Cast<bool, sbyte>(world.Silenced.AsSpan(0, world.Agents)));
        audible.Reuse(StanceBits.Padded(world.Agents) / Word.Agents).Clear();
        changed.Reuse(StanceBits.Padded(world.Agents) / Word.Agents).Clear();
        shown.Read(ledger.Stances);
        var words = audible.Reuse(Own.Words);
        for (var word = 0; word < words.Length; word++)
        {
            words[word] = ~former.Plus[word];
            former.Plus[word] = 0;
            changed.Start[word] = shown.Plus[word] | shown.Minus[word];
        }

        words[^1] &= ulong.MaxValue >> -world.Agents;
        Push(Flipped(among: null));
        ledger.Close(step, Agreement);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StirAll()
    {
        // Padding makes blocks come in pairs, and a call would cost a small graph more than this loop.
        for (nint block = 0; block * Block.Agents < key.Graph.Nodes; block += 2)
        {
            *(ushort*)(Stirred + block) = 0x0101;
        }
    }

    /// <summary>Sources are forced or freed from the next step on, as the world now says.</summary>
    public void ReadSources(World world)
    {
        Forced.Read(world.Forced.AsSpan(0, world.Agents));
        anyForced = world.Forced.AsSpan(0, world.Agents).ContainsAnyExcept(default(sbyte));
        StirAll();
    }

    /// <summary>Gives the sources their stances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Force()
    {
        for (var word = 0; anyForced && word < Own.Words; word++)
        {
            Own.Plus[word] = (Own.Plus[word] & ~Forced.Minus[word]) | Forced.Plus[word];
            Own.Minus[word] = (Own.Minus[word] & ~Forced.Plus[word]) | Forced.Minus[word];
        }
    }

    /// <summary>Ends a step, and counts its flips. The path must close the ledger's window when it stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Show(int step)
    {
        var flips = TakeOwn();
        if (flips == 0)
        {
            return 0;
        }

        bool isBulk = ledger.TakesAtOnce(step, flips),
            shuffles = shuffled.BeatsPushing(flips);
        var recounts = shuffles || flips > PulledCounts.BreakEven(key.Graph);
        var agents = isBulk && recounts ? default : Flipped(among: null);
        if (isBulk)
        {
            ledger.FlipAll(step, former, shown, flips);
        }
        else
        {
            var next = flippedTo.AsSpan(0, agents.Length);
            for (var index = 0; index < agents.Length; index++)
            {
                next[index] = (sbyte)shown[agents[index]];
            }

            ledger.FlipEach(step, agents, next);
        }

        if (recounts)
        {
            Agreement = shuffles ? shuffled.Count(shown, Counts) : pulled.Count(key.Graph, ledger.Stances, Counts);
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
        var end = flipped.Start;
        for (nint first = 0, words = shown.Words; first < words; first += Vector512<ulong>.Count)
        {
            for (
                var left =
                    (uint)Vector512.IsZero(Vector512.Load(changed.Start + first)).ExtractMostSignificantBits()
                    ^ byte.MaxValue;
                left != 0;
                left &= left - 1
            )
            {
                var word = first + BitOperations.TrailingZeroCount(left);
                end = SetBits.Append(
                    end,
                    among is null ? changed.Start[word] : changed.Start[word] & among[word],
                    (int)word * Word.Agents
                );
            }
        }

        return new(flipped.Start, (int)(end - flipped.Start));
    }

    /// <summary>Shows the agents' own stances, and returns the number of flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int TakeOwn()
    {
        ulong* ownPlus = Own.Plus,
            ownMinus = Own.Minus,
            plus = shown.Plus,
            minus = shown.Minus,
            formerPlus = former.Plus,
            formerMinus = former.Minus;
        var (flips, words) = (0, (nint)Own.Words);
        for (nint first = 0; first < words; first += Vector512<ulong>.Count)
        {
            Vector512<ulong> heard = Vector512.Load(audible.Start + first),
                wasPlus = Vector512.Load(plus + first),
                wasMinus = Vector512.Load(minus + first);
            Vector512<ulong> isPlus = Vector512.Load(ownPlus + first) & heard,
                isMinus = Vector512.Load(ownMinus + first) & heard;
            wasPlus.Store(formerPlus + first);
            wasMinus.Store(formerMinus + first);
            isPlus.Store(plus + first);
            isMinus.Store(minus + first);
            ((isPlus ^ wasPlus) | (isMinus ^ wasMinus)).Store(changed.Start + first);
        }

        foreach (var word in new ReadOnlySpan<ulong>(changed.Start, (int)words))
        {
            flips += BitOperations.PopCount(word);
        }

        return flips;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Push(ReadOnlySpan<int> agents)
    {
        var (graph, gained) = (key.Graph, 0L);
        var all = Counts;
        var blocks = Stirred;
        fixed (
            int* offsets = graph.Offsets,
                targets = graph.Targets
        )
        {
            foreach (var agent in agents)
            {
                var change = HeardCounts.Of(shown, agent) - HeardCounts.Of(former, agent);
                gained += HeardCounts.NetOfChange(change) * HeardCounts.NetOf(all[agent]);
                for (int* arc = targets + offsets[agent], end = targets + offsets[agent + 1]; arc < end; arc++)
                {
                    nint listener = *arc;
                    all[listener] += change;
                    blocks[listener >> Block.Shift] = true;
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
