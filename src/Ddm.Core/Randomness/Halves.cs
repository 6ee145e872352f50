using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ddm.Core;

/// <summary>Products of 64-bit lanes from those of their halves, which are all that AVX2 has.</summary>
internal static class Halves
{
    private static bool AreNative
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Avx2.IsSupported && Vector<ulong>.Count == Vector256<ulong>.Count;
    }

    /// <summary>Of the lower halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> Product(Vector<ulong> one, Vector<ulong> other) =>
        AreNative
            ? Avx2.Multiply(one.AsVector256().AsUInt32(), other.AsVector256().AsUInt32()).AsVector()
            : (one << 32 >> 32) * (other << 32 >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> Times(Vector<ulong> lanes, ulong factor) =>
        AreNative
            ? Product(lanes, Vector.Create(factor))
                + ((Product(lanes >> 32, Vector.Create(factor)) + Product(lanes, Vector.Create(factor >> 32))) << 32)
            : lanes * factor;
}
