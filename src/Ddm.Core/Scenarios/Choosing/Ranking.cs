using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>A score for every agent, where more is better.</summary>
internal sealed class Ranking(Func<Network, Graph, double[]> scores) : IFingerprinted
{
    // A fixed graph is scored once for all runs.
    private readonly ConditionalWeakTable<Graph, Lazy<int[]>> known = [];

    /// <summary>The user's function, if there is one.</summary>
    public object? Code { get; private init; }

    public static Ranking Own(string name, Func<Agent, double> score) =>
        new(
            (network, graph) =>
                [.. Enumerable.Range(0, graph.Nodes).Select(node => Score(name, score, new(network, graph, node)))]
        )
        {
            Code = score,
        };

    /// <summary>Each agent's place, from 0 for the best. Equal scores share a place.</summary>
    public int[] Places(Network network, Graph graph) =>
        Code is null && graph == network.Fixed ? Known(network, graph) : Measure(network, graph);

    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending)
    {
        pending.Push(Code);
        return nameof(Ranking);
    }

    private static double Score(string name, Func<Agent, double> score, Agent agent)
    {
        try
        {
            return score(agent) is var value && !double.IsNaN(value)
                ? value
                : throw new BadInputException(
                    $"the ranking {name} gives NaN for node {agent.Id}; every agent needs a number."
                );
        }
        catch (Exception failure) when (Culprit.Name(failure, $"the ranking \"{name}\""))
        {
            throw;
        }
    }

    private int[] Known(Network network, Graph graph) =>
        known.GetValue(graph, _ => new(() => Measure(network, graph))).Value;

    private int[] Measure(Network network, Graph graph)
    {
        var values = scores(network, graph);
        int[] agents = [.. Enumerable.Range(0, values.Length)],
            places = new int[values.Length];
        Array.Sort(values, agents);

        // Agents in like positions can get centralities that differ by rounding alone.
        var rounding = Code is null ? 1e-10 : 0;
        for (var i = values.Length - 2; i >= 0; i--)
        {
            var ties = values[i] == values[i + 1] || values[i + 1] - values[i] <= rounding * values[i];
            places[agents[i]] = places[agents[i + 1]] + (ties ? 0 : 1);
        }

        return places;
    }
}
