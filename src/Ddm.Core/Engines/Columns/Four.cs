using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// Four agents with consecutive numbers: one vector of doubles. Their stances are four bytes, of which lane k holds
/// byte k in its place, so that adding up the lanes packs them again.
/// </summary>
internal static unsafe class Four
{
    public const int Agents = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountFor(int agents) => (agents + Agents - 1) / Agents;

    /// <summary>A column has room for whole words, and a line more, so that columns do not share the cache's sets.</summary>
    public static int ColumnLength(int agents) => (Word.CountFor(agents) * Word.Agents) + 8;

    /// <summary>One stance for all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> At(int stance) => Spread((byte)stance * 0x01010101);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> Load(sbyte* stances) => Spread(*(int*)stances);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector256<long> lanes, sbyte* stances) => *(int*)stances = (int)Vector256.Sum(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Widen(Vector128<float> values) => Vector256.WidenLower(values.ToVector256Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Spread(int bytes) =>
        Vector256.Create(bytes).AsInt64() & Vector256.Create(0xFF, 0xFF00, 0xFF0000, 0xFF000000);
}
