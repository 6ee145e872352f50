using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// The sleeping path's agents, while many flip. A step finds every stance anew, eight at a time and without a branch,
/// so its cost hardly depends on the number of flips. Sleepers fill their lanes, and what they compute is dropped.
/// </summary>
/// <param name="noise">It is dealt out by slot.</param>
/// <param name="awake">Only the order of its slots is kept up.</param>
internal sealed unsafe class BusyAgents(NoiseTape noise, AwakeAgents awake)
{
    private readonly StanceBits former = new();
    private Aligned<float> levels, sortedDraws;
    private Aligned<Settings> settings;
    private Aligned<ulong> isAwake, isHeardBySleeper, marks;
    private Aligned<int> sleepingNeighbours, found;
    private Graph graph = null!;
    private bool slotsAreInOrder;

    // 1 where agents differ, and 0 where all octets share the first settings.
    private int settingsStride;

    public ShownStances Stances { get; } = new();

    public float Level(int agent) => levels.Start[agent];

    /// <param name="world">It holds the agents' own stances.</param>
    /// <param name="ledger">The run's ledger.</param>
    /// <param name="scaled">The settings of each agent, or the one that all share.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeOver(World world, Ledger ledger, ReadOnlySpan<ScaledSettings> scaled)
    {
        Stances.Resume(world, ledger);
        former.Read(world.Stances.AsSpan(0, world.Agents));
        (graph, slotsAreInOrder, settingsStride) = (world.Graph, true, scaled.Length > 1 ? 1 : 0);
        levels.Reuse(Stances.Octets * Octet.Size).Clear();
        sortedDraws.Reuse(Stances.Octets * Octet.Size).Clear();
        sleepingNeighbours.Reuse(graph.Nodes).Clear();
        isAwake.Reuse(former.Words).Clear();
        isHeardBySleeper.Reuse(former.Words).Clear();
        marks.Reuse(former.Words);
        found.Reuse(graph.Nodes + SetBits.Slack);
        for (var slot = 0; slot < awake.Count; slot++)
        {
            var agent = awake[slot].Agent;
            levels.Start[agent] = *awake[slot].Level;
            isAwake.Start[agent >> 6] |= 1UL << agent;
            slotsAreInOrder &= agent == slot;
        }

        for (var agent = 0; awake.Count < graph.Nodes && agent < graph.Nodes; agent++)
        {
            if ((isAwake.Start[agent >> 6] & (1UL << agent)) == 0)
            {
                Sleep(agent);
            }
        }

        for (int agent = 0, lanes = settings.Reuse(settingsStride == 0 ? 1 : Stances.Octets).Length * Octet.Size; agent < lanes; agent++)
        {
            ref readonly var own = ref scaled[Math.Min(agent, scaled.Length - 1)];
            var (lane, silent) = (agent % Octet.Size, own.Bounds(stance: 0, held: false));
            var octet = settings.Start + (agent / Octet.Size);
            ((float*)&octet->Keep)[lane] = own.Keep;
            ((float*)&octet->Gain)[lane] = own.Gain;
            ((float*)&octet->Broadcast)[lane] = own.Broadcast;
            ((float*)&octet->Low)[lane] = silent.Low;
            ((float*)&octet->High)[lane] = silent.High;
            ((float*)&octet->Margin)[lane] = own.Margin;
        }
    }

    /// <summary>Moves to a step, and returns its number of flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Step(int step)
    {
        var anyTie = false;
        for (var first = 0; first < awake.Count; first += NoiseTape.Longest)
        {
            var count = Math.Min(awake.Count - first, NoiseTape.Longest);
            if (slotsAreInOrder)
            {
                anyTie |= Move(first, first + count, noise.Take(count));
            }
            else
            {
                SortDraws(first, first + count, noise.Take(count));
            }
        }

        if (anyTie || (!slotsAreInOrder && Move(0, graph.Nodes, sortedDraws.Start)))
        {
            KeepStancesAtTies();
        }

        var own = Stances.Own;
        for (nint word = 0, words = own.Words; word < words; word++)
        {
            var moved = isAwake.Start[word];
            former.Plus[word] = own.Plus[word] = (own.Plus[word] & moved) | (former.Plus[word] & ~moved);
            former.Minus[word] = own.Minus[word] = (own.Minus[word] & moved) | (former.Minus[word] & ~moved);
        }

        return Stances.Show(step);
    }

    public void Sleep(int agent)
    {
        isAwake.Start[agent >> 6] &= ~(1UL << agent);
        slotsAreInOrder = false;
        TellNeighbours(agent, moreAsleep: 1);
    }

    public void Wake(int agent, float level)
    {
        isAwake.Start[agent >> 6] |= 1UL << agent;
        levels.Start[agent] = level;
        TellNeighbours(agent, moreAsleep: -1);
    }

    /// <summary>The agents beside a sleeper who flipped at the last step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> FlipsThatSleepersHear() => Stances.Flipped(among: isHeardBySleeper.Start);

    /// <summary>The agents whose slots <see cref="AwakeAgents.Settled"/> would find.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Settled()
    {
        var unbounded = Vector256.Create(Slot.Unbounded);
        var own = settings.Start;
        marks.Start[former.Words - 1] = 0;
        for (var octet = 0; octet < Stances.Octets; octet++, own += settingsStride)
        {
            var level = Vector256.Load(levels.Start + (octet * Octet.Size));
            Vector256<float> isPlus = Vector256.GreaterThan(level, own->High), isMinus = Vector256.LessThan(level, own->Low);
            var low = Vector256.ConditionalSelect(isPlus, own->High, Vector256.ConditionalSelect(isMinus, -unbounded, own->Low)) + own->Margin;
            var high = Vector256.ConditionalSelect(isMinus, own->Low, Vector256.ConditionalSelect(isPlus, unbounded, own->High)) - own->Margin;
            var drive = Drive(own, Stances.Counts + (octet * Octet.Size));
            var settled = Vector256.GreaterThanOrEqual(Vector256.MinNative(level, Vector256.FusedMultiplyAdd(own->Keep, low, drive)), low) &
                Vector256.LessThanOrEqual(Vector256.MaxNative(level, Vector256.FusedMultiplyAdd(own->Keep, high, drive)), high);
            ((byte*)marks.Start)[octet] = (byte)(settled.ExtractMostSignificantBits() & ((byte*)isAwake.Start)[octet]);
        }

        return SetBits.Drain(marks.Start, former.Words, found.Start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Drive(Settings* own, int* counts) =>
        (Vector256.ConvertToSingle(new HeardCounts(counts).Net) * own->Gain) + own->Broadcast;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SortDraws(int slot, int end, float* draws)
    {
        for (var sorted = sortedDraws.Start; slot < end; slot += Slot.PerBlock, draws += Slot.PerBlock)
        {
            var agents = (int*)Unsafe.AsPointer(ref awake[slot].Agent);
            for (nint lane = 0, lanes = Math.Min(end - slot, Slot.PerBlock); lane < lanes; lane++)
            {
                sorted[agents[lane]] = draws[lane];
            }
        }
    }

    /// <summary>Says whether any level has come to lie exactly on a threshold. No level is −0, since no drive is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Move(int first, int end, float* draws)
    {
        var octet = (nint)((uint)first / Octet.Size);
        byte* plus = (byte*)Stances.Own.Plus, minus = (byte*)Stances.Own.Minus;
        nint stride = settingsStride * sizeof(Settings), place = first;
        var own = settings.Start + (octet * settingsStride);
        var counts = Stances.Counts;
        var all = levels.Start;
        var nearest = Vector256<uint>.AllBitsSet;
        for (draws -= first; place < end; place += Octet.Size, octet++, own = (Settings*)((byte*)own + stride))
        {
            var level = Vector256.FusedMultiplyAdd(own->Keep, Vector256.Load(all + place), Drive(own, counts + place) + Vector256.Load(draws + place));
            level.Store(all + place);
            Vector256<float> belowHigh = own->High - level, aboveLow = level - own->Low;
            plus[octet] = (byte)belowHigh.ExtractMostSignificantBits();
            minus[octet] = (byte)aboveLow.ExtractMostSignificantBits();
            nearest = Vector256.Min(nearest, Vector256.Min(belowHigh.AsUInt32(), aboveLow.AsUInt32()));
        }

        return Vector256.EqualsAny(nearest, Vector256<uint>.Zero);
    }

    /// <summary>A level exactly on a threshold leaves the stance as it was, as the bounds of a slot do.</summary>
    private void KeepStancesAtTies()
    {
        for (var octet = 0; octet < Stances.Octets; octet++)
        {
            var own = settings.Start + (octet * settingsStride);
            var level = Vector256.Load(levels.Start + (octet * Octet.Size));
            ((byte*)Stances.Own.Plus)[octet] = (byte)(Vector256.GreaterThan(level, own->High).ExtractMostSignificantBits() |
                (Vector256.Equals(level, own->High).ExtractMostSignificantBits() & ((byte*)former.Plus)[octet]));
            ((byte*)Stances.Own.Minus)[octet] = (byte)(Vector256.LessThan(level, own->Low).ExtractMostSignificantBits() |
                (Vector256.Equals(level, own->Low).ExtractMostSignificantBits() & ((byte*)former.Minus)[octet]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TellNeighbours(int agent, int moreAsleep)
    {
        foreach (var neighbour in graph.Around(agent))
        {
            var any = (ulong)(uint)-(sleepingNeighbours.Start[neighbour] += moreAsleep) >> 31;
            isHeardBySleeper.Start[neighbour >> 6] = (isHeardBySleeper.Start[neighbour >> 6] & ~(1UL << neighbour)) | (any << neighbour);
        }
    }

    /// <summary>The <see cref="ScaledSettings"/> of one octet. Low and High are the bounds of silence.</summary>
    private struct Settings
    {
        public Vector256<float> Keep, Gain, Broadcast, Low, High, Margin;
    }
}
