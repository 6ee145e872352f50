using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Tells the ledger of a step's flips, given all stances as bytes: one by one, or at once if they are many.</summary>
internal sealed unsafe class FlipReport
{
    private readonly StanceBits formerBits = new(),
        nextBits = new();
    private Aligned<ulong> changed;
    private Aligned<int> flipped;
    private Aligned<sbyte> flippedTo;
    private int words,
        flips;
    private bool isListed;

    /// <summary>Those who flipped at the last step, in order.</summary>
    public ReadOnlySpan<int> Flipped
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            if (!isListed && flips > 0)
            {
                SetBits.Drain(changed.Start, words, flipped.Start);
                isListed = true;
            }

            return new(flipped.Start, flips);
        }
    }

    /// <summary>Counts the flips. The path must close the step, and the ledger's window when it stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Tell(World world, Ledger ledger, int step, ReadOnlySpan<sbyte> next)
    {
        // A path that stops at every step would not repay a window.
        var stopsSoon = world.Setup.Cell.Network.Contacts is not null;
        Compare(ledger.Stances, next);
        if (flips > 0 && !stopsSoon && ledger.Many is null && ledger.TakesAtOnce(step, flips))
        {
            formerBits.Read(ledger.Stances);
            nextBits.Read(next);
            ledger.FlipAll(step, formerBits, nextBits, flips);
            return flips;
        }

        var agents = Flipped;
        var stances = flippedTo.Reuse(next.Length);
        for (var index = 0; index < agents.Length; index++)
        {
            stances[index] = next[agents[index]];
        }

        ledger.FlipEach(step, agents, stances);
        return flips;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Compare(ReadOnlySpan<sbyte> former, ReadOnlySpan<sbyte> next)
    {
        (words, isListed) = (Word.CountFor(next.Length), false);
        flipped.Reuse(next.Length + SetBits.Slack);
        var all = changed.Reuse(words);
        ref sbyte before = ref MemoryMarshal.GetReference(former),
            after = ref MemoryMarshal.GetReference(next);
        var (whole, count) = (next.Length / Word.Agents, 0);
        for (var word = 0; word < whole; word++)
        {
            var first = (nuint)word * Word.Agents;
            count += Differ(
                Vector512.LoadUnsafe(ref before, first),
                Vector512.LoadUnsafe(ref after, first),
                out all[word]
            );
        }

        if (whole < words)
        {
            var rest = whole * Word.Agents;
            count += Differ(Sharers.WordOf(former[rest..]), Sharers.WordOf(next[rest..]), out all[whole]);
        }

        flips = count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Differ(Vector512<sbyte> one, Vector512<sbyte> other, out ulong lanes) =>
            BitOperations.PopCount(lanes = ~Vector512.Equals(one, other).ExtractMostSignificantBits());
    }
}
