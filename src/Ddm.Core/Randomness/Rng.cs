using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>What a stream of random numbers is for. The numbers are part of the results: never change them.</summary>
internal enum Purpose
{
    Graph = 1,
    Sources = 2,
    Dynamics = 3,
    Threshold = 4,
    Decay = 5,
    Noise = 6,
    Bias = 7,
    Bridge = 8,
    Design = 9,
    Rule = 10,
    Activity = 11,
    InitialStances = 12,
    Events = 13,
    Turns = 14,
    Attention = 15,
    Influence = 16,
}

/// <summary>
/// xoshiro256++ (Blackman and Vigna). A stream depends on the seed, the run and its purpose, and on nothing else:
/// so run r meets the same graph in every cell, and no result depends on the sweep around it.
/// </summary>
internal sealed class Rng() : Random(0)
{
    public const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9,
        SecondMultiplier = 0x94D049BB133111EB;

    private const double Unit = 1.0 / (1UL << 53);

    private ulong s0,
        s1,
        s2,
        s3;

    public static ulong Key(long seed, int run, Purpose purpose) =>
        Mix(Mix((ulong)seed + GoldenGamma) ^ (((ulong)purpose << 32) | (uint)run));

    /// <summary>The random bits at a place in a key's sequence, which can serve as a key in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Nth(ulong key, int place) => Mix(key + (((uint)place + 1UL) * GoldenGamma));

    /// <summary>The key whose sequence begins so many places later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Skip(ulong key, int places) => key + ((uint)places * GoldenGamma);

    /// <summary>A stream for something with a name. The high bit keeps it apart from the numbered ones.</summary>
    public static Purpose PurposeNamed(string name) =>
        (Purpose)((1 << 30) | (int)(name.Aggregate(GoldenGamma, (hash, letter) => Mix(hash + letter)) >> 34));

    public Rng Start(long seed, int run, Purpose purpose)
    {
        var key = Key(seed, run, purpose);
        s0 = Mix(key + GoldenGamma);
        s1 = Mix(key + unchecked(2 * GoldenGamma));
        s2 = Mix(key + unchecked(3 * GoldenGamma));
        s3 = Mix(key + unchecked(4 * GoldenGamma));
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Next(ref s0, ref s1, ref s2, ref s3);

    /// <summary>One of 0 to <paramref name="count"/> − 1, each with a chance within 2⁻⁶⁴ of equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int count) => (int)Math.BigMul(NextBits(), (uint)count, out _);

    /// <summary>The number of failures before a success, which lets sparse coin tosses be skipped.</summary>
    public long Failures(double chance)
    {
        const long Never = 1L << 60;
        if (chance >= 1)
        {
            return 0;
        }

        var rate = PortableMath.Log(1 - chance);
        return rate == 0 ? Never : (long)Math.Min(Never, PortableMath.Log(1 - NextDouble()) / rate);
    }

    /// <summary>Moves a uniform choice of items to the front of <paramref name="items"/>, in random order.</summary>
    public void ChooseFirst(Span<int> items, int count)
    {
        for (var i = 0; i < count; i++)
        {
            var j = i + Below(items.Length - i);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>Uniform values from <paramref name="low"/> up to <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<double> values, double low, double high)
    {
        // Copies stay in registers.
        var (a, b, c, d) = (s0, s1, s2, s3);
        var bits = MemoryMarshal.Cast<double, ulong>(values);
        foreach (ref var word in bits)
        {
            word = Next(ref a, ref b, ref c, ref d);
        }

        s0 = a;
        s1 = b;
        s2 = c;
        s3 = d;
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref var vector in vectors)
        {
            vector =
                Vector.Create(low)
                + (Vector.ConvertToDouble(Vector.AsVectorInt64(vector) >>> 11) * Unit * (high - low));
        }

        for (var index = vectors.Length * Vector<double>.Count; index < values.Length; index++)
        {
            values[index] = low + (ToUnit(bits[index]) * (high - low));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble() => ToUnit(NextBits());

    public override int Next() => Below(int.MaxValue);

    public override int Next(int maxValue) => Next(0, maxValue);

    public override int Next(int minValue, int maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxValue, minValue);
        return minValue + (int)Math.BigMul(NextBits(), (ulong)((long)maxValue - minValue), out _);
    }

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    protected override double Sample() => NextDouble();

    // The output function of SplitMix64.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * FirstMultiplier;
        z = (z ^ (z >> 27)) * SecondMultiplier;
        return z ^ (z >> 31);
    }

    // The same for a vector, in two parts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> StartMix(Vector<ulong> z)
    {
        z = Halves.Times(z ^ (z >> 30), FirstMultiplier);
        return z ^ (z >> 27);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> EndMix(Vector<ulong> z)
    {
        z = Halves.Times(z, SecondMultiplier);
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ToUnit(ulong bits) => (long)(bits >> 11) * Unit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Next(ref ulong s0, ref ulong s1, ref ulong s2, ref ulong s3)
    {
        var (a, b, c, d) = (s0, s1, s2 ^ s0, s3 ^ s1);
        var bits = BitOperations.RotateLeft(a + s3, 23) + a;
        s0 = a ^ d;
        s1 = b ^ c;
        s2 = c ^ (b << 17);
        s3 = BitOperations.RotateLeft(d, 45);
        return bits;
    }
}
