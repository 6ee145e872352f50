using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// What the agents of a silent random regular graph have heard, and so how far they are from sharing +1.
/// </summary>
internal sealed class Audience
{
    // With a gift of so much more than ρ, a neighbour has passed.
    private const int CertainExcess = 4;

    private readonly Premises premises;

    // The law of the net number of sources among a neighbour's other neighbours.
    private readonly (int Drive, double Chance)[] otherSources;

    public Audience(Premises premises)
    {
        this.premises = premises;
        otherSources = DrivesAmong(premises.Degree - 1, role: 0);
        Gifts = (int)premises.Threshold + CertainExcess;
    }

    /// <summary>A gift is the evidence that a neighbour has had from sharing agents. Those below this matter.</summary>
    public int Gifts { get; }

    /// <summary>The hypergeometric law of the net number of sources among some others than one of a role.</summary>
    public (int Drive, double Chance)[] DrivesAmong(int draws, int role)
    {
        var (plus, minus) = (premises.Plus - Math.Max(role, 0), premises.Minus + Math.Min(role, 0));
        var chances = new double[(2 * draws) + 1];
        Draw(0, 0, 0, 1);
        return [.. chances.Select((chance, index) => (index - draws, chance)).Where(each => each.chance > 0)];

        void Draw(int drawn, int ofPlus, int ofMinus, double chance)
        {
            if (drawn == draws)
            {
                chances[draws + ofPlus - ofMinus] += chance;
            }
            else if (chance > 0)
            {
                var (left, plusLeft, minusLeft) = (premises.Agents - 1.0 - drawn, plus - ofPlus, minus - ofMinus);
                Draw(drawn + 1, ofPlus + 1, ofMinus, chance * plusLeft / left);
                Draw(drawn + 1, ofPlus, ofMinus + 1, chance * minusLeft / left);
                Draw(drawn + 1, ofPlus, ofMinus, chance * Math.Max(left - plusLeft - minusLeft, 0) / left);
            }
        }
    }

    /// <summary>
    /// For each whole gift, the chance that a neighbour of an agent with this role stays below a level.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Below(double level, int step, int role, double worth = 1)
    {
        var (evidence, precision) = (premises.EvidenceAt(step), 1 / premises.DeviationAt(step));
        var chances = new double[Gifts];
        for (var gift = 0; gift < chances.Length; gift++)
        {
            foreach (var (drive, chance) in otherSources)
            {
                chances[gift] +=
                    chance * NormalLaw.Below((level - (gift * worth) - ((drive + role) * evidence)) * precision);
            }
        }

        return chances;
    }

    /// <summary>The law of the sum of so many independent gifts, as far as it matters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Sum(double[] law, int terms)
    {
        var sum = law[..];
        for (var term = 1; term < terms; term++)
        {
            for (var total = sum.Length - 1; total >= 0; total--)
            {
                var chance = 0.0;
                for (var gift = 0; gift <= total; gift++)
                {
                    chance += law[gift] * sum[total - gift];
                }

                sum[total] = chance;
            }
        }

        return sum;
    }

    /// <summary>The chance to stay below, with one gift for certain and a further one from a law.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double BelowWith(double[] below, int gift, double[] further)
    {
        var chance = 0.0;
        for (var total = gift; total < below.Length; total++)
        {
            chance += further[total - gift] * below[total];
        }

        return chance;
    }
}
