namespace Ddm.Core;

// More than two narratives do not fit the vectors of the agents' records, so they are counted plainly beside them.
internal sealed unsafe partial class Ledger
{
    private NarrativeCounts? spareCounts;

    /// <summary>Null for two narratives.</summary>
    public NarrativeCounts? Many { get; private set; }

    private void BeginNarratives()
    {
        Many = setup.Cell.Narratives.AreMany ? spareCounts ??= new() : null;
        Many?.Begin(setup.Cell.Narratives, graph.Nodes, Keeps(Detail.History) ? steps + 1 : 0);
    }

    private void FlipAmong(NarrativeCounts counts, int step, ReadOnlySpan<int> agents, ReadOnlySpan<sbyte> next)
    {
        var left = steps + 1 - step;
        for (var index = 0; index < agents.Length; index++)
        {
            var (agent, stance) = (agents[index], next[index]);
            var former = stances.Start[agent];
            counts.Flip(agent, former, stance, Math.Min(left, steps));
            outcome.SignJumps += Narratives.Accord(former, stance) < 0 ? 1 : 0;
            records.Start[agent] = new(0, 0, Math.Max(records.Start[agent].StepsSinceFirstFlip, left), step);
            reached.Start[agent >> 6] |= 1UL << agent;
            stances.Start[agent] = stance;
        }

        plus = counts.Holding(1);
        minus = counts.Holding(-1);
        due = step;
    }
}
