using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>The stances of a few agents at one step.</summary>
internal unsafe struct FewStances
{
    public const int Agents = 2 * Word.Agents;

    /// <summary>Two words for +1, then two for −1.</summary>
    public Vector256<ulong> Bits;

    /// <summary>Σ over arcs of s s′.</summary>
    public int Agreement;

    public readonly int this[int agent] =>
        (int)((Bits[agent >> 6] >> agent) & 1) - (int)((Bits[2 + (agent >> 6)] >> agent) & 1);

    public static Vector256<ulong> BitsOf(ReadOnlySpan<sbyte> stances)
    {
        var (low, high) = (Sharers.Among(stances), Sharers.Among(stances[Math.Min(stances.Length, Word.Agents)..]));
        return Vector256.Create(low.Sharing ^ low.Minus, high.Sharing ^ high.Minus, low.Minus, high.Minus);
    }
}

// A few agents' steps are closed one by one, but counted into the window together, while its bytes stay in registers.
internal sealed unsafe partial class Ledger
{
    /// <summary>Whether <see cref="CloseStep"/> will do, after which <see cref="Stances"/> lag behind.</summary>
    public bool TakesSteps => !Keeps(Detail.LatestFlips) && !Keeps(Detail.Cascades);

    /// <summary>Readies <see cref="CloseStep"/> for the steps that follow. No source may switch among them.</summary>
    public void BeginSteps(int step) => contest.Observe(step, Stances, plus, minus);

    /// <summary>Closes a step, given its stances, before which lie the last. Returns its number of flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CloseStep(int step, FewStances* shown)
    {
        ulong* was = (ulong*)(shown - 1),
            next = (ulong*)shown;
        var flips = Ones((was[0] ^ next[0]) | (was[2] ^ next[2]), (was[1] ^ next[1]) | (was[3] ^ next[3]));
        if (flips > 0)
        {
            var jumps = Ones((was[0] & next[2]) | (was[2] & next[0]), (was[1] & next[3]) | (was[3] & next[1]));
            NoteSides(step, Ones(next[0], next[1]), Ones(next[2], next[3]), jumps, flips);
            Count(step, ties.Of(shown->Agreement));
        }

        return flips;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Ones(ulong low, ulong high) => BitOperations.PopCount(low) + BitOperations.PopCount(high);
    }

    /// <summary>Does the rest of <see cref="FlipAll"/> for some steps that are closed.</summary>
    /// <param name="step">The step at which <see cref="Stances"/> stand, and the window if it is open.</param>
    /// <param name="shown">The stances at that step, and at those that follow.</param>
    /// <param name="count">How many follow.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlipSteps(int step, FewStances* shown, int count)
    {
        if (step + count - windowStart >= WindowLength)
        {
            CloseWindow();
        }

        if (windowStart < 0)
        {
            OpenWindow(step + 1);
        }

        for (var first = 0; first < graph.Nodes; first += Vector256<byte>.Count)
        {
            CountInWindow(first, (uint*)shown + (first / Vector256<byte>.Count), count);
        }

        windowEnd = step + count;
    }

    /// <summary>Half a word of agents, from their bits for +1 at the window's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void CountInWindow(int agent, uint* bits, int count)
    {
        const int ToMinus = FewStances.Agents / 32;
        var window = (Window*)((byte*)(windows.Start + (agent >> 6)) + (agent & (Word.Agents - 1)));
        Vector256<byte> atPlus = *(Vector256<byte>*)&window->Plus,
            atMinus = *(Vector256<byte>*)&window->Minus,
            first = ~*(Vector256<byte>*)&window->LeftAtFirstFlip,
            last = *(Vector256<byte>*)&window->LastFlip,
            now = Vector256.Create((byte)(windowEnd - windowStart));
        Vector256<byte> bytes = Word.ByteOfEach.GetLower(),
            each = Word.BitOfEach.GetLower(),
            isPlus = Spread(bits[0], bytes, each),
            isMinus = Spread(bits[ToMinus], bytes, each);
        var stance = isMinus - isPlus;
        for (; count > 0; count--)
        {
            bits = (uint*)((FewStances*)bits + 1);
            atPlus -= isPlus;
            atMinus -= isMinus;
            isPlus = Spread(bits[0], bytes, each);
            isMinus = Spread(bits[ToMinus], bytes, each);
            var next = isMinus - isPlus;
            var stays = Vector256.Equals(stance, next);
            stance = next;
            now += Vector256<byte>.One;
            first = Vector256.Min(first, now | stays);
            last = Vector256.Max(last, Vector256.AndNot(now, stays));
        }

        *(Vector256<byte>*)&window->Plus = atPlus;
        *(Vector256<byte>*)&window->Minus = atMinus;
        *(Vector256<byte>*)&window->LeftAtFirstFlip = ~first;
        *(Vector256<byte>*)&window->LastFlip = last;
        stance.Store((byte*)stances.Start + agent);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<byte> Spread(uint bits, Vector256<byte> bytes, Vector256<byte> each) =>
            Vector256.Equals(Word.LookUp(Vector256.Create(bits).AsByte(), bytes) & each, each);
    }
}
