using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// Counts P and M for every agent of a graph of any size, as differences of a running sum over the arcs. Degrees then
/// cause no branches. It only reads at random, and a byte for each agent, where pushing writes four: which counts once
/// a graph leaves the cache.
/// </summary>
internal sealed unsafe class PulledCounts
{
    // So many listeners' running sums stay in the first-level cache.
    private const int Listeners = 256;

    // Beyond this, the counts no longer fit the second-level cache.
    private const int MostCachedAgents = 1 << 17;

    private int[] running = [];

    /// <summary>What a speaker at −1, 0 and +1 adds.</summary>
    private static ReadOnlySpan<int> Adds => [1 << HeardCounts.Bits, 0, 1];

    /// <summary>The fewest flips for which it beats pushing, as measured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BreakEven(Graph graph) => graph.Nodes / (graph.Nodes > MostCachedAgents ? 8 : 3);

    /// <summary>Writes every agent's <see cref="HeardCounts"/>, and returns Σ over arcs of s s′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Count(Graph graph, ReadOnlySpan<sbyte> stances, int* counts)
    {
        var agreement = 0L;
        for (var first = 0; first < graph.Nodes; first += Listeners)
        {
            var offsets = graph.HeardOffsets.AsSpan(first, Math.Min(Listeners, graph.Nodes - first) + 1);
            var speakers = graph.HeardSources.AsSpan(offsets[0]..offsets[^1]);
            fixed (int* sums = Buffers.Reuse(ref running, speakers.Length + 1))
            fixed (sbyte* shown = stances)
            {
                AddUp(speakers, shown, sums);
                agreement += Divide(offsets, sums - offsets[0], shown + first, counts + first);
            }
        }

        return agreement;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddUp(ReadOnlySpan<int> speakers, sbyte* stances, int* sums)
    {
        ref var silence = ref Unsafe.AsRef(in Adds[1]);
        var sum = 0;
        *sums = 0;
        foreach (var speaker in speakers)
        {
            sum += Unsafe.Add(ref silence, (nint)stances[(uint)speaker]);
            *++sums = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static long Divide(ReadOnlySpan<int> offsets, int* sums, sbyte* stances, int* counts)
    {
        var (agreement, before) = (0, 0);
        foreach (var end in offsets[1..])
        {
            var both = sums[end] - before;
            *counts++ = both;
            agreement += *stances++ * HeardCounts.NetOf(both);
            before = sums[end];
        }

        return agreement;
    }
}
