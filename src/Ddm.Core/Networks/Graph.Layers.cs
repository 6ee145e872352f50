namespace Ddm.Core;

/// <summary>One of a graph's layers, with its ties before they are multiplied by its weight.</summary>
internal sealed class GraphLayer(string name, double weight, Graph ties)
{
    public string Name => name;

    public double Weight => weight;

    public Graph Ties => ties;

    /// <summary>Its part of the sum. Made when first needed, since built-in rules never ask.</summary>
    public Graph Heard =>
        weight == 1
            ? ties
            : field ?? LazyInitializer.EnsureInitialized(ref field, () => Graph.Sum([this], keepsLayers: false));
}

public sealed partial class Graph
{
    /// <summary>Those of which it is the sum, if any.</summary>
    internal GraphLayer[] Layers { get; private init; } = [];

    /// <summary>The ties of one layer, with their weights multiplied by the layer's.</summary>
    /// <exception cref="BadInputException">It has no such layer.</exception>
    public Graph Layer(string name) => Layers[PlaceOfLayer(name)].Heard;

    /// <summary>The weighted sum of layers. It has direction unless each layer weighs the same both ways.</summary>
    internal static Graph Sum(GraphLayer[] layers, bool keepsLayers = true)
    {
        var (nodes, room) = (layers[0].Ties.Nodes, layers.Sum(layer => (long)layer.Ties.Arcs));
        if (room > Array.MaxLength / 2)
        {
            throw new BadInputException("the layers together have over 500,000,000 ties; take fewer.");
        }

        var graph = new Graph
        {
            Nodes = nodes,
            IsDirected = !Array.TrueForAll(layers, layer => layer.Ties.SharesArrays),
            Offsets = new int[nodes + 1],
            Targets = new int[room],
            Weights = new double[room],
            Layers = keepsLayers ? layers : [],
        };
        for (var node = 0; node < nodes; node++)
        {
            var (first, end) = (graph.Offsets[node], graph.Offsets[node]);
            foreach (var layer in layers)
            {
                for (var arc = layer.Ties.Offsets[node]; arc < layer.Ties.Offsets[node + 1]; arc++)
                {
                    graph.Targets[end] = layer.Ties.Targets[arc];
                    graph.Weights[end++] = layer.Weight * (layer.Ties.Weights?[arc] ?? 1);
                }
            }

            graph.Offsets[node + 1] = graph.AddUpRepeats(first, end, first);
        }

        graph.Edges = graph.Offsets[nodes] / (graph.IsDirected ? 1 : 2);
        return graph.ListByListener(symmetric: !graph.IsDirected);
    }

    internal static string NoLayer(string name, IEnumerable<string> known) =>
        $"there is no layer \"{name}\"; "
        + (
            known.Any()
                ? $"the layers are {string.Join(", ", known)}"
                : "give the scenario a network of `layers`. A fit to individuals hears only their sum"
        );

    internal int PlaceOfLayer(string name)
    {
        for (var place = 0; place < Layers.Length; place++)
        {
            if (Layers[place].Name == name)
            {
                return place;
            }
        }

        throw new BadInputException(NoLayer(name, Layers.Select(layer => layer.Name)));
    }

    /// <summary>The same ties among more nodes, or in another order: each node goes to its place.</summary>
    internal Graph Renumbered(int[] places, int nodes)
    {
        var graph = new Graph
        {
            Nodes = nodes,
            Edges = Edges,
            IsDirected = IsDirected,
            Offsets = new int[nodes + 1],
            Targets = new int[Arcs],
            Weights = IsWeighted ? new double[Arcs] : null,
        };
        for (var node = 0; node < Nodes; node++)
        {
            graph.Offsets[places[node] + 1] = Degree(node);
        }

        for (var node = 0; node < nodes; node++)
        {
            graph.Offsets[node + 1] += graph.Offsets[node];
        }

        for (var node = 0; node < Nodes; node++)
        {
            for (int arc = Offsets[node], moved = graph.Offsets[places[node]]; arc < Offsets[node + 1]; arc++, moved++)
            {
                graph.Targets[moved] = places[Targets[arc]];
                graph.Weights?[moved] = Weights![arc];
            }
        }

        return graph.ListByListener(symmetric: SharesArrays);
    }
}
