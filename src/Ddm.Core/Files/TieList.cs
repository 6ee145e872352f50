using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>A file's ties in its own order, repeats included, with any weights and windows of time.</summary>
internal sealed class TieList(InputFile file, bool weighted)
{
    private int[] ends = new int[1024];

    public int Count { get; private set; }

    /// <summary>The two ends of each tie: keys of ids while the file is read, and then nodes.</summary>
    public Span<int> Ends => ends.AsSpan(0, 2 * Count);

    public List<double>? Weights { get; } = weighted ? [] : null;

    /// <summary>The window in which each tie falls.</summary>
    public List<long>? Windows { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int from, int to, double weight)
    {
        if (2 * Count == ends.Length)
        {
            Grow();
        }

        ends[2 * Count] = from;
        ends[(2 * Count) + 1] = to;
        Weights?.Add(weight);
        Count++;
    }

    /// <summary>Adds a tie's copy that runs the other way.</summary>
    public void AddOpposite(int tie)
    {
        Add(ends[(2 * tie) + 1], ends[2 * tie], Weights?[tie] ?? 1);
        Windows?.Add(Windows[tie]);
    }

    public void RemoveFirst()
    {
        Ends[2..].CopyTo(ends);
        Weights?.RemoveAt(0);
        Count--;
    }

    public void Reverse()
    {
        for (var end = 0; end < 2 * Count; end += 2)
        {
            (ends[end], ends[end + 1]) = (ends[end + 1], ends[end]);
        }
    }

    /// <summary>Drops and counts self-loops and ties of weight 0, and drops ties with an end below 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Loops, int Zeros) Prune()
    {
        var (kept, loops, zeros) = (0, 0, 0);
        var weights = CollectionsMarshal.AsSpan(Weights);
        for (var tie = 0; tie < Count; tie++)
        {
            var (from, to) = (ends[2 * tie], ends[(2 * tie) + 1]);
            if (!weights.IsEmpty && weights[tie] == 0)
            {
                zeros++;
            }
            else if (from == to)
            {
                loops++;
            }
            else if (from >= 0 && to >= 0)
            {
                (ends[2 * kept], ends[(2 * kept) + 1]) = (from, to);
                Weights?[kept] = weights[tie];
                Windows?[kept] = Windows[tie];
                kept++;
            }
        }

        Weights?.RemoveRange(kept, Count - kept);
        Windows?.RemoveRange(kept, Count - kept);
        Count = kept;
        return (loops, zeros);
    }

    public Graph ToGraph(int nodes, bool directed) => Graph.Simplified(nodes, Ends, directed, Weights);

    /// <summary>A graph for each window that has ties.</summary>
    public SortedList<long, Graph> ToGraphs(int nodes, bool directed)
    {
        var (windows, order) = (Windows!.ToArray(), Enumerable.Range(0, Count).ToArray());
        Array.Sort(windows, order);
        if (windows.Distinct().LongCount() is var busy && busy * nodes > FileLimits.NodeWindows)
        {
            throw file.Bad(
                $"{nodes} nodes in each of {busy} windows with contacts are more than the limit of "
                    + $"{FileLimits.NodeWindows} in all; "
                    + $"make the windows longer with {ReadOption.Window}."
            );
        }

        SortedList<long, Graph> graphs = [];
        for (int first = 0, next; first < Count; first = next)
        {
            List<int> within = [];
            List<double>? weights = Weights is null ? null : [];
            for (next = first; next < Count && windows[next] == windows[first]; next++)
            {
                within.AddRange(ends.AsSpan(2 * order[next], 2));
                weights?.Add(Weights![order[next]]);
            }

            graphs.Add(windows[first], Graph.Simplified(nodes, CollectionsMarshal.AsSpan(within), directed, weights));
        }

        return graphs;
    }

    // Pages that are never written take no memory, so a long stride costs little and leaves little garbage.
    private void Grow()
    {
        if (Count >= FileLimits.Edges)
        {
            throw file.Bad($"the network has more than the limit of {FileLimits.Edges} edges; use a part of it.");
        }

        var room = (int)Math.Min(4L * Count, FileLimits.Edges);
        var larger = GC.AllocateUninitializedArray<int>(2 * room);
        ends.CopyTo(larger, 0);
        ends = larger;
        Weights?.Capacity = room;
    }
}
