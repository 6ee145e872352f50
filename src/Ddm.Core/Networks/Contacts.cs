namespace Ddm.Core;

/// <summary>Ties that come and go: a graph for each window of time, all on the same nodes.</summary>
/// <param name="windows">Only the windows that have ties, by their number from 0.</param>
/// <param name="silence">The graph of every other window.</param>
/// <param name="count">The number of windows, empty ones included.</param>
/// <param name="loops">Whether the first window follows the last.</param>
internal sealed class Contacts(SortedList<long, Graph> windows, Graph silence, long count, bool loops)
{
    public long Windows => count;

    public int WindowsWithTies => windows.Count;

    /// <summary>The ties of all windows together.</summary>
    public long Ties => windows.Values.Sum(graph => (long)graph.Edges);

    public bool Loops => loops;

    public bool HasNegativeWeights { get; } = windows.Values.Any(graph => graph.HasNegativeWeights);

    public double Heaviest { get; } = windows.Values.Select(graph => graph.Heaviest).DefaultIfEmpty().Max();

    /// <summary>Each tie of any window, without weights: these may add up to 0 over the windows.</summary>
    public Graph Ever =>
        field
        ?? LazyInitializer.EnsureInitialized(ref field, () =>
            Graph.Simplified(
                silence.Nodes,
                [.. windows.Values.SelectMany(graph => graph.Ties()).SelectMany(tie => (int[])[tie.From, tie.To])],
                silence.IsDirected
            )
        );

    /// <summary>The mean of W over all agents and windows.</summary>
    public double MeanHearing { get; } = windows.Values.Sum(graph => graph.MeanHearing) / count;

    private Lazy<double[]> MeanHearings { get; } =
        new(() =>
            [
                .. Enumerable
                    .Range(0, silence.Nodes)
                    .Select(node => windows.Values.Sum(graph => graph.Hearing(node)) / count),
            ]
        );

    /// <summary>One agent's mean W over the windows.</summary>
    public double Hearing(int node) => MeanHearings.Value[node];

    /// <summary>The graph that is heard in the move from a step to the next. It may have no ties.</summary>
    public Graph At(int step) => windows.TryGetValue(loops ? step % count : step, out var graph) ? graph : silence;

    public Fingerprint AddTo(Fingerprint fingerprint)
    {
        fingerprint.Add<long>([count, loops ? 1 : 0, .. windows.Keys]);
        return windows.Values.Aggregate(fingerprint, (sum, graph) => graph.AddTo(sum));
    }
}
