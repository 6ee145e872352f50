using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// A step's ignitions. There is none with the chance exp(−Hazard), and Count on average. The variance of a sum of
/// counts is that sum, less the square of the sum of their Restraint.
/// </summary>
internal readonly record struct Ignitions(double Hazard, double Count, double Restraint);

/// <summary>
/// The rate at which cascades of +1 start in a silent random regular graph. To pass ρ is not enough, since an agent may
/// fall back. A cascade ignites when a neighbour passes too, for the two then hold each other up. So this follows the
/// density of an agent's confidence together with its gift: the whole steps of sharing that each neighbour still holds.
/// </summary>
internal sealed class Ignition
{
    /// <summary>So few agents at a node cannot matter.</summary>
    public const double Negligible = 1e-7;

    // Siegmund's constant, −ζ(½) / √2π: by so many deviations of a step, a walk peaks below a continuous path.
    private const double Overshoot = 0.5826;

    // By so many steps after the release, those whom sources have brought to ρ have ignited or fallen back.
    private const int PromptSteps = 30;

    // After so many times 1 / δ, it no longer matters who was a source.
    private const double RoleMemories = 2;

    private readonly Premises premises;
    private readonly Audience audience;
    private readonly ConfidenceGrid grid;
    private readonly int firstSharing;
    private readonly double level,
        ties;

    private List<Cohort> cohorts = [];
    private double[] spare;
    private double usedTies;
    private int step;

    public Ignition(Premises premises, Audience audience, ConfidenceGrid grid)
    {
        (this.premises, this.audience, this.grid) = (premises, audience, grid);
        firstSharing = grid.ShareAt(1).AsSpan().IndexOfAnyExcept(0.0);
        spare = new double[grid.Length];
        ties = (double)premises.Degree * premises.Plus * (1 - ((double)premises.Plus / premises.Agents));

        // A neighbour need not pass at once. Against the pull δρ, its noise still peaks σ² / 2δρ higher on average.
        var peak = premises.Noise * premises.Noise / (2 * premises.Decay * premises.Threshold);
        level = premises.Threshold - Math.Max(0, peak - (Overshoot * premises.Noise));
        foreach (var role in Enumerable.Range(-1, 3).Where(role => premises.CountOf(role) > 0))
        {
            foreach (var (drive, chance) in audience.DrivesAmong(premises.Degree, role))
            {
                cohorts.Add(new(role, drive, [grid.AtRest(chance * premises.CountOf(role))]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Ignitions Advance()
    {
        var isForcing = premises.IsForcing(step++);
        if (step == premises.Commitment + PromptSteps)
        {
            cohorts = [.. cohorts.GroupBy(cohort => (cohort.Role, cohort.HearsOneSource ? 1 : 0)).Select(Pooled)];
        }
        else if (step == premises.Commitment + (int)(RoleMemories / premises.Decay))
        {
            cohorts = [.. cohorts.GroupBy(_ => (0, 0)).Select(Pooled)];
        }

        var (count, excess, used) = (0.0, Excess(), usedTies);
        var below = new double[3][];
        var belowAsSource = BelowAsSource(below[1] = audience.Below(level, step, role: 0));
        var usualDrive = (double)premises.Degree * premises.Plus / premises.Agents;
        foreach (var cohort in cohorts)
        {
            Forget(cohort.ByGift);

            // What a forced source gives its neighbours is in their drive.
            if (cohort.Role == 0 || !isForcing)
            {
                var ofOthers = below[cohort.Role + 1] ??= audience.Below(level, step, cohort.Role);
                var ignited = Give(cohort, ofOthers, belowAsSource);
                usedTies += ignited * Math.Max(cohort.Drive - usualDrive, 0);
                count += ignited;
            }

            for (var gift = 0; gift < cohort.ByGift.Count; gift++)
            {
                Array.Clear(spare);
                grid.Step(cohort.ByGift[gift], isForcing ? cohort.Drive : 0, spare);
                (cohort.ByGift[gift], spare) = (spare, cohort.ByGift[gift]);
            }
        }

        return new(count + Excess() - excess, count, ties > 0 ? (usedTies - used) / Math.Sqrt(ties) : 0);
    }

    /// <summary>Those of one role move alike after the release, so their densities can be added.</summary>
    private static Cohort Pooled(IGrouping<(int Role, int Drive), Cohort> alike)
    {
        var pool = alike.MaxBy(cohort => cohort.ByGift.Count)!;
        foreach (var (gift, density) in alike.Where(cohort => cohort != pool).SelectMany(other => other.ByGift.Index()))
        {
            ConfidenceGrid.AddScaled(pool.ByGift[gift], density, 1);
        }

        return pool with
        {
            Role = alike.Key.Role,
            Drive = alike.Key.Drive,
        };
    }

    /// <summary>
    /// The sources have a fixed number of ties, so ignitions vary less than Poisson's, and to have none is rarer. Where
    /// each tie ignites with the chance p, this turns the hazard n p into −n ln(1 − p).
    /// </summary>
    private double Excess()
    {
        var used = usedTies > 0 ? Math.Min(usedTies / ties, 1 - 1e-9) : 0;
        return ties * (used < 1e-4 ? used * used / 2 : -PortableMath.Log(1 - used) - used);
    }

    /// <summary>A source also collects the gifts of its K − 1 other neighbours, who have heard it too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] BelowAsSource(double[] below)
    {
        var law = new double[below.Length];
        var (listeners, total) = (cohorts.Find(cohort => cohort.HearsOneSource)?.ByGift ?? [], 0.0);
        for (var gift = 0; gift < listeners.Count; gift++)
        {
            foreach (var mass in listeners[gift])
            {
                law[gift] += mass;
            }

            total += law[gift];
        }

        if (total == 0)
        {
            return below;
        }

        var others = Audience.Sum(Array.ConvertAll(law, mass => mass / total), premises.Degree - 1);
        for (var gift = 0; gift < law.Length; gift++)
        {
            law[gift] = Audience.BelowWith(below, gift, others);
        }

        return law;
    }

    /// <summary>A gift decays as any evidence does. To stay whole, it falls by 1 with the chance δ × gift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forget(List<double[]> byGift)
    {
        for (var gift = 1; gift < byGift.Count; gift++)
        {
            ConfidenceGrid.AddScaled(byGift[gift - 1], byGift[gift], premises.Decay * gift);
            ConfidenceGrid.AddScaled(byGift[gift], byGift[gift], -premises.Decay * gift);
        }
    }

    /// <summary>Raises the gift of those who share, and takes out the mass that a neighbour follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Give(Cohort cohort, double[] below, double[] belowAsSource)
    {
        var (ignited, sharing, byGift) = (0.0, grid.ShareAt(1), cohort.ByGift);
        var sources = cohort.Role == 0 ? Math.Max(cohort.Drive, 0) : 0;
        if (byGift.Count < below.Length && byGift[^1].AsSpan(firstSharing).ContainsAnyExceptInRange(0, Negligible))
        {
            byGift.Add(grid.AtRest(0));
        }

        for (var gift = byGift.Count - 1; gift >= 0; gift--)
        {
            var (density, raised) = (byGift[gift], byGift[Math.Min(gift + 1, byGift.Count - 1)]);
            var unfollowed = Stay(below, gift, premises.Degree - sources) * Stay(belowAsSource, gift, sources);
            for (var node = firstSharing; node < density.Length; node++)
            {
                var mass = density[node] * sharing[node];
                density[node] -= mass;
                raised[node] += mass * unfollowed;
                ignited += mass * (1 - unfollowed);
            }
        }

        return ignited;

        static double Stay(double[] below, int gift, int neighbours) =>
            PortableMath.Power(
                gift + 1 < below.Length && below[gift] > 0 ? below[gift + 1] / below[gift] : 0,
                neighbours
            );
    }

    /// <summary>The agents of one role who hear the same from sources. Their densities count agents.</summary>
    private sealed record Cohort(int Role, int Drive, List<double[]> ByGift)
    {
        public bool HearsOneSource => Role == 0 && Drive == 1;
    }
}
