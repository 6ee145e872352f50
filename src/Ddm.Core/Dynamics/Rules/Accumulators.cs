using static Ddm.Core.DriftDiffusion;

namespace Ddm.Core;

/// <summary>
/// The paper's rule for more than two narratives: the max-vs-next test of McMillen and Holmes (2006).
/// <code>
/// x_k ← x_k + n_k − δ (x_k − b_k) + Normal(0, σ² / 2), where b_1 = β and any other b_k = 0
/// s ← k if x_k passes every other x by more than ρ, else 0
/// </code>
/// An agent's state is x_1 less the largest other x, which for two narratives would be the paper's confidence.
/// </summary>
internal static class Accumulators
{
    // The difference of two accumulators then has the paper's noise.
    public static readonly double NoiseOfOne = Math.Sqrt(0.5);

    /// <summary>A starting stance leads all the others by its conviction.</summary>
    public static double Start(Self me, double? conviction)
    {
        var own = me.Accumulators;
        own.Clear();
        own[conviction is null ? 0 : Narratives.Slot(me.Stance) - 1] = conviction ?? me[Bias];
        return Confidence(own, Leader.Of(own));
    }

    public static int Move(Self<double> me, Heard<double> heard)
    {
        var own = me.Accumulators;
        var evidence = heard.Evidence[1..];
        var (decay, noise, shown) = (me[Decay], me[Noise] * NoiseOfOne, Narratives.Slot(me.Stance) - 1);
        var ofRivals = me.Stance == 0 ? 1 : 1 - me[Discount];
        for (var index = 0; index < own.Length; index++)
        {
            var pull = decay * (own[index] - (index == 0 ? me[Bias] : 0));
            own[index] += ((index == shown ? 1 : ofRivals) * evidence[index]) - pull + (noise * me.Normal());
        }

        var leader = Leader.Of(own);
        me.State = Confidence(own, leader);
        return leader.Lead > me[Threshold] ? leader.Stance : 0;
    }

    public static double Confidence(ReadOnlySpan<double> own, Leader leader) =>
        leader.Stance == 1 ? leader.Lead : own[0] - leader.Value;
}
