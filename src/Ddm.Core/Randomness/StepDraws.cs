using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// One uniform value for each agent at one step: a keyed hash of the agent's number. No draw depends on which others
/// were made. So an engine may skip agents or take them in vectors, and two cells that differ in one place still give
/// every agent the same luck, which keeps their difference precise.
/// </summary>
internal readonly record struct StepDraws(uint First, uint Second)
{
    // The multipliers and shifts are those of Wellons's lowbias32.
    public const uint FirstMultiplier = 0x7FEB352D,
        SecondMultiplier = 0x846CA68B;

    /// <summary>What one unit of <see cref="Bits(int)"/> is worth in <see cref="Uniform"/>.</summary>
    public const double Unit = 1.0 / (1L << 32);

    /// <param name="key">From <see cref="Rng.Key"/>.</param>
    /// <param name="step">The step from which agents move.</param>
    public static StepDraws At(ulong key, int step)
    {
        var bits = Rng.Nth(key, step);
        return new((uint)bits, (uint)(bits >> 32));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Bits(int agent) => Mix(Mix((uint)agent + First) ^ Second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(int agent) => Bits(agent) * Unit;

    /// <summary>The <see cref="Bits(int)"/> of eight agents, each under its own key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> Bits(Vector256<uint> agents, Vector256<uint> first, Vector256<uint> second) =>
        Mix(Mix(agents + first) ^ second);

    /// <summary>Those of eight agents in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> BitsFrom(int agent) =>
        Bits(
            Vector256.Create((uint)agent) + Vector256<uint>.Indices,
            Vector256.Create(First),
            Vector256.Create(Second)
        );

    /// <summary>The <see cref="Uniform"/> of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Uniforms(Vector128<uint> bits)
    {
        // The last place of this number is worth one unit.
        var large = Vector256.Create(Unit * (1L << 52));
        return (Vector256.WidenLower(bits.ToVector256Unsafe()).AsDouble() | large) - large;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Mix(Vector256<uint> bits)
    {
        bits = (bits ^ (bits >> 16)) * FirstMultiplier;
        bits = (bits ^ (bits >> 15)) * SecondMultiplier;
        return bits ^ (bits >> 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Mix(uint bits)
    {
        bits = (bits ^ (bits >> 16)) * FirstMultiplier;
        bits = (bits ^ (bits >> 15)) * SecondMultiplier;
        return bits ^ (bits >> 16);
    }
}
