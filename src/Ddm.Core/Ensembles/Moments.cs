using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The finite values' count, mean and deviation, added (Welford) and joined (Chan and others).</summary>
internal struct Moments
{
    private double count,
        mean,
        squares;

    public readonly int Count => (int)count;

    public readonly double Mean => count > 0 ? mean : double.NaN;

    /// <summary>The sample standard deviation, which one value does not have.</summary>
    public readonly double Deviation => count > 1 ? Math.Sqrt(squares / (count - 1)) : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        if (double.IsFinite(value))
        {
            var step = value - mean;
            mean += step / ++count;
            squares += step * (value - mean);
        }
    }

    public void Add(Moments later)
    {
        if (later.count > 0)
        {
            var (step, weight) = (later.mean - mean, later.count / (count + later.count));
            squares += later.squares + (step * step * count * weight);
            mean += step * weight;
            count += later.count;
        }
    }
}
