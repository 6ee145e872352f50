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

    // The bits of √½.
    private const int RootHalf = 0x3f3504f3;
    private const float TwiceLn2 = (float)(2 * PortableMath.Ln2);

    /// <summary>2³² U.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Uniform<T>(T word)
        where T : struct, ILanes<T> => T.Fma(T.FromInteger(word >>> 1), T.All(2), T.All(1));

    /// <summary>r² for two vectors of <see cref="Uniform"/>. Each step waits for the last, so they take turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T, T) Squares<T>(T one, T other)
        where T : struct, ILanes<T>
    {
        // 2³² U = 2ᵏ (1 + f), with 1 + f between √½ and √2. The bits of 2ᵏ less those of 1 are 2²³ k.
        T k = Exponent(one),
            l = Exponent(other);
        T f = T.SubtractBits(one, k) - T.All(1),
            g = T.SubtractBits(other, l) - T.All(1);

        // −2 ln(1 + f) / f
        T p = T.All(0.20757167f),
            q = p;
        Next(ref p, f, ref q, g, -0.32676187f);
        Next(ref p, f, ref q, g, 0.34424892f);
        Next(ref p, f, ref q, g, -0.39768484f);
        Next(ref p, f, ref q, g, 0.4994312f);
        Next(ref p, f, ref q, g, -0.66671216f);
        Next(ref p, f, ref q, g, 1.0000069f);
        Next(ref p, f, ref q, g, -1.9999999f);
        return (T.Fma(p, f, OfPower(k)), T.Fma(q, g, OfPower(l)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static T Exponent(T uniform) => T.AndBits(T.SubtractBits(uniform, T.Bits(RootHalf)), T.Bits(-1 << 23));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static T OfPower(T k) => T.Fma(T.FromInteger(k), T.All(-TwiceLn2 / (1 << 23)), T.All(32 * TwiceLn2));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Next(ref T p, T f, ref T q, T g, float coefficient)
        {
            p = T.Fma(p, f, T.All(coefficient));
            q = T.Fma(q, g, T.All(coefficient));
        }
    }

    /// <summary>±r. The word's lowest bit gives the sign, which turns the half circle of θ into a whole one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Radius<T>(T square, T word)
        where T : struct, ILanes<T> => T.Sqrt(square) ^ (word << 31);

    /// <summary>x from −1 to 1, where θ = πx / 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Angle<T>(T word)
        where T : struct, ILanes<T> => T.FromInteger(word) * T.All(1f / (1u << 31));

    /// <summary>The cosine and the sine of an <see cref="Angle"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T, T) Direction<T>(T x)
        where T : struct, ILanes<T>
    {
        T square = x * x,
            p = T.All(0.0008581906f),
            q = T.All(0.00015167853f);
        Next(ref p, ref q, square, -0.020810628f, -0.0046741576f);
        Next(ref p, ref q, square, 0.25365075f, 0.07968993f);
        Next(ref p, ref q, square, -1.2336982f, -0.6459638f);
        Next(ref p, ref q, square, 0.99999994f, 1.5707964f);
        return (p, x * q);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Next(ref T p, ref T q, T square, float ofCosine, float ofSine)
        {
            p = T.Fma(p, square, T.All(ofCosine));
            q = T.Fma(q, square, T.All(ofSine));
        }
    }
}
