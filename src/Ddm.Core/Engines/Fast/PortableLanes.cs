using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// Two vectors of the platform's own width: sixteen lanes on AVX2, eight on NEON, and eight in software without
/// intrinsics. The kernels are chains of dependent operations, and each half fills the other's waits.
/// </summary>
internal readonly unsafe struct PortableLanes : ILanes<PortableLanes>
{
    private readonly Vector<float> first,
        second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PortableLanes(Vector<float> first, Vector<float> second) => (this.first, this.second) = (first, second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PortableLanes(Vector<int> first, Vector<int> second)
        : this(first.As<int, float>(), second.As<int, float>()) { }

    public static int Count => 2 * Vector<float>.Count;

    // Bits stay in the processor's integer units, since each crossing costs a cycle.
    private Vector<int> FirstBits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => first.As<float, int>();
    }

    private Vector<int> SecondBits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => second.As<float, int>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) =>
        new(a.first + b.first, a.second + b.second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) =>
        new(a.first - b.first, a.second - b.second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) =>
        new(a.first * b.first, a.second * b.second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator ^(PortableLanes a, PortableLanes b) =>
        new(a.FirstBits ^ b.FirstBits, a.SecondBits ^ b.SecondBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator <<(PortableLanes a, int bits) =>
        new(a.FirstBits << bits, a.SecondBits << bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator >>>(PortableLanes a, int bits) =>
        new(a.FirstBits >>> bits, a.SecondBits >>> bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes All(float value) => new(Vector.Create(value), Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Bits(int bits) => new(Vector.Create(bits), Vector.Create(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Load(float* from) => new(Vector.Load(from), Vector.Load(from + Vector<float>.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Fma(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.FusedMultiplyAdd(a.first, b.first, c.first), Vector.FusedMultiplyAdd(a.second, b.second, c.second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a.first), Vector.SquareRoot(a.second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes AddBits(PortableLanes a, PortableLanes b) =>
        new(a.FirstBits + b.FirstBits, a.SecondBits + b.SecondBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes SubtractBits(PortableLanes a, PortableLanes b) =>
        new(a.FirstBits - b.FirstBits, a.SecondBits - b.SecondBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes AndBits(PortableLanes a, PortableLanes b) =>
        new(a.FirstBits & b.FirstBits, a.SecondBits & b.SecondBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes RotateBits(PortableLanes a, [ConstantExpected] byte left) =>
        (a << left) ^ (a >>> (32 - left));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes FromInteger(PortableLanes a) =>
        new(Vector.ConvertToSingle(a.FirstBits), Vector.ConvertToSingle(a.SecondBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Outside(PortableLanes least, PortableLanes most, PortableLanes low, PortableLanes high) =>
        Outside(least.first, most.first, low.first, high.first)
        | (Outside(least.second, most.second, low.second, high.second) << Vector<float>.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(PortableLanes a, float* to)
    {
        a.first.Store(to);
        a.second.Store(to + Vector<float>.Count);
    }

    // Where vectors are wider than 256 bits, WideLanes is used.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Outside(Vector<float> least, Vector<float> most, Vector<float> low, Vector<float> high)
    {
        var outside = Vector.LessThan(least, low) | Vector.GreaterThan(most, high);
        return Vector<float>.Count == Vector128<float>.Count
            ? outside.AsVector128().ExtractMostSignificantBits()
            : outside.AsVector256().ExtractMostSignificantBits();
    }
}
