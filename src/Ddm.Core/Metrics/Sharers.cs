using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Walks through the agents whose stance is not 0, in order. It skips the silent without a branch for each.</summary>
internal ref struct Sharers(ReadOnlySpan<sbyte> stances)
{
    private const int Batch = 32;

    private readonly ReadOnlySpan<sbyte> stances = stances;
    private int first = -Batch;
    private uint left;

    public readonly int Current => first + BitOperations.TrailingZeroCount(left);

    public readonly Sharers GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        for (left &= left - 1; left == 0 && (first += Batch) < stances.Length;)
        {
            left = Among(stances[first..]);
        }

        return left != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Among(ReadOnlySpan<sbyte> stances)
    {
        if (stances.Length >= Batch)
        {
            return ~Vector256.IsZero(Vector256.Create(stances)).ExtractMostSignificantBits();
        }

        var found = 0u;
        for (var place = 0; place < stances.Length; place++)
        {
            found |= (uint)(stances[place] & 1) << place;
        }

        return found;
    }
}
