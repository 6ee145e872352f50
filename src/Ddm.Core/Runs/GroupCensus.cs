using System.Buffers;

namespace Ddm.Core;

/// <summary>Follows one quantity of a group through a run, as a part of a whole. Flips change the part; it is counted afresh only when the world changes.</summary>
internal ref struct GroupCensus(GroupQuantity quantity, Run run, Group.Members members) : IDisposable
{
    // For reach, 1 stands for having shared.
    private readonly sbyte[] stances = ArrayPool<sbyte>.Shared.Rent(run.Graph.Nodes);
    private Graph graph = run.Graph;
    private double part, whole;

    private readonly double Value => whole > 0 ? Math.Clamp(part / whole, 0, 1) : double.NaN;

    private readonly int CountedStance => quantity switch { GroupQuantity.Minus => -1, GroupQuantity.Silent => 0, _ => 1 };

    public double At(int step)
    {
        Array.Clear(stances);
        if (quantity == GroupQuantity.Reach)
        {
            foreach (var agent in members.Agents)
            {
                stances[agent] = (sbyte)(run.FirstSharingOf(agent) <= step ? 1 : 0);
            }
        }
        else if (step == run.Scenario.Steps)
        {
            // The end needs no flips, which a run would have to keep.
            for (var agent = 0; agent < run.Graph.Nodes; agent++)
            {
                stances[agent] = (sbyte)run.FinalStanceOf(agent);
            }
        }
        else
        {
            var flips = run.Flips;
            for (var next = 0; next < flips.Count && flips[next].Step <= step; next++)
            {
                stances[flips[next].Agent] = (sbyte)flips[next].Stance;
            }
        }

        Recount();
        return Value;
    }

    public void Write(Span<double> values)
    {
        var (flips, next) = (run.Flips, 0);
        Array.Clear(stances);
        Recount();
        for (var step = 0; step < values.Length; step++)
        {
            for (; next < flips.Count && flips[next].Step == step; next++)
            {
                Flip(flips[next].Agent, quantity == GroupQuantity.Reach ? 1 : flips[next].Stance);
            }

            values[step] = Value;
        }
    }

    public readonly void Dispose() => ArrayPool<sbyte>.Shared.Return(stances);

    private void Recount()
    {
        (part, whole) = (0, 0);
        foreach (var agent in members.Agents)
        {
            if (quantity == GroupQuantity.Disagreement)
            {
                part += graph.Hearing(agent) - (stances[agent] * Evidence(graph.Heard(agent), graph.HeardWeights(agent), null));
                whole += 2 * graph.Hearing(agent);
            }
            else
            {
                part += stances[agent] == CountedStance ? 1 : 0;
                whole++;
            }
        }
    }

    private void Flip(int agent, int stance)
    {
        int former = stances[agent];
        stances[agent] = (sbyte)stance;
        if (quantity == GroupQuantity.Disagreement)
        {
            var heard = members.Includes[agent] ? Evidence(graph.Heard(agent), graph.HeardWeights(agent), null) : 0;
            part -= (stance - former) * (heard + Evidence(graph.Around(agent), graph.AroundWeights(agent), members.Includes));
        }
        else if (members.Includes[agent])
        {
            part += (stance == CountedStance ? 1 : 0) - (former == CountedStance ? 1 : 0);
        }
    }

    /// <summary>The sum of w·s over the far ends of some arcs: all of them, or those that are included.</summary>
    private readonly double Evidence(ReadOnlySpan<int> ends, ReadOnlySpan<double> weights, bool[]? included)
    {
        var sum = 0.0;
        for (var arc = 0; arc < ends.Length; arc++)
        {
            if (included?[ends[arc]] ?? true)
            {
                sum += stances[ends[arc]] * (weights.IsEmpty ? 1 : weights[arc]);
            }
        }

        return sum;
    }
}
