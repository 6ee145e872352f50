using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>An agent follows the larger of P and M if that is at least θ W. Else, or on a tie, it is silent.</summary>
/// <param name="OnlySilentMove">Whether a stance, once taken, is kept: the threshold model.</param>
internal readonly record struct Majority(bool OnlySilentMove) : IRule<double>
{
    // Sums that differ by less than this share of W are equal: above any sum's rounding, and below any real weight.
    private const double Rounding = 1e-11;

    public static readonly AgentSetting Quorum = new("quorum", 0.5, 0, 1)
    {
        Symbol = "θ",
        Help = "share of an agent's ties that must back a stance (0.5)",
    };

    public static readonly Dynamics Changeable = new Dynamics<Majority, double>(
        "majority",
        new(OnlySilentMove: false),
        [Quorum]
    );
    public static readonly Dynamics Lasting = new Dynamics<Majority, double>(
        "threshold",
        new(OnlySilentMove: true),
        [Quorum]
    );

    /// <summary>The least evidence that meets the quorum.</summary>
    public static double Needed(double weight, double quorum) => (quorum * weight) - (Rounding * weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Needed(Vector512<double> weight, Vector512<double> quorum) =>
        (quorum * weight) - (Rounding * weight);

    public static int Backed(double plus, double minus, double weight, double quorum) =>
        Math.Abs(plus - minus) <= Rounding * weight || Math.Max(plus, minus) < Needed(weight, quorum) ? 0
        : plus > minus ? 1
        : -1;

    public double Start(Self me) => 0;

    public bool StartsAlike(AgentSettings settings, bool anyStartingStances) => true;

    public int Step(Self<double> me, Heard<double> heard) =>
        OnlySilentMove && me.Stance != 0 ? me.Stance
        : heard.Further > 0 ? Backed(Leader.Of(heard.Evidence[1..]), heard.Weight, me[Quorum])
        : Backed(heard.Plus, heard.Minus, heard.Weight, me[Quorum]);

    private static int Backed(Leader leader, double weight, double quorum) =>
        leader.Lead <= Rounding * weight || leader.Value < Needed(weight, quorum) ? 0 : leader.Stance;
}
