using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>One step of a graph of up to two words of agents: the stances as bits, and Σ over arcs of s s′.</summary>
internal struct SmallStep
{
    public const int MostAgents = 2 * Word.Agents;

    public ulong LowPlus,
        HighPlus,
        LowMinus,
        HighMinus;
    public long Agreement;
}

// On a small graph, the calls that book a step cost more than its arithmetic. So several steps are booked in one go.
internal sealed unsafe partial class Ledger
{
    /// <summary>Whether nothing is kept that needs the stances of each step in turn.</summary>
    public bool TakesSmallSteps =>
        graph.Nodes <= SmallStep.MostAgents && !Keeps(Detail.Flips) && !Keeps(Detail.Cascades);

    /// <summary>As <see cref="FlipAll"/> and <see cref="Close(int, long)"/> at each step, between two switches of sources. Returns the flips.</summary>
    /// <param name="step">The last step that is booked.</param>
    /// <param name="tape">That step, and those after it.</param>
    /// <param name="count">The number of those after it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FlipThrough(int step, SmallStep* tape, int count)
    {
        contest.Observe(step, Stances, plus, minus);
        if (step + count - windowStart >= WindowLength)
        {
            CloseWindow();
        }

        if (windowStart < 0)
        {
            OpenWindow(step + 1);
        }

        AddToWindow(word: 0, step, tape, count);
        AddToWindow(word: 1, step, tape, count);
        windowEnd = step + count;

        var total = 0;
        for (SmallStep* former = tape, next = tape + 1, last = tape + count; former < last; former++, next++)
        {
            step++;
            var flips =
                BitOperations.PopCount((next->LowPlus ^ former->LowPlus) | (next->LowMinus ^ former->LowMinus))
                + BitOperations.PopCount((next->HighPlus ^ former->HighPlus) | (next->HighMinus ^ former->HighMinus));
            if (flips > 0)
            {
                total += flips;
                plus = BitOperations.PopCount(next->LowPlus) + BitOperations.PopCount(next->HighPlus);
                minus = BitOperations.PopCount(next->LowMinus) + BitOperations.PopCount(next->HighMinus);
                outcome.SignJumps +=
                    BitOperations.PopCount((next->LowPlus & former->LowMinus) | (next->LowMinus & former->LowPlus))
                    + BitOperations.PopCount(
                        (next->HighPlus & former->HighMinus) | (next->HighMinus & former->HighPlus)
                    );
                outcome.LateFlips += step >= firstLateStep ? flips : 0;
                Count(step, ties.Of(next->Agreement));
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddToWindow(int word, int step, SmallStep* tape, int count)
    {
        var window = windows.Start + word;
        var before = Vector512.Load(stances.Start + (word * Word.Agents));
        Vector512<byte> wasPlus = Vector512.GreaterThan(before, Vector512<sbyte>.Zero).AsByte(),
            wasMinus = Vector512.IsNegative(before).AsByte();
        Vector512<byte> skipped = Vector512.Create((byte)(step - windowEnd)),
            now = Vector512.Create((byte)(step - windowStart));
        Vector512<byte> atPlus = window->Plus + (skipped & wasPlus),
            atMinus = window->Minus + (skipped & wasMinus),
            first = window->LeftAtFirstFlip,
            last = window->LastFlip;
        for (SmallStep* next = (SmallStep*)((ulong*)(tape + 1) + word), end = next + count; next < end; next++)
        {
            Vector512<byte> isPlus = Word.Spread(next->LowPlus),
                isMinus = Word.Spread(next->LowMinus),
                flips = (isPlus ^ wasPlus) | (isMinus ^ wasMinus);
            now += Vector512<byte>.One;
            (atPlus, atMinus, first, last) = (
                atPlus - wasPlus,
                atMinus - wasMinus,
                Vector512.Max(first, Vector512.AndNot(flips, now)),
                Vector512.Max(last, now & flips)
            );
            (wasPlus, wasMinus) = (isPlus, isMinus);
        }

        (window->Plus, window->Minus, window->LeftAtFirstFlip, window->LastFlip) = (atPlus, atMinus, first, last);
        (wasMinus - wasPlus).AsSByte().Store(stances.Start + (word * Word.Agents));
    }
}
