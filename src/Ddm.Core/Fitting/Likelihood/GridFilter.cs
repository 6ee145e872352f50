using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ddm.Core.Fitting;

/// <summary>
/// The filter for the paper's rule, with or without a trend.
/// The density of a confidence is a sum of triangles, one on each node of a grid, held
/// only over the window where it is not negligible. A step moves each node's mass by the drift, shares it among the
/// four nearest nodes, and blurs it by just so much that the variance grows as the rule's does. All weights are
/// positive and change smoothly with the settings, which an optimiser needs. Positions are counted in the grid's
/// spacing.
/// </summary>
internal sealed class GridFilter : PersonFilter
{
    /// <summary>Nodes in one deviation of the noise.</summary>
    private const double UsualResolution = 1.5;

    // Idle steps and discounted evidence part a density into peaks, which may lie as far apart as the drift reaches.
    private const double WidestWindow = 4096;

    private const double TriangleVariance = 1.0 / 6,
        SharingVariance = 1.0 / 3,
        LeastBlurVariance = 0.5;
    private const double BlurDeviations = 5.5,
        Negligible = 1e-10;

    private readonly double activity,
        keep,
        discount,
        bias,
        pull,
        trend,
        conviction,
        spacing;

    // The nodes from firstOf[s] to lastOf[s] lie wholly at the stance s − 1.
    private readonly long[] firstOf,
        lastOf;

    // First the starting point, which keeps some mass for as long as the person may not have moved. Then the parts of
    // the nodes that a threshold cuts.
    private readonly Part[] parts;
    private readonly double[] blur;

    private double[] mass = [],
        shared = [],
        blurred = [];
    private long first;
    private int count;
    private double lastEvidence;

    public GridFilter(Study study, PersonModel model, double resolution = UsualResolution)
        : base(study, model)
    {
        var (threshold, decay, noise) = (
            model[AgentSetting.Threshold],
            model[AgentSetting.Decay],
            model[AgentSetting.Noise]
        );
        activity = model[AgentSetting.Activity];
        keep = 1 - decay;
        bias = model[AgentSetting.Bias];
        discount = model.ValueOr(AgentSetting.Discount, 0);
        pull = decay * bias;
        trend = model.ValueOr(TrendFollowing.Trend, 0);
        conviction = model.ValueOr(AgentSetting.Conviction, double.NaN);
        conviction = double.IsNaN(conviction) ? 2 * threshold : conviction;
        var reach =
            conviction + threshold + Math.Abs(bias) + (study.MostEvidence * Math.Min(study.MostOccasions, 1 / decay));
        spacing = Math.Max(noise / resolution, reach / (activity < 1 || discount > 0 ? WidestWindow / 2 : 1e12));

        var edge = threshold / spacing;
        var cut = (long)edge;
        firstOf = [long.MinValue, 1 - cut, cut + 2];
        lastOf = [-cut - 2, cut - 1, long.MaxValue];
        parts = [default, .. new[] { -cut - 1, -cut, cut, cut + 1 }.Distinct().SelectMany(node => Split(node, edge))];
        blur = Blur((noise / spacing * (noise / spacing)) - SharingVariance - TriangleVariance);
    }

    /// <summary>Null for a rule or a setting that it does not implement.</summary>
    public static PersonFilter? For(Study study, PersonModel model)
    {
        AgentSetting[] ofBoth = [AgentSetting.Threshold, AgentSetting.Decay, AgentSetting.Noise, AgentSetting.Bias];

        // The trend of one who idles starts at their last move, which is hidden.
        var mayIdle = model[AgentSetting.Activity] < 1;
        return
            model.Is(DriftDiffusion.Dynamics, [.. ofBoth, AgentSetting.Discount, AgentSetting.Conviction])
            || (model.Is(TrendFollowing.Dynamics, [.. ofBoth, TrendFollowing.Trend]) && !mayIdle)
            ? new GridFilter(study, model)
            : null;
    }

    protected override void Start(FittedPerson person, long number)
    {
        foreach (ref var part in parts.AsSpan())
        {
            part.Mass = 0;
        }

        var stance = person.Occasions[0].Stance;
        parts[0] = new(0, stance + 1, Share: 0, (stance == 0 ? bias : stance * conviction) / spacing, Variance: 0)
        {
            Mass = 1,
        };
        count = 0;
        lastEvidence = double.NaN;
    }

    protected override Action Saved()
    {
        var (window, cut, from, evidence) = (mass[..count], parts[..], first, lastEvidence);
        return () =>
        {
            window.CopyTo(Buffers.Reuse(ref mass, window.Length));
            cut.CopyTo(parts, 0);
            first = from;
            count = window.Length;
            lastEvidence = evidence;
        };
    }

    protected override void Move(Occasion occasion)
    {
        var (plus, minus) = occasion.Evidence;
        var push = pull + (trend * TrendFollowing.Change(plus - minus, lastEvidence));
        lastEvidence = plus - minus;
        ReadOnlySpan<double> shifts =
        [
            (push + ((1 - discount) * plus) - minus) / spacing,
            (push + plus - minus) / spacing,
            (push + plus - ((1 - discount) * minus)) / spacing,
        ];
        var (lowest, highest) = Landing(shifts);

        // Sharing reaches 3 nodes at most, the blur its radius, and the blur reads as far again.
        var radius = blur.Length / 2;
        var newFirst = (long)Math.Floor(lowest) - 3 - radius;
        var newCount = (int)((long)Math.Floor(highest) + 4 + radius - newFirst);
        var target = Buffers.Reuse(ref shared, newCount + blur.Length + Vector<double>.Count);
        target.Clear();
        ShareOut(target, shifts, newFirst - radius);
        Convolve(Buffers.Reuse(ref blurred, newCount + Vector<double>.Count), newCount);
        Settle(newFirst, newCount);
    }

    protected override double Observe(ReadOnlySpan<double> chances)
    {
        var total = 0.0;
        foreach (ref var part in parts.AsSpan())
        {
            total += part.Mass * chances[part.Stance];
        }

        for (var stance = 0; stance < 3; stance++)
        {
            var sum = 0.0;
            foreach (var value in Stretch(stance, out _))
            {
                sum += value;
            }

            total += sum * chances[stance];
        }

        foreach (ref var part in parts.AsSpan())
        {
            part.Mass *= chances[part.Stance] / total;
        }

        for (var stance = 0; stance < 3; stance++)
        {
            var factor = chances[stance] / total;
            foreach (ref var value in Stretch(stance, out _))
            {
                value *= factor;
            }
        }

        return total;
    }

    /// <summary>The parts of a node's triangle at each stance, with their shares, means and variances.</summary>
    private static IEnumerable<Part> Split(long node, double edge)
    {
        double[] ends = [-1, Math.Clamp(-edge - node, -1, 1), Math.Clamp(edge - node, -1, 1), 1];
        for (var stance = 0; stance < 3; stance++)
        {
            var (low, high) = (ends[stance], ends[stance + 1]);
            if (Area(high) - Area(low) is > 1e-12 and var share)
            {
                var centre = (Moment(high) - Moment(low)) / share;
                var variance = ((SecondMoment(high) - SecondMoment(low)) / share) - (centre * centre);
                yield return new(node, stance, share, node + centre, Math.Clamp(variance, 0, TriangleVariance));
            }
        }

        static double Area(double x) => x - (x * Math.Abs(x) / 2);
        static double Moment(double x) => x * x * (0.5 - (Math.Abs(x) / 3));
        static double SecondMoment(double x) => x * x * x * ((1.0 / 3) - (Math.Abs(x) / 4));
    }

    private static double[] Blur(double variance)
    {
        variance = Math.Max(variance, LeastBlurVariance);
        var radius = (int)(BlurDeviations * Math.Sqrt(variance));
        var weights = Enumerable
            .Range(-radius, (2 * radius) + 1)
            .Select(offset => PortableMath.Exp(-offset * offset / (2 * variance)))
            .ToArray();
        var sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    /// <summary>A cubic B-spline, which keeps the mean and adds the same variance wherever the mass lands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Share(Span<double> target, double position, double amount)
    {
        var node = (int)position;
        var (beyond, sixth) = (position - node, amount * (1.0 / 6));
        var before = 1 - beyond;
        var four = target.Slice(node - 1, 4);
        four[0] += sixth * before * before * before;
        four[1] += sixth * (4 - (3 * beyond * beyond * (1 + before)));
        four[2] += sixth * (4 - (3 * before * before * (1 + beyond)));
        four[3] += sixth * beyond * beyond * beyond;
    }

    /// <summary>The window's nodes that lie wholly at one stance.</summary>
    private Span<double> Stretch(int stance, out long from)
    {
        from = Math.Max(first, firstOf[stance]);
        var last = Math.Min(first + count - 1, lastOf[stance]);
        return last < from ? [] : mass.AsSpan((int)(from - first), (int)(last - from + 1));
    }

    /// <summary>The same, without the negligible mass at its ends.</summary>
    private Span<double> Occupied(int stance, out long from)
    {
        var stretch = Stretch(stance, out from);
        var (skipped, end) = (0, stretch.Length);
        while (skipped < end && stretch[skipped] < Negligible)
        {
            skipped++;
        }

        while (skipped < end && stretch[end - 1] < Negligible)
        {
            end--;
        }

        from += skipped;
        return stretch[skipped..end];
    }

    /// <summary>
    /// The lowest and highest positions that hold mass after this step's drift, or without it if a person may idle.
    /// </summary>
    private (double Lowest, double Highest) Landing(ReadOnlySpan<double> shifts)
    {
        var (lowest, highest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var stance = 0; stance < 3; stance++)
        {
            if (Occupied(stance, out var from).Length is > 0 and var length)
            {
                Include(from, shifts[stance]);
                Include(from + length - 1, shifts[stance]);
            }
        }

        foreach (ref var part in parts.AsSpan())
        {
            if (part.Mass >= Negligible)
            {
                Include(part.Position, shifts[part.Stance]);
            }
        }

        return (lowest, highest);

        void Include(double position, double shift)
        {
            var moved = (keep * position) + shift;
            var stayed = activity < 1 ? position : moved;
            lowest = Math.Min(lowest, Math.Min(moved, stayed));
            highest = Math.Max(highest, Math.Max(moved, stayed));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShareOut(Span<double> target, ReadOnlySpan<double> shifts, long origin)
    {
        for (var stance = 0; stance < 3; stance++)
        {
            var stretch = Occupied(stance, out var from);
            var position = (keep * from) + shifts[stance] - origin;
            foreach (var value in stretch)
            {
                Share(target, position, activity * value);
                position += keep;
            }
        }

        // So far each triangle is a point. Its own variance, shrunk by the decay, is added to all of them at once.
        var (side, before) = (keep * keep * TriangleVariance / 2, 0.0);
        for (var node = 0; node < target.Length - 1; node++)
        {
            var own = target[node];
            target[node] = own + (side * (before + target[node + 1] - (2 * own)));
            before = own;
        }

        foreach (ref var part in parts.AsSpan())
        {
            if (part.Mass >= Negligible)
            {
                var (position, amount) = ((keep * part.Position) + shifts[part.Stance] - origin, activity * part.Mass);
                var aside = amount * keep * keep * part.Variance / 2;
                Share(target, position - 1, aside);
                Share(target, position, amount - (2 * aside));
                Share(target, position + 1, aside);
            }
        }
    }

    /// <summary>Each sum is taken in one order, so the width of the vectors does not show in the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(Span<double> result, int length)
    {
        var (weights, radius) = (blur, blur.Length / 2);
        for (var node = 0; node < length; node += Vector<double>.Count)
        {
            ref var middle = ref shared[node + radius];
            var sum = Vector.LoadUnsafe(ref middle) * weights[radius];
            for (var offset = 1; offset <= radius; offset++)
            {
                sum +=
                    (
                        Vector.LoadUnsafe(ref Unsafe.Add(ref middle, -offset))
                        + Vector.LoadUnsafe(ref Unsafe.Add(ref middle, offset))
                    ) * weights[radius + offset];
            }

            sum.CopyTo(result[node..]);
        }
    }

    /// <summary>Takes the blurred mass as the new window, with the mass of those who did not move.</summary>
    private void Settle(long newFirst, int newCount)
    {
        foreach (ref var part in parts.AsSpan())
        {
            var index = part.Node - newFirst;
            part.Mass =
                ((1 - activity) * part.Mass) + (index >= 0 && index < newCount ? part.Share * blurred[index] : 0);
        }

        for (var stance = 0; stance < 3 && activity < 1; stance++)
        {
            var stretch = Occupied(stance, out var from);
            for (var index = 0; index < stretch.Length; index++)
            {
                blurred[from - newFirst + index] += (1 - activity) * stretch[index];
            }
        }

        (mass, blurred, first, count) = (blurred, mass, newFirst, newCount);
    }

    /// <summary>Mass at one position and stance: a share of a node's triangle. Its stance is counted from 0.</summary>
    private record struct Part(long Node, int Stance, double Share, double Position, double Variance)
    {
        public double Mass { get; set; }
    }
}
