namespace Ddm.Core.Fitting;

/// <summary>
/// A setting to estimate. Searches move its place: a number from 0 to 1 that spreads the likely values evenly.
/// </summary>
/// <param name="Low">The least value to try.</param>
/// <param name="High">The greatest.</param>
/// <param name="Scale">Values much larger than this are crowded together. Infinity crowds none.</param>
/// <param name="Origin">A place to start from.</param>
internal readonly record struct Unknown(
    double Low,
    double High,
    double Scale = double.PositiveInfinity,
    double Origin = 0.5
)
{
    /// <summary>The value changes slowly near the ends, so that an optimum there is as smooth as any other.</summary>
    public double At(double place)
    {
        if (place is <= 0 or >= 1)
        {
            return place <= 0 ? Low : High;
        }

        var crowded = Crowded(Low) + ((Crowded(High) - Crowded(Low)) * place * place * (3 - (2 * place)));
        return Math.Clamp(crowded / (1 - (Math.Abs(crowded) / Scale)), Low, High);
    }

    private double Crowded(double value) => value / (1 + (Math.Abs(value) / Scale));
}
