using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// A hash table from an id to its key. Time goes on cache misses here, so an id is known by 96 bits of its hash and
/// costs one miss. Among the most ids that a file may have, two share those bits with a chance below 3e-15.
/// </summary>
internal sealed class KeyTable
{
    // Differs between processes, so that no file can be made to collide. Keys do not depend on it.
    private readonly long seed = Random.Shared.NextInt64();
    private Slot[] slots = new Slot[16];
    private int count;

    public UInt128 Hash(ReadOnlySpan<byte> id) => XxHash128.HashToUInt128(id, seed);

    /// <summary>The key of an id, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(UInt128 hash) => slots[Place((ulong)hash, (uint)(hash >> 64))].Key;

    /// <summary>Reads many ids' slots in one loop, so that their cache misses overlap. The sum means nothing.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public int Touch(ReadOnlySpan<UInt128> hashes)
    {
        var sum = 0;
        foreach (var hash in hashes)
        {
            sum += slots[(int)(ulong)hash & (slots.Length - 1)].Key;
        }

        return sum;
    }

    /// <summary>Adds an id that is absent, with a key other than 0.</summary>
    public void Add(UInt128 hash, int key)
    {
        if (++count > slots.Length / 2)
        {
            var old = slots;
            slots = new Slot[2 * old.Length];
            foreach (var slot in old)
            {
                if (slot.Key != 0)
                {
                    slots[Place(slot.Low, slot.High)] = slot;
                }
            }
        }

        slots[Place((ulong)hash, (uint)(hash >> 64))] = new((ulong)hash, (uint)(hash >> 64), key);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(ulong low, uint high)
    {
        var at = (int)low & (slots.Length - 1);
        while (slots[at].Key != 0 && (slots[at].Low != low || slots[at].High != high))
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return at;
    }

    private readonly record struct Slot(ulong Low, uint High, int Key);
}
