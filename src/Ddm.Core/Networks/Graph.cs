using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// A simple graph on the nodes 0 to <see cref="Nodes"/> − 1, with direction and weights if they are wanted. An arc
/// a → b means that b hears a, and an undirected edge is two arcs.
/// </summary>
public sealed partial class Graph : IFingerprinted
{
    // Each node's W, in a weighted graph.
    private double[]? hearing;
    private double totalWeight;

    internal Graph() { }

    /// <summary>The number of nodes, isolated ones included.</summary>
    public int Nodes { get; private set; }

    /// <summary>The number of ties: edges, or the arcs of a directed graph.</summary>
    public int Edges { get; private set; }

    /// <summary>Whether a tie carries one way only.</summary>
    public bool IsDirected { get; private init; }

    /// <summary>Whether ties have weights. Otherwise each weighs 1.</summary>
    public bool IsWeighted => Weights is not null;

    /// <summary>Undirected and unweighted, as in the paper.</summary>
    internal bool IsPlain => !IsDirected && !IsWeighted;

    internal int Arcs => IsDirected ? Edges : 2 * Edges;

    internal bool HasNegativeWeights { get; private set; }

    /// <summary>The greatest weight of a tie, or 0 in a graph without weights.</summary>
    internal double Heaviest { get; private set; }

    /// <summary>The sum of |w| over the arcs.</summary>
    internal double TotalWeight => IsWeighted ? totalWeight : Arcs;

    /// <summary>The mean of W, which is a plain graph's mean degree.</summary>
    internal double MeanHearing => TotalWeight / Nodes;

    /// <summary>Those who hear node i lie in <see cref="Targets"/> from Offsets[i] up to Offsets[i + 1].</summary>
    internal int[] Offsets { get; private set; } = [0];

    internal int[] Targets { get; private set; } = [];

    /// <summary>The weight of each arc in <see cref="Targets"/>. None is 0.</summary>
    internal double[]? Weights { get; private init; }

    /// <summary>The same arcs by listener. Where the graph is symmetric, these are the very same arrays.</summary>
    internal int[] HeardOffsets { get; private set; } = [0];

    internal int[] HeardSources { get; private set; } = [];

    /// <summary>Made when first needed, since most runs only push along the arcs. A race makes equal arrays.</summary>
    internal double[]? HeardWeightsFlat =>
        Weights is null || SharesArrays
            ? Weights
            : field ?? LazyInitializer.EnsureInitialized(ref field, WeightsByListener);

    /// <summary>Whether the arcs by listener are those by speaker: if it is undirected and not normalised.</summary>
    internal bool SharesArrays => HeardSources == Targets;

    /// <summary>The number of those who hear a node: its neighbours, if the graph is undirected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Degree(int node) => Offsets[node + 1] - Offsets[node];

    /// <summary>A copy of those who hear a node.</summary>
    public int[] Neighbours(int node) => Around(node).ToArray();

    /// <summary>A copy of those whom a node hears. In an undirected graph, they are its neighbours.</summary>
    public int[] HeardBy(int node) => Heard(node).ToArray();

    /// <summary>W: the sum of |w| over the arcs into a node. Without weights, the number that it hears.</summary>
    public double Hearing(int node) => hearing?[node] ?? HeardCount(node);

    /// <summary>The weight with which <paramref name="to"/> hears <paramref name="from"/>, or else 0.</summary>
    public double Weight(int from, int to) =>
        Around(from).IndexOf(to) is var place and >= 0 ? Weights?[Offsets[from] + place] ?? 1 : 0;

    /// <summary>Those who hear a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<int> Around(int node) => Targets.AsSpan(Offsets[node], Degree(node));

    /// <summary>The weights that go with <see cref="Around"/>; empty in an unweighted graph.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<double> AroundWeights(int node) =>
        Weights is null ? [] : Weights.AsSpan(Offsets[node], Degree(node));

    /// <summary>Those whom a node hears.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<int> Heard(int node) => HeardSources.AsSpan(HeardOffsets[node], HeardCount(node));

    /// <summary>The weights that go with <see cref="Heard"/>; empty in an unweighted graph.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<double> HeardWeights(int node) =>
        HeardWeightsFlat is null ? [] : HeardWeightsFlat.AsSpan(HeardOffsets[node], HeardCount(node));

    /// <summary>Whether every arc has an opposite of the same weight.</summary>
    internal bool IsSymmetric() =>
        Offsets.AsSpan(0, Nodes).SequenceEqual(HeardOffsets.AsSpan(0, Nodes))
        && Targets.AsSpan(0, Arcs).SequenceEqual(HeardSources.AsSpan(0, Arcs))
        && (Weights is null || Weights.AsSpan(0, Arcs).SequenceEqual(HeardWeightsFlat.AsSpan(0, Arcs)));

    /// <summary>Each tie once: an undirected edge from its lower end.</summary>
    internal IEnumerable<(int From, int To, double Weight)> Ties()
    {
        for (var node = 0; node < Nodes; node++)
        {
            for (var arc = Offsets[node]; arc < Offsets[node + 1]; arc++)
            {
                if (IsDirected || node < Targets[arc])
                {
                    yield return (node, Targets[arc], Weights?[arc] ?? 1);
                }
            }
        }
    }

    /// <summary>Direction and weights join the hash only when present, so a plain graph keeps its saved work.</summary>
    internal Fingerprint AddTo(Fingerprint fingerprint)
    {
        fingerprint.Add<int>(Offsets.AsSpan(0, Nodes + 1)).Add<int>(Targets.AsSpan(0, Arcs));
        if (IsDirected)
        {
            fingerprint.Add("directed");
        }

        Array.ForEach(Layers, layer => layer.Ties.AddTo(fingerprint));
        return Weights is null ? fingerprint : fingerprint.Add<double>(Weights.AsSpan(0, Arcs));
    }

    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending)
    {
        AddTo(fingerprint);
        return nameof(Graph);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HeardCount(int node) => HeardOffsets[node + 1] - HeardOffsets[node];
}
