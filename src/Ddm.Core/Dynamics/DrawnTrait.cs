using System.Globalization;
using MathNet.Numerics.Distributions;

namespace Ddm.Core;

internal sealed class DrawnTrait(IUnivariateDistribution distribution, (double Low, double High)? limits) : Trait
{
    // Below this share of usable draws, drawing again would take too long and is surely a mistake.
    private const double LeastUsableShare = 0.001;

    // At that share, so many misses in a row have a chance of exp(−100).
    private const int MostMisses = 100_000;

    internal override object? Code =>
        distribution.GetType().Assembly == typeof(Normal).Assembly ? null : distribution.GetType();

    internal override string InWords =>
        distribution switch
        {
            Normal normal => Text.Invariant($"normal with mean {normal.Mean} and deviation {normal.StdDev}"),
            ContinuousUniform uniform => Text.Invariant($"uniform from {uniform.LowerBound} to {uniform.UpperBound}"),
            _ => $"drawn from {new DrawnTrait(distribution, null)}",
        }
        + limits switch
        {
            null => "",
            (double.NegativeInfinity, double.PositiveInfinity) => ", kept to valid values",
            var (low, high) => Text.Invariant($", kept from {low} to {high}"),
        };

    /// <summary>Whether the release drew it wrongly.</summary>
    internal bool IsMended => Sampling.Mends(distribution);

    public override Trait Truncated(double low, double high) => new DrawnTrait(distribution, (low, high));

    public override string ToString()
    {
        // MathNet writes its parameters in the current culture.
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var name = distribution is Categorical categorical
            ? $"Categorical({string.Join(", ", categorical.P)})"
            : $"{distribution}";
        CultureInfo.CurrentCulture = culture;
        return limits is not var (low, high) ? name
            : double.IsInfinity(low) && double.IsInfinity(high) ? $"{name} truncated"
            : Text.Invariant($"{name} from {low} to {high}");
    }

    internal override IEnumerable<string> Mistakes(AgentSetting setting)
    {
        var (least, most) = distribution switch
        {
            Normal { StdDev: 0 } point => (point.Mean, point.Mean),
            ConwayMaxwellPoisson => (0, double.PositiveInfinity),
            IContinuousDistribution continuous => (Math.BitIncrement(continuous.Minimum), continuous.Maximum),
            IDiscreteDistribution discrete => (discrete.Minimum, (double)discrete.Maximum),
            _ => (double.NaN, double.NaN),
        };
        if (double.IsNaN(least))
        {
            return [$"{setting.Label} is drawn from {this}; it needs a continuous or a discrete distribution."];
        }

        if (Sampling.Refusal(distribution) is { } remedy)
        {
            return [$"{setting.Label} is drawn from {this}, which MathNet draws wrongly; {remedy}."];
        }

        if (limits is null)
        {
            return
                setting.Holds(Math.Max(least, -AgentSetting.Largest))
                && setting.Holds(Math.Min(most, AgentSetting.Largest))
                ? []
                :
                [
                    $"{setting.Label} is drawn from {this}, but must be {setting.Allowed}; "
                        + "add |> truncated, or choose another distribution.",
                ];
        }

        // MathNet adds up its chances one count at a time, however far the limit is. Drawing tells sooner.
        if (distribution is ConwayMaxwellPoisson)
        {
            return [];
        }

        var (low, high) = (Math.Max(limits.Value.Low, setting.Lowest), Math.Min(limits.Value.High, setting.Highest));
        try
        {
            return ShareUpTo(high) - ShareUpTo(Math.BitDecrement(low)) >= LeastUsableShare ? [] : [Unusable(setting)];
        }
        catch (NotSupportedException)
        {
            // Without a closed form, only drawing can tell.
            return [];
        }

        double ShareUpTo(double value) =>
            value >= most ? 1
            : value < least ? 0
            : distribution.CumulativeDistribution(value);
    }

    // A distribution's name need not show its parameters, and one run's draws need not show a rare value.
    internal override void AddTo(Fingerprint fingerprint)
    {
        using var loan = new Loan(distribution, new Rng());
        fingerprint.AddClosure(distribution);
        if (IsMended)
        {
            fingerprint.Add("mended");
        }
    }

    internal override void Fill(Span<double> values, AgentSetting setting, Network network, Graph graph, Rng random)
    {
        // The linear threshold model draws a quorum for every agent of every short run. This is MathNet's own formula.
        if (
            distribution is ContinuousUniform { LowerBound: var low, UpperBound: var high }
            && Code is null
            && limits is null
            && setting.Holds(low)
            && setting.Holds(low + (high - low))
        )
        {
            random.Fill(values, low, high);
            return;
        }

        using var loan = new Loan(distribution, random);
        foreach (ref var value in values)
        {
            value = Draw(setting);
        }
    }

    private double Draw(AgentSetting setting)
    {
        var (low, high) = limits ?? (double.NegativeInfinity, double.PositiveInfinity);
        for (var misses = 0; misses < MostMisses; misses++)
        {
            var value = Sampling.Draw(distribution);
            if (setting.Holds(value) && value >= low && value <= high)
            {
                return value;
            }
        }

        throw new BadInputException(Unusable(setting));
    }

    private string Unusable(AgentSetting setting) =>
        $"{setting.Label} is drawn from {this}, which almost never gives a usable value; it must be {setting.Allowed}.";

    /// <summary>A MathNet distribution owns its random numbers, so threads take turns to lend it theirs.</summary>
    private readonly ref struct Loan
    {
        private readonly IDistribution borrower;
        private readonly Random own;

        public Loan(IDistribution borrower, Random lent)
        {
            Monitor.Enter(borrower);
            this.borrower = borrower;
            own = borrower.RandomSource;
            borrower.RandomSource = lent;
        }

        public void Dispose()
        {
            borrower.RandomSource = own;
            Monitor.Exit(borrower);
        }
    }
}
