using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>The bits of <see cref="StepDraws"/>, octet after octet from a given word of agents.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct OctetDraws(StepDraws draws, int word)
{
    // The first mix ends with the shift that the second begins with. The two cancel, and leave only this of the key.
    private readonly Vector256<uint> second = Vector256.Create(draws.Second ^ (draws.Second >> 16));
    private Vector256<uint> counters = Vector256.Create(draws.First + ((uint)word * Octet.Word)) + Vector256<uint>.Indices;

    /// <summary>The greatest bits whose uniform value is below a chance, which must be above 0.</summary>
    public static uint Limit(double chance) => (uint)(Math.Ceiling(chance / StepDraws.Unit) - 1);

    /// <summary>The lanes whose draw is within its <see cref="Limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Within(Vector256<uint> bits, Vector256<uint> limits) => Vector256.Equals(Vector256.Min(bits, limits), bits).AsInt32();

    /// <summary>A bit for each agent of a word whose draw is within a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static ulong Within(StepDraws draws, int word, uint limit)
    {
        var (octets, limits, within) = (new OctetDraws(draws, word), Vector256.Create(limit), 0UL);
        for (var first = 0; first < Octet.Word; first += Octet.Size)
        {
            within = within.Then(Within(octets.Next(), limits));
        }

        return within;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> Next()
    {
        var bits = Multiplied(Multiplied(counters ^ (counters >> 16)) ^ second);
        counters += Vector256.Create((uint)Octet.Size);
        return bits ^ (bits >> 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Multiplied(Vector256<uint> bits)
    {
        bits *= Vector256.Create(StepDraws.FirstMultiplier);
        return (bits ^ (bits >> 15)) * Vector256.Create(StepDraws.SecondMultiplier);
    }
}
