using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

// With up to 128 agents, as in the paper, most of a step would go on calls and on handing numbers from one part to the
// next. So one loop moves the agents and counts what they hear, for several steps, and the ledger gets them together.
internal sealed unsafe partial class BusyAgents
{
    private const int LongestBurst = 16;

    private readonly Aligned<SmallStep> tape = new(LongestBurst + 1);
    private readonly Aligned<Vector512<byte>> nets = new(2 * (LongestBurst + 1));

    /// <summary>
    /// As <see cref="Step"/> for several steps, but not past one with a flip that a sleeper hears. The counts of
    /// <see cref="Stances"/> are not kept up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Burst(ref int step, int until)
    {
        *tape.Start = Stances.Shown;
        var count = MoveOnTape(Math.Min(until - step, LongestBurst));
        for (var index = 1; index <= count; index++)
        {
            var each = tape.Start + index;
            each->Agreement = Stances.Shuffled.Agreement(
                &each->LowPlus,
                &each->LowMinus,
                nets.Start + (2 * index),
                words: 2
            );
        }

        var flips = Stances.Show(step, tape.Start, count);
        step += count;
        return flips;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsHeard(SmallStep* former, SmallStep* next, ulong* watched) =>
        (
            (((next->LowPlus ^ former->LowPlus) | (next->LowMinus ^ former->LowMinus)) & watched[0])
            | (((next->HighPlus ^ former->HighPlus) | (next->HighMinus ^ former->HighMinus)) & watched[1])
        ) != 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int MoveOnTape(int steps)
    {
        var (shuffled, count) = (Stances.Shuffled, 0);
        var now = tape.Start;
        for (
            shuffled.Net(now, nets.Start);
            count < steps && (count == 0 || !IsHeard(now - 1, now, isHeardBySleeper.Start));
            count++
        )
        {
            var draws = noise.Take(awake.Count);
            if (!slotsAreInOrder)
            {
                SortDraws(0, awake.Count, draws);
                draws = SortedDraws;
            }

            MoveSmall(nets.Start + (2 * count), draws, ++now);
            shuffled.Net(now, nets.Start + (2 * count) + 2);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MoveSmall(Vector512<byte>* heard, float* draws, SmallStep* next)
    {
        var own = settings.Start;
        ulong* plus = Stances.Own.Plus,
            minus = Stances.Own.Minus;
        for (
            nint word = 0, left = graph.Nodes, stride = (nint)settingsStride * sizeof(Settings);
            word < 2;
            word++, draws += Word.Agents
        )
        {
            // Byte q of each integer belongs to quarter q.
            var (moved, all) = (new Moved(), heard[word].AsInt32());
            var level = levels.Start + (word * Word.Agents);
            for (
                var lane = 0;
                lane < Word.Agents && left > 0;
                lane += Word.Quarter, left -= Word.Quarter, own = (Settings*)((byte*)own + stride), all >>= 8
            )
            {
                moved.Add(lane, own, all << 24 >> 24, level, draws);
            }

            var (isPlus, isMinus) = Take((int)word, moved, plus, minus);
            ((&next->LowPlus)[word], (&next->LowMinus)[word]) = (
                isPlus & Stances.Audible[word],
                isMinus & Stances.Audible[word]
            );
        }
    }
}
