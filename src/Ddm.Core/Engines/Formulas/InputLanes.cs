using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ddm.Core;

/// <summary>How an input of a formula lies in memory. <see cref="InputLanes"/> has a method to read each.</summary>
internal enum InputForm
{
    /// <summary>A truth that holds for all.</summary>
    Always,

    /// <summary>The bits of one number for all, in place of an address.</summary>
    Shared,

    // A value for each agent.
    Doubles,
    Floats,
    LowHalves,
    HighHalves,
    Bits,

    // A value for each agent, of which a neighbour's is read; and one for each tie.
    Speakers,
    SpeakersDoubles,
    SpeakersBytes,
    TiesDoubles,
}

/// <summary>The graph, and the tie at which each lane of a loop over neighbours stands.</summary>
internal unsafe struct TieCursor
{
    public const int MostLanes = 8;

    /// <summary>The offsets are padded to whole vectors.</summary>
    public int* Offsets,
        Sources;
    public int LastTie;
    public fixed int Ties[MostLanes],
        Speakers[MostLanes];
}

/// <summary>What a formula's loop reads and writes: one vector of agents at a time, from an agent on.</summary>
internal static unsafe class InputLanes
{
    private static ReadOnlySpan<long> LaneBits => [1, 2, 4, 8, 16, 32, 64, 128];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Shared(nint bits, nint agent) => Vector.Create((long)bits).As<long, double>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Doubles(nint from, nint agent) => Vector.Load((double*)from + agent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Floats(nint from, nint agent) =>
        Vector.WidenLower(Narrow(from, agent).As<int, float>());

    /// <summary>One half of each of some <see cref="HeardCounts"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LowHalves(nint from, nint agent) =>
        Widened(Narrow(from, agent) & Vector.Create(HeardCounts.Most));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> HighHalves(nint from, nint agent) => Widened(Narrow(from, agent) >>> HeardCounts.Bits);

    /// <summary>A mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Bits(nint from, nint agent)
    {
        var bits = Vector.LoadUnsafe(ref MemoryMarshal.GetReference(LaneBits));
        return Vector.Equals(Vector.Create(((long*)from)[agent >> 6] >> (int)agent) & bits, bits).As<long, double>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Speakers(nint none, TieCursor* at) =>
        Vector.ConvertToDouble(Vector.WidenLower(Narrow((nint)at->Speakers, 0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> SpeakersDoubles(nint from, TieCursor* at) => Gather((double*)from, at->Speakers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> SpeakersBytes(nint from, TieCursor* at) => Gather((sbyte*)from, at->Speakers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> TiesDoubles(nint from, TieCursor* at) => Gather((double*)from, at->Ties);

    /// <summary>Moves each lane to its agent's tie of this number. One that has fewer stands at another's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Seek(TieCursor* at, nint agent, int tie)
    {
        int* offsets = at->Offsets + agent,
            sources = at->Sources;
        var last = at->LastTie;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            var place = Math.Min(offsets[lane] + tie, last);
            at->Ties[lane] = place;
            at->Speakers[lane] = sources[place];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(nint to, nint agent, Vector<double> values) => values.Store((double*)to + agent);

    /// <summary>A byte for each vector, with a bit for each of its lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Mark(nint to, nint agent, Vector<double> mask) =>
        ((byte*)to)[(nuint)agent / (nuint)Vector<double>.Count] = (byte)Lanes(mask);

    /// <summary>Packs what <see cref="Mark"/> has written into a set of bits, in place. It takes whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong* Packed(byte* marks, int agents)
    {
        for (var filled = Vector<double>.Count; filled < 8; filled *= 2)
        {
            for (var pair = 0; 2 * pair * filled < agents; pair += Vector<byte>.Count)
            {
                Vector<ushort> low = Vector.Load((ushort*)marks + pair),
                    high = Vector.Load((ushort*)marks + pair + Vector<ushort>.Count);
                Vector.Narrow(low | (low >>> (8 - filled)), high | (high >>> (8 - filled))).Store(marks + pair);
            }
        }

        return (ulong*)marks;
    }

    /// <summary>A bit for each lane of a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Lanes(Vector<double> mask) =>
        Vector<double>.Count == 2 ? mask.AsVector128().ExtractMostSignificantBits()
        : Vector<double>.Count == 4 ? mask.AsVector256().ExtractMostSignificantBits()
        : mask.AsVector512().ExtractMostSignificantBits();

    /// <summary>Gives some lanes one of their draws, of which each has so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static T* Deal<T>(T* draws, int each, ReadOnlySpan<int> lanes, T* to)
        where T : unmanaged
    {
        foreach (var lane in lanes)
        {
            to[lane] = *draws;
            draws += each;
        }

        return to;
    }

    /// <summary>Four bytes for each lane, in the lower half of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Narrow(nint from, nint agent) =>
        Vector<double>.Count == 2 ? Vector128.CreateScalar(*(long*)((int*)from + agent)).AsInt32().AsVector()
        : Vector<double>.Count == 4 ? Vector128.Load((int*)from + agent).AsVector()
        : Vector256.Load((int*)from + agent).AsVector();

    /// <summary>For counts, which a float holds exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Widened(Vector<int> counts) =>
        Avx.IsSupported && Vector<double>.Count == 4
            ? Avx.ConvertToVector256Double(counts.AsVector128()).AsVector()
            : Vector.WidenLower(Vector.ConvertToSingle(counts));

    // The processors' own gathers are no quicker, and on some far slower.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Gather<T>(T* from, int* at)
        where T : unmanaged =>
        Vector<double>.Count == 2 ? Two(from, at).AsVector()
        : Vector<double>.Count == 4 ? Four(from, at).AsVector()
        : Vector512.Create(Four(from, at), Four(from, at + 4)).AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Four<T>(T* from, int* at)
        where T : unmanaged => Vector256.Create(Two(from, at), Two(from, at + 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Two<T>(T* from, int* at)
        where T : unmanaged =>
        typeof(T) == typeof(double)
            ? Vector128.Create(((double*)from)[at[0]], ((double*)from)[at[1]])
            : Vector128.Create((double)((sbyte*)from)[at[0]], ((sbyte*)from)[at[1]]);
}
