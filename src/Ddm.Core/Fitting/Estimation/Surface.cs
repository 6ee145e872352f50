using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Ddm.Core.Fitting;

/// <summary>A place for each unknown, and there the log-likelihood of each unit that was asked for.</summary>
internal sealed record Spot(double[] Places, double[] ByUnit)
{
    public double Height { get; } = ByUnit.Sum();

    public Spot Among(Func<int, bool> isCounted) =>
        new(Places, [.. ByUnit.Select((height, unit) => isCounted(unit) ? height : 0)]);
}

/// <summary>A candidate's log-likelihood over its unknowns, and the climb to its top.</summary>
internal sealed class Surface(Study study, Unknown[] unknowns, Func<double[], Population> populationAt, long seed)
{
    // MathNet's tolerance is relative. Next to this offset, it acts as an absolute one.
    private const double Offset = 1e7;
    private const int MostEvaluationsPerUnknown = 150;

    public Study Study => study;

    public Unknown[] Unknowns => unknowns;

    /// <summary>Without it, no climb is saved.</summary>
    public SavedClimbs? Saved { get; set; }

    public double[] ValuesAt(double[] places) => [.. unknowns.Zip(places, (unknown, place) => unknown.At(place))];

    public Population PopulationAt(double[] places) => populationAt(ValuesAt(places));

    /// <summary>Units that are not counted get 0.</summary>
    public Spot At(double[] places, Func<int, bool> isCounted, double leastLapse = PersonFilter.LeastLapse) =>
        new(places, PopulationAt(places).LogLikelihoods(study, seed, isCounted, leastLapse));

    /// <summary>
    /// Nelder and Mead's simplex, which needs no slopes: a quorum's likelihood is a staircase, and a simulated one is
    /// rough.
    /// </summary>
    /// <param name="from">The places to start from.</param>
    /// <param name="strides">The first step in each unknown. One with a stride of 0 is held.</param>
    /// <param name="tolerance">It stops when the simplex's log-likelihoods differ by less.</param>
    /// <param name="isCounted">Picks the units.</param>
    public Spot Climb(double[] from, double[] strides, double tolerance, Func<int, bool> isCounted)
    {
        var start = new Fingerprint()
            .Add<double>([.. from, .. strides, tolerance])
            .Add<int>([.. Enumerable.Range(0, study.Units.Length).Where(isCounted)]);
        return Saved?.Top(start, places => At(places, isCounted), Anew) ?? Anew();

        Spot Anew() => Simplex(from, strides, tolerance, isCounted);
    }

    private Spot Simplex(double[] from, double[] strides, double tolerance, Func<int, bool> isCounted)
    {
        var free = Enumerable.Range(0, from.Length).Where(index => strides[index] != 0).ToArray();
        Spot? best = null;
        var depth = ObjectiveFunction.Value(point =>
        {
            var places = (double[])from.Clone();
            foreach (var (coordinate, index) in free.Index())
            {
                places[index] = Reflected(point[coordinate]);
            }

            var spot = At(places, isCounted);
            best = best is null || spot.Height > best.Height ? spot : best;
            return Offset - spot.Height;
        });

        try
        {
            if (free.Length > 0)
            {
                NelderMeadSimplex.Minimum(
                    depth,
                    CreateVector.Dense(Array.ConvertAll(free, index => from[index])),
                    CreateVector.Dense(
                        Array.ConvertAll(free, index => from[index] > 0.5 ? -strides[index] : strides[index])
                    ),
                    tolerance / Offset,
                    MostEvaluationsPerUnknown * free.Length
                );
            }
        }
        catch (MaximumIterationsException)
        {
            // The best spot so far stands, and callers climb again while they gain.
        }

        return best ?? At(from, isCounted);
    }

    /// <summary>The simplex knows no bounds, so the ends of a range act as mirrors.</summary>
    private static double Reflected(double place) => Math.Abs(place - (2 * Math.Round(place / 2)));
}
