namespace Ddm.Core;

/// <summary>Breadth-first search, for distances, components and cascades. It reuses its arrays.</summary>
internal sealed class Distances
{
    public const int Unreachable = int.MaxValue;

    private int[] distances = [],
        queue = [];
    private int reached;

    /// <summary>The nodes reached so far, nearest first.</summary>
    public ReadOnlySpan<int> Reached => queue.AsSpan(0, reached);

    /// <summary>The number of ties to the nearest origin.</summary>
    public int this[int node] => distances[node];

    /// <summary>Measures from the origins along the arcs, the way that information travels.</summary>
    public void Measure(Graph graph, ReadOnlySpan<int> origins)
    {
        Clear(graph);
        Spread(graph, origins, eitherWay: false, []);
    }

    /// <summary>Makes every node unreachable, before calls of <see cref="Component"/>.</summary>
    public void Clear(Graph graph)
    {
        Buffers.Reuse(ref distances, graph.Nodes).Fill(Unreachable);
        Buffers.Reuse(ref queue, graph.Nodes);
        reached = 0;
    }

    /// <summary>
    /// The nodes joined to an origin by ties of either direction, or none if an earlier call reached it. With
    /// <paramref name="groups"/>, only ties within one group count. It lasts until the next <see cref="Clear"/>.
    /// </summary>
    public ReadOnlySpan<int> Component(Graph graph, int origin, ReadOnlySpan<sbyte> groups = default) =>
        distances[origin] == Unreachable ? queue.AsSpan(Spread(graph, [origin], graph.IsDirected, groups)) : [];

    private Range Spread(Graph graph, ReadOnlySpan<int> origins, bool eitherWay, ReadOnlySpan<sbyte> groups)
    {
        var first = reached;
        foreach (var origin in origins)
        {
            queue[reached++] = origin;
            distances[origin] = 0;
        }

        for (var head = first; head < reached && reached < graph.Nodes; head++)
        {
            Reach(queue[head], graph.Around(queue[head]), groups);
            if (eitherWay)
            {
                Reach(queue[head], graph.Heard(queue[head]), groups);
            }
        }

        return first..reached;
    }

    private void Reach(int from, ReadOnlySpan<int> neighbours, ReadOnlySpan<sbyte> groups)
    {
        foreach (var neighbour in neighbours)
        {
            if (distances[neighbour] == Unreachable && (groups.IsEmpty || groups[neighbour] == groups[from]))
            {
                queue[reached++] = neighbour;
                distances[neighbour] = distances[from] + 1;
            }
        }
    }
}
