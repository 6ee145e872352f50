using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Eight agents with consecutive numbers: one vector of 32-bit lanes, or one byte of a set of bits.</summary>
internal static class Octet
{
    public const int Size = 8;
    public const uint Everyone = (1 << Size) - 1;

    /// <summary>A bit for each lane that holds an agent, given how many agents are left.</summary>
    public static uint Lanes(int agentsLeft) => agentsLeft >= Size ? Everyone : (1u << agentsLeft) - 1;

    /// <summary>A bit for each lane in which a is greater.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Greater(Vector256<int> a, Vector256<int> b) => Vector256.GreaterThan(a, b).ExtractMostSignificantBits();
}

/// <summary>P and M for one octet, on a graph without weights. Each agent's two counts share a word.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct HeardCounts(int* counts)
{
    public const int Bits = 16;
    public const int Most = (1 << Bits) - 1;

    private readonly Vector256<int> both = Vector256.Load(counts);

    public Vector256<int> Plus { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => both & Vector256.Create(Most); }

    public Vector256<int> Minus { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => both >>> Bits; }

    public Vector256<int> Net { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Plus - Minus; }

    /// <summary>What a speaker at this stance adds to a listener's word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(int stance) => ((stance + 1) >> 1) + (((1 - stance) >> 1) << Bits);
}
