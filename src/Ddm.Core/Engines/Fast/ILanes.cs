namespace Ddm.Core;

/// <summary>
/// A vector of 32-bit lanes, read as floats or as bits. The kernels are written once against this. Every operation
/// is exactly specified, lane by lane, so the width cannot change a result.
/// </summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int bits);

    static abstract T operator >>>(T a, int bits);

    static abstract T All(float value);

    static abstract T Bits(int bits);

    static abstract T Load(float* from);

    static abstract void Store(T a, float* to);

    /// <summary>a × b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    static abstract T Sqrt(T a);

    static abstract T AddBits(T a, T b);

    static abstract T SubtractBits(T a, T b);

    static abstract T AndBits(T a, T b);

    static abstract T RotateBits(T a, [System.Diagnostics.CodeAnalysis.ConstantExpected] byte left);

    /// <summary>The float nearest to the bits read as a signed integer.</summary>
    static abstract T FromInteger(T a);

    /// <summary>A bit for each lane that goes below <paramref name="low"/> or above <paramref name="high"/>.</summary>
    static abstract uint Outside(T least, T most, T low, T high);
}
