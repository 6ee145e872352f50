using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The narrative with the largest value, and how far that passes the next.</summary>
internal readonly record struct Leader(int Stance, double Value, double Lead)
{
    /// <param name="values">One for each narrative, in order.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Leader Of(ReadOnlySpan<double> values)
    {
        var (best, most, next) = (0, values[0], double.NegativeInfinity);
        for (var index = 1; index < values.Length; index++)
        {
            next = double.MaxNative(next, double.MinNative(values[index], most));
            best = values[index] > most ? index : best;
            most = double.MaxNative(most, values[index]);
        }

        return new(Narratives.StanceIn(best + 1), most, most - next);
    }
}
