using System.Runtime.CompilerServices;

namespace Ddm.Core;

// With direction, weights or confirmation bias, a count of stances no longer gives the drive. Each agent then keeps
// P − M and P + M, in the ledger's whole units of weight: so no rounding builds up, however many flips are pushed.
internal sealed unsafe partial class SleepingPath
{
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
