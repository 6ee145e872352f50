using System.Buffers;

namespace Ddm.Core;

/// <summary>
/// Follows one quantity of a group through a run, as a part of a whole. Flips change the part. Both are counted afresh
/// only when the ties or the members change.
/// </summary>
internal ref struct GroupCensus(GroupQuantity quantity, Run run, Group.Members members) : IDisposable
{
    // For reach, 1 stands for having shared.
    private readonly sbyte[] stances = ArrayPool<sbyte>.Shared.Rent(run.Graph.Nodes);
    private Graph graph = run.Graph;
    private double part,
        whole;

    // The last step at which all who were present at the last count still are.
    private int allPresentUntil = -1;

    private readonly double Value => whole > 0 ? Math.Clamp(part / whole, 0, 1) : double.NaN;

    private readonly int CountedStance => quantity == GroupQuantity.Reach ? 1 : (int)quantity;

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

        Recount(step);
        return Value;
    }

    public void Write(Group group, Span<double> values)
    {
        var (flips, next) = (run.Flips, 0);
        Array.Clear(stances);
        for (var step = 0; step < values.Length; step++)
        {
            if (group.MayChangeAt(run, step))
            {
                (members, allPresentUntil) = (group.MembersAt(run, step), -1);
            }

            if (step > allPresentUntil || (quantity == GroupQuantity.Disagreement && run.GraphAt(step) != graph))
            {
                Recount(step);
            }

            for (; next < flips.Count && flips[next].Step == step; next++)
            {
                Flip(step, flips[next].Agent, quantity == GroupQuantity.Reach ? 1 : flips[next].Stance);
            }

            values[step] = Value;
        }
    }

    public readonly void Dispose() => ArrayPool<sbyte>.Shared.Return(stances);

    /// <summary>Reach is a share of all members, and so counts those who have been removed.</summary>
    private readonly int LastStepOf(int agent) => quantity == GroupQuantity.Reach ? int.MaxValue : run.RemovedAt(agent);

    private void Recount(int step)
    {
        (part, whole, allPresentUntil) = (0, 0, int.MaxValue);
        graph = quantity == GroupQuantity.Disagreement ? run.GraphAt(step) : graph;
        foreach (var agent in members.Agents)
        {
            if (LastStepOf(agent) < step)
            {
                continue;
            }

            allPresentUntil = Math.Min(allPresentUntil, LastStepOf(agent));
            if (quantity == GroupQuantity.Disagreement)
            {
                part +=
                    graph.Hearing(agent) - Gain(0, stances[agent], graph.Heard(agent), graph.HeardWeights(agent), null);
                whole += 2 * graph.Hearing(agent);
            }
            else
            {
                part += stances[agent] == CountedStance ? 1 : 0;
                whole++;
            }
        }
    }

    private void Flip(int step, int agent, int stance)
    {
        int former = stances[agent];
        stances[agent] = (sbyte)stance;
        if (quantity == GroupQuantity.Disagreement)
        {
            var heard = members.Includes[agent]
                ? Gain(former, stance, graph.Heard(agent), graph.HeardWeights(agent), null)
                : 0;
            part -= heard + Gain(former, stance, graph.Around(agent), graph.AroundWeights(agent), members.Includes);
        }
        else if (members.Includes[agent] && step <= LastStepOf(agent))
        {
            part += (stance == CountedStance ? 1 : 0) - (former == CountedStance ? 1 : 0);
        }
    }

    /// <summary>What a flip adds to the agreement along some arcs: all, or those whose far ends are included.</summary>
    private readonly double Gain(
        int former,
        int next,
        ReadOnlySpan<int> ends,
        ReadOnlySpan<double> weights,
        bool[]? included
    )
    {
        var sum = 0.0;
        for (var arc = 0; arc < ends.Length; arc++)
        {
            if (included?[ends[arc]] ?? true)
            {
                int other = stances[ends[arc]];
                sum +=
                    (Narratives.Accord(next, other) - Narratives.Accord(former, other))
                    * (weights.IsEmpty ? 1 : weights[arc]);
            }
        }

        return sum;
    }
}
