namespace Ddm.Core;

/// <summary>The narrative with the largest value, and how far that passes the next.</summary>
internal readonly record struct Leader(int Stance, double Value, double Lead)
{
    /// <param name="values">One for each narrative, in order.</param>
    public static Leader Of(ReadOnlySpan<double> values)
    {
        var (best, next) = (0, double.NegativeInfinity);
        for (var index = 1; index < values.Length; index++)
        {
            next = double.MaxNative(next, double.MinNative(values[index], values[best]));
            best = values[index] > values[best] ? index : best;
        }

        return new(Narratives.StanceIn(best + 1), values[best], values[best] - next);
    }
}
