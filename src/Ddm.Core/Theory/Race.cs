using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// Which stance ignites first, early enough to sweep the network by the last step, and how close the other is.
/// </summary>
internal sealed class Race
{
    // With this hazard behind it, a network that is still silent has no weight.
    private const double Certain = 20;

    // Even 10,000 steps with this chance do not show in four decimals.
    private const double Unlikely = 1e-9;

    private readonly Premises premises;
    private readonly Contender[] contenders;
    private readonly Contender.Start[][] starts;
    private readonly Dictionary<(int Contender, double Lead), double[]> leads = [];

    public Race(Premises premises)
    {
        this.premises = premises;
        var grid = new ConfidenceGrid(premises, 2 * premises.Threshold, Ignition.Negligible);
        contenders = [.. new[] { premises, premises.Mirrored() }.Distinct().Select(each => new Contender(each, grid))];

        // What ignites after the first cascade has had time to reach everyone plays no part.
        var growth = PortableMath.Log(premises.Agents) / premises.GrowthRate;
        var (last, hazard) = (premises.Steps + premises.Generation, 0.0);
        for (var step = 1; step <= last; step++)
        {
            foreach (var contender in contenders)
            {
                hazard += contender.Advance();
            }

            last = hazard > Certain ? Math.Min(last, step + growth) : last;
        }

        var all = Array.ConvertAll(contenders, contender => contender.Starts());
        var leader = all.MinBy(each => each[0].AsIf)![0];
        Scatter = PortableMath.Exp(leader.Variance * premises.GrowthRate * premises.GrowthRate) - 1;
        starts = Array.ConvertAll(all, each =>
            each.Where(start => start.Chance > Unlikely).OrderBy(start => start.AsIf).ToArray()
        );
    }

    /// <summary>The variance of the stronger stance's early size, over its squared mean. It falls as 1 / N.</summary>
    public double Scatter { get; }

    /// <summary>The chance that a stance leads by more than so many steps, and sweeps with so many to spare.</summary>
    public double Ahead(int stance, double lead = 0, double spare = 0)
    {
        var own = stance > 0 ? 0 : contenders.Length - 1;
        if (!leads.TryGetValue((own, lead), out var chances))
        {
            chances = leads[(own, lead)] = Leading(starts[own], starts[contenders.Length - 1 - own], lead);
        }

        var (deadline, chance) = (contenders[own].Deadline(premises.Steps - spare), 0.0);
        for (var index = 0; index < chances.Length; index++)
        {
            chance += starts[own][index].Step <= deadline ? chances[index] : 0;
        }

        return Math.Clamp(chance, 0, 1);
    }

    /// <summary>The chance that the second stance starts within so many steps of the first.</summary>
    public double Close(double steps) => Math.Clamp(Ahead(1) - Ahead(1, steps) + Ahead(-1) - Ahead(-1, steps), 0, 1);

    /// <summary>For equal campaigns: the chance that both first ignite within ρ steps of each other, and in time.</summary>
    public double Together()
    {
        var (chances, deadline) = (new double[premises.Steps + 1], contenders[0].Deadline(premises.Steps));
        foreach (var start in starts[0].Where(start => start.Step < chances.Length))
        {
            chances[start.Step] = start.Chance;
        }

        var both = 0.0;
        for (var first = 0; first <= deadline && first < chances.Length; first++)
        {
            for (var lag = 0; lag <= premises.Threshold && first + lag < chances.Length; lag++)
            {
                both += chances[first] * chances[first + lag] * (lag == 0 ? 1 : 2);
            }
        }

        return both;
    }

    /// <summary>For each start, its chance to come about and to be ahead of the rival's by the lead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Leading(Contender.Start[] own, Contender.Start[] rivals, double lead)
    {
        // Rivals who start outside this window are surely before, or surely after.
        var window = 4 * Math.Sqrt(2 * own.Concat(rivals).Select(start => start.Variance).DefaultIfEmpty().Max());
        var (chances, lowest, surelyBefore) = (new double[own.Length], 0, 0.0);
        for (var index = 0; index < own.Length; index++)
        {
            var time = own[index].AsIf + lead;
            while (lowest < rivals.Length && rivals[lowest].AsIf < time - window)
            {
                surelyBefore += rivals[lowest++].Chance;
            }

            var before = surelyBefore;
            for (var next = lowest; next < rivals.Length && rivals[next].AsIf <= time + window; next++)
            {
                var deviation = Math.Sqrt(own[index].Variance + rivals[next].Variance + 1e-12);
                before += rivals[next].Chance * NormalLaw.Below((time - rivals[next].AsIf) / deviation);
            }

            chances[index] = own[index].Chance * (1 - before);
        }

        return chances;
    }
}
