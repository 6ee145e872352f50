using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// The sleeping path's agents, while many flip. A step finds every stance anew, sixteen at a time and without a branch,
/// so its cost hardly depends on the number of flips. Sleepers fill their lanes, and what they compute is dropped.
/// </summary>
/// <param name="noise">It is dealt out by slot.</param>
/// <param name="awake">Only the order of its slots is kept up.</param>
internal abstract unsafe class BusyAgents(NoiseTape noise, AwakeAgents awake)
{
    private Aligned<float> levels,
        joinedDraws,
        sortedDraws;
    private Aligned<Settings> settings;
    private Aligned<ulong> isAwake,
        isHeardBySleeper,
        marks;
    private Aligned<int> sleepingNeighbours,
        found;

    // Each awake agent's slot, and 0 for all others.
    private Aligned<int> slots;
    private bool slotsAreKnown;
    private Graph graph = null!;

    /// <summary>Σ over arcs of s s′.</summary>
    public abstract long Agreement { get; }

    /// <summary>The flips that have been booked since this was last cleared.</summary>
    public long Flips { get; set; }

    /// <summary>Whether <see cref="Settled"/> can ever find an agent.</summary>
    public bool MaySettle { get; private set; }

    protected NoiseTape Noise => noise;

    protected int Agents => graph.Nodes;

    protected float* Levels => levels.Start;

    protected ulong* IsAwake => isAwake.Start;

    protected ulong* IsHeardBySleeper => isHeardBySleeper.Start;

    /// <summary>Whether each agent is awake, in the slot of its number.</summary>
    protected bool SlotsAreInOrder { get; private set; }

    /// <summary>1 where agents differ, and 0 where all quarters share the first settings.</summary>
    protected int SettingsStride { get; private set; }

    public float Level(int agent) => levels.Start[agent];

    public abstract bool Suits(World world, Ledger ledger);

    /// <summary>An agent's own stance.</summary>
    public abstract int Stance(int agent);

    /// <summary>P − M.</summary>
    public abstract int Net(int agent);

    /// <summary>By how much the stance that an agent shows rose at the last step.</summary>
    public abstract int Change(int agent);

    /// <param name="world">It holds the agents' own stances.</param>
    /// <param name="ledger">The run's ledger.</param>
    /// <param name="step">The step reached.</param>
    /// <param name="scaled">The settings of each agent, or the one that all share.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeOver(World world, Ledger ledger, int step, ReadOnlySpan<ScaledSettings> scaled)
    {
        graph = world.Graph;
        Resume(world, ledger, step);
        var words = Word.CountFor(graph.Nodes);
        Flips = 0;
        SlotsAreInOrder = true;
        SettingsStride = scaled.Length > 1 ? 1 : 0;
        levels.Reuse(words * Word.Agents).Clear();
        sortedDraws.Reuse(words * Word.Agents).Clear();
        slots.Reuse(words * Word.Agents).Clear();
        slotsAreKnown = false;
        sleepingNeighbours.Reuse(graph.Nodes).Clear();
        isAwake.Reuse(words + 1).Clear();
        isHeardBySleeper.Reuse(words + 1).Clear();
        marks.Reuse(words);
        found.Reuse(graph.Nodes + SetBits.Slack);
        MaySettle = false;
        for (var agent = 0; agent < graph.Nodes && !MaySettle; agent++)
        {
            MaySettle = scaled[agent * SettingsStride].MayEverSettle(graph.Heard(agent).Length);
        }

        for (var slot = 0; slot < awake.Count; slot++)
        {
            var agent = awake[slot].Agent;
            levels.Start[agent] = *awake[slot].Level;
            isAwake.Start[agent >> 6] |= 1UL << agent;
            SlotsAreInOrder &= agent == slot;
        }

        for (var agent = 0; awake.Count < graph.Nodes && agent < graph.Nodes; agent++)
        {
            if ((isAwake.Start[agent >> 6] & (1UL << agent)) == 0)
            {
                Sleep(agent);
            }
        }

        var quarters = settings.Reuse(SettingsStride == 0 ? 1 : words * Word.Agents / Word.Quarter).Length;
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

    /// <summary>Moves towards a later step, but not past a flip that a sleeper hears. Returns the step reached.</summary>
    public abstract int Advance(int step, int until);

    /// <summary>Brings the ledger up to date, which is due at each rest and at the end.</summary>
    public virtual void Book(int step) { }

    public void Sleep(int agent)
    {
        isAwake.Start[agent >> 6] &= ~(1UL << agent);
        SlotsAreInOrder = slotsAreKnown = false;
        slots.Start[agent] = 0;
        TellNeighbours(agent, moreAsleep: 1);
    }

    /// <summary>It has just been given the last slot.</summary>
    public void Wake(int agent, float level)
    {
        isAwake.Start[agent >> 6] |= 1UL << agent;
        levels.Start[agent] = level;
        slots.Start[agent] = awake.Count - 1;
        TellNeighbours(agent, moreAsleep: -1);
    }

    /// <summary>The agents beside a sleeper who flipped at the last step.</summary>
    public abstract ReadOnlySpan<int> FlipsThatSleepersHear();

    /// <summary>The agents whose slots <see cref="AwakeAgents.Settled"/> would find.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Settled()
    {
        var own = settings.Start;
        var words = Word.CountFor(graph.Nodes);
        marks.Start[words - 1] = 0;
        for (var first = 0; first < graph.Nodes; first += Word.Quarter, own += SettingsStride)
        {
            var level = Vector512.Load(levels.Start + first);
            var room = Vector512.Abs(Vector512.MinNative(level - own->Low, own->High - level));

            // Most are nowhere near a margin from their thresholds.
            var clear = (ushort)(
                Vector512.GreaterThan(room + room, own->Margin).ExtractMostSignificantBits()
                & ((ushort*)isAwake.Start)[first >> 4]
            );
            ((ushort*)marks.Start)[first >> 4] = (ushort)(clear == 0 ? 0 : clear & Held(own, first));
        }

        return SetBits.Drain(marks.Start, words, found.Start);
    }

    protected abstract void Resume(World world, Ledger ledger, int step);

    /// <summary>P − M for a quarter.</summary>
    protected abstract Vector512<int> Nets(int first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Settings* SettingsOf(int agent) => settings.Start + (agent / Word.Quarter * SettingsStride);

    /// <summary>Takes a step's draws, and gives them by agent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected float* SortedDraws()
    {
        for (var slot = 0; !slotsAreKnown && slot < awake.Count; slot++)
        {
            slots.Start[awake[slot].Agent] = slot;
        }

        slotsAreKnown = true;
        var draws = awake.Count <= NoiseTape.Longest ? noise.Take(awake.Count) : JoinedDraws();
        Sort(draws, slots.Start, slots.Start + graph.Nodes, (Vector256<float>*)sortedDraws.Start);
        return sortedDraws.Start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector512<float> Drive(Settings* own, Vector512<int> net) =>
        (Vector512.ConvertToSingle(net) * own->Gain) + own->Broadcast;

    /// <summary>A bit for each agent of a quarter who is a margin inside its bounds, with a drive that keeps it there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ushort Held(Settings* own, int first)
    {
        var (drive, level) = (Drive(own, Nets(first)), Vector512.Load(levels.Start + first));
        Vector512<float> isPlus = Vector512.GreaterThan(level, own->High),
            isMinus = Vector512.LessThan(level, own->Low),
            unbounded = Vector512.Create(Slot.Unbounded);
        var low = Vector512.ConditionalSelect(isMinus, -unbounded, own->Low);
        var high = Vector512.ConditionalSelect(isPlus, unbounded, own->High);
        low = Vector512.ConditionalSelect(isPlus, own->High, low) + own->Margin;
        high = Vector512.ConditionalSelect(isMinus, own->Low, high) - own->Margin;
        return (ushort)
            (
                Vector512.GreaterThanOrEqual(
                    Vector512.MinNative(level, Vector512.FusedMultiplyAdd(own->Keep, low, drive)),
                    low
                )
                & Vector512.LessThanOrEqual(
                    Vector512.MaxNative(level, Vector512.FusedMultiplyAdd(own->Keep, high, drive)),
                    high
                )
            ).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sort(float* draws, int* slots, int* end, Vector256<float>* sorted)
    {
        for (var at = (uint*)slots; at < end; at += 8)
        {
            *sorted++ = Vector256.Create(
                draws[at[0]],
                draws[at[1]],
                draws[at[2]],
                draws[at[3]],
                draws[at[4]],
                draws[at[5]],
                draws[at[6]],
                draws[at[7]]
            );
        }
    }

    /// <summary>A step's draws, where they are more than one piece of the tape.</summary>
    private float* JoinedDraws()
    {
        for (var left = joinedDraws.Reuse(graph.Nodes)[..awake.Count]; !left.IsEmpty; )
        {
            var count = Math.Min(left.Length, NoiseTape.Longest);
            new Span<float>(noise.Take(count), count).CopyTo(left);
            left = left[count..];
        }

        return joinedDraws.Start;
    }

    /// <summary>A level exactly on its stance's threshold leaves that as it was, as the bounds of a slot do.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    protected ulong StayingAtTies(int word, ulong plus, ulong minus)
    {
        var staying = 0UL;
        for (var first = word * Word.Agents; first < (word + 1) * Word.Agents; first += Word.Quarter)
        {
            var own = SettingsOf(first);
            var level = Vector512.Load(levels.Start + first);
            staying |=
                ((Vector512.Equals(level, own->High).ExtractMostSignificantBits() << first) & plus)
                | ((Vector512.Equals(level, own->Low).ExtractMostSignificantBits() << first) & minus);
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

    /// <summary>The <see cref="ScaledSettings"/> of a quarter of a word. Low and High bound silence.</summary>
    protected struct Settings
    {
        public Vector512<float> Keep,
            Gain,
            Broadcast,
            Low,
            High,
            Margin;
    }
}
