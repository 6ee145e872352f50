using System.Runtime.CompilerServices;

namespace Ddm.Core;

// Whether a neighbour sleeps is hard to predict. So a flip treats all alike and lists the sleepers, who are then
// disturbed in the same order. The ledger, too, gets a step's flips as a list.
internal sealed unsafe partial class SleepingPath
{
    // The list is worked off once it is so long. One more flip can add every agent.
    private const int MostDisturbances = 256;

    private Aligned<Disturbance> disturbances;
    private Aligned<int> flipped;
    private Aligned<sbyte> flippedTo;
    private nint flips;

    /// <summary>Returns the list's new end. A sleeper's drive goes to the spare slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Disturbance* Redrive(int agent, nint slot, float drive, Slot first, Disturbance* end)
    {
        *new Slot(first.Level, slot).Drive = drive;
        end->Drive = drive;
        end->Agent = agent;
        return end + ((ulong)slot >> 63);
    }

    /// <summary>Ends a step at which some slots have left their bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(ReadOnlySpan<int> crossed, int step)
    {
        if (crossed.IsEmpty)
        {
            return;
        }

        awake.AreAlike = false;
        awake.MaySettle = true;
        surplusFlips += crossed.Length;
        flips = 0;

        // Without sleepers, the order in which flips are heard plays no part.
        var weighsAnew =
            !isPlain && awake.Count == graph.Nodes && crossed.Length > graph.Nodes / AgentsForEachPushedFlip;
        if (weighsAnew)
        {
            TakeUnheard(crossed);
        }

        while (!weighsAnew && !crossed.IsEmpty)
        {
            var end = disturbances.Start;
            var taken =
                isPlain && settingsMask == 0 && !Prefetches
                    ? TakeStances<Lean>(crossed, &end)
                    : TakeStances<General>(crossed, &end);
            crossed = crossed[taken..];
            if (end > disturbances.Start)
            {
                DisturbAll(end, step);
            }
        }

        ledger.FlipEach(step, new(flipped.Start, (int)flips), new(flippedTo.Start, (int)flips));
        if (weighsAnew)
        {
            WeighAnew();
        }

        ledger.Close(step, agreement);
    }

    /// <summary>Gives some slots their new stances, and returns how many. It moves the disturbances' end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int TakeStances<TCase>(ReadOnlySpan<int> slots, Disturbance** listed)
        where TCase : struct
    {
        var index = 0;
        var end = *listed;
        do
        {
            if (!IsLean<TCase>() && Prefetches)
            {
                Prefetch(slots[index..]);
            }

            var (agent, former, shown) = TakeStance<TCase>(awake[slots[index]]);
            if (shown != former)
            {
                flipped.Start[flips] = agent;
                flippedTo.Start[flips++] = (sbyte)shown;
            }

            end =
                !IsLean<TCase>() && !isPlain ? PushWeighed(agent, former, shown, end)
                : shown != former ? Push<TCase>(agent, shown - former, end)
                : end;
        } while (++index < slots.Length && end < disturbances.Start + MostDisturbances);

        *listed = end;
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLean<TCase>() => typeof(TCase) == typeof(Lean);

    /// <summary>Gives one slot its new stance, and says what its agent showed and shows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Agent, int Former, int Shown) TakeStance<TCase>(Slot slot)
    {
        var agent = slot.Agent;
        var state = agents.Start + agent;
        var settings = IsLean<TCase>() ? scaled.Start : SettingsOf(agent);
        int forced = state->Forced,
            former = state->Shown,
            stance = forced | (settings->StanceAt(*slot.Level) & ((forced & 1) - 1));
        var shown = state->IsSilenced ? 0 : stance;
        settings->Bound(slot, stance, forced);
        state->Stance = (sbyte)stance;
        state->Shown = (sbyte)shown;
        return (agent, former, shown);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Disturbance* Push<TCase>(int agent, int change, Disturbance* end)
    {
        var all = agents.Start;
        var first = awake[0];
        var settings = scaled.Start;
        agreement += 2 * change * all[agent].Heard;
        foreach (nint neighbour in graph.Around(agent))
        {
            var other = all + neighbour;
            var heard = other->Heard + change;
            other->Heard = heard;
            var drive = settings[IsLean<TCase>() ? 0 : neighbour & settingsMask].Drive(heard);
            end = Redrive((int)neighbour, other->Slot, drive, first, end);
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void DisturbAll(Disturbance* end, int step)
    {
        for (var each = disturbances.Start; each < end; each++)
        {
            // An earlier one may have woken it.
            if (agents.Start[each->Agent].Slot is not Asleep and var slot)
            {
                *awake[slot].Drive = each->Drive;
            }
            else
            {
                Disturb(each->Agent, each->Drive, step);
            }
        }
    }

    // The flips' loop is compiled once more for alike agents on a small plain graph, where it makes no calls.
    private struct Lean;

    private struct General;

    private struct Disturbance
    {
        public int Agent;
        public float Drive;
    }
}
