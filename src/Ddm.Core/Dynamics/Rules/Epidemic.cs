namespace Ddm.Core;

/// <summary>
/// SIS and SIR. A silent agent starts sharing with chance 1 − (1 − p)^(P + M), and then takes +1 with chance
/// P / (P + M). A sharing agent falls silent with chance r. Its state is 1 once it has shared.
/// </summary>
/// <param name="Immunises">Whether an agent that falls silent never shares again.</param>
internal readonly record struct Epidemic(bool Immunises) : IRule<double>
{
    public static readonly AgentSetting Transmission = new("transmission", 0.1, 0, 1)
    {
        Symbol = "p",
        Help = "chance that one sharer passes its stance on in a step (0.1)",
    };

    public static readonly AgentSetting Recovery = new("recovery", 0.1, 0, 1)
    {
        Symbol = "r",
        Help = "chance that a sharer falls silent in a step (0.1)",
    };

    public static readonly Dynamics Sis = new Dynamics<Epidemic, double>("sis", new(Immunises: false), [Transmission, Recovery]);
    public static readonly Dynamics Sir = new Dynamics<Epidemic, double>("sir", new(Immunises: true), [Transmission, Recovery]);

    public static double ChanceToShare(double transmission, double evidence) => 1 - PortableMath.Power(1 - transmission, evidence);

    /// <summary>The stance that a silent agent takes, given its uniform value.</summary>
    public static int Caught(double drawn, double transmission, double plus, double minus)
    {
        var chance = ChanceToShare(transmission, plus + minus);
        return drawn >= chance ? 0 : drawn < chance * (plus / (plus + minus)) ? 1 : -1;
    }

    public double Start(Self me) => 0;

    public bool StartsAlike(AgentSettings settings, bool anyStartingStances) => true;

    public int Step(Self<double> me, Heard<double> heard)
    {
        if (me.Stance != 0)
        {
            me.State = 1;
            return me.Uniform < me[Recovery] ? 0 : me.Stance;
        }

        var isSafe = heard.Plus + heard.Minus == 0 || (Immunises && me.State != 0);
        return isSafe ? 0 : Caught(me.Uniform, me[Transmission], heard.Plus, heard.Minus);
    }
}
