using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>What events have done to an arc.</summary>
internal enum TieEdit
{
    /// <summary>It is there: with its own weight if it has one, and otherwise with 1.</summary>
    Added,
    Cut,

    /// <summary>It was cut, which lost its weight, and then added.</summary>
    Renewed,
}

public sealed partial class Graph
{
    /// <summary>A new graph without some nodes' ties, and with arcs cut or added. An added arc weighs 1.</summary>
    /// <param name="isolated">The nodes that lose their ties.</param>
    /// <param name="edits">An undirected edge is listed both ways.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Graph Edited(ReadOnlySpan<bool> isolated, Dictionary<(int From, int To), TieEdit> edits)
    {
        (int From, int To)[] named = [.. edits.Keys];
        Array.Sort(named);
        var room = Arcs + named.Length;
        var graph = new Graph
        {
            Nodes = Nodes,
            IsDirected = IsDirected,
            Offsets = new int[Nodes + 1],
            Targets = new int[room],
            Weights = IsWeighted ? new double[room] : null,
        };
        var (targets, kept, next) = (graph.Targets, 0, 0);
        for (var node = 0; node < Nodes; node++)
        {
            var isEdited = next < named.Length && named[next].From == node;
            for (int arc = Offsets[node], end = isolated[node] ? 0 : Offsets[node + 1]; arc < end; arc++)
            {
                // Each arc is written, and the next overwrites it unless it stays.
                var to = Targets[arc];
                targets[kept] = to;
                var edit = isEdited ? edits.GetValueOrDefault((node, to)) : TieEdit.Added;
                graph.Weights?[kept] = edit == TieEdit.Renewed ? 1 : Weights![arc];
                kept += !isolated[to] & (edit != TieEdit.Cut) ? 1 : 0;
            }

            for (; next < named.Length && named[next].From == node; next++)
            {
                var to = named[next].To;
                if (edits[named[next]] != TieEdit.Cut && !isolated[node] && !isolated[to] && Weight(node, to) == 0)
                {
                    graph.Weights?[kept] = 1;
                    targets[kept++] = to;
                }
            }

            graph.Offsets[node + 1] = kept;
        }

        graph.Edges = IsDirected ? kept : kept / 2;
        return graph.ListByListener(symmetric: HeardSources == Targets);
    }
}
