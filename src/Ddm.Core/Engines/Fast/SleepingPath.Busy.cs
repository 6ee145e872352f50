using System.Runtime.CompilerServices;

namespace Ddm.Core;

// While flips are frequent, BusyAgents moves the awake agents, and only the flips that a sleeper hears are pushed here.
// It has the same arithmetic and reads the same noise, and agents fall asleep and wake in the same order. So handing
// over and back changes no bit.
internal sealed unsafe partial class SleepingPath
{
    // Handing over and back costs about as much as a flip for each agent, and one cascade of flips should not cause it.
    // Where nobody sleeps, the flips are no such cascade.
    private const int SurplusForEachAgent = 3;

    private BusyAgents? few,
        many;

    // The recent flips beyond those at which the busy steps would have been as quick.
    private long surplusFlips;

    /// <summary>
    /// The flips from one rest to the next at which both ways are as quick. With sleepers, noise must be sorted.
    /// </summary>
    private int BreakEven
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => graph.Nodes >> (awake.Count == graph.Nodes ? 2 : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasBecomeBusy() =>
        surplusFlips > (long)graph.Nodes * (awake.Count == graph.Nodes ? 1 : SurplusForEachAgent)
        && isPlain
        && ledger.Confidences is null;

    /// <summary>Returns the step reached: the one asked for, or a rest at which flips have become rare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int AdvanceBusily(int step, int until)
    {
        surplusFlips = 0;
        var busy =
            (few ??= new FewBusyAgents(noise, awake)).Suits(world, ledger) ? few
            : (many ??= new ManyBusyAgents(noise, awake)).Suits(world, ledger) ? many
            : null;
        if (busy is null)
        {
            return step;
        }

        var all = agents.Reuse(graph.Nodes);
        for (var agent = 0; agent < all.Length; agent++)
        {
            world.Stances[agent] = all[agent].Stance;
        }

        busy.TakeOver(world, ledger, step, scaled.Reuse(settingsMask == 0 ? 1 : all.Length));
        for (var rests = 0; step < until; )
        {
            step = busy.Advance(step, Math.Min(until, NextRest(step)));
            if (awake.Count < all.Length)
            {
                DisturbSleepers(busy, step);
            }

            if (step % StepsBetweenRests == 0)
            {
                busy.Book(step);
                if (busy.MaySettle)
                {
                    RestBusily(busy, step);
                }

                // It stays down to half the flips at which it came, over four rests, so that chance does not hand it to
                // and fro.
                if (++rests % 4 == 0)
                {
                    until = busy.Flips >= 2L * BreakEven && awake.Count > 0 ? until : step;
                    busy.Flips = 0;
                }
            }
        }

        busy.Book(step);
        ledger.CloseWindow();
        for (var slot = 0; slot < awake.Count; slot++)
        {
            TakeBack(busy, awake[slot].Agent);
        }

        agreement = busy.Agreement;
        awake.MaySettle = true;
        return step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBack(BusyAgents busy, int agent)
    {
        ref var state = ref agents.Start[agent];
        state.Stance = (sbyte)busy.Stance(agent);
        state.Shown = (sbyte)ledger.Stance(agent);
        state.Heard = busy.Net(agent);
        Seat(agent, busy.Level(agent), SettingsOf(agent)->Drive(state.Heard));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RestBusily(BusyAgents busy, int step)
    {
        foreach (var agent in busy.Settled())
        {
            TakeBack(busy, agent);
            busy.Sleep(agent);
            awake.Mark(agents.Start[agent].Slot);
        }

        Rest(awake.Marked(), step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DisturbSleepers(BusyAgents busy, int step)
    {
        var heard = busy.FlipsThatSleepersHear();
        if (heard.IsEmpty)
        {
            return;
        }

        foreach (var agent in heard)
        {
            awake.Mark(agents.Start[agent].Slot);
        }

        foreach (var slot in awake.Marked())
        {
            var agent = awake[slot].Agent;
            var change = busy.Change(agent);
            foreach (var neighbour in graph.Around(agent))
            {
                ref var other = ref agents.Start[neighbour];
                if (other.Slot == Asleep)
                {
                    other.Heard += change;
                    Disturb(neighbour, SettingsOf(neighbour)->Drive(other.Heard), step);
                    if (other.Slot != Asleep)
                    {
                        busy.Wake(neighbour, *awake[other.Slot].Level);
                    }
                }
            }
        }
    }
}
