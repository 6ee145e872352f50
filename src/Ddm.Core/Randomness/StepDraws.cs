using System.Runtime.CompilerServices;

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

    /// <summary>What one unit of <see cref="Bits"/> is worth in <see cref="Uniform"/>.</summary>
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Mix(uint bits)
    {
        bits = (bits ^ (bits >> 16)) * FirstMultiplier;
        bits = (bits ^ (bits >> 15)) * SecondMultiplier;
        return bits ^ (bits >> 16);
    }
}
