using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// Two standard normal values from two random words: r cos θ and r sin θ, with r = √(−2 ln U). The polynomials are
/// our own minimax fits, good to 4e-7, since library functions differ between machines. U is at least 2⁻³², so
/// the tail ends at √(64 ln 2) = 6.66.
/// </summary>
internal static class BoxMuller
{
    /// <summary>No value is as large.</summary>
    public const double Largest = 6.7;

    /// <summary>±r. The lowest bit gives the sign, which turns the half circle of θ into a whole one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Radius<T>(T word)
        where T : struct, ILanes<T>
    {
        // 2³² U = 2ᵏ (1 + f), with 1 + f between √½ and √2.
        const int RootHalf = 0x3f3504f3;
        var shifted = T.AddBits(T.Fma(T.FromInteger(word >>> 1), T.All(2), T.All(1)), T.Bits(-RootHalf));
        var k = T.FromInteger(shifted >>> 23);
        var f = T.AddBits(T.AndBits(shifted, T.Bits(0x7fffff)), T.Bits(RootHalf)) - T.All(1);

        // −2 ln(1 + f) / f
        var p = T.Fma(T.All(0.20757167f), f, T.All(-0.32676187f));
        p = T.Fma(p, f, T.All(0.34424892f));
        p = T.Fma(p, f, T.All(-0.39768484f));
        p = T.Fma(p, f, T.All(0.4994312f));
        p = T.Fma(p, f, T.All(-0.66671216f));
        p = T.Fma(p, f, T.All(1.0000069f));
        p = T.Fma(p, f, T.All(-1.9999999f));
        return T.Sqrt(T.Fma(p, f, (T.All(32) - k) * T.All((float)(2 * PortableMath.Ln2)))) ^ (word << 31);
    }

    /// <summary>x from −1 to 1, where θ = πx / 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Angle<T>(T word)
        where T : struct, ILanes<T> => T.FromInteger(word) * T.All(1f / (1u << 31));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Cosine<T>(T x)
        where T : struct, ILanes<T>
    {
        var square = x * x;
        var p = T.Fma(T.All(0.0008581906f), square, T.All(-0.020810628f));
        p = T.Fma(p, square, T.All(0.25365075f));
        p = T.Fma(p, square, T.All(-1.2336982f));
        return T.Fma(p, square, T.All(0.99999994f));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sine<T>(T x)
        where T : struct, ILanes<T>
    {
        var square = x * x;
        var p = T.Fma(T.All(0.00015167853f), square, T.All(-0.0046741576f));
        p = T.Fma(p, square, T.All(0.07968993f));
        p = T.Fma(p, square, T.All(-0.6459638f));
        return x * T.Fma(p, square, T.All(1.5707964f));
    }
}
