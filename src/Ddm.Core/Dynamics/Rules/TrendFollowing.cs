using static Ddm.Core.DriftDiffusion;

namespace Ddm.Core;

/// <summary>
/// The paper's rule with a term for the change in the evidence E = P − M since the agent's last move:
/// <code>
/// c ← c + E + κ (E − E′) − δ (c − β) + Normal(0, σ²)
/// </code>
/// The first move has no trend. A starting stance is held with twice the threshold.
/// </summary>
internal static class TrendFollowing
{
    public static readonly AgentSetting Trend = new("trend", 0)
    {
        Symbol = "κ",
        Help = "weight of the change in the evidence since the last step (0)",
    };

    public static readonly Dynamics Dynamics = Dynamics.Custom<(double, double)>(
        "ddm with trend",
        Start,
        Step,
        Threshold,
        Decay,
        Noise,
        Bias,
        Trend
    );

    /// <summary>E − E′, where E′ is NaN before the first move.</summary>
    public static double Change(double evidence, double before) => double.IsNaN(before) ? 0 : evidence - before;

    private static (double, double) Start(Self me) =>
        (me.Stance == 0 || me.IsForced ? me[Bias] : me.Stance * 2 * me[Threshold], double.NaN);

    private static int Step(Self<(double, double)> me, Heard<(double, double)> heard)
    {
        var (confidence, before) = me.State;
        var evidence = heard.Plus - heard.Minus;
        var drift = evidence + (me[Trend] * Change(evidence, before)) - (me[Decay] * (confidence - me[Bias]));
        confidence += drift + (me[Noise] * me.Normal());
        me.State = (confidence, evidence);
        return StanceAt(confidence, me[Threshold]);
    }
}
