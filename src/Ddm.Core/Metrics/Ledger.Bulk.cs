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

        // A window repays its closing if a sixth of the agents flip, or if there are only a few vectors of them.
        return windowStart >= 0 || (flips >= (graph.Nodes / 6) - 20 && !Keeps(Detail.Flips));
    }

    /// <summary>As <see cref="Flip"/> for every agent whose stance differs. <see cref="CloseWindow"/> must follow in the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlipAll(int step, StanceBits former, StanceBits next, int flips)
    {
        CountSides(step, former, next, flips);
        if (windowStart < 0)
        {
            OpenWindow(step, next.Words);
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

        windowEnd = step;
    }

    /// <summary>As <see cref="FlipAll"/> while no window is open, given the list of those who flip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlipEach(int step, StanceBits former, StanceBits next, ReadOnlySpan<int> agents)
    {
        if (step >= firstLateStep || Keeps(Detail.Flips))
        {
            foreach (var agent in agents)
            {
                Flip(step, agent, next[agent]);
            }

            return;
        }

        CountSides(step, former, next, agents.Length);
        Vector128<int> left = Vector128.Create(steps + 1 - step, steps + 1 - step, 0, 0), latest = Vector128.Create(0, 0, steps + 1 - step, step);
        ulong* isPlus = next.Plus, isMinus = next.Minus;
        var shown = stances.Start;
        var all = records;
        foreach (var agent in agents)
        {
            var stance = (int)((isPlus[agent >> 6] >> agent) & 1) - (int)((isMinus[agent >> 6] >> agent) & 1);
            ref var fields = ref Unsafe.As<AgentRecord, Vector128<int>>(ref all[agent]);
            fields = Vector128.Max(fields + (Vector128.LoadUnsafe(ref EffectOf(shown[agent], stance)) * left), latest);
            shown[agent] = (sbyte)stance;
        }
    }

    /// <summary>Brings the agents' records up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CloseWindow()
    {
        if (windowStart < 0)
        {
            return;
        }

        int start = windowStart, atStart = steps - start, atEnd = steps + 1 - windowEnd, lateMovers = 0;
        var all = records.AsSpan(0, graph.Nodes);
        for (var agent = 0; agent < all.Length; agent++)
        {
            var lane = (Window*)((byte*)(windows.Start + (agent >> 5)) + (agent & (Window.Agents - 1)));
            ref var record = ref all[agent];
            int before = *(sbyte*)&lane->Opening, after = stances.Start[agent], last = *(byte*)&lane->LastFlip;
            record.Plus += *(byte*)&lane->Plus + (((after + 1) >> 1) * atEnd) - (((before + 1) >> 1) * atStart);
            record.Minus += *(byte*)&lane->Minus + (((1 - after) >> 1) * atEnd) - (((1 - before) >> 1) * atStart);
            if (last > 0)
            {
                lateMovers += (start + last >= firstLateStep) & (record.LastFlip < firstLateStep) ? 1 : 0;
                record.LastFlip = start + last;
                record.StepsSinceFirstFlip = Math.Max(record.StepsSinceFirstFlip, atStart + 1 - *(byte*)&lane->FirstFlip);
            }
        }

        outcome.LateMovers += lateMovers;
        windowStart = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountSides(int step, StanceBits former, StanceBits next, int flips)
    {
        if (step > contest.NextSwitch)
        {
            contest.Observe(step - 1, Stances, plus, minus);
        }

        int atPlus = 0, atMinus = 0, jumps = 0;
        for (nint word = 0, words = next.Words; word < words; word++)
        {
            atPlus += BitOperations.PopCount(next.Plus[word]);
            atMinus += BitOperations.PopCount(next.Minus[word]);
            jumps += BitOperations.PopCount((next.Plus[word] & former.Minus[word]) | (next.Minus[word] & former.Plus[word]));
        }

        (plus, minus, due) = (atPlus, atMinus, step);
        outcome.SignJumps += jumps;
        outcome.LateFlips += step >= firstLateStep ? flips : 0;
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
    private void OpenWindow(int step, int words)
    {
        (windowStart, windowEnd) = (step - 1, step);
        var all = windows.Reuse(2 * words);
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
