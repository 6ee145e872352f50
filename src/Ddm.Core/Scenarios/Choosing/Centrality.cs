namespace Ddm.Core;

/// <summary>The standard measures of a node's place in a graph.</summary>
internal static class Centrality
{
    // Origins × arcs: some minutes of work.
    private const double MostPathWork = 1e11;

    private const double Damping = 0.85;

    // Each round shrinks the error by the damping, and 0.85²⁰⁰ is below 1e-14.
    private const int PageRankRounds = 200;

    /// <summary>The shortest paths through each node, summed over ordered pairs (Brandes, 2001).</summary>
    public static double[] Betweenness(Graph graph)
    {
        if ((double)graph.Nodes * graph.Arcs > MostPathWork)
        {
            throw new BadInputException(
                Text.Invariant($"betweenness on {graph.Nodes} agents and {graph.Edges} ties would take too long; ")
                    + "rank by degree, PageRank or core number."
            );
        }

        double[] totals = new double[graph.Nodes],
            paths = new double[graph.Nodes],
            onward = new double[graph.Nodes];
        var distances = new Distances();
        for (var origin = 0; origin < graph.Nodes; origin++)
        {
            distances.Measure(graph, [origin]);
            var reached = distances.Reached[1..];
            paths[origin] = 1;
            foreach (var node in reached)
            {
                paths[node] = 0;
                foreach (var earlier in graph.Heard(node))
                {
                    paths[node] += distances[earlier] == distances[node] - 1 ? paths[earlier] : 0;
                }
            }

            for (var i = reached.Length - 1; i >= 0; i--)
            {
                var (node, sum) = (reached[i], 0.0);
                foreach (var later in graph.Around(node))
                {
                    sum += distances[later] == distances[node] + 1 ? (1 + onward[later]) / paths[later] : 0;
                }

                totals[node] += onward[node] = sum * paths[node];
            }
        }

        return totals;
    }

    /// <summary>Each agent passes its rank to those whom it hears, by |w|, or to all if it hears nobody.</summary>
    public static double[] PageRank(Graph graph)
    {
        double[] ranks = new double[graph.Nodes],
            next = new double[graph.Nodes];
        Array.Fill(ranks, 1.0 / graph.Nodes);
        for (var round = 0; round < PageRankRounds; round++)
        {
            var toAll = 1 - Damping;
            for (var node = 0; node < graph.Nodes; node++)
            {
                var hearing = graph.Hearing(node);
                toAll += hearing == 0 ? Damping * ranks[node] : 0;
                ranks[node] = hearing == 0 ? 0 : Damping * ranks[node] / hearing;
            }

            for (var node = 0; node < graph.Nodes; node++)
            {
                next[node] = toAll / graph.Nodes;
                for (var arc = graph.Offsets[node]; arc < graph.Offsets[node + 1]; arc++)
                {
                    next[node] += Math.Abs(graph.Weights?[arc] ?? 1) * ranks[graph.Targets[arc]];
                }
            }

            (ranks, next) = (next, ranks);
        }

        return ranks;
    }

    /// <summary>The largest k such that a node is in a part where all have k ties or more, either way.</summary>
    public static double[] CoreNumbers(Graph graph)
    {
        int Ties(int node) => graph.Degree(node) + (graph.IsDirected ? graph.Heard(node).Length : 0);
        int[] left = [.. Enumerable.Range(0, graph.Nodes).Select(Ties)];
        PriorityQueue<int, int> weakest = new(left.Select((ties, node) => (node, ties)));
        var cores = new double[graph.Nodes];
        for (var core = 0; weakest.TryDequeue(out var node, out var ties); )
        {
            if (ties == left[node])
            {
                core = Math.Max(core, ties);
                cores[node] = core;
                left[node] = -1;
                Loosen(graph.Around(node));
                Loosen(graph.IsDirected ? graph.Heard(node) : []);
            }
        }

        return cores;

        void Loosen(ReadOnlySpan<int> neighbours)
        {
            foreach (var neighbour in neighbours)
            {
                if (left[neighbour] > 0)
                {
                    weakest.Enqueue(neighbour, --left[neighbour]);
                }
            }
        }
    }
}
