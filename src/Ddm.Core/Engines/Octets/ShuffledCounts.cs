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
    private const int FlipCost = 12, ArcCost = 4, BlockCost = 12, RowCost = 2, TableCost = 2;

    // Row k of a block of listeners names the k-th speaker of each. A block has as many rows as its longest list.
    private Aligned<Row> rows;
    private int[] rowsInBlock = [];
    private GraphKey key;
    private int blocks, tables, fewestFlips;
    private bool isListed;

    public void Use(GraphKey next)
    {
        if (next != key)
        {
            var graph = next.Graph;
            (key, isListed) = (next, false);
            (blocks, tables) = ((graph.Nodes + Listeners - 1) / Listeners, (graph.Nodes + (8 * TableBytes) - 1) / (8 * TableBytes));
            fewestFlips = tables > MostTables ? int.MaxValue : BreakEven(graph.Arcs / Listeners);
        }
    }

    /// <summary>The rows are listed only once a step has enough flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool BeatsPushing(int flips) => flips >= fewestFlips && (isListed || flips >= (fewestFlips = ListRows()));

    /// <summary>Writes every agent's word of <see cref="HeardCounts"/>, and returns Σ over arcs of s s′.</summary>
    /// <param name="bits">The stances.</param>
    /// <param name="stances">The same, as bytes that are padded with zeros.</param>
    /// <param name="counts">Padded likewise.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Count(StanceBits bits, ReadOnlySpan<sbyte> stances, int* counts)
    {
        var plusTables = stackalloc Vector256<byte>[2 * MostTables];
        var minusTables = plusTables + MostTables;
        bool anyPlus = Tabulate(bits.Plus, plusTables), anyMinus = Tabulate(bits.Minus, minusTables);
        var agreement = Vector256<short>.Zero;
        var row = rows.Start;
        for (var block = 0; block < blocks; block++, counts += Listeners)
        {
            var end = row + rowsInBlock[block];
            var plus = anyPlus ? Sum(plusTables, row, end) : default;
            var minus = anyMinus ? Sum(minusTables, row, end) : default;
            row = end;

            var own = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(stances), (nuint)(block * Listeners));
            var net = (plus - minus).AsSByte();
            var backing = (net & Vector256.GreaterThan(own, Vector256<sbyte>.Zero)) - (net & Vector256.IsNegative(own));
            agreement += (backing.AsInt16() >> 8) + (backing.AsInt16() << 8 >> 8);

            // Byte b of each of these words belongs to octet b of the block.
            var (low, second) = (Vector256.Create(0xFF), Vector256.Create(0xFF << HeardCounts.Bits));
            Vector256<int> plusWords = ToWords(plus), minusWords = ToWords(minus);
            ((plusWords & low) | ((minusWords << 16) & second)).Store(counts);
            (((plusWords >>> 8) & low) | ((minusWords << 8) & second)).Store(counts + Octet.Size);
            (((plusWords >>> 16) & low) | (minusWords & second)).Store(counts + (2 * Octet.Size));
            ((plusWords >>> 24) | ((minusWords >>> 8) & second)).Store(counts + (3 * Octet.Size));
        }

        return Vector256.Sum((agreement.AsInt32() >> 16) + (agreement.AsInt32() << 16 >> 16));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> ToWords(Vector256<byte> counts) =>
        Vector256.Shuffle(counts, Vector256.Create(
            (byte)0, 8, 16, 24, 1, 9, 17, 25, 2, 10, 18, 26, 3, 11, 19, 27, 4, 12, 20, 28, 5, 13, 21, 29, 6, 14, 22, 30, 7, 15, 23, 31)).AsInt32();

    /// <summary>Byte (index mod 16) of a table that fills both halves, or 0 where the index is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> LookUp(Vector256<byte> table, Vector256<byte> indices) =>
        Avx2.IsSupported ? Avx2.Shuffle(table, indices) : Vector256.Create(
            Vector128.Shuffle(table.GetLower(), indices.GetLower() & Vector128.Create((byte)0x8F)),
            Vector128.Shuffle(table.GetLower(), indices.GetUpper() & Vector128.Create((byte)0x8F)));

    // An index finds a byte in its own table and in each before it. Tables hold differences, so those add up to the right one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Tabulate(ulong* set, Vector256<byte>* differences)
    {
        Vector128<byte> former = default, any = default;
        for (var table = 0; table < tables; table++)
        {
            var bytes = Vector128.Create(set[2 * table], set[(2 * table) + 1]).AsByte();
            differences[table] = Vector256.Create(bytes ^ former);
            (former, any) = (bytes, any | bytes);
        }

        return any != Vector128<byte>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<byte> Sum(Vector256<byte>* differences, Row* row, Row* end)
    {
        var (sum, next) = (Vector256<byte>.Zero, Vector256.Create((byte)TableBytes));
        for (var last = differences + tables; row < end; row++)
        {
            var index = row->Byte;
            var found = LookUp(*differences, index);
            for (var table = differences + 1; table < last; table++)
            {
                found ^= LookUp(*table, index -= next);
            }

            sum += Vector256.Min(found & row->Bit, Vector256<byte>.One);
        }

        return sum;
    }

    private int BreakEven(int rowCount) =>
        ((blocks * BlockCost) + (rowCount * (RowCost + (tables * TableCost)))) / (FlipCost + (ArcCost * key.Graph.Arcs / key.Graph.Nodes));

    /// <summary>Returns the fewest flips for which counting pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ListRows()
    {
        var graph = key.Graph;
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

        if (lengths.ContainsAnyExceptInRange(0, MostSpeakers))
        {
            return int.MaxValue;
        }

        rows.Reuse(total).Clear();
        var first = rows.Start;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            first += agent > 0 && agent % Listeners == 0 ? lengths[(agent / Listeners) - 1] : 0;
            var row = first;
            foreach (var speaker in graph.Heard(agent))
            {
                ((byte*)&row->Byte)[agent % Listeners] = (byte)(speaker >> 3);
                ((byte*)&row++->Bit)[agent % Listeners] = (byte)(1 << (speaker & 7));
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
