using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ddm.Core;

/// <summary>
/// Counts P and M for every agent of a small graph. The stances of 128 agents fit one table of 16 bytes, in which a
/// byte shuffle looks up 32 speakers at once. Where many agents flip, that beats pushing each flip by far.
/// </summary>
internal sealed unsafe class ShuffledCounts
{
    private const int Listeners = 32, TableBytes = 16, MostTables = 8;

    // So that P − M fits a signed byte.
    private const int MostSpeakers = sbyte.MaxValue;

    // Measured, in about a third of a nanosecond.
    private const int FlipCost = 12, ArcCost = 3, BlockCost = 8, RowCost = 2, TableCost = 1;

    // Row k of a block of listeners names the k-th speaker of each. A block has as many rows as its longest list.
    private Aligned<Row> rows;
    private Aligned<Vector256<byte>> both;
    private int[] rowsInBlock = [];
    private Graph graph = null!;
    private int blocks, tables, fewestFlips;
    private bool isListed;

    public void Use(Graph next, int mostSpeakers)
    {
        (graph, isListed) = (next, false);
        (blocks, tables) = ((graph.Nodes + Listeners - 1) / Listeners, (graph.Nodes + (8 * TableBytes) - 1) / (8 * TableBytes));
        fewestFlips = tables > MostTables || mostSpeakers > MostSpeakers ? int.MaxValue : BreakEven(graph.Arcs / Listeners);
    }

    /// <summary>The rows are listed only once a step has enough flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool BeatsPushing(int flips) => flips >= fewestFlips && (isListed || flips >= (fewestFlips = ListRows()));

    /// <summary>Writes every agent's word of <see cref="HeardCounts"/>, and returns Σ over arcs of s s′.</summary>
    /// <param name="bits">The stances.</param>
    /// <param name="stances">The same, as bytes that are padded with zeros.</param>
    /// <param name="counts">Padded likewise.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Count(StanceBits bits, ReadOnlySpan<sbyte> stances, int* counts)
    {
        var sums = both.Start;
        if (tables == 1)
        {
            SumInOneTable(bits, sums);
        }
        else
        {
            Sum(bits.Plus, sums);
            Sum(bits.Minus, sums + 1);
        }

        var agreement = Vector256<short>.Zero;
        ref var own = ref MemoryMarshal.GetReference(stances);
        for (var end = sums + (2 * blocks); sums < end; sums += 2, counts += Listeners, own = ref Unsafe.Add(ref own, Listeners))
        {
            Vector256<sbyte> net = (sums[0] - sums[1]).AsSByte(), stance = Vector256.Shuffle(Vector256.LoadUnsafe(ref own), Vector256.Create(
                0, 8, 16, 24, 1, 9, 17, 25, 2, 10, 18, 26, 3, 11, 19, 27, 4, 12, 20, 28, 5, 13, 21, 29, 6, 14, 22, 30, 7, 15, 23, 31));
            var backing = ((net & Vector256.GreaterThan(stance, Vector256<sbyte>.Zero)) - (net & Vector256.IsNegative(stance))).AsInt16();
            agreement += (backing >> 8) + (backing << 8 >> 8);

            Vector256<int> plus = sums[0].AsInt32(), minus = sums[1].AsInt32(), low = Vector256.Create(0xFF), third = low << HeardCounts.Bits;
            ((plus & low) | ((minus << 16) & third)).Store(counts);
            (((plus >>> 8) & low) | ((minus << 8) & third)).Store(counts + Octet.Size);
            (((plus >>> 16) & low) | (minus & third)).Store(counts + (2 * Octet.Size));
            ((plus >>> 24) | ((minus >>> 8) & third)).Store(counts + (3 * Octet.Size));
        }

        return Vector256.Sum((agreement.AsInt32() >> 16) + (agreement.AsInt32() << 16 >> 16));
    }

    /// <summary>A listener's lane in its block. Byte b of each 32-bit integer belongs to octet b, so no count has to move far.</summary>
    private static int LaneOf(int agent) => (agent % Octet.Size * 4) + (agent % Listeners / Octet.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Table(ulong* set, int table) => Vector256.Create(Vector128.Create(set[2 * table], set[(2 * table) + 1]).AsByte());

    /// <summary>Byte (index mod 16) of a table that fills both halves, or 0 where the index is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> LookUp(Vector256<byte> table, Vector256<byte> indices) =>
        Avx2.IsSupported ? Avx2.Shuffle(table, indices) : Vector256.Create(
            Vector128.Shuffle(table.GetLower(), indices.GetLower() & Vector128.Create((byte)0x8F)),
            Vector128.Shuffle(table.GetLower(), indices.GetUpper() & Vector128.Create((byte)0x8F)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumInOneTable(StanceBits bits, Vector256<byte>* sums)
    {
        Vector256<byte> plusTable = Table(bits.Plus, 0), minusTable = Table(bits.Minus, 0);
        var row = rows.Start;
        foreach (var length in rowsInBlock.AsSpan(0, blocks))
        {
            Vector256<byte> plus = default, minus = default;
            for (var end = row + length; row < end; row++)
            {
                Vector256<byte> index = row->Byte, bit = row->Bit;
                plus += Vector256.Min(LookUp(plusTable, index) & bit, Vector256<byte>.One);
                minus += Vector256.Min(LookUp(minusTable, index) & bit, Vector256<byte>.One);
            }

            (*sums++, *sums++) = (plus, minus);
        }
    }

    /// <summary>Writes, into every other vector, how many of each listener's speakers are in a set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Sum(ulong* set, Vector256<byte>* sums)
    {
        // An index finds a byte in its own table and in each before it. Tables hold differences, which add up to the right one.
        Vector256<byte> t0 = Table(set, 0), t1 = Table(set, 1), t2 = Table(set, 2), t3 = Table(set, 3);
        Vector256<byte> t4 = Table(set, 4), t5 = Table(set, 5), t6 = Table(set, 6), t7 = Table(set, 7);
        (t7, t6, t5, t4, t3, t2, t1) = (t7 ^ t6, t6 ^ t5, t5 ^ t4, t4 ^ t3, t3 ^ t2, t2 ^ t1, t1 ^ t0);
        if ((t0 | t1 | t2 | t3 | t4 | t5 | t6 | t7) == Vector256<byte>.Zero)
        {
            for (var end = sums + (2 * blocks); sums < end; sums += 2)
            {
                *sums = default;
            }

            return;
        }

        var (needsAll, next) = (tables > MostTables / 2, Vector256.Create((byte)TableBytes));
        var row = rows.Start;
        foreach (var length in rowsInBlock.AsSpan(0, blocks))
        {
            var sum = Vector256<byte>.Zero;
            for (var end = row + length; row < end; row++)
            {
                var index = row->Byte;
                var found = LookUp(t0, index) ^ LookUp(t1, index -= next) ^ LookUp(t2, index -= next) ^ LookUp(t3, index -= next);
                if (needsAll)
                {
                    found ^= LookUp(t4, index -= next) ^ LookUp(t5, index -= next) ^ LookUp(t6, index -= next) ^ LookUp(t7, index - next);
                }

                sum += Vector256.Min(found & row->Bit, Vector256<byte>.One);
            }

            *sums = sum;
            sums += 2;
        }
    }

    private int BreakEven(int rowCount) =>
        ((blocks * BlockCost) + (rowCount * (RowCost + (tables * TableCost)))) / (FlipCost + (ArcCost * graph.Arcs / graph.Nodes));

    /// <summary>Returns the fewest flips for which counting pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ListRows()
    {
        var lengths = Buffers.Reuse(ref rowsInBlock, blocks);
        lengths.Clear();
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            lengths[agent / Listeners] = Math.Max(lengths[agent / Listeners], graph.Heard(agent).Length);
        }

        var total = 0;
        foreach (var length in lengths)
        {
            total += length;
        }

        both.Reuse(2 * blocks);
        rows.Reuse(total).Clear();
        var first = rows.Start;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            first += agent > 0 && agent % Listeners == 0 ? lengths[(agent / Listeners) - 1] : 0;
            var row = first;
            foreach (var speaker in graph.Heard(agent))
            {
                ((byte*)&row->Byte)[LaneOf(agent)] = (byte)(speaker >> 3);
                ((byte*)&row++->Bit)[LaneOf(agent)] = (byte)(1 << (speaker & 7));
            }
        }

        isListed = true;
        return BreakEven(total);
    }

    /// <summary>Where 32 speakers are in a set of bits. A lane without a speaker has no bit.</summary>
    private struct Row
    {
        public Vector256<byte> Byte, Bit;
    }
}
