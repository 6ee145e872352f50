using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// Which stance ignites first, early enough to sweep the network by the last step, and how close the other is.
/// </summary>
internal sealed class Race
{
    // With this hazard behind it, a network that is still silent has no weight.
    private const double Certain = 20;

    private readonly Premises premises;
    private readonly Contender[] contenders;
    private readonly Contender.Start[][] starts;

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
            each.Where(start => start.Chance > 1e-12).OrderBy(start => start.AsIf).ToArray()
        );
    }

    /// <summary>The variance of the stronger stance's early size, over its squared mean. It falls as 1 / N.</summary>
    public double Scatter { get; }

    /// <summary>The chance that a stance leads by more than so many steps, and sweeps with so many to spare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Ahead(int stance, double lead = 0, double spare = 0)
    {
        var own = stance > 0 ? 0 : contenders.Length - 1;
        var (rivals, deadline) = (
            starts[contenders.Length - 1 - own],
            contenders[own].Deadline(premises.Steps - spare)
        );

        // Rivals who start outside this window are surely before, or surely after.
        var window =
            4 * Math.Sqrt(2 * starts.SelectMany(all => all).Select(start => start.Variance).DefaultIfEmpty().Max());
        var (chance, surelyBefore, lowest) = (0.0, 0.0, 0);
        foreach (var start in starts[own])
        {
            var time = start.AsIf + lead;
            for (; lowest < rivals.Length && rivals[lowest].AsIf < time - window; lowest++)
            {
                surelyBefore += rivals[lowest].Chance;
            }

            var before = surelyBefore;
            for (var next = lowest; next < rivals.Length && rivals[next].AsIf <= time + window; next++)
            {
                var deviation = Math.Sqrt(start.Variance + rivals[next].Variance + double.Epsilon);
                before += rivals[next].Chance * NormalLaw.Below((time - rivals[next].AsIf) / deviation);
            }

            chance += start.Step <= deadline ? start.Chance * (1 - before) : 0;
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
}
