using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>The agents whose stance is not 0, in order. It skips the silent without a branch for each.</summary>
internal ref struct Sharers(ReadOnlySpan<sbyte> stances)
{
    private readonly ReadOnlySpan<sbyte> stances = stances;
    private int first = -Word.Agents;
    private ulong left;

    public readonly int Current => first + BitOperations.TrailingZeroCount(left);

    /// <summary>A bit for each of the first 64 agents who shares, and for each at −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong Sharing, ulong Minus) Among(ReadOnlySpan<sbyte> stances)
    {
        var word = WordOf(stances);
        return (~Vector512.IsZero(word).ExtractMostSignificantBits(), word.ExtractMostSignificantBits());
    }

    /// <summary>The first 64 stances, and silence for any that are lacking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<sbyte> WordOf(ReadOnlySpan<sbyte> stances) =>
        stances.Length >= Word.Agents ? Vector512.Create(stances) : Padded(stances);

    public readonly Sharers GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        left &= left - 1;
        if (left == 0)
        {
            (first, left) = NextWord(stances, first);
        }

        return left != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (int First, ulong Sharing) NextWord(ReadOnlySpan<sbyte> stances, int first)
    {
        var sharing = 0UL;
        while (sharing == 0 && first + Word.Agents < stances.Length)
        {
            first += Word.Agents;
            sharing = Among(stances[first..]).Sharing;
        }

        return (first, sharing);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Vector512<sbyte> Padded(ReadOnlySpan<sbyte> stances)
    {
        var word = Vector512<sbyte>.Zero;
        stances.CopyTo(MemoryMarshal.Cast<Vector512<sbyte>, sbyte>(new Span<Vector512<sbyte>>(ref word)));
        return word;
    }
}
