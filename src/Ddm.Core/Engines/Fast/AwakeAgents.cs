using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The agents that may flip, packed together so that a step costs nothing for the others.</summary>
internal sealed unsafe partial class AwakeAgents
{
    private Aligned<float> blocks;
    private int[] found = [];
    private bool wasQuiet;

    public int Count { get; private set; }

    /// <summary>
    /// Whether all slots are alike but for their levels, as in the silence before the first flip. A step then reads
    /// the rest from the first block, which spares a large graph most of its memory traffic.
    /// </summary>
    public bool AreAlike { get; set; }

    public Slot this[int index] => new(blocks.Start, index);

    /// <summary>Makes room for all agents, whose slots the caller then fills.</summary>
    public void Reset(int agents)
    {
        var blockCount = (agents + Slot.PerBlock - 1) / Slot.PerBlock;
        blocks.Reuse(blockCount * Slot.BlockLength);
        Buffers.Reuse(ref found, agents);
        for (var index = Count = agents; index < blockCount * Slot.PerBlock; index++)
        {
            this[index].Empty();
        }
    }

    public int Add() => Count++;

    /// <summary>Moves the last agent into this slot, and returns that agent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Remove(int index)
    {
        AreAlike = false;
        Slot hole = this[index], last = this[--Count];
        var moved = last.Agent;
        hole.Set(moved, *last.Level, *last.Keep, *last.Drive, *last.Margin);
        hole.Bound(*last.Low, *last.High);
        last.Empty();
        return moved;
    }

    /// <summary>Steps on to <paramref name="until"/>, or to the first step at which levels leave their bounds. Returns those slots.</summary>
    public ReadOnlySpan<int> Advance(ref int step, int until, NoiseTape noise) =>
        found.AsSpan(0, WideLanes.IsSupported ? Advance<WideLanes>(ref step, until, noise) : Advance<PortableLanes>(ref step, until, noise));

    /// <summary>The slots that are a margin inside their bounds, with a drive that keeps them there.</summary>
    public ReadOnlySpan<int> Settled() => found.AsSpan(0, WideLanes.IsSupported ? Settled<WideLanes>() : Settled<PortableLanes>());

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Advance<T>(ref int step, int until, NoiseTape noise)
        where T : struct, ILanes<T>
    {
        if (wasQuiet && Count <= MostStriding && until - step <= LongestStride && TryStride<T>(until - step, noise))
        {
            step = until;
            return 0;
        }

        var (now, crossed) = (step, 0);
        var alike = AreAlike ? Count - (Count % Slot.PerBlock) : 0;
        for (; now < until && crossed == 0; now++)
        {
            for (var first = 0; first < Count; first += NoiseTape.Longest)
            {
                var end = Math.Min(Count, first + NoiseTape.Longest);
                var draws = noise.Take(end - first) - first;
                var start = blocks.Start;
                for (var index = first; index < end; index += T.Count)
                {
                    var slots = new Slot(start, index);
                    var rules = index < alike ? new Slot(start, 0) : slots;
                    var level = T.Fma(T.Load(rules.Keep), T.Load(slots.Level), T.Load(rules.Drive) + T.Load(draws + index));
                    T.Store(level, slots.Level);
                    crossed = Note(crossed, index, T.Outside(level, T.Load(rules.Low), T.Load(rules.High)));
                }
            }
        }

        (step, wasQuiet) = (now, crossed == 0);
        return crossed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Settled<T>()
        where T : struct, ILanes<T>
    {
        var settled = 0;
        for (var index = 0; index < Count; index += T.Count)
        {
            var slots = this[index];
            T keep = T.Load(slots.Keep), drive = T.Load(slots.Drive), margin = T.Load(slots.Margin);
            T low = T.Load(slots.Low) + margin, high = T.Load(slots.High) - margin;
            var restless =
                T.Outside(T.Load(slots.Level), low, high) |
                T.Outside(T.Fma(keep, low, drive), low, high) |
                T.Outside(T.Fma(keep, high, drive), low, high);
            settled = Note(settled, index, ~restless & ((1u << T.Count) - 1));
        }

        return settled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Note(int count, int index, uint lanes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            found[count++] = index + BitOperations.TrailingZeroCount(lanes);
        }

        return count;
    }
}
