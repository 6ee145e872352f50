namespace Ddm.Core;

/// <summary>
/// Named networks over the same agents, apart from their weights. Files are matched by id, and the agents are those
/// of any of them. A generator's nodes are the agents in order.
/// </summary>
internal sealed class LayerSet
{
    public const int MostLayers = 32;

    private readonly Lazy<Joined> joined;

    public LayerSet(string[] names, Network[] networks)
    {
        Names = names;
        Networks = networks;
        joined = new(Join);
    }

    public string[] Names { get; }

    public Network[] Networks { get; }

    public int Agents => joined.Value.Agents;

    /// <summary>The ids and attributes of all the files together.</summary>
    public NetworkFile? File => joined.Value.File;

    /// <summary>Each layer's graph on all the agents, where it is the same in every run.</summary>
    public Graph?[] Fixed => joined.Value.Fixed;

    /// <summary>A network's own key says nothing of ids, which here decide who is who.</summary>
    public string KeyOf(int layer) =>
        $"\"{Names[layer].Replace("\"", "\"\"", StringComparison.Ordinal)}\" {Networks[layer].Key}"
        + (joined.Value.Places[layer] is { } places ? $" at {new Fingerprint().Add<int>(places)}" : "");

    public Graph Draw(int layer, Rng random, EdgeBuffer edges) =>
        Fixed[layer] ?? Placed(Networks[layer].DrawGraph(random, edges, new()), joined.Value.Places[layer], Agents);

    public List<string> Mistakes()
    {
        List<string> own =
        [
            .. Names.Length is 0 or > MostLayers
                ? [Text.Invariant($"there are {Names.Length} layers; give from 1 to {MostLayers}.")]
                : Array.Empty<string>(),
            .. Names.Where(string.IsNullOrWhiteSpace).Select(_ => "a layer has no name; give each a name."),
            .. Names
                .CountBy(name => name)
                .Where(name => name.Value > 1)
                .Select(name => $"two layers are named \"{name.Key}\"; give each its own name."),
        ];
        return own.Count > 0 ? own
            : InEachLayer(network => network.Mistakes()) is [_, ..] faults ? faults
            : InEachLayer(Misfit);
    }

    /// <summary>Ids that are spelt differently in two files would otherwise pass for more agents.</summary>
    public IEnumerable<Note> Notes() =>
        from layer in Networks.Index()
        where layer.Item.File is not null && layer.Item.Agents < Agents
        let lacking = Enumerable.Range(0, Agents).Select(File!.Id).First(id => layer.Item.File!.NodeOf(id) < 0)
        select (Note)(
            Text.Invariant($"{Agents - layer.Item.Agents} of {Agents} agents, such as {Wording.Quoted(lacking)}, ")
            + $"are not in the layer {Wording.Quoted(Names[layer.Index])}, and so have no ties there. "
            + "Layers are matched by id."
        );

    private static Graph Placed(Graph graph, int[]? places, int agents) =>
        places is null ? graph : graph.Renumbered(places, agents);

    private List<string> InEachLayer(Func<Network, IEnumerable<string>> find) =>
        [.. Networks.SelectMany((each, layer) => find(each).Select(cause => $"in the layer {Names[layer]}, {cause}"))];

    private IEnumerable<string> Misfit(Network network) =>
        network is LayeredNetwork ? ["there are layers again; list them all in one `layers`."]
        : network.Contacts is not null ? ["the contacts come and go, and a layer's ties cannot; leave out the windows."]
        : network.File is null && network.Agents != Agents
            ?
            [
                Text.Invariant($"{network.Name} has {network.Agents} agents, and the other layers have {Agents}; ")
                    + "give it as many.",
            ]
        : [];

    private Joined Join()
    {
        NetworkFile[] files = [.. Networks.Select(network => network.File).OfType<NetworkFile>()];
        string[] all = [.. files.SelectMany(IdsOf).Distinct()];
        var (ids, attributes) = (new NodeIds(all, new int[all.Length]), new NodeAttributes());
        var agents = files.Length > 0 ? ids.Count : Networks.FirstOrDefault()?.Agents ?? 0;
        var places = new int[]?[Networks.Length];
        foreach (var (layer, network) in Networks.Index())
        {
            if (network.File is { } file)
            {
                int[] own = [.. IdsOf(file).Select(ids.Find)];
                attributes.Absorb(file.Attributes, own);
                places[layer] = own.SequenceEqual(Enumerable.Range(0, agents)) ? null : own;
            }
        }

        return new(
            agents,
            files.Length > 0 ? new(Graph.FromEdges(agents, []), ids, attributes) : null,
            places,
            [.. Networks.Select((each, layer) => each.Fixed is { } graph ? Placed(graph, places[layer], agents) : null)]
        );
    }

    private static IEnumerable<string> IdsOf(NetworkFile file) => Enumerable.Range(0, file.Graph.Nodes).Select(file.Id);

    private sealed record Joined(int Agents, NetworkFile? File, int[]?[] Places, Graph?[] Fixed);
}
