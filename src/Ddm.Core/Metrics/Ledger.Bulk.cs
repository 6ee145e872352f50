using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

// Where many agents flip, booking each flip would cost more than the step itself. So a window of steps is counted in
// bytes, 32 agents at a time, and booked once for each agent when it closes. The records come out the same.
internal sealed unsafe partial class Ledger
{
    // A byte holds a step within the window, from 1. This value stands for none.
    private const int WindowLength = byte.MaxValue;

    private Aligned<Window> windows;

    // The step before the first of the open window, or −1; and its latest step with flips.
    private int windowStart, windowEnd;

    /// <summary>Whether <see cref="FlipAll"/> is the way to tell of so many flips. While a window is open, it is the only way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TakesAtOnce(int step, int flips)
    {
        if (windowStart >= 0 && step - windowStart >= WindowLength)
        {
            CloseWindow();
        }

        // A window repays its closing if an eighth of the agents flip, or if there are only a few vectors of them.
        return windowStart >= 0 || (flips >= (graph.Nodes / 8) - 16 && !Keeps(Detail.Flips));
    }

    /// <summary>As <see cref="Flip"/> for every agent whose stance differs. <see cref="CloseWindow"/> must follow in the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlipAll(int step, StanceBits former, StanceBits next, int flips)
    {
        if (step > contest.NextSwitch)
        {
            contest.Observe(step - 1, Stances, plus, minus);
        }

        if (windowStart < 0)
        {
            OpenWindow(step);
        }

        int atPlus = 0, atMinus = 0, jumps = 0;
        for (var word = 0; word < next.Words; word++)
        {
            atPlus += BitOperations.PopCount(next.Plus[word]);
            atMinus += BitOperations.PopCount(next.Minus[word]);
            jumps += BitOperations.PopCount((next.Plus[word] & former.Minus[word]) | (next.Minus[word] & former.Plus[word]));
        }

        Vector256<byte> held = Vector256.Create((byte)(step - windowEnd)), now = Vector256.Create((byte)(step - windowStart));
        uint* isPlus = (uint*)next.Plus, isMinus = (uint*)next.Minus;
        var shown = stances.Start;
        for (Window* window = windows.Start, end = window + (2 * next.Words); window < end; window++, shown += Window.Agents)
        {
            Vector256<sbyte> before = Vector256.Load(shown), after = Spread(*isMinus++) - Spread(*isPlus++);
            var stays = Vector256.Equals(before, after).AsByte();
            after.Store(shown);
            window->Plus += held & Vector256.GreaterThan(before, Vector256<sbyte>.Zero).AsByte();
            window->Minus += held & Vector256.IsNegative(before).AsByte();
            window->FirstFlip = Vector256.Min(window->FirstFlip, now | stays);
            window->LastFlip = Vector256.Max(window->LastFlip, Vector256.AndNot(now, stays));
        }

        (plus, minus, due, windowEnd) = (atPlus, atMinus, step, step);
        outcome.SignJumps += jumps;
        outcome.LateFlips += step >= firstLateStep ? flips : 0;
    }

    /// <summary>Brings the agents' records up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CloseWindow()
    {
        if (windowStart < 0)
        {
            return;
        }

        int atStart = steps - windowStart, atEnd = steps + 1 - windowEnd;
        var all = records.AsSpan(0, graph.Nodes);
        for (var agent = 0; agent < all.Length; agent++)
        {
            var (window, lane) = ((nint)(windows.Start + (agent >> 5)), agent & (Window.Agents - 1));
            ref var record = ref all[agent];
            int before = ((sbyte*)&((Window*)window)->Opening)[lane], after = stances.Start[agent];
            record.Plus += ((byte*)&((Window*)window)->Plus)[lane] + (((after + 1) >> 1) * atEnd) - (((before + 1) >> 1) * atStart);
            record.Minus += ((byte*)&((Window*)window)->Minus)[lane] + (((1 - after) >> 1) * atEnd) - (((1 - before) >> 1) * atStart);
            if (((byte*)&((Window*)window)->LastFlip)[lane] is > 0 and var last)
            {
                outcome.LateMovers += (windowStart + last >= firstLateStep) & (record.LastFlip < firstLateStep) ? 1 : 0;
                record.LastFlip = windowStart + last;
                var first = windowStart + ((byte*)&((Window*)window)->FirstFlip)[lane];
                record.FirstFlipAfter = record.FirstFlipAfter == 0 ? first + 1 : record.FirstFlipAfter;
            }
        }

        windowStart = -1;
    }

    /// <summary>−1 in the lane of each set bit, and 0 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<sbyte> Spread(uint bits)
    {
        const ulong Ones = 0x0101010101010101, EachBit = 0x8040201008040201;

        // Both halves hold all four bytes, so no byte has to cross between them.
        var bytes = Vector256.Shuffle(Vector256.Create(bits).AsByte(), Vector256.Create(0, Ones, 18 * Ones, 19 * Ones).AsByte());
        return Vector256.Equals(bytes & Vector256.Create(EachBit).AsByte(), Vector256.Create(EachBit).AsByte()).AsSByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenWindow(int step)
    {
        (windowStart, windowEnd) = (step - 1, step);
        var all = windows.Reuse(StanceBits.Padded(graph.Nodes) / Window.Agents);
        for (var index = 0; index < all.Length; index++)
        {
            all[index] = new() { Opening = Vector256.Load(stances.Start + (index * Window.Agents)), FirstFlip = Vector256<byte>.AllBitsSet };
        }
    }

    private struct Window
    {
        public const int Agents = 32;

        /// <summary>The stances before the window.</summary>
        public Vector256<sbyte> Opening;

        /// <summary>The steps spent at each stance, from the window's first step up to its latest with flips.</summary>
        public Vector256<byte> Plus, Minus;

        public Vector256<byte> FirstFlip, LastFlip;
    }
}
