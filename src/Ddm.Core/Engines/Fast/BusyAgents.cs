using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// The sleeping path's agents, while all are awake and many flip. A step finds every stance anew, eight at a time and
/// without a branch, so its cost hardly depends on the number of flips.
/// </summary>
internal sealed unsafe class BusyAgents(NoiseTape noise)
{
    private Aligned<float> levels, sortedDraws;
    private Aligned<Settings> settings;

    // Noise is dealt out by slot, and sleep may have shuffled the slots.
    private int[] agentInSlot = [];
    private bool slotsAreInOrder;

    // 1 where agents differ, and 0 where all octets share the first settings.
    private int settingsStride;
    private int agents;

    public ShownStances Stances { get; } = new();

    public float Level(int agent) => levels.Start[agent];

    /// <param name="world">It holds the agents' own stances.</param>
    /// <param name="ledger">The run's ledger.</param>
    /// <param name="awake">All the agents.</param>
    /// <param name="scaled">The settings of each agent, or the one that all share.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeOver(World world, Ledger ledger, AwakeAgents awake, ReadOnlySpan<ScaledSettings> scaled)
    {
        Stances.Resume(world, ledger);
        (agents, slotsAreInOrder, settingsStride) = (awake.Count, true, scaled.Length > 1 ? 1 : 0);
        levels.Reuse(Stances.Octets * Octet.Size).Clear();
        sortedDraws.Reuse(Stances.Octets * Octet.Size);
        var order = Buffers.Reuse(ref agentInSlot, agents);
        for (var slot = 0; slot < order.Length; slot++)
        {
            levels.Start[order[slot] = awake[slot].Agent] = *awake[slot].Level;
            slotsAreInOrder &= order[slot] == slot;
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

    /// <summary>Returns the number of flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Advance(int step, int until)
    {
        var flips = 0L;
        while (step++ < until)
        {
            for (var first = 0; first < agents; first += NoiseTape.Longest)
            {
                var count = Math.Min(agents - first, NoiseTape.Longest);
                var draws = noise.Take(count);
                if (slotsAreInOrder)
                {
                    Move(first, first + count, draws);
                    continue;
                }

                var sorted = sortedDraws.Start;
                foreach (var agent in agentInSlot.AsSpan(first, count))
                {
                    sorted[agent] = *draws++;
                }
            }

            if (!slotsAreInOrder)
            {
                Move(0, agents, sortedDraws.Start);
            }

            flips += Stances.Show(step);
        }

        return flips;
    }

    /// <summary>Whether <see cref="AwakeAgents.Settled()"/> would find anyone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AnyCanSleep()
    {
        var unbounded = Vector256.Create(Slot.Unbounded);
        var own = settings.Start;
        for (var first = 0; first < agents; first += Octet.Size, own += settingsStride)
        {
            var level = Vector256.Load(levels.Start + first);
            Vector256<float> isPlus = Vector256.GreaterThan(level, own->High), isMinus = Vector256.LessThan(level, own->Low);
            var low = Vector256.ConditionalSelect(isPlus, own->High, Vector256.ConditionalSelect(isMinus, -unbounded, own->Low)) + own->Margin;
            var high = Vector256.ConditionalSelect(isMinus, own->Low, Vector256.ConditionalSelect(isPlus, unbounded, own->High)) - own->Margin;
            var drive = Drive(own, Stances.Counts + first);
            var settled = Inside(level, low, high) &
                Inside(Vector256.FusedMultiplyAdd(own->Keep, low, drive), low, high) &
                Inside(Vector256.FusedMultiplyAdd(own->Keep, high, drive), low, high);
            if ((settled.ExtractMostSignificantBits() & Octet.Lanes(agents - first)) != 0)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Inside(Vector256<float> level, Vector256<float> low, Vector256<float> high) =>
        Vector256.GreaterThanOrEqual(level, low) & Vector256.LessThanOrEqual(level, high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Drive(Settings* own, int* counts) =>
        (Vector256.ConvertToSingle(new HeardCounts(counts).Net) * own->Gain) + own->Broadcast;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int first, int end, float* draws)
    {
        byte* plus = (byte*)Stances.Own.Plus + (first / Octet.Size), minus = (byte*)Stances.Own.Minus + (first / Octet.Size);
        nint stride = settingsStride * sizeof(Settings);
        var own = settings.Start + (first / Octet.Size * settingsStride);
        var counts = Stances.Counts + first;
        for (float* place = levels.Start + first, last = levels.Start + end; place < last; place += Octet.Size)
        {
            var level = Vector256.FusedMultiplyAdd(own->Keep, Vector256.Load(place), Drive(own, counts) + Vector256.Load(draws));
            level.Store(place);

            // A level exactly at a threshold leaves the stance as it was, as the bounds of a slot do.
            *plus = (byte)(Vector256.GreaterThan(level, own->High).ExtractMostSignificantBits() |
                (Vector256.Equals(level, own->High).ExtractMostSignificantBits() & *plus));
            *minus = (byte)(Vector256.LessThan(level, own->Low).ExtractMostSignificantBits() |
                (Vector256.Equals(level, own->Low).ExtractMostSignificantBits() & *minus));
            own = (Settings*)((byte*)own + stride);
            plus++;
            minus++;
            counts += Octet.Size;
            draws += Octet.Size;
        }
    }

    /// <summary>The <see cref="ScaledSettings"/> of one octet. Low and High are the bounds of silence.</summary>
    private struct Settings
    {
        public Vector256<float> Keep, Gain, Broadcast, Low, High, Margin;
    }
}
