using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Eight agents with consecutive numbers: one vector of 32-bit lanes, or one byte of a set of bits.</summary>
internal static class Octet
{
    public const int Size = 8;

    /// <summary>The agents in one word of a set of bits.</summary>
    public const int Word = 64;

    /// <summary>Shifts the sign bits of an octet's lanes into the top of a word. After eight octets, the first is at the bottom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Then(this ulong word, Vector256<int> lanes) => (word >> Size) | ((ulong)lanes.ExtractMostSignificantBits() << (Word - Size));
}

/// <summary>P and M for one octet, on a graph without weights. Each agent's two counts share an integer.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct HeardCounts(int* counts)
{
    public const int Bits = 16;
    public const int Most = (1 << Bits) - 1;

    private readonly Vector256<int> both = Vector256.Load(counts);

    public Vector256<int> Plus { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => both & Vector256.Create(Most); }

    public Vector256<int> Minus { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => both >>> Bits; }

    public Vector256<int> Net { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Plus - Minus; }

    /// <summary>What a speaker adds to a listener's counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(StanceBits stances, int speaker) =>
        (int)((stances.Plus[speaker >> 6] >> speaker) & 1) | ((int)((stances.Minus[speaker >> 6] >> speaker) & 1) << Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NetOf(int both) => (both & Most) - (both >>> Bits);

    /// <summary>As <see cref="NetOf"/>, for a small difference of counts, either half of which may be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NetOfChange(int change) => (short)change - ((change - (short)change) >> Bits);
}
