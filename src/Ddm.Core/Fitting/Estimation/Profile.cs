namespace Ddm.Core.Fitting;

/// <summary>
/// Finds the ends of an unknown's 95% interval: where the best that the other unknowns can do falls too far below the
/// top.
/// </summary>
internal sealed class Profile(Surface surface, Spot top)
{
    private const double Z = 1.959963984540054;
    private const double NearEnough = 0.08,
        FinestPlace = 5e-4,
        Tolerance = 0.04;
    private const int MostTries = 16;

    // For each unknown, the move that costs about half a unit of log-likelihood while the others are held.
    private readonly double[] strides =
    [
        .. Enumerable.Range(0, top.Places.Length).Select(index => Stride(surface, top, index)),
    ];

    /// <summary>The place of one end, and the highest spot that was met on the way, which may beat the top.</summary>
    public (double Place, Spot Highest) End(int index, int direction)
    {
        var (middle, highest) = (top.Places[index], top);
        var room = direction > 0 ? 1 - middle : middle;
        var (inside, insideScore, last) = (0.0, 0.0, top);
        var (outside, outsideScore) = (double.NaN, double.NaN);
        var distance = Math.Min(room, 2.5 * strides[index]);
        for (var tries = 0; tries < MostTries && inside < room && !(outside - inside < FinestPlace); tries++)
        {
            var spot = BestWith(index, middle + (direction * distance), last);
            var score = Score(spot);
            highest = spot.Height > highest.Height ? spot : highest;
            if (Math.Abs(score - Z) < NearEnough)
            {
                return (middle + (direction * Math.Min(room, distance * Z / score)), highest);
            }

            (inside, insideScore, last, outside, outsideScore) =
                score < Z
                    ? (distance, score, spot, outside, outsideScore)
                    : (inside, insideScore, last, distance, score);

            // The score is nearly linear in the distance, except at a cliff, where only halving helps.
            distance = double.IsNaN(outside)
                ? Math.Min(room, distance * Math.Min(3, Z / score))
                : inside
                    + (
                        (outside - inside)
                        * (
                            outsideScore > 3 * Z
                                ? 0.5
                                : Math.Clamp((Z - insideScore) / (outsideScore - insideScore), 0.15, 0.85)
                        )
                    );
        }

        return (double.IsNaN(outside) ? (direction > 0 ? 1 : 0) : middle + (direction * outside), highest);
    }

    private static double Stride(Surface surface, Spot top, int index)
    {
        const double Shortest = 2e-3,
            Longest = 0.2,
            Usual = 0.02;
        var places = (double[])top.Places.Clone();
        places[index] += places[index] > 0.5 ? -Usual : Usual;
        var drop = Math.Max(0, top.Height - surface.At(places, _ => true).Height);
        return Math.Clamp(Usual / Math.Sqrt(2 * drop), Shortest, Longest);
    }

    /// <summary>
    /// The others start on the line from the top through the last spot inside the interval, and so follow a ridge.
    /// </summary>
    private Spot BestWith(int index, double place, Spot last)
    {
        var gone = last.Places[index] - top.Places[index];
        var stretch = gone == 0 ? 0 : (place - top.Places[index]) / gone;
        var from = top
            .Places.Zip(last.Places, (first, then) => Math.Clamp(first + (stretch * (then - first)), 0, 1))
            .ToArray();
        var steps = Array.ConvertAll(strides, stride => 1.5 * stride);
        from[index] = place;
        steps[index] = 0;
        return surface.Climb(from, steps, Tolerance, _ => true);
    }

    /// <summary>
    /// The root of twice the drop from the top. If the rule is right, the drop's variance is twice the drop. Real
    /// trials differ by more than a rule allows, so the variance between units is taken where that is larger.
    /// </summary>
    private double Score(Spot spot)
    {
        var (drop, units) = (top.Height - spot.Height, top.ByUnit.Length);
        var squares = top.ByUnit.Zip(spot.ByUnit, (high, low) => high - low - (drop / units)).Sum(gap => gap * gap);
        return drop <= 0 ? 0 : 2 * drop / Math.Sqrt(Math.Max(2 * drop, squares * units / (units - 1)));
    }
}
