using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The agents that may flip, packed together so that a step costs nothing for the others.</summary>
internal sealed unsafe partial class AwakeAgents
{
    private Aligned<float> groups;
    private float* start;
    private Aligned<int> found;

    // A bit for each slot. They are all clear between calls.
    private Aligned<ulong> marks;

    public int Count { get; private set; }

    /// <summary>
    /// Whether all slots are alike but for their levels, as in the silence before the first flip. A step then reads
    /// the rest from the first group, which spares a large graph most of its memory traffic.
    /// </summary>
    public bool AreAlike { get; set; }

    /// <summary>Whether an agent can settle before a drive or a bound changes. Whoever changes one sets it.</summary>
    public bool MaySettle { get; set; }

    /// <summary>The index −1 gives a spare slot, which may be written to and is never read.</summary>
    public Slot this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(start, index);
    }

    /// <summary>Empties all slots, and makes room for so many agents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(int agents)
    {
        // Slots beyond the count are always empty, but new ones are not yet.
        var needed = (agents + Slot.PerGroup - 1) / Slot.PerGroup;
        var used = (needed + 1) * Slot.GroupLength > groups.Length ? needed * Slot.PerGroup : Count;
        groups.Reuse((needed + 1) * Slot.GroupLength);
        start = groups.Start + Slot.GroupLength;
        found.Reuse(agents + SetBits.Slack);
        marks.Reuse(Word.CountFor(agents)).Clear();
        for (Count = 0; used > 0; )
        {
            this[--used].Empty();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add() => Count++;

    /// <summary>Moves the last agent into this slot, and returns that agent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Remove(int index)
    {
        AreAlike = false;
        Slot hole = this[index],
            last = this[--Count];
        var moved = last.Agent;
        hole.Set(moved, *last.Level, *last.Keep, *last.Drive, *last.Margin);
        hole.Bound(*last.Low, *last.High);
        last.Empty();
        return moved;
    }

    /// <summary>
    /// Steps towards <paramref name="until"/>, but not past a step at which levels leave their bounds. Returns those
    /// slots.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Advance(ref int step, int until, NoiseTape noise) =>
        Marked(
            WideLanes.IsSupported
                ? Advance<WideLanes>(ref step, until, noise)
                : Advance<PortableLanes>(ref step, until, noise)
        );

    /// <summary>The slots that are a margin inside their bounds, with a drive that keeps them there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Settled() =>
        Marked(WideLanes.IsSupported ? MarkSettled<WideLanes>() : MarkSettled<PortableLanes>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(int slot) => marks.Start[slot >> 6] |= 1UL << slot;

    /// <summary>The marked slots in order. Their marks go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Marked() => SetBits.Drain(marks.Start, (Count + 63) >> 6, found.Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Mark<T>(ulong* marks, nint index, uint lanes)
        where T : struct, ILanes<T> =>
        T.Count == Slot.PerGroup
            ? ((ushort*)marks)[index >> 4] = (ushort)lanes
            : ((byte*)marks)[index >> 3] = (byte)lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Marked(bool any) => any ? Marked() : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Advance<T>(ref int step, int until, NoiseTape noise)
        where T : struct, ILanes<T>
    {
        if (Count <= T.Count)
        {
            while (step < until && *marks.Start == 0)
            {
                step += Glide<T>(Math.Min(until - step, LongestGlide), noise);
            }

            return *marks.Start != 0;
        }

        var (now, crossed) = (step, 0u);
        for (; now < until && crossed == 0; now++)
        {
            for (var first = 0; first < Count; first += NoiseTape.Longest)
            {
                var count = Math.Min(Count - first, NoiseTape.Longest);
                crossed |= Move<T>(first, first + count, noise.Take(count) - first);
            }
        }

        step = now;
        return crossed != 0;
    }

    /// <summary>Moves some slots a step, and marks those that leave their bounds. Returns 0 if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private uint Move<T>(int index, int end, float* draws)
        where T : struct, ILanes<T>
    {
        var start = this.start;
        var bits = marks.Start;
        var crossed = 0u;
        for (var alike = AreAlike ? Math.Min(end, Count & -Slot.PerGroup) : 0; index < alike; index += T.Count)
        {
            crossed |= Mark<T>(bits, index, MoveVector<T>(new(start, index), new(start, 0), draws + index));
        }

        for (; index < end; index += T.Count)
        {
            crossed |= Mark<T>(bits, index, MoveVector<T>(new(start, index), new(start, index), draws + index));
        }

        return crossed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint MoveVector<T>(Slot slots, Slot rules, float* draws)
        where T : struct, ILanes<T>
    {
        var level = T.Fma(T.Load(rules.Keep), T.Load(slots.Level), T.Load(rules.Drive) + T.Load(draws));
        T.Store(level, slots.Level);
        return T.Outside(level, level, T.Load(rules.Low), T.Load(rules.High));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool MarkSettled<T>()
        where T : struct, ILanes<T>
    {
        var (settled, holding, all) = (0u, 0u, (1u << T.Count) - 1);
        for (var index = 0; index < Count; index += T.Count)
        {
            var slots = this[index];
            T keep = T.Load(slots.Keep),
                drive = T.Load(slots.Drive),
                margin = T.Load(slots.Margin);
            T low = T.Load(slots.Low) + margin,
                high = T.Load(slots.High) - margin;
            var holds =
                all
                & ~(
                    T.Outside(T.Fma(keep, low, drive), T.Fma(keep, high, drive), low, high)
                    | T.Outside(high, low, low, high)
                );
            var inside = ~T.Outside(T.Load(slots.Level), T.Load(slots.Level), low, high);
            settled |= Mark<T>(marks.Start, index, holds & inside);
            holding |= holds & ~inside;
        }

        MaySettle = holding != 0;
        return settled != 0;
    }
}
