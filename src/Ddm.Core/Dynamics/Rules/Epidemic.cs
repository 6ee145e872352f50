using System.Runtime.CompilerServices;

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

    /// <summary>Whether an agent whose uniform value is below its chance to share takes +1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TakesPlus(double drawn, double chance, double plus, double minus) => drawn < chance * (plus / (plus + minus));

    public double Start(Self me) => 0;

    public bool StartsAlike(AgentSettings settings, bool anyStartingStances) => true;

    public int Step(Self<double> me, Heard<double> heard)
    {
        if (me.Stance != 0)
        {
            me.State = 1;
            return me.Uniform < me[Recovery] ? 0 : me.Stance;
        }

        if (heard.Plus + heard.Minus == 0 || (Immunises && me.State != 0))
        {
            return 0;
        }

        var (drawn, chance) = (me.Uniform, ChanceToShare(me[Transmission], heard.Plus + heard.Minus));
        return drawn >= chance ? 0 : TakesPlus(drawn, chance, heard.Plus, heard.Minus) ? 1 : -1;
    }
}
