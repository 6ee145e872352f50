using System.Buffers;

namespace Ddm.Core;

/// <summary>
/// Draws places by their weights, each at most once. A node is always added up anew from its two children, so to take
/// out a huge weight leaves the small ones exact.
/// </summary>
internal readonly ref struct SumTree(int count) : IDisposable
{
    // The root is at 1, and the weights are from `count` on.
    private readonly double[] sums = ArrayPool<double>.Shared.Rent(2 * count);

    public Span<double> Weights => sums.AsSpan(count, count);

    public double Total => sums[1];

    /// <summary>Call it once the weights are set.</summary>
    public void AddUp()
    {
        for (var node = count - 1; node > 0; node--)
        {
            sums[node] = sums[2 * node] + sums[(2 * node) + 1];
        }
    }

    /// <summary>The total must be above 0.</summary>
    public int Take(Rng random)
    {
        var (node, left) = (1, Total * random.NextDouble());
        while (node < count)
        {
            node *= 2;
            if (left >= sums[node] && sums[node + 1] > 0)
            {
                left -= sums[node++];
            }
        }

        sums[node] = 0;
        for (var parent = node / 2; parent > 0; parent /= 2)
        {
            sums[parent] = sums[2 * parent] + sums[(2 * parent) + 1];
        }

        return node - count;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(sums);
}
