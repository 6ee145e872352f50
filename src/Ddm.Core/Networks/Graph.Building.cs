using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

public sealed partial class Graph
{
    /// <summary>Builds a graph, dropping self-loops and repeated edges. The edges' order does not matter.</summary>
    /// <exception cref="BadInputException">An edge names a node outside 0 to <paramref name="nodes"/> − 1.</exception>
    public static Graph FromEdges(int nodes, IEnumerable<(int From, int To)> edges) =>
        Checked(nodes, edges.Select(edge => (edge.From, edge.To, 1.0)), directed: false, weighted: false);

    /// <summary>As <see cref="FromEdges"/>, but directed: To hears From.</summary>
    public static Graph FromArcs(int nodes, IEnumerable<(int From, int To)> arcs) =>
        Checked(nodes, arcs.Select(arc => (arc.From, arc.To, 1.0)), directed: true, weighted: false);

    /// <summary>An undirected graph with weights. Repeated edges add up, and a total of 0 is no tie.</summary>
    public static Graph FromWeightedEdges(int nodes, IEnumerable<(int From, int To, double Weight)> edges) =>
        Checked(nodes, edges, directed: false, weighted: true);

    /// <summary>As <see cref="FromWeightedEdges"/>, but directed: To hears From.</summary>
    public static Graph FromWeightedArcs(int nodes, IEnumerable<(int From, int To, double Weight)> arcs) =>
        Checked(nodes, arcs, directed: true, weighted: true);

    /// <summary>With each agent's incoming weights divided by its W. An edge's two ways may then differ.</summary>
    internal Graph Normalised()
    {
        var weights = new double[Arcs];
        for (var arc = 0; arc < weights.Length; arc++)
        {
            weights[arc] = (Weights?[arc] ?? 1) / Hearing(Targets[arc]);
        }

        var graph = new Graph
        {
            Nodes = Nodes,
            Edges = Edges,
            IsDirected = IsDirected,
            Offsets = Offsets[..(Nodes + 1)],
            Targets = Targets[..Arcs],
            Weights = weights,
        };
        return graph.ListByListener(symmetric: false);
    }

    /// <summary>A directed graph with each arc turned round.</summary>
    internal Graph Reversed() =>
        new Graph
        {
            Nodes = Nodes,
            Edges = Edges,
            IsDirected = true,
            Offsets = HeardOffsets,
            Targets = HeardSources,
            Weights = HeardWeightsFlat,
        }.ListByListener(symmetric: false);

    /// <summary>
    /// From pairs of ends without self-loops, and a weight for each pair or none. Each node's arcs are sorted, and
    /// repeats are merged.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static Graph Simplified(
        int nodes,
        ReadOnlySpan<int> ends,
        bool directed = false,
        List<double>? weights = null
    )
    {
        var arcs = directed ? ends.Length / 2 : ends.Length;
        var graph = new Graph
        {
            Nodes = nodes,
            IsDirected = directed,
            Offsets = new int[nodes + 1],
            Targets = new int[arcs],
            Weights = weights is null ? null : new double[arcs],
        };
        graph.ListBySpeaker(ends, CollectionsMarshal.AsSpan(weights));
        var kept = 0;
        for (var node = 0; node < nodes; node++)
        {
            var (first, end) = (graph.Offsets[node], graph.Offsets[node + 1]);
            graph.Offsets[node] = kept;
            kept = weights is null ? graph.DropRepeats(first, end, kept) : graph.AddUpRepeats(first, end, kept);
        }

        graph.Offsets[nodes] = kept;
        graph.Edges = directed ? kept : kept / 2;
        return graph.ListByListener(symmetric: !directed);
    }

    /// <summary>Refills this plain graph from the pairs of ends of a simple graph, reusing its arrays.</summary>
    internal void Rebuild(int nodes, ReadOnlySpan<int> ends)
    {
        (Nodes, Edges) = (nodes, ends.Length / 2);
        Offsets = Offsets.Length > nodes ? Offsets : new int[nodes + 1];

        // Random graphs vary in size: headroom on regrowth lets later runs allocate nothing.
        var headroom = Targets.Length == 0 ? 0 : ends.Length / 4;
        Targets = Targets.Length >= ends.Length ? Targets : new int[ends.Length + headroom];
        (HeardOffsets, HeardSources) = (Offsets, Targets);
        Array.Clear(Offsets, 0, nodes + 1);
        ListBySpeaker(ends, []);
    }

    internal static Graph Checked(
        int nodes,
        IEnumerable<(int From, int To, double Weight)> ties,
        bool directed,
        bool weighted
    )
    {
        if (nodes < 1)
        {
            throw new BadInputException($"a graph has {nodes} nodes; it needs at least 1.");
        }

        List<int> ends = [];
        List<double>? weights = weighted ? [] : null;
        foreach (var (from, to, weight) in ties)
        {
            if ((uint)from >= nodes || (uint)to >= nodes)
            {
                throw new BadInputException($"the edge ({from}, {to}) leaves the graph; nodes are 0 to {nodes - 1}.");
            }

            if (!double.IsFinite(weight))
            {
                throw new BadInputException(
                    Text.Invariant($"the edge ({from}, {to}) has the weight {weight}; it must be a finite number.")
                );
            }

            if (from != to)
            {
                ends.Add(from);
                ends.Add(to);
                weights?.Add(weight);
            }
        }

        return Simplified(nodes, CollectionsMarshal.AsSpan(ends), directed, weights);
    }

    // A counting sort into offsets that start at zero. Each node's arcs keep the order of the list.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListBySpeaker(ReadOnlySpan<int> ends, ReadOnlySpan<double> given)
    {
        var (offsets, targets, weights, stride) = (Offsets, Targets, Weights, IsDirected ? 2 : 1);
        for (var i = 0; i < ends.Length; i += stride)
        {
            offsets[ends[i]]++;
        }

        for (var node = 0; node < Nodes; node++)
        {
            offsets[node + 1] += offsets[node];
        }

        for (var i = ends.Length - stride; i >= 0; i -= stride)
        {
            var arc = --offsets[ends[i]];
            targets[arc] = ends[i ^ 1];
            weights?[arc] = given[i / 2];
        }
    }

    private int DropRepeats(int first, int end, int kept)
    {
        var around = Targets.AsSpan(first..end);
        around.Sort();
        var previous = -1;
        foreach (var target in around)
        {
            if (target != previous)
            {
                Targets[kept++] = target;
                previous = target;
            }
        }

        return kept;
    }

    private int AddUpRepeats(int first, int end, int kept)
    {
        var (targets, weights) = (Targets, Weights!);
        targets.AsSpan(first..end).Sort(weights.AsSpan(first..end));
        for (int arc = first, next; arc < end; arc = next)
        {
            for (next = arc + 1; next < end && targets[next] == targets[arc]; next++) { }

            var weight = next == arc + 1 ? weights[arc] : Total(weights.AsSpan(arc..next));
            if (weight != 0)
            {
                targets[kept] = targets[arc];
                weights[kept++] = weight;
            }
        }

        return kept;
    }

    // Sorted first, so that rounding depends neither on the order of the list nor on which way an edge is seen.
    private static double Total(Span<double> weights)
    {
        weights.Sort();
        var (total, size) = (0.0, 0.0);
        foreach (var weight in weights)
        {
            total += weight;
            size = Math.Max(size, Math.Abs(weight));
        }

        // Trust and distrust that cancel, as 0.1 + 0.2 − 0.3 do, leave no tie.
        return Math.Abs(total) <= size * 1e-14 ? 0 : total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Graph ListByListener(bool symmetric)
    {
        (HeardOffsets, HeardSources) = (Offsets, Targets);
        if (!symmetric)
        {
            var (offsets, sources) = (new int[Nodes + 1], new int[Arcs]);
            (HeardOffsets, HeardSources) = (offsets, sources);
            foreach (var target in Targets.AsSpan(0, Arcs))
            {
                offsets[target]++;
            }

            for (var node = 0; node < Nodes; node++)
            {
                offsets[node + 1] += offsets[node];
            }

            for (int node = Nodes - 1, arc = Arcs - 1; node >= 0; node--)
            {
                for (; arc >= Offsets[node]; arc--)
                {
                    sources[--offsets[Targets[arc]]] = node;
                }
            }
        }

        return IsWeighted ? AddUpHearing() : this;
    }

    private double[] WeightsByListener()
    {
        var (weights, next) = (new double[Arcs], HeardOffsets[..Nodes]);
        for (var arc = 0; arc < weights.Length; arc++)
        {
            weights[next[Targets[arc]]++] = Weights![arc];
        }

        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Graph AddUpHearing()
    {
        hearing = new double[Nodes];
        for (var arc = 0; arc < Arcs; arc++)
        {
            hearing[Targets[arc]] += Math.Abs(Weights![arc]);
            HasNegativeWeights |= Weights[arc] < 0;
            Heaviest = double.MaxNative(Heaviest, Weights[arc]);
        }

        foreach (var heard in hearing)
        {
            totalWeight += heard;
        }

        return double.IsFinite(totalWeight)
            ? this
            : throw new BadInputException("the weights of the ties are too large to add up; scale them down.");
    }
}
