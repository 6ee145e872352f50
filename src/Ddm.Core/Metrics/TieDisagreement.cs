using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// D = Σ over arcs of (|w| − w s s′) / (2 Σ |w|), on one graph, or NaN without ties. Weights are counted in
/// whole units, so the agreement Σ w s s′ is exact: kept up flip by flip or added up anew, it has the same bits.
/// Among many narratives, <see cref="Narratives.Accord"/> stands for s s′.
/// </summary>
internal readonly struct TieDisagreement
{
    // All weights together come to under 2⁶⁰ units, which leaves room for the doubling in a flip from sign to sign.
    private const int TotalBits = 59;
    private const int LargestExponent = 1000;

    private readonly double unitsInOne;
    private readonly long total;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TieDisagreement(Graph graph, bool isAmongMany)
    {
        IsAmongMany = isAmongMany;
        Graph = graph;
        unitsInOne = 1;
        total = graph.Arcs;
        if (graph.IsWeighted && graph.Arcs > 0)
        {
            unitsInOne = Math.ScaleB(1, Math.Min(LargestExponent, TotalBits - Math.ILogB(graph.TotalWeight)));
            total = 0;
            foreach (var weight in graph.Weights.AsSpan(0, graph.Arcs))
            {
                total += InUnits(Math.Abs(weight));
            }
        }
    }

    public Graph Graph { get; }

    public bool IsAmongMany { get; }

    /// <summary>The weight of one unit, which is 1 in a graph without weights.</summary>
    public double Unit => 1 / unitsInOne;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long InUnits(double weight) => double.ConvertToIntegerNative<long>(weight * unitsInOne);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(long agreement) => (total - agreement) / (2.0 * total);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Agreement(ReadOnlySpan<sbyte> stances)
    {
        var agreement = 0L;
        foreach (var speaker in new Sharers(stances))
        {
            agreement += IsAmongMany
                ? Shift(0, stances[speaker], Graph.Around(speaker), Graph.AroundWeights(speaker), stances)
                : stances[speaker] * Sum(Graph.Around(speaker), Graph.AroundWeights(speaker), stances);
        }

        return agreement;
    }

    /// <summary>What the agreement gains if this agent flips to a stance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Gain(int agent, int next, ReadOnlySpan<sbyte> stances) =>
        IsAmongMany
            ? Shift(stances[agent], next, Graph.Around(agent), Graph.AroundWeights(agent), stances)
                + Shift(stances[agent], next, Graph.Heard(agent), Graph.HeardWeights(agent), stances)
            : (next - stances[agent]) * Gain(agent, stances);

    /// <summary>What the agreement gains if this agent's stance rises by 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Gain(int agent, ReadOnlySpan<sbyte> stances)
    {
        var outwards = Sum(Graph.Around(agent), Graph.AroundWeights(agent), stances);
        return outwards + (Graph.IsPlain ? outwards : Sum(Graph.Heard(agent), Graph.HeardWeights(agent), stances));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Sum(ReadOnlySpan<int> others, ReadOnlySpan<double> weights, ReadOnlySpan<sbyte> stances)
    {
        var sum = 0L;
        if (weights.IsEmpty)
        {
            foreach (var other in others)
            {
                sum += stances[other];
            }
        }

        for (var i = 0; i < weights.Length; i++)
        {
            sum += InUnits(weights[i]) * stances[others[i]];
        }

        return sum;
    }

    private long Shift(
        int former,
        int next,
        ReadOnlySpan<int> others,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<sbyte> stances
    )
    {
        var sum = 0L;
        for (var i = 0; i < others.Length; i++)
        {
            var shift = Narratives.Accord(next, stances[others[i]]) - Narratives.Accord(former, stances[others[i]]);
            sum += shift * (weights.IsEmpty ? 1 : InUnits(weights[i]));
        }

        return sum;
    }
}
