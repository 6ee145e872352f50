using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ddm.Core;

/// <summary>
/// Counts P and M for every agent of a small graph. The stances of 1024 agents fit a few registers, in which byte
/// shuffles look up 64 speakers at once. Where many agents flip, that beats pushing each flip by far.
/// </summary>
internal sealed unsafe class ShuffledCounts
{
    // One shuffle looks into a table of so many bytes.
    private const int TableBytes = 16,
        MostTables = 8;

    // So that P − M fits a signed byte.
    private const int MostSpeakers = sbyte.MaxValue;

    // Measured, in about a third of a nanosecond.
    private const int FlipCost = 16,
        ArcCost = 3,
        WordCost = 6,
        RowCost = 2,
        TableCost = 1;

    // Row k of a word of listeners names the k-th speaker of each. A word has as many rows as its longest list.
    private Aligned<Row> rows;
    private Aligned<Vector512<byte>> both,
        nets;

    // The row that names each listener itself.
    private Aligned<Row> selves;
    private int[] rowsInWord = [];
    private Graph graph = null!;
    private int words,
        tables,
        fewestFlips;
    private bool isListed;

    public ShuffledCounts()
    {
        selves.Reuse(1);
        for (var agent = 0; agent < Word.Agents; agent++)
        {
            selves.Start->Name(agent, agent);
        }
    }

    public void Use(Graph next, int mostSpeakers)
    {
        graph = next;
        isListed = false;
        words = Word.CountFor(graph.Nodes);
        tables = (graph.Nodes + (8 * TableBytes) - 1) / (8 * TableBytes);
        fewestFlips =
            tables > MostTables || mostSpeakers > MostSpeakers ? int.MaxValue : BreakEven(graph.Arcs / Word.Agents);
    }

    /// <summary>The rows are listed only once a step has enough flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool BeatsPushing(int flips)
    {
        if (flips >= fewestFlips && !isListed)
        {
            fewestFlips = ListRows();
        }

        return flips >= fewestFlips;
    }

    /// <summary>Writes every agent's <see cref="HeardCounts"/>, and returns Σ over arcs of s s′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Count(StanceBits stances, int* counts)
    {
        if (tables == 1)
        {
            Vector512<byte> plus = Table(stances.Plus[0], stances.Plus[1]),
                minus = Table(stances.Minus[0], stances.Minus[1]);
            (both.Start[0], both.Start[1]) = SumInOneTable(plus, minus, rows.Start, rowsInWord[0]);
            (both.Start[2], both.Start[3]) = SumInOneTable(plus, minus, rows.Start + rowsInWord[0], rowsInWord[1]);
        }
        else
        {
            Sum(stances.Plus, both.Start);
            if (
                (Vector512.Load(stances.Minus) | Vector512.Load(stances.Minus + Vector512<ulong>.Count))
                == Vector512<ulong>.Zero
            )
            {
                return UnpackPlus(stances.Plus, counts);
            }

            Sum(stances.Minus, both.Start + 1);
        }

        Unpack(counts);
        return Agreement(stances.Plus, stances.Minus);
    }

    /// <summary>Σ over arcs of s s′, from the stances and their P − M.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Agreement(ulong* plus, ulong* minus)
    {
        var (ownByte, ownBit, sums) = (selves.Start->Byte, selves.Start->Bit, Vector512<short>.Zero);
        for (nint word = 0; word < words; word++)
        {
            var net = nets.Start[word];
            var backing = (
                (net & Word.Spread(plus[word], ownByte, ownBit)) - (net & Word.Spread(minus[word], ownByte, ownBit))
            ).AsInt16();
            sums += (backing >> 8) + (backing << 8 >> 8);
        }

        return Vector512.Sum((sums.AsInt32() >> 16) + (sums.AsInt32() << 16 >> 16));
    }

    /// <summary>Two words as a table, in each 16 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> Table(ulong low, ulong high) =>
        Vector512
            .ConditionalSelect(
                Vector512.Create(-1L, 0, -1, 0, -1, 0, -1, 0).AsUInt64(),
                Vector512.Create(low),
                Vector512.Create(high)
            )
            .AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> Ones(Vector512<byte> found, Row* row) =>
        Vector512.Min(found & row->Bit, Vector512<byte>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<byte> Plus, Vector512<byte> Minus) SumInOneTable(
        Vector512<byte> plusTable,
        Vector512<byte> minusTable,
        Row* row,
        int length
    )
    {
        Vector512<byte> plus = default,
            minus = default;
        for (var end = row + length; row < end; row++)
        {
            plus += Ones(Word.LookUp(plusTable, row->Byte), row);
            minus += Ones(Word.LookUp(minusTable, row->Byte), row);
        }

        return (plus, minus);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Unpack(int* counts)
    {
        Vector512<int> low = Vector512.Create(0xFF),
            third = Vector512.Create(0xFF << HeardCounts.Bits);
        for (
            Vector512<byte>* sums = both.Start, net = nets.Start, end = net + words;
            net < end;
            sums += 2, counts += Word.Agents
        )
        {
            Vector512<int> plus = sums[0].AsInt32(),
                minus = sums[1].AsInt32();
            ((plus & low) | ((minus << 16) & third)).Store(counts);
            (((plus >>> 8) & low) | ((minus << 8) & third)).Store(counts + Word.Quarter);
            (((plus >>> 16) & low) | (minus & third)).Store(counts + (2 * Word.Quarter));
            ((plus >>> 24) | ((minus >>> 8) & third)).Store(counts + (3 * Word.Quarter));
            *net++ = plus.AsByte() - minus.AsByte();
        }
    }

    /// <summary>
    /// As <see cref="Unpack"/> and <see cref="Agreement"/> where nobody is at −1, as in most studies of cascades.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int UnpackPlus(ulong* set, int* counts)
    {
        var (ownByte, ownBit, low, total) = (
            selves.Start->Byte,
            selves.Start->Bit,
            Vector512.Create(0xFF),
            Vector512<int>.Zero
        );
        for (
            Vector512<byte>* sums = both.Start, end = sums + (2 * words);
            sums < end;
            sums += 2, counts += Word.Agents, set++
        )
        {
            Vector512<int> plus = sums->AsInt32(),
                backing = plus & Word.Spread(*set, ownByte, ownBit).AsInt32();
            (plus & low).Store(counts);
            ((plus >>> 8) & low).Store(counts + Word.Quarter);
            ((plus >>> 16) & low).Store(counts + (2 * Word.Quarter));
            (plus >>> 24).Store(counts + (3 * Word.Quarter));

            // Two counts still fit a byte.
            total += (backing + (backing >>> 8)) & Vector512.Create(0xFF00FF);
        }

        return Vector512.Sum((total >>> 16) + (total & Vector512.Create(0xFFFF)));
    }

    /// <summary>Writes, into every other vector, how many of each listener's speakers are in a set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Sum(ulong* set, Vector512<byte>* sums)
    {
        if (!Avx512Vbmi.IsSupported)
        {
            SumByTables((byte*)set, sums);
            return;
        }

        Vector512<byte> lower = Vector512.Load((byte*)set),
            upper = Vector512.Load((byte*)set + Vector512<byte>.Count);
        var row = rows.Start;
        foreach (var length in rowsInWord.AsSpan(0, words))
        {
            var sum = Vector512<byte>.Zero;
            for (var end = row + length; row < end; row++)
            {
                sum += Ones(Avx512Vbmi.PermuteVar64x8x2(lower, row->Byte, upper), row);
            }

            *sums = sum;
            sums += 2;
        }
    }

    /// <summary>As <see cref="Sum"/>, for processors that cannot look into all tables at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SumByTables(byte* set, Vector512<byte>* sums)
    {
        // An index finds a byte in its own table and in each before it. Tables hold differences, which add up to the
        // right one.
        Vector256<byte> t0 = Twice(set, 0),
            t1 = Twice(set, 1),
            t2 = Twice(set, 2),
            t3 = Twice(set, 3);
        Vector256<byte> t4 = Twice(set, 4),
            t5 = Twice(set, 5),
            t6 = Twice(set, 6),
            t7 = Twice(set, 7);
        t7 = t7 ^ t6;
        t6 = t6 ^ t5;
        t5 = t5 ^ t4;
        t4 = t4 ^ t3;
        t3 = t3 ^ t2;
        t2 = t2 ^ t1;
        t1 = t1 ^ t0;
        var (needsAll, next) = (tables > MostTables / 2, Vector256.Create((byte)TableBytes));
        var fourOn = Vector256.Create((byte)(4 * TableBytes));
        var first = rows.Start;
        foreach (var length in rowsInWord.AsSpan(0, words))
        {
            for (var half = 0; half < 2; half++)
            {
                var sum = Vector256<byte>.Zero;
                for (Row* row = (Row*)((Vector256<byte>*)first + half), end = row + length; row < end; row++)
                {
                    var i0 = *(Vector256<byte>*)&row->Byte;
                    var (i1, i2, i3) = (i0 - next, i0 - next - next, i0 - next - next - next);
                    var found = Word.LookUp(t0, i0) ^ Word.LookUp(t1, i1) ^ Word.LookUp(t2, i2) ^ Word.LookUp(t3, i3);
                    if (needsAll)
                    {
                        found ^=
                            Word.LookUp(t4, i0 - fourOn)
                            ^ Word.LookUp(t5, i1 - fourOn)
                            ^ Word.LookUp(t6, i2 - fourOn)
                            ^ Word.LookUp(t7, i3 - fourOn);
                    }

                    sum += Vector256.Min(found & *(Vector256<byte>*)&row->Bit, Vector256<byte>.One);
                }

                ((Vector256<byte>*)sums)[half] = sum;
            }

            first += length;
            sums += 2;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<byte> Twice(byte* set, int table) =>
            Vector256.Create(Vector128.Load(set + (table * TableBytes)));
    }

    // It may differ between processors, since pushing and counting give the same integers.
    private int BreakEven(int rowCount) =>
        ((words * WordCost) + (rowCount * (RowCost + ((Avx512Vbmi.IsSupported ? 0 : 2 * tables) * TableCost))))
        / (FlipCost + (ArcCost * graph.Arcs / graph.Nodes));

    /// <summary>Returns the fewest flips for which counting pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ListRows()
    {
        var lengths = Buffers.Reuse(ref rowsInWord, words + 1);
        lengths.Clear();
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            lengths[agent / Word.Agents] = Math.Max(lengths[agent / Word.Agents], graph.Heard(agent).Length);
        }

        var total = 0;
        foreach (var length in lengths)
        {
            total += length;
        }

        both.Reuse(2 * (words + 1));
        nets.Reuse(words);
        rows.Reuse(total).Clear();
        var first = rows.Start;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            first += agent > 0 && agent % Word.Agents == 0 ? lengths[(agent / Word.Agents) - 1] : 0;
            var row = first;
            foreach (var speaker in graph.Heard(agent))
            {
                row++->Name(agent, speaker);
            }
        }

        isListed = true;
        return BreakEven(total);
    }

    /// <summary>Where 64 speakers are in a set of bits. A lane without a speaker has no bit.</summary>
    private struct Row
    {
        public Vector512<byte> Byte,
            Bit;

        /// <summary>
        /// Byte b of each 32-bit integer belongs to quarter b of the listeners, so no count has to move far.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Name(int listener, int speaker)
        {
            var lane = ((uint)listener % Word.Quarter * 4) + ((uint)listener % Word.Agents / Word.Quarter);
            Unsafe.Add(ref Unsafe.As<Vector512<byte>, byte>(ref Byte), lane) = (byte)(speaker >> 3);
            Unsafe.Add(ref Unsafe.As<Vector512<byte>, byte>(ref Bit), lane) = (byte)(1 << (speaker & 7));
        }
    }
}
