namespace Ddm.Core;

/// <summary>A graph's connected components, with direction ignored.</summary>
internal sealed class ComponentMap
{
    private readonly Distances search = new();
    private readonly Range largest;

    public ComponentMap(Graph graph)
    {
        search.Clear(graph);
        for (var root = 0; root < graph.Nodes; root++)
        {
            var size = search.Component(graph, root).Length;
            Count += size > 0 ? 1 : 0;
            if (size > LargestSize)
            {
                largest = (search.Reached.Length - size)..search.Reached.Length;
            }
        }
    }

    public int Count { get; }

    public int LargestSize => largest.End.Value - largest.Start.Value;

    /// <summary>The largest component's nodes in rising order; of equals, the one with the lowest node.</summary>
    public int[] Largest()
    {
        var nodes = search.Reached[largest].ToArray();
        Array.Sort(nodes);
        return nodes;
    }
}
