using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>A stance for each agent, as two sets of bits. Byte k of a set holds agents 8k to 8k + 7.</summary>
internal sealed unsafe class StanceBits
{
    /// <summary>Sets and their arrays are padded to so many agents. Vector code then needs no tail.</summary>
    private const int Padding = 1024;

    private Aligned<ulong> both;

    public ulong* Plus { get; private set; }

    public ulong* Minus { get; private set; }

    /// <summary>The words of each set that hold agents.</summary>
    public int Words { get; private set; }

    public int this[int agent]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (int)((Plus[agent >> 6] >> agent) & 1) - (int)((Minus[agent >> 6] >> agent) & 1);
    }

    public static int Padded(int agents) => (agents + Padding - 1) & -Padding;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<sbyte> stances)
    {
        var length = Padded(stances.Length) / 64;
        both.Reuse(2 * length).Clear();
        Plus = both.Start;
        Minus = Plus + length;
        Words = Word.CountFor(stances.Length);
        for (var word = 0; word < Words; word++)
        {
            var (sharing, minus) = Sharers.Among(stances[(word * Word.Agents)..]);
            (Plus[word], Minus[word]) = (sharing ^ minus, minus);
        }
    }

    public void Write(Span<sbyte> stances)
    {
        for (var agent = 0; agent < stances.Length; agent++)
        {
            stances[agent] = (sbyte)this[agent];
        }
    }
}
