using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary><see cref="StepDraws"/>, for an octet at a time.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct OctetDraws(StepDraws draws)
{
    private readonly Vector256<uint> first = Vector256.Create(draws.First) + Vector256<uint>.Indices, second = Vector256.Create(draws.Second);

    /// <summary>The greatest bits whose uniform value is below a chance, which must be above 0.</summary>
    public static uint Limit(double chance) => (uint)(Math.Ceiling(chance / StepDraws.Unit) - 1);

    /// <summary>A bit for each lane whose draw is within its <see cref="Limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Within(Vector256<uint> bits, Vector256<uint> limits) =>
        Vector256.Equals(Vector256.Min(bits, limits), bits).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> Bits(int octet) => Mix(Mix(first + Vector256.Create((uint)octet * Octet.Size)) ^ second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Mix(Vector256<uint> bits)
    {
        bits = (bits ^ (bits >> 16)) * Vector256.Create(StepDraws.FirstMultiplier);
        bits = (bits ^ (bits >> 15)) * Vector256.Create(StepDraws.SecondMultiplier);
        return bits ^ (bits >> 16);
    }
}
