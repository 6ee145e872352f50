using System.Collections.Concurrent;

namespace Ddm.Core;

public abstract partial class Network
{
    /// <summary>Named networks over the same agents, each of weight 1. Files are matched by id.</summary>
    public static Network Layered(params IEnumerable<(string Name, Network Ties)> layers)
    {
        (string Name, Network Ties)[] all = [.. layers];
        LayerSet set = new([.. all.Select(layer => layer.Name)], [.. all.Select(layer => layer.Ties)]);
        return new LayeredNetwork(set, [.. all.Select(_ => 1.0)], []);
    }

    /// <summary>A layer for each relation of a file, in the order of their names. It reads the file at once.</summary>
    /// <exception cref="BadInputException">It is no file, or does not name the relation of each tie.</exception>
    public static Network RelationsAsLayers(Network file)
    {
        if (file is not FileNetwork { Options.Relation: null } source)
        {
            throw new BadInputException(
                $"only the relations of a whole file can be layers, and {file.Name} is not that; "
                    + "give a file, and choose no relation."
            );
        }

        Network Only(string relation) => FromFile(source.Path, source.Options with { Relation = relation });
        return Layered(Only(Relations.Every).File!.Relations.Select(name => (name, Only(name))));
    }

    /// <summary>The same layers, with another weight for one of them.</summary>
    /// <exception cref="BadInputException">It has no such layer.</exception>
    public Network WithLayerWeight(string layer, double weight) =>
        LayeredNetwork.With(this, layer).Reweighed(layer, weight);
}

/// <summary>The weighted sum of layers. Its graphs keep the layers, for rules and events that name one.</summary>
/// <param name="set">The layers.</param>
/// <param name="weights">One for each.</param>
/// <param name="family">All networks of this set so far, by their weights, so that equal cells share a sum.</param>
internal sealed class LayeredNetwork(
    LayerSet set,
    double[] weights,
    ConcurrentDictionary<string, LayeredNetwork> family
) : Network
{
    // Far from where products with ties' weights would overflow.
    public const double Heaviest = 1e100;

    // A method may try thousands of weights, whose sums must not all stay in memory.
    private readonly WeakReference<Graph?> sum = new(null);
    private Lazy<double>? meanHearing;

    public LayerSet Set => set;

    public override string Name => string.Join('+', set.Names);

    public override int Agents => set.Agents;

    public override double Degree => MeanHearing;

    internal override double MeanHearing =>
        (meanHearing ??= new(() => Fixed?.MeanHearing ?? weights.Select(Share).Sum())).Value;

    internal override bool IsPlain => false;

    internal override bool IsLayered => true;

    internal override string Key =>
        field ??=
            Text.Invariant($"layers({Agents}; ")
            + $"{string.Join(", ", weights.Select((weight, layer) => Text.Invariant($"{weight} × {set.KeyOf(layer)}")))})";

    internal override NetworkFile? File => set.File;

    internal override IReadOnlyList<Network> Parts => set.Networks;

    internal override Graph? Fixed
    {
        get
        {
            if (Array.IndexOf(set.Fixed, null) >= 0)
            {
                return null;
            }

            lock (sum)
            {
                if (!sum.TryGetTarget(out var graph))
                {
                    graph = SumOf(set.Fixed!);
                    sum.SetTarget(graph);
                }

                return graph;
            }
        }
    }

    /// <summary>The network as one of layers, or the mistake if it lacks this one.</summary>
    public static LayeredNetwork With(Network network, string layer) =>
        Lacks(network, layer) is { } mistake ? throw new BadInputException(mistake) : (LayeredNetwork)network;

    public static string? Lacks(Network network, string layer) =>
        network is not LayeredNetwork layered
            ? $"the network {network.Name} has no layers, and so none named \"{layer}\"; make it of `layers`."
        : layered.Set.Names.Contains(layer) ? null
        : Graph.NoLayer(layer, layered.Set.Names) + ".";

    public double WeightOf(string layer) => weights[Array.IndexOf(set.Names, layer)];

    public LayeredNetwork Reweighed(string layer, double weight)
    {
        double[] next = [.. set.Names.Zip(weights, (name, own) => name == layer ? weight : own)];
        return family.GetOrAdd(string.Join(' ', next.Select(each => Text.Of(each))), _ => new(set, next, family));
    }

    internal override IEnumerable<string> Mistakes() =>
        [
            .. set.Mistakes(),
            .. from layer in set.Names.Zip(weights)
            where !(Math.Abs(layer.Second) <= Heaviest)
            select Text.Invariant($"the layer {layer.First} has the weight {layer.Second}; give a finite number."),
        ];

    // Every layer is drawn whatever its weight, so that a sweep of weights meets the same ties.
    internal override Graph DrawGraph(Rng random, EdgeBuffer edges, Graph reused) =>
        Fixed ?? SumOf([.. weights.Select((_, layer) => set.Draw(layer, random, edges))]);

    internal override void Draw(Rng random, EdgeBuffer edges) =>
        throw new NotSupportedException("A sum of layers is never a plain graph.");

    internal override int BlockOf(int node) =>
        Array
            .Find(set.Networks, layer => layer.File is null && layer.WithParts.Any(part => part is BlockNetwork))
            ?.BlockOf(node)
        ?? 0;

    internal override Network Resized(int agents, double degree) =>
        degree.Equals(Degree)
            ? Each(layer => layer.Resized(agents, layer.Degree))
            : throw new BadInputException($"each layer of {Name} has its own degree; set it in that layer.");

    internal override Network WithDirection() => Each(layer => layer.WithDirection());

    internal override Network WithArcsReversed() => Each(layer => layer.WithArcsReversed());

    internal override Network WithWeightsNormalised() =>
        throw new BadInputException($"the sum of the layers {Name} cannot be normalised; normalise each layer.");

    private LayeredNetwork Each(Func<Network, Network> change) =>
        new(new(set.Names, [.. set.Networks.Select(change)]), weights, []);

    private Graph SumOf(Graph[] graphs) =>
        Graph.Sum([.. graphs.Select((ties, layer) => new GraphLayer(set.Names[layer], weights[layer], ties))]);

    /// <summary>A layer's part of the mean of W. Distrust may cancel trust, which only a drawn graph can tell.</summary>
    private double Share(double weight, int layer) =>
        weight == 0 ? 0
        : weight < 0 || set.Networks[layer].WithParts.Any(part => part.Fixed?.HasNegativeWeights == true) ? double.NaN
        : weight * set.Networks[layer].MeanHearing * (set.Networks[layer].Agents / (double)Agents);
}
