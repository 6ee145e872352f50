using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// The bits of <see cref="StepDraws"/> for a block, or for any more agents. They have their own loop, since short loops overlap best.
/// </summary>
internal sealed unsafe class BlockDraws
{
    private Aligned<Vector512<uint>> quarters;

    /// <summary>The greatest bits whose uniform value is below a chance, which must be above 0.</summary>
    public static uint Limit(double chance) => (uint)(Math.Ceiling(chance / StepDraws.Unit) - 1);

    /// <summary>A bit for each lane whose draw is within its <see cref="Limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort Within(Vector512<uint> bits, Vector512<uint> limits) =>
        (ushort)
            (
                Vector512.IsHardwareAccelerated
                    ? Vector512.LessThanOrEqual(bits, limits)
                    : Vector512.Equals(Vector512.Min(bits, limits), bits)
            ).ExtractMostSignificantBits();

    /// <summary>Sets a bit for each agent whose draw is within one limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Within(Block block, Vector512<uint>* bits, uint limit, Vector512<ulong>* within)
    {
        var limits = Vector512.Create(limit);
        for (nint quarter = 0; quarter < block.Quarters; quarter++)
        {
            ((ushort*)within)[quarter] = Within(bits[quarter], limits);
        }
    }

    /// <summary>A vector for each quarter, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Vector512<uint>* Of(Block block, StepDraws draws)
    {
        // One more, since they are made in pairs.
        quarters.Reuse(block.Quarters + 1);

        // The first mix ends with the shift that the second begins with. They cancel, and leave only this of the key.
        Vector512<uint> key = Vector512.Create(draws.Second ^ (draws.Second >> 16)),
            next = Vector512.Create((uint)Word.Quarter);
        Vector512<uint> first = Vector512.Create(StepDraws.FirstMultiplier),
            second = Vector512.Create(StepDraws.SecondMultiplier);
        var counters =
            Vector512.Create(draws.First + (uint)block.First)
            + Vector512.Create(0u, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
        for (Vector512<uint>* bits = quarters.Start, end = bits + block.Quarters; bits < end; bits += 2)
        {
            // Two at a time, so that each fills the other's waits.
            Vector512<uint> a = counters,
                b = a + next;
            counters = b + next;
            (a, b) = (Folded(a, 16) * first, Folded(b, 16) * first);
            (a, b) = (Folded(a, 15) * second, Folded(b, 15) * second);
            (a, b) = ((a ^ key) * first, (b ^ key) * first);
            (a, b) = (Folded(a, 15) * second, Folded(b, 15) * second);
            (bits[0], bits[1]) = (Folded(a, 16), Folded(b, 16));
        }

        return quarters.Start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<uint> Folded(Vector512<uint> bits, int shift) => bits ^ (bits >> shift);
}
