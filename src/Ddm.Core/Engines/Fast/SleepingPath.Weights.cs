using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

// With direction, weights or confirmation bias, a count of stances no longer gives the drive. Each agent then keeps
// P − M and P + M, in the ledger's whole units of weight: so no rounding builds up, however many flips are pushed.
internal sealed unsafe partial class SleepingPath
{
    // As measured. With more flips, adding all up anew is quicker.
    private const int AgentsForEachPushedFlip = 6;

    private readonly TieRows rows = new();
    private Aligned<Vector256<long>> nets;
    private (long Net, long Total)[] evidence = [];
    private SettingValues discount = null!;
    private double unit;

    // Whether the graph is plain and nobody discounts, as in the paper.
    private bool isPlain;

    /// <summary>P − M, plus the share γ of whichever of the two opposes the stance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Discounted(double net, double total, int stance, double discount) =>
        net + (0.5 * discount * stance * (total - (stance * net)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighStances(ReadOnlySpan<sbyte> shown)
    {
        var ties = ledger.Ties;
        var all = Buffers.Reuse(ref evidence, graph.Nodes);
        all.Clear();
        discount = world.Settings[AgentSetting.Discount];
        unit = ties.Unit;
        foreach (var agent in new Sharers(shown))
        {
            var listeners = graph.Around(agent);
            var weights = graph.AroundWeights(agent);
            for (var i = 0; i < listeners.Length; i++)
            {
                var weight = weights.IsEmpty ? 1 : ties.InUnits(weights[i]);
                all[listeners[i]].Net += weight * shown[agent];
                all[listeners[i]].Total += Magnitude(weight);
                agreement += weight * shown[agent] * shown[listeners[i]];
            }
        }
    }

    /// <summary>Gives some slots their new stances and lists the flips, which nobody hears yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeUnheard(ReadOnlySpan<int> slots)
    {
        nint count = 0;
        foreach (var slot in slots)
        {
            var (agent, former, shown) = TakeStance<General>(awake[slot]);
            flipped.Start[count] = agent;
            flippedTo.Start[count] = (sbyte)shown;
            count += shown == former ? 0 : 1;
        }

        flips = count;
    }

    /// <summary>The sums and drives that pushing would give, where all are awake. The ledger knows the stances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void WeighAnew()
    {
        if (world.Broadcast is null && discount.IsAlways(0) && TieRows.Suit(world))
        {
            fixed (sbyte* shown = ledger.Stances)
            {
                rows.Show(world, ledger.Ties, shown);
            }

            nets.Reuse(Four.CountFor(graph.Nodes));
            agreement = rows.AddUpNets(nets.Start);
            DriveBy((long*)nets.Start);
            return;
        }

        var (ties, sum) = (ledger.Ties, 0L);
        var stances = ledger.Stances;
        for (var agent = 0; agent < stances.Length; agent++)
        {
            var (net, total) = (0L, 0L);
            var speakers = graph.Heard(agent);
            var weights = graph.HeardWeights(agent);
            for (var tie = 0; tie < speakers.Length; tie++)
            {
                var heard = (weights.IsEmpty ? 1 : ties.InUnits(weights[tie])) * stances[speakers[tie]];
                net += heard;
                total += Magnitude(heard);
            }

            evidence[agent] = (net, total);
            sum += net * stances[agent];
            *awake[agents.Start[agent].Slot].Drive = WeighedDrive(agent);
        }

        agreement = sum;
    }

    /// <summary>P + M is left as it was, since nobody discounts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void DriveBy(long* net)
    {
        var (first, scale, mask) = (awake[0], unit, settingsMask);
        var state = agents.Start;
        var settings = scaled.Start;
        foreach (ref var sums in evidence.AsSpan(0, graph.Nodes))
        {
            sums.Net = *net++;
            *new Slot(first.Level, state++->Slot).Drive = (float)(sums.Net * scale) * settings->Gain;
            settings -= mask;
        }
    }

    /// <summary>An agent's own stance, which decides what it discounts, may change while it shows the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Disturbance* PushWeighed(int agent, int former, int shown, Disturbance* end)
    {
        ref readonly var ties = ref ledger.Ties;
        var (change, louder, gain) = (shown - former, (shown & 1) - (former & 1), evidence[agent].Net);
        *awake[agents.Start[agent].Slot].Drive = WeighedDrive(agent);
        var listeners = change == 0 ? [] : graph.Around(agent);
        var weights = graph.AroundWeights(agent);
        for (var i = 0; i < listeners.Length; i++)
        {
            var (listener, weight) = (listeners[i], weights.IsEmpty ? 1 : ties.InUnits(weights[i]));
            ref var sums = ref evidence[listener];
            ref var other = ref agents.Start[listener];
            sums.Net += weight * change;
            sums.Total += Magnitude(weight) * louder;
            gain += weight * other.Shown;
            end = Redrive(listener, other.Slot, WeighedDrive(listener), awake[0], end);
        }

        agreement += change * gain;
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Magnitude(long weight) => (weight ^ (weight >> 63)) - (weight >> 63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float WeighedDrive(int agent)
    {
        ref var sums = ref evidence[agent];
        double net = sums.Net * unit,
            total = sums.Total * unit;
        if (world.Broadcast is { } all)
        {
            net += all[agent].Plus - all[agent].Minus;
            total += all[agent].Plus + all[agent].Minus;
        }

        return (float)Discounted(net, total, agents.Start[agent].Stance, discount[agent]) * SettingsOf(agent)->Gain;
    }
}
