using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>One vector of xoshiro128++ generators (Blackman and Vigna), held in registers.</summary>
internal unsafe struct Xoshiro128<T>
    where T : struct, ILanes<T>
{
    private const int Row = NoiseLanes.Lanes;

    private T s0,
        s1,
        s2,
        s3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xoshiro128(float* state)
    {
        s0 = T.Load(state);
        s1 = T.Load(state + Row);
        s2 = T.Load(state + (2 * Row));
        s3 = T.Load(state + (3 * Row));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Next()
    {
        var word = T.AddBits(T.RotateBits(T.AddBits(s0, s3), 7), s0);
        var shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = T.RotateBits(s3, 11);
        return word;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Save(float* state)
    {
        T.Store(s0, state);
        T.Store(s1, state + Row);
        T.Store(s2, state + (2 * Row));
        T.Store(s3, state + (3 * Row));
    }
}
