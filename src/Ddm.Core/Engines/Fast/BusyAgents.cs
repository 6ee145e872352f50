using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// The sleeping path's agents, while many flip. A step finds every stance anew, sixteen at a time and without a branch,
/// so its cost hardly depends on the number of flips. Sleepers fill their lanes, and what they compute is dropped.
/// </summary>
/// <param name="noise">It is dealt out by slot.</param>
/// <param name="awake">Only the order of its slots is kept up.</param>
internal sealed unsafe class BusyAgents(NoiseTape noise, AwakeAgents awake)
{
    private Aligned<float> levels,
        sortedDraws;
    private Aligned<Settings> settings;
    private Aligned<ulong> isAwake,
        isHeardBySleeper,
        marks;
    private Aligned<int> sleepingNeighbours,
        found;
    private Graph graph = null!;
    private bool slotsAreInOrder;

    // 1 where agents differ, and 0 where all quarters share the first settings.
    private int settingsStride;

    public ShownStances Stances { get; } = new();

    // Empty slots name the agent −1, so there is room before the first.
    private float* SortedDraws => sortedDraws.Start + Word.Agents;

    public float Level(int agent) => levels.Start[agent];

    /// <param name="world">It holds the agents' own stances.</param>
    /// <param name="ledger">The run's ledger.</param>
    /// <param name="step">The step reached.</param>
    /// <param name="scaled">The settings of each agent, or the one that all share.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeOver(World world, Ledger ledger, int step, ReadOnlySpan<ScaledSettings> scaled)
    {
        Stances.Resume(world, ledger, step);
        var words = Stances.Own.Words;
        graph = world.Graph;
        slotsAreInOrder = true;
        settingsStride = scaled.Length > 1 ? 1 : 0;
        levels.Reuse(words * Word.Agents).Clear();
        sortedDraws.Reuse((words + 1) * Word.Agents).Clear();
        sleepingNeighbours.Reuse(graph.Nodes).Clear();
        isAwake.Reuse(words + 1).Clear();
        isHeardBySleeper.Reuse(words + 1).Clear();
        marks.Reuse(words);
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

        var quarters = settings.Reuse(settingsStride == 0 ? 1 : words * Word.Agents / Word.Quarter).Length;
        for (var agent = 0; agent < quarters * Word.Quarter; agent++)
        {
            ref readonly var own = ref scaled[Math.Min(agent, scaled.Length - 1)];
            var (lane, silent) = (agent % Word.Quarter, own.Bounds(stance: 0, forced: 0));
            var quarter = settings.Start + (agent / Word.Quarter);
            ((float*)&quarter->Keep)[lane] = own.Keep;
            ((float*)&quarter->Gain)[lane] = own.Gain;
            ((float*)&quarter->Broadcast)[lane] = own.Broadcast;
            ((float*)&quarter->Low)[lane] = silent.Low;
            ((float*)&quarter->High)[lane] = silent.High;
            ((float*)&quarter->Margin)[lane] = own.Margin;
        }
    }

    /// <summary>Moves to a step, and returns its number of flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Step(int step)
    {
        for (var first = 0; first < awake.Count; first += NoiseTape.Longest)
        {
            var count = Math.Min(awake.Count - first, NoiseTape.Longest);
            if (slotsAreInOrder)
            {
                Move(first, first + count, noise.Take(count));
            }
            else
            {
                SortDraws(first, first + count, noise.Take(count));
            }
        }

        if (!slotsAreInOrder)
        {
            Move(0, graph.Nodes, SortedDraws);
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
        var unbounded = Vector512.Create(Slot.Unbounded);
        var own = settings.Start;
        var words = Stances.Own.Words;
        marks.Start[words - 1] = 0;
        for (var first = 0; first < graph.Nodes; first += Word.Quarter, own += settingsStride)
        {
            var level = Vector512.Load(levels.Start + first);
            Vector512<float> isPlus = Vector512.GreaterThan(level, own->High),
                isMinus = Vector512.LessThan(level, own->Low);
            var low =
                Vector512.ConditionalSelect(
                    isPlus,
                    own->High,
                    Vector512.ConditionalSelect(isMinus, -unbounded, own->Low)
                ) + own->Margin;
            var high =
                Vector512.ConditionalSelect(
                    isMinus,
                    own->Low,
                    Vector512.ConditionalSelect(isPlus, unbounded, own->High)
                ) - own->Margin;
            var settled = (ushort)(
                (
                    Vector512.GreaterThanOrEqual(level, low) & Vector512.LessThanOrEqual(level, high)
                ).ExtractMostSignificantBits() & ((ushort*)isAwake.Start)[first >> 4]
            );
            ((ushort*)marks.Start)[first >> 4] = (ushort)(settled == 0 ? 0 : settled & Held(own, first, low, high));
        }

        return SetBits.Drain(marks.Start, words, found.Start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Drive(Settings* own, Vector512<int> net) =>
        (Vector512.ConvertToSingle(net) * own->Gain) + own->Broadcast;

    /// <summary>A bit for each agent of a quarter whose drive keeps it within some bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ushort Held(Settings* own, int first, Vector512<float> low, Vector512<float> high)
    {
        var drive = Drive(own, new HeardCounts(Stances.Counts + first).Net);
        return (ushort)
            (
                Vector512.GreaterThanOrEqual(Vector512.FusedMultiplyAdd(own->Keep, low, drive), low)
                & Vector512.LessThanOrEqual(Vector512.FusedMultiplyAdd(own->Keep, high, drive), high)
            ).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SortDraws(int slot, int end, float* draws)
    {
        var sorted = (int*)SortedDraws;
        for (var bits = (int*)draws; slot < end; slot += Slot.PerGroup)
        {
            for (
                int* agents = (int*)Unsafe.AsPointer(ref awake[slot].Agent), last = agents + Slot.PerGroup;
                agents < last;
                agents += 4, bits += 4
            )
            {
                sorted[agents[0]] = bits[0];
                sorted[agents[1]] = bits[1];
                sorted[agents[2]] = bits[2];
                sorted[agents[3]] = bits[3];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int first, int end, float* draws)
    {
        var own = settings.Start + (first / Word.Quarter * settingsStride);
        ulong* plus = Stances.Own.Plus,
            minus = Stances.Own.Minus;
        for (; first < end; first += Word.Agents, draws += Word.Agents)
        {
            var moved = new Moved();
            var counts = Stances.Counts + first;
            for (
                int lane = 0, lanes = Math.Min(end - first, Word.Agents);
                lane < lanes;
                lane += Word.Quarter, own += settingsStride
            )
            {
                moved.Add(lane, own, new HeardCounts(counts + lane).Net, levels.Start + first, draws);
            }

            Take(first >> 6, moved, plus, minus);
        }
    }

    /// <summary>Gives the awake agents of a word their new stances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int word, Moved moved, ulong* plus, ulong* minus)
    {
        var (toPlus, toMinus, takePart) = (moved.Plus, moved.Minus, isAwake.Start[word]);
        if (Vector512.EqualsAny(moved.Nearest, Vector512<uint>.Zero))
        {
            takePart &= ~StayingAtTies(word);
        }

        plus[word] = (toPlus & takePart) | (plus[word] & ~takePart);
        minus[word] = (toMinus & takePart) | (minus[word] & ~takePart);
    }

    /// <summary>A level exactly on its stance's threshold leaves that as it was, as the bounds of a slot do.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong StayingAtTies(int word)
    {
        var staying = 0UL;
        for (var first = word * Word.Agents; first < (word + 1) * Word.Agents; first += Word.Quarter)
        {
            var own = settings.Start + (first / Word.Quarter * settingsStride);
            var level = Vector512.Load(levels.Start + first);
            staying |=
                ((Vector512.Equals(level, own->High).ExtractMostSignificantBits() << first) & Stances.Own.Plus[word])
                | ((Vector512.Equals(level, own->Low).ExtractMostSignificantBits() << first) & Stances.Own.Minus[word]);
        }

        return staying;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TellNeighbours(int agent, int moreAsleep)
    {
        foreach (var neighbour in graph.Around(agent))
        {
            sleepingNeighbours.Start[neighbour] += moreAsleep;
            var any = (ulong)(uint)-sleepingNeighbours.Start[neighbour] >> 31;
            isHeardBySleeper.Start[neighbour >> 6] =
                (isHeardBySleeper.Start[neighbour >> 6] & ~(1UL << neighbour)) | (any << neighbour);
        }
    }

    /// <summary>What the quarters of one word come to in a step.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Moved()
    {
        public ulong Plus,
            Minus;

        /// <summary>0 in a lane whose level is exactly on a threshold. No level is −0, since no drive is.</summary>
        public Vector512<uint> Nearest = Vector512<uint>.AllBitsSet;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int lane, Settings* own, Vector512<int> net, float* levels, float* draws)
        {
            var level = Vector512.FusedMultiplyAdd(
                own->Keep,
                Vector512.Load(levels + lane),
                Drive(own, net) + Vector512.Load(draws + lane)
            );
            level.Store(levels + lane);
            Vector512<float> belowHigh = own->High - level,
                aboveLow = level - own->Low;
            Plus |= belowHigh.ExtractMostSignificantBits() << lane;
            Minus |= aboveLow.ExtractMostSignificantBits() << lane;
            Nearest = Vector512.Min(Nearest, Vector512.Min(belowHigh.AsUInt32(), aboveLow.AsUInt32()));
        }
    }

    /// <summary>The <see cref="ScaledSettings"/> of a quarter of a word. Low and High bound silence.</summary>
    private struct Settings
    {
        public Vector512<float> Keep,
            Gain,
            Broadcast,
            Low,
            High,
            Margin;
    }
}
