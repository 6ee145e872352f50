using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>D = Σ over arcs of (|w| − w s s′) / (2 Σ |w|). It is NaN in a graph without ties.</summary>
internal static class TieDisagreement
{
    public static double OfAgreement(long ties, long agreement) => (ties - agreement) / (2.0 * ties);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(Graph graph, ReadOnlySpan<sbyte> stances)
    {
        if (graph.Weights is { } weights)
        {
            return Weighted(graph, weights, stances);
        }

        var agreement = 0L;
        for (var speaker = 0; speaker < graph.Nodes; speaker++)
        {
            var sum = 0;
            foreach (var listener in stances[speaker] == 0 ? [] : graph.Around(speaker))
            {
                sum += stances[listener];
            }

            agreement += stances[speaker] * sum;
        }

        return OfAgreement(graph.Arcs, agreement);
    }

    // Arc by arc, so that no rounding is left over at consensus.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Weighted(Graph graph, double[] weights, ReadOnlySpan<sbyte> stances)
    {
        var (discord, total) = (0.0, 0.0);
        for (var speaker = 0; speaker < graph.Nodes; speaker++)
        {
            for (var arc = graph.Offsets[speaker]; arc < graph.Offsets[speaker + 1]; arc++)
            {
                discord += Math.Abs(weights[arc]) - (weights[arc] * (stances[speaker] * stances[graph.Targets[arc]]));
                total += Math.Abs(weights[arc]);
            }
        }

        return discord / (2 * total);
    }
}
