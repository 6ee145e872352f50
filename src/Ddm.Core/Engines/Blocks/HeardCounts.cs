using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// P and M for a quarter of a <see cref="Word"/>, on a graph without weights. Each agent's two counts share an integer.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct HeardCounts(int* counts)
{
    public const int Bits = 16;
    public const int Most = (1 << Bits) - 1;

    private readonly Vector512<int> both = Vector512.Load(counts);

    public Vector512<int> Plus
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => both & Vector512.Create(Most);
    }

    public Vector512<int> Minus
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => both >>> Bits;
    }

    public Vector512<int> Net
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Plus - Minus;
    }

    public Vector512<int> Sharing
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Plus + Minus;
    }

    /// <summary>What a speaker adds to a listener's counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(StanceBits stances, int speaker) =>
        (int)((stances.Plus[speaker >> 6] >> speaker) & 1)
        | ((int)((stances.Minus[speaker >> 6] >> speaker) & 1) << Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NetOf(int both) => (both & Most) - (both >>> Bits);

    /// <summary>As <see cref="NetOf"/>, for a small change of counts, whose halves may be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NetOfChange(int change) => (short)change - ((change - (short)change) >> Bits);
}
