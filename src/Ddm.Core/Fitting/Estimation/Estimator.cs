namespace Ddm.Core.Fitting;

/// <summary>Fits one candidate: to all units, and to all but each fold. No result depends on the threads.</summary>
internal sealed class Estimator
{
    public const int MostFolds = 5;

    private const int ScannedPerUnknown = 24,
        MostClimbs = 4,
        StaircaseStarts = 8;
    private const double WideStride = 0.15,
        NarrowStride = 0.04;

    // Differences in log-likelihood: one that cannot mislead a choice, and the tolerances of a scout, a fold and the
    // top.
    private const double Slight = 0.5,
        Rough = 0.1,
        Close = 0.05,
        Fine = 0.005;

    private readonly Surface surface;
    private readonly int threads,
        foldCount,
        starts;
    private readonly Spot[] scanned;

    // For each fold, the tops of its own units. They cost a fraction of a climb on all, and find the different hills.
    private readonly Spot[][] scouted;

    public Estimator(Surface surface, int threads)
    {
        this.surface = surface;
        this.threads = threads;
        foldCount = Math.Min(MostFolds, surface.Study.Units.Length);
        var unknowns = surface.Unknowns.Length;

        // A simplex cannot see past the stair that it stands on.
        var rule = surface.PopulationAt(new double[unknowns]).Dynamics;
        starts = rule is Dynamics<Majority, double> ? StaircaseStarts : 1;
        scanned = Shared(Math.Max(1, ScannedPerUnknown * unknowns), threads, index =>
            surface.At(Spread(index, unknowns), _ => true)
        );
        scouted = Shared(foldCount, threads, Scout);
    }

    /// <summary>Units are dealt out to the folds in turn.</summary>
    public static int FoldOf(int unit) => unit % MostFolds;

    /// <summary>Each index's result, computed on whichever thread is free.</summary>
    public static T[] Shared<T>(int count, int threads, Func<int, T> compute)
    {
        var results = new T[count];
        Workers.Share(count, threads, (_, index) => results[index] = compute((int)index));
        return results;
    }

    /// <summary>For each fold, the best fit to the other folds. No choice looks at the fold's own units.</summary>
    public Spot[] Folds() =>
        Shared(foldCount, threads, fold =>
            Highest(scouted.Where((_, other) => other != fold).SelectMany(spots => spots), Close, unit =>
                FoldOf(unit) != fold
            )
        );

    /// <summary>
    /// Each unit's log-likelihood at the fit that did not see it. That no lapse was seen in n answers does not rule one
    /// out, so their chance is taken as 1 / n at least.
    /// </summary>
    public double[] HeldOut(Spot[] folds)
    {
        var leastLapse = 1.0 / surface.Study.ScoredIn.Sum();
        var byFold = folds
            .Select((spot, fold) => surface.At(spot.Places, unit => FoldOf(unit) == fold, leastLapse).ByUnit)
            .ToArray();
        return [.. Enumerable.Range(0, surface.Study.Units.Length).Select(unit => byFold[FoldOf(unit)][unit])];
    }

    /// <summary>
    /// The best fit to all units, from each kind of scout. The folds' fits, if given, are good places to start too.
    /// </summary>
    public Spot Top(Spot[] folds)
    {
        Spot[][] kinds =
        [
            [.. scouted.Select(spots => spots[0]), .. folds.Select(fold => surface.At(fold.Places, _ => true))],
            [.. scouted.Select(spots => spots[1])],
        ];
        return AtEnds(
            Shared(kinds.Length, threads, kind => Highest(kinds[kind], Fine, _ => true)).MaxBy(spot => spot.Height)!
        );
    }

    /// <summary>
    /// A fold's search has stopped on a lesser hill if the top of all units suits the fold's training units better. It
    /// then climbs again from there, on those units alone.
    /// </summary>
    public Spot[] Mended(Spot[] folds, Spot top) =>
        Shared(foldCount, threads, fold =>
            top.Among(unit => FoldOf(unit) != fold) is var start && start.Height > folds[fold].Height + Slight
                ? Polished(start, Close, unit => FoldOf(unit) != fold)
                : folds[fold]
        );

    /// <summary>The top, or a higher one if the profiles meet one, with each unknown's interval, as places.</summary>
    public (Spot Top, double[] Lows, double[] Highs) Intervals(Spot top)
    {
        var unknowns = top.Places.Length;
        for (var climbs = 1; ; climbs++)
        {
            var profile = new Profile(surface, top);
            var ends = Shared(2 * unknowns, threads, end => profile.End(end % unknowns, end < unknowns ? -1 : 1));
            var highest = ends.Select(end => end.Highest).Append(top).MaxBy(spot => spot.Height)!;
            if (highest.Height < top.Height + Slight || climbs == MostClimbs)
            {
                return (
                    top,
                    [.. ends[..unknowns].Select(end => end.Place)],
                    [.. ends[unknowns..].Select(end => end.Place)]
                );
            }

            top = AtEnds(Polished(highest, Fine, _ => true));
        }
    }

    /// <summary>Halton's points, which fill a cube evenly.</summary>
    private static double[] Spread(int index, int unknowns) =>
        [
            .. Enumerable
                .Range(2, int.MaxValue - 2)
                .Where(number => Enumerable.Range(2, number - 2).All(factor => number % factor != 0))
                .Take(unknowns)
                .Select(prime => Mirrored(index + 1, prime)),
        ];

    private static double Mirrored(int number, int radix) =>
        number == 0 ? 0 : ((number % radix) + Mirrored(number / radix, radix)) / radix;

    private static IEnumerable<Spot> Ranked(IEnumerable<Spot> known, Func<int, bool> isCounted) =>
        known.Select(spot => spot.Among(isCounted)).OrderByDescending(spot => spot.Height);

    private Spot Highest(IEnumerable<Spot> known, double tolerance, Func<int, bool> isCounted) =>
        Ranked(starts > 1 ? scanned.Concat(known) : known, isCounted)
            .Take(starts)
            .Select(spot => Polished(spot, tolerance, isCounted))
            .MaxBy(spot => spot.Height)!;

    /// <summary>
    /// The best scanned point often has little noise and many lapses, which is a lesser hill. So the unknowns' origin
    /// is tried too.
    /// </summary>
    private Spot[] Scout(int fold)
    {
        double[][] origins =
        [
            Ranked(scanned, IsOwn).First().Places,
            Array.ConvertAll(surface.Unknowns, unknown => unknown.Origin),
        ];
        return Array.ConvertAll(origins, origin =>
            surface.At(surface.Climb(origin, Strides(WideStride), Rough, IsOwn).Places, _ => true)
        );

        bool IsOwn(int unit) => FoldOf(unit) == fold;
    }

    private double[] Strides(double stride) => Array.ConvertAll(surface.Unknowns, _ => stride);

    /// <summary>A simplex can collapse short of the top, so a fresh one follows each that gained.</summary>
    private Spot Polished(Spot spot, double tolerance, Func<int, bool> isCounted)
    {
        for (var (climbs, gain) = (0, double.PositiveInfinity); climbs < MostClimbs && gain > Slight; climbs++)
        {
            var higher = surface.Climb(spot.Places, Strides(NarrowStride), tolerance, isCounted);
            (spot, gain) = (higher, higher.Height - spot.Height);
        }

        return spot;
    }

    /// <summary>A climb only nears an end of a range. Where the end itself is as good, it is the estimate.</summary>
    private Spot AtEnds(Spot top)
    {
        foreach (
            var index in Enumerable
                .Range(0, top.Places.Length)
                .Where(index => top.Places[index] is < NarrowStride or > 1 - NarrowStride)
        )
        {
            var places = (double[])top.Places.Clone();
            places[index] = Math.Round(places[index]);
            var atEnd = surface.At(places, _ => true);
            top = atEnd.Height > top.Height - Fine ? atEnd : top;
        }

        return top;
    }
}
