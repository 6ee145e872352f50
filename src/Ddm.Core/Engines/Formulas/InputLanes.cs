using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Writes what a formula reads into lanes of doubles.</summary>
internal static unsafe class InputLanes
{
    /// <summary>One half of each of some <see cref="HeardCounts"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void OfCounts(int* from, int shift, double* to, int count)
    {
        for (var lane = 0; lane < count; lane += Word.Quarter)
        {
            var values = Vector512.ConvertToSingle(
                (Vector512.Load(from + lane) >>> shift) & Vector512.Create(HeardCounts.Most)
            );
            Vector512.WidenLower(values).Store(to + lane);
            Vector512.WidenUpper(values).Store(to + lane + TermLanes.Count);
        }
    }

    /// <summary>1 for each bit of one set, and a given value for each of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void OfBits(StanceBits from, int first, double atMinus, double* to, int count)
    {
        var bits = Vector512.Create(1UL, 2, 4, 8, 16, 32, 64, 128);
        for (int lane = 0, place = first / TermLanes.Count; lane < count; lane += TermLanes.Count, place++)
        {
            Vector512<ulong> plus = Vector512.Create((ulong)((byte*)from.Plus)[place]),
                minus = Vector512.Create((ulong)((byte*)from.Minus)[place]);
            (
                (Vector512.Equals(plus & bits, bits).AsDouble() & Vector512<double>.One)
                | (Vector512.Equals(minus & bits, bits).AsDouble() & Vector512.Create(atMinus))
            ).Store(to + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void OfFloats(float* from, double* to, int count)
    {
        for (var lane = 0; lane < count; lane += TermLanes.Count)
        {
            Vector512.WidenLower(Vector256.Load(from + lane).ToVector512Unsafe()).Store(to + lane);
        }
    }

    /// <summary>Gives some lanes one of their draws, of which each has so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Deal<T>(T* draws, int each, ReadOnlySpan<int> lanes, double* to)
        where T : unmanaged, INumberBase<T>
    {
        foreach (var lane in lanes)
        {
            to[lane] = double.CreateTruncating(*draws);
            draws += each;
        }
    }
}
