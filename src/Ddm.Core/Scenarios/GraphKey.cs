namespace Ddm.Core;

/// <summary>Equal only for the same ties. A reference will not do: a generator refills one graph.</summary>
internal readonly record struct GraphKey(Graph Graph, string? Network, long Seed, int Run)
{
    public static GraphKey Of(RunSetup setup, Graph graph) =>
        graph == setup.Graph && graph != setup.Cell.Network.Fixed
            ? new(graph, setup.Cell.NetworkKey, setup.Seed, setup.Run)
            : new(graph, null, 0, 0);
}
