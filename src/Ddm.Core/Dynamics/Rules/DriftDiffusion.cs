namespace Ddm.Core;

/// <summary>
/// The paper's rule. An agent's state is its confidence c:
/// <code>
/// c ← c + P − M − δ (c − β) + Normal(0, σ²)
/// s ← +1 if c > ρ, −1 if c &lt; −ρ, else 0
/// </code>
/// With confirmation bias γ, the evidence against the agent's stance counts for 1 − γ. Confidence starts at β, a
/// source's too, and goes on as usual while the source is forced.
/// </summary>
internal readonly struct DriftDiffusion : IRule<double>
{
    public static readonly AgentSetting Threshold = new("threshold", double.NaN, lowest: double.Epsilon)
    {
        Column = "rho",
        Symbol = "ρ",
        Help = "confidence needed to share, above 0 (K + 1); degree+1 gives each agent its own",
        Allowed = "a finite number above 0",
        Stream = Purpose.Threshold,
        Derived = ("mean degree + 1", meanHearing => meanHearing + 1),
    };

    public static readonly AgentSetting Decay = new("decay", 0.01, 0, 1)
    {
        Column = "delta",
        Symbol = "δ",
        Help = "pull of confidence towards the bias, 0 to 1 (0.01)",
        Stream = Purpose.Decay,
    };

    public static readonly AgentSetting Noise = new("noise", 0.2, lowest: 0)
    {
        Column = "sigma",
        Symbol = "σ",
        Help = "deviation of a step's noise, 0 or more (0.2)",
        Stream = Purpose.Noise,
    };

    public static readonly AgentSetting Bias = new("bias", 0)
    {
        Column = "beta",
        Symbol = "β",
        Help = "resting confidence, of either sign (0)",
        Stream = Purpose.Bias,
    };

    public static readonly AgentSetting Discount = new("discount", 0, 0, 1)
    {
        Symbol = "γ",
        Help = "confirmation bias: share of opposing evidence that a sharer ignores, 0 to 1 (0)",
        IsOptional = true,
    };

    public static readonly AgentSetting Conviction = new("conviction", double.NaN, lowest: 0)
    {
        Help = "confidence with which a starting stance is held (twice the threshold)",
        IsOptional = true,
    };

    public static readonly Dynamics Dynamics = new Dynamics<DriftDiffusion, double>(
        "ddm",
        default,
        [Threshold, Decay, Noise, Bias, Discount, Conviction]
    )
    {
        TakesNegativeWeights = true,
        HasConfidence = true,
    };

    /// <summary>The step, in the form that a user's rule has.</summary>
    public static readonly Func<Self<double>, Heard<double>, int> Function = Move;

    public static int StanceAt(double confidence, double threshold) =>
        (confidence > threshold ? 1 : 0) - (confidence < -threshold ? 1 : 0);

    public double Start(Self me)
    {
        double? conviction =
            me.Stance == 0 || me.IsForced ? null
            : double.IsNaN(me[Conviction]) ? 2 * me[Threshold]
            : me[Conviction];
        return me.Narratives.AreMany ? Accumulators.Start(me, conviction) : (me.Stance * conviction) ?? me[Bias];
    }

    public bool StartsAlike(AgentSettings settings, bool anyStartingStances) =>
        !anyStartingStances && !settings[Bias].Varies;

    public int Step(Self<double> me, Heard<double> heard) =>
        me.Narratives.AreMany ? Accumulators.Move(me, heard) : Move(me, heard);

    private static int Move(Self<double> me, Heard<double> heard)
    {
        var plus = me.Stance < 0 ? (1 - me[Discount]) * heard.Plus : heard.Plus;
        var minus = me.Stance > 0 ? (1 - me[Discount]) * heard.Minus : heard.Minus;
        me.State = me.State + (plus - minus) - (me[Decay] * (me.State - me[Bias])) + (me[Noise] * me.Normal());
        return StanceAt(me.State, me[Threshold]);
    }
}
