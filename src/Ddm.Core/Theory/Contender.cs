using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>One stance in the race: when its cascades ignite, and how they grow unopposed.</summary>
internal sealed class Contender
{
    // The share that a winner may leave out, as the classifier has it.
    private const double Unswept = 0.05;

    private readonly Premises premises;
    private readonly Audience audience;
    private readonly Ignition ignition;
    private readonly List<Ignitions> course = [default];
    private readonly Dictionary<int, int> sweeps = [];

    public Contender(Premises premises, ConfidenceGrid grid)
    {
        (this.premises, audience) = (premises, new(premises));
        ignition = new(premises, audience, grid);
    }

    /// <summary>Takes a step, and gives its hazard. Once the start is forgotten, each step is like the last.</summary>
    public double Advance()
    {
        const double Memories = 5;
        course.Add(course.Count * premises.Decay <= Memories ? ignition.Advance() : course[^1]);
        return course[^1].Hazard;
    }

    /// <summary>The law of the first ignition. The entry of step 0 has no chance, and stands for all runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Start[] Starts()
    {
        var (starts, rate) = (new Start[course.Count], premises.GrowthRate);

        // The mean and the variance of all later cascades' size, in cascades that ignite at this step.
        var (lag, size, variance, restraint) = (PortableMath.Exp(-rate), 0.0, 0.0, 0.0);
        for (var step = course.Count - 1; step >= 0; step--)
        {
            var now = course[step];
            var any = now.Hazard < 1e-6 ? now.Hazard : 1 - PortableMath.Exp(-now.Hazard);
            var whole = (any > 0 ? now.Count / any : 0) + (lag * size);
            var held = (now.Restraint * Math.Sqrt(any)) + (lag * restraint);
            var doubt = Math.Max(0, (now.Count * any) + (lag * lag * variance) - (held * held)) / (whole * whole);
            starts[step] =
                whole > 1e-100
                    ? new(
                        step,
                        any,
                        step - (PortableMath.Log(whole) / rate),
                        PortableMath.Log(1 + doubt) / (rate * rate)
                    )
                    : new(step, 0, double.MaxValue, 0);
            size = now.Count + (lag * size);
            variance = now.Count + (lag * lag * variance);
            restraint = now.Restraint + (lag * restraint);
        }

        var silent = 1.0;
        foreach (ref var start in starts.AsSpan())
        {
            (start, silent) = (start with { Chance = silent * start.Chance }, silent * (1 - start.Chance));
        }

        return starts;
    }

    /// <summary>The last step at which a first ignition sweeps the network by the horizon, or 0.</summary>
    public int Deadline(double horizon)
    {
        var (inTime, late) = (0, course.Count);
        while (late - inTime > 1)
        {
            var middle = (inTime + late) / 2;
            if (!sweeps.TryGetValue(middle, out var end))
            {
                end = sweeps[middle] = SweptAt(middle);
            }

            (inTime, late) = end <= horizon ? (middle, late) : (inTime, middle);
        }

        return inTime;
    }

    /// <summary>
    /// On a tree, an agent's other neighbours start to share independently, and it follows once their gifts add up to
    /// ρ. That gives the share who have followed from the share at earlier steps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SweptAt(int first)
    {
        // Who ignites has shared for a generation, less the deviation by which the first of its neighbours is ahead.
        var lead = (int)Math.Round(premises.Generation - premises.DeviationAt(first));
        var (sharing, law) = (new double[audience.Gifts + 1], new double[audience.Gifts]);
        var (seeds, step) = (0.0, Math.Max(first - lead, 0));
        for (var ignited = first; step <= premises.Steps + premises.Generation; step++, ignited++)
        {
            var count = course[Math.Min(ignited, course.Count - 1)].Count;
            seeds += ignited == first ? Math.Max(count, 1) : count;
            Array.Copy(sharing, 0, sharing, 1, law.Length);
            sharing[0] = 1;
            for (var gift = 0; gift < law.Length; gift++)
            {
                law[gift] = gift == 0 && ignited == first ? 1 : sharing[gift] - sharing[gift + 1];
            }

            var below = audience.Below(
                premises.Threshold,
                step + 1,
                role: 0,
                premises.Threshold / (premises.Generation - 0.5)
            );
            if (below[0] == 0 || Silent(premises.Degree) <= Unswept)
            {
                break;
            }

            sharing[0] = Math.Max(sharing[1], 1 - Silent(premises.Degree - 1));

            double Silent(int neighbours) =>
                Math.Max(0, 1 - (seeds / premises.Agents))
                * Audience.BelowWith(below, 0, Audience.Sum(law, neighbours))
                / below[0];
        }

        return step;
    }

    /// <summary>
    /// A step at which a stance may first ignite. With the later ones, it grows as large as a lone cascade would have
    /// from the time <c>AsIf</c>, which has this variance.
    /// </summary>
    public readonly record struct Start(int Step, double Chance, double AsIf, double Variance);
}
