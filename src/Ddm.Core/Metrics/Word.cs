using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ddm.Core;

/// <summary>
/// 64 agents with consecutive numbers: one word of a set of bits, one vector of bytes, or four vectors of 32-bit lanes.
/// Where the processor's vectors are shorter, .NET takes each in parts.
/// </summary>
internal static class Word
{
    public const int Agents = 64;

    /// <summary>The agents in a vector of 32-bit lanes.</summary>
    public const int Quarter = 16;

    private const ulong Ones = 0x0101010101010101;

    /// <summary>For lane k, the byte of a word that has bit k.</summary>
    public static Vector512<byte> ByteOfEach
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.Create(0, Ones, 2 * Ones, 3 * Ones, 4 * Ones, 5 * Ones, 6 * Ones, 7 * Ones).AsByte();
    }

    /// <summary>For lane k, that bit within its byte.</summary>
    public static Vector512<byte> BitOfEach
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.Create(0x8040201008040201).AsByte();
    }

    /// <summary>The words that hold so many agents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountFor(int agents) => (agents + Agents - 1) / Agents;

    /// <summary>Byte (index mod 16) of a table that fills each 16 bytes, or 0 where the index is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> LookUp(Vector512<byte> table, Vector512<byte> indices) =>
        Avx512BW.IsSupported
            ? Avx512BW.Shuffle(table, indices)
            : Vector512.Create(
                LookUp(table.GetLower(), indices.GetLower()),
                LookUp(table.GetLower(), indices.GetUpper())
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> LookUp(Vector256<byte> table, Vector256<byte> indices) =>
        Avx2.IsSupported
            ? Avx2.Shuffle(table, indices)
            : Vector256.Create(
                Vector128.Shuffle(table.GetLower(), indices.GetLower() & Vector128.Create((byte)0x8F)),
                Vector128.Shuffle(table.GetLower(), indices.GetUpper() & Vector128.Create((byte)0x8F))
            );

    /// <summary>All bits of lane k, for each bit k that is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Spread(ulong word) => Spread(word, ByteOfEach, BitOfEach);

    /// <summary>
    /// All bits of each lane in which a bit of a word is set. The lane names the byte, and the bit within it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Spread(ulong word, Vector512<byte> bytes, Vector512<byte> bits) =>
        Vector512.Equals(LookUp(Vector512.Create(word).AsByte(), bytes) & bits, bits);
}
