using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Ddm.Core;

// On a large graph, a flip is a chain of cache misses: the agent, its edges, its neighbours, their slots. The flips of
// a step are known beforehand, so each link is asked for a few flips ahead. These are hints, and change no result.
internal sealed unsafe partial class SleepingPath
{
    // Smaller graphs fit the second-level cache.
    private const int FewestAgentsToPrefetch = 1 << 13;

    private const int FlipsAhead = 4;

    private bool Prefetches => Sse.IsSupported && graph.Nodes >= FewestAgentsToPrefetch;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Hint<T>(ref T place) => Sse.Prefetch0(Unsafe.AsPointer(ref place));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prefetch(ReadOnlySpan<int> comingSlots)
    {
        if (comingSlots.Length <= 5 * FlipsAhead)
        {
            return;
        }

        Hint(ref awake[comingSlots[5 * FlipsAhead]].Agent);

        var agent = awake[comingSlots[4 * FlipsAhead]].Agent;
        Hint(ref agents.Start[agent]);
        Hint(ref graph.Offsets[agent]);

        Sse.Prefetch0(
            (int*)Unsafe.AsPointer(ref graph.Targets[0]) + graph.Offsets[awake[comingSlots[3 * FlipsAhead]].Agent]
        );

        foreach (var neighbour in graph.Around(awake[comingSlots[2 * FlipsAhead]].Agent))
        {
            Hint(ref agents.Start[neighbour]);
        }

        foreach (var neighbour in graph.Around(awake[comingSlots[FlipsAhead]].Agent))
        {
            Sse.Prefetch0(awake[agents.Start[neighbour].Slot].Drive);
        }
    }
}
