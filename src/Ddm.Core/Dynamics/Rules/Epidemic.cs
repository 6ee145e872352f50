using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// SIS and SIR. A silent agent starts sharing with chance 1 − (1 − p)^(P + M), and then takes +1 with chance
/// P / (P + M). A sharing agent falls silent with chance r. Its state is 1 once it has shared.
/// </summary>
/// <param name="Immunises">Whether an agent that falls silent never shares again.</param>
/// <param name="ByTie">Whether a weight w makes its tie's chance p w, where it otherwise counts as w ties.</param>
internal readonly record struct Epidemic(bool Immunises, bool ByTie = false) : IRule<double>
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

    private static readonly StateReading[] OfSir =
    [
        new("recovered", ReadingKind.Number, [], (states, agent, stance) =>
            stance == 0 ? ((double[])states)[agent] : 0
        ),
        new("compartment", ReadingKind.Label, ["susceptible", "infected", "recovered"], (states, agent, stance) =>
            stance == 0 ? 2 * ((double[])states)[agent] : 1
        ),
    ];

    public static readonly Dynamics Sis = new Dynamics<Epidemic, double>(
        "sis",
        new(Immunises: false),
        [Transmission, Recovery]
    );
    public static readonly Dynamics Sir = new Dynamics<Epidemic, double>(
        "sir",
        new(Immunises: true),
        [Transmission, Recovery]
    )
    {
        Readings = OfSir,
    };

    public static readonly Dynamics SisByTie = WithTieChances("sis-chances", immunises: false);
    public static readonly Dynamics SirByTie = WithTieChances("sir-chances", immunises: true);

    public static double ChanceToShare(double transmission, double evidence) =>
        1 - PortableMath.Power(1 - transmission, evidence);

    /// <summary>Whether an agent whose uniform value is below its chance to share takes +1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TakesPlus(double drawn, double chance, double plus, double minus) =>
        drawn < chance * (plus / (plus + minus));

    public double Start(Self me) => 0;

    public bool StartsAlike(AgentSettings settings, bool anyStartingStances) => true;

    public int Step(Self<double> me, Heard<double> heard)
    {
        if (me.Stance != 0)
        {
            me.State = 1;
            return me.Uniform < me[Recovery] ? 0 : me.Stance;
        }

        var evidence = heard.Plus + heard.Minus + heard.Further;
        if (evidence == 0 || (Immunises && me.State != 0))
        {
            return 0;
        }

        var drawn = me.Uniform;
        var chance = ByTie ? ChanceByTie(me[Transmission], heard) : ChanceToShare(me[Transmission], evidence);
        return drawn >= chance ? 0
            : heard.Further > 0 ? heard.StanceAt(drawn / chance * evidence)
            : TakesPlus(drawn, chance, heard.Plus, heard.Minus) ? 1
            : -1;
    }

    private static Dynamics WithTieChances(string name, bool immunises) =>
        new Dynamics<Epidemic, double>(name, new(immunises, ByTie: true), [Transmission, Recovery])
        {
            WeighsChances = true,
            Readings = immunises ? OfSir : [],
        }.With(Transmission, 1);

    /// <summary>1 − Π (1 − p w) over the sharing speakers.</summary>
    private static double ChanceByTie(double transmission, Heard<double> heard)
    {
        var (plus, minus) = heard.Broadcasts?[heard.Listener] ?? default;
        var escape = ChanceToEscape(transmission, plus) * ChanceToEscape(transmission, minus);
        foreach (var further in heard.FurtherBroadcast)
        {
            escape *= ChanceToEscape(transmission, further);
        }

        var speakers = heard.Graph.Heard(heard.Listener);
        var weights = heard.Graph.HeardWeights(heard.Listener);
        for (var tie = 0; tie < speakers.Length; tie++)
        {
            escape *=
                heard.StanceOver(tie, speakers[tie]) == 0
                    ? 1
                    : 1 - (transmission * (weights.IsEmpty ? 1 : weights[tie]));
        }

        return 1 - escape;
    }

    /// <summary>A broadcast of 2.5 counts as ties that weigh 1, 1 and 0.5.</summary>
    private static double ChanceToEscape(double transmission, double broadcast) =>
        PortableMath.Power(1 - transmission, Math.Floor(broadcast)) * (1 - (transmission * (broadcast % 1)));
}
