using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

// Where many agents flip, booking each flip would cost more than the step itself. So a window of steps is counted in
// bytes, 64 agents at a time, and booked once for each agent when it closes. The records come out the same.
internal sealed unsafe partial class Ledger
{
    // A byte holds a step within the window, from 1, and 0 stands for none.
    private const int WindowLength = byte.MaxValue;

    // With more flips than this in a step, a window is likely to repay its closing.
    private const int AgentsForEachFlip = 24;

    // After so many steps in a row with under a quarter of that, it has cost about as much as closing it.
    private const int MostQuietSteps = 12;

    private Aligned<Window> windows;
    private int quietSteps;

    // The step before the first of the open window, or −1; and its latest step.
    private int windowStart,
        windowEnd;

    /// <summary>
    /// Whether <see cref="FlipAll"/> is the way to tell of so many flips. While a window is open, it is the only way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TakesAtOnce(int step, int flips)
    {
        quietSteps = 4 * flips < graph.Nodes / AgentsForEachFlip ? quietSteps + 1 : 0;
        if (windowStart >= 0 && (step - windowStart >= WindowLength || quietSteps > MostQuietSteps))
        {
            CloseWindow();
        }

        return windowStart >= 0 || (flips >= graph.Nodes / AgentsForEachFlip && !Keeps(Detail.LatestFlips));
    }

    /// <summary>
    /// As <see cref="FlipEach"/> for every agent whose stance differs. <see cref="CloseWindow"/> must follow in the
    /// end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlipAll(int step, StanceBits former, StanceBits next, int flips)
    {
        var anyMinus = minus > 0;
        CountSides(step, former, next, flips);
        anyMinus |= minus > 0;
        if (windowStart < 0)
        {
            OpenWindow(step);
        }

        Vector512<byte> held = Vector512.Create((byte)(step - windowEnd)),
            now = Vector512.Create((byte)(step - windowStart)),
            left = ~now;
        ulong* isPlus = next.Plus,
            isMinus = next.Minus;
        var shown = stances.Start;
        for (
            Window* window = windows.Start, end = window + next.Words;
            window < end;
            window++, shown += Word.Agents, isPlus++, isMinus++
        )
        {
            Vector512<sbyte> before = Vector512.Load(shown),
                after = (Word.Spread(*isPlus) & Vector512<byte>.One).AsSByte();
            if (anyMinus)
            {
                after |= Word.Spread(*isMinus).AsSByte();
                window->Minus += held & Vector512.IsNegative(before).AsByte();
            }

            var stays = Vector512.Equals(before, after).AsByte();
            after.Store(shown);
            window->Plus += held & Vector512.GreaterThan(before, Vector512<sbyte>.Zero).AsByte();
            window->LeftAtFirstFlip = Vector512.Max(window->LeftAtFirstFlip, Vector512.AndNot(left, stays));
            window->LastFlip = Vector512.Max(window->LastFlip, Vector512.AndNot(now, stays));
        }

        windowEnd = step;
    }

    /// <summary>Brings the agents' records up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CloseWindow()
    {
        if (windowStart >= 0)
        {
            BookWindow();
            MarkReached();
            windowStart = -1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MarkReached()
    {
        for (var word = 0; word * Word.Agents < graph.Nodes; word++)
        {
            reached.Start[word] |= ~Vector512.IsZero(windows.Start[word].LastFlip).ExtractMostSignificantBits();
        }
    }

    /// <summary>The same value for each of the four fields of four records.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Fields(int plus, int minus, int first, int last) =>
        Vector512.Create(
            plus,
            minus,
            first,
            last,
            plus,
            minus,
            first,
            last,
            plus,
            minus,
            first,
            last,
            plus,
            minus,
            first,
            last
        );

    /// <summary>A vector holds the records of four agents, so each field takes four bytes of the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void BookWindow()
    {
        const int Four = 4;
        const ulong LastFlips = 0x8888;
        var toFields = (
            Vector512.Create(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15) | Vector512.Create(~0xFF)
        ).AsByte();
        Vector512<int> atStart = Vector512.Create(steps + 1 - windowStart),
            atEnd = Vector512.Create(steps + 1 - windowEnd),
            late = Vector512.Create(firstLateStep - 1);
        var offsets = Fields(0, 0, steps + 1 - windowStart - WindowLength, windowStart);
        var lateMovers = 0;
        var fields = (Vector512<int>*)records.Start;
        for (nint first = 0, agents = graph.Nodes; first < agents; first += Four, fields++)
        {
            var lanes = (Window*)((byte*)(windows.Start + (first >> 6)) + (first & (Word.Agents - 1)));
            var counted = Word.LookUp(
                    Vector512
                        .ConditionalSelect(
                            Fields(-1, -1, 0, 0),
                            Vector512.ConditionalSelect(
                                Fields(-1, 0, 0, 0),
                                Everywhere(&lanes->Plus),
                                Everywhere(&lanes->Minus)
                            ),
                            Vector512.ConditionalSelect(
                                Fields(0, 0, -1, 0),
                                Everywhere(&lanes->LeftAtFirstFlip),
                                Everywhere(&lanes->LastFlip)
                            )
                        )
                        .AsByte(),
                    toFields
                )
                .AsInt32();
            var credit =
                (counted & Fields(-1, -1, 0, 0))
                + (atEnd & Holding(stances.Start + first, toFields))
                - (atStart & Holding(&lanes->Opening, toFields));
            var (former, latest) = (
                *fields,
                (counted + offsets) & Vector512.GreaterThan(counted, Fields(WindowLength, WindowLength, 0, 0))
            );
            *fields = Vector512.Max(former + credit, latest);
            if (windowEnd >= firstLateStep)
            {
                lateMovers += BitOperations.PopCount(
                    Vector512
                        .AndNot(Vector512.GreaterThan(latest, late), Vector512.GreaterThan(former, late))
                        .ExtractMostSignificantBits() & LastFlips
                );
            }
        }

        outcome.LateMovers += lateMovers;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<int> Everywhere(void* four) => Vector512.Create(*(int*)four);

        // All bits of the field that counts each agent's stance.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<int> Holding(void* stances, Vector512<byte> toFields) =>
            Vector512.Equals(
                Word.LookUp(Everywhere(stances).AsByte(), toFields).AsInt32(),
                Fields(1, byte.MaxValue, -1, -1)
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountSides(int step, StanceBits former, StanceBits next, int flips)
    {
        if (step > contest.NextSwitch)
        {
            contest.Observe(step - 1, Stances, plus, minus);
        }

        int atPlus = 0,
            atMinus = 0,
            jumps = 0;
        ulong* isPlus = next.Plus,
            isMinus = next.Minus,
            wasPlus = former.Plus,
            wasMinus = former.Minus;
        for (nint word = 0, words = next.Words; word < words; word++)
        {
            atPlus += BitOperations.PopCount(isPlus[word]);
            atMinus += BitOperations.PopCount(isMinus[word]);
            jumps += BitOperations.PopCount((isPlus[word] & wasMinus[word]) | (isMinus[word] & wasPlus[word]));
        }

        NoteSides(step, atPlus, atMinus, jumps, flips);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteSides(int step, int atPlus, int atMinus, int jumps, int flips)
    {
        plus = atPlus;
        minus = atMinus;
        due = step;
        outcome.SignJumps += jumps;
        outcome.LateFlips += step >= firstLateStep ? flips : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenWindow(int step)
    {
        windowStart = step - 1;
        windowEnd = windowStart;
        var all = windows.Reuse(Word.CountFor(graph.Nodes));
        for (var word = 0; word < all.Length; word++)
        {
            all[word] = new() { Opening = Vector512.Load(stances.Start + (word * Word.Agents)) };
        }
    }

    /// <summary>One word of agents.</summary>
    private struct Window
    {
        /// <summary>The stances before the window.</summary>
        public Vector512<sbyte> Opening;

        /// <summary>The steps spent at each stance, from the step before the window up to its latest.</summary>
        public Vector512<byte> Plus,
            Minus;

        /// <summary>The window's length less the step of the first flip, and the step of the last.</summary>
        public Vector512<byte> LeftAtFirstFlip,
            LastFlip;
    }
}
