using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>What a run keeps beyond its metrics. Each costs time or memory, so it is kept only when asked for.</summary>
[Flags]
internal enum Detail
{
    None = 0,
    History = 1,
    Cascades = 2 | History,
    Flips = 4,
    Confidences = 8 | Flips,
}

/// <summary>The state of the whole population, which holds from one step with flips to the next.</summary>
internal record struct Census(int Plus, int Minus, double Disagreement, double Entropy, int Cascades, int LargestCascade);

/// <summary>Keeps the metrics of a run from its flips alone. Means are over steps 1 to T.</summary>
internal sealed class Ledger
{
    private readonly Cascades cascades = new();
    private readonly Contest contest = new();
    private Graph graph = null!;
    private AgentRecord[] records = [];
    private sbyte[] stances = [];
    private Census[] history = [];
    private Detail detail;
    private Census census;
    private Outcome outcome;
    private int steps, since, lastFlip, plus, minus;

    public ref readonly Outcome Outcome => ref outcome;

    /// <summary>In order of time. Every agent is silent before its first.</summary>
    public List<(int Step, int Agent, int Stance)> Flips { get; } = [];

    public Confidences? Confidences { get; private set; }

    public ReadOnlySpan<Census> History => history.AsSpan(0, steps + 1);

    public bool Keeps(Detail wanted) => (detail & wanted) == wanted;

    public int Stance(int agent) => stances[agent];

    public double TemporalEntropy(int agent) => Entropy.Of(records[agent].Plus, records[agent].Minus, steps);

    /// <summary>The first step with a stance other than 0, or −1.</summary>
    public int FirstSharing(int agent) => records[agent].FirstFlipAfter - 1;

    public void Begin(RunSetup setup, Detail detail)
    {
        (graph, steps, this.detail) = (setup.Graph, setup.Cell.Steps, detail);
        contest.Begin(setup);
        (since, lastFlip, plus, minus, census) = (0, 0, 0, 0, default);
        outcome = new Outcome { ConsensusTime = -1 };
        Buffers.Reuse(ref records, graph.Nodes).Clear();
        Buffers.Reuse(ref stances, graph.Nodes).Clear();
        Buffers.Reuse(ref history, Keeps(Detail.History) ? steps + 1 : 0);
        Flips.Clear();
        Confidences = Keeps(Detail.Confidences) ? new Confidences(steps, graph.Nodes) : null;
    }

    /// <summary>The new stance is credited with all remaining steps; a later flip takes back what is too much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Flip(int step, int agent, int stance)
    {
        if (step > contest.NextSwitch)
        {
            contest.Observe(step - 1, stances, plus, minus);
        }

        int former = stances[agent], remaining = steps + 1 - Math.Max(step, 1);
        int morePlus = ((stance + 1) >> 1) - ((former + 1) >> 1), moreMinus = ((1 - stance) >> 1) - ((1 - former) >> 1);
        ref var record = ref records[agent];
        record.Plus += morePlus * remaining;
        record.Minus += moreMinus * remaining;
        record.FirstFlipAfter = record.FirstFlipAfter == 0 ? step + 1 : record.FirstFlipAfter;
        stances[agent] = (sbyte)stance;
        lastFlip = step;
        plus += morePlus;
        minus += moreMinus;
        outcome.SignJumps += former * stance < 0 ? 1 : 0;
        if (remaining * 10L <= steps || step == steps)
        {
            outcome.LateFlips++;
            outcome.LateMovers += record.FlippedLate ? 0 : 1;
            record.FlippedLate = true;
        }

        if (Keeps(Detail.Flips))
        {
            Flips.Add((step, agent, stance));
        }
    }

    /// <summary>Ends a step. Engines call this at step 0, and at least at every step with flips.</summary>
    /// <param name="step">The step.</param>
    /// <param name="agreement">Σ over edges of the product of their stances, so that D = (1 − agreement / E) / 2.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(int step, long agreement)
    {
        // Only steps with flips split the sums, so equal trajectories give equal bits in every engine.
        if (step > 0 && step != lastFlip)
        {
            return;
        }

        Credit(step);
        var (count, largest) = Keeps(Detail.Cascades) ? cascades.Count(graph, stances) : default;
        var disagreement = (graph.Edges - agreement) / (2.0 * graph.Edges);
        census = new Census(plus, minus, disagreement, Entropy.Of(plus, minus, graph.Nodes), count, largest);
        contest.Observe(step, stances, plus, minus);
        var united = plus == graph.Nodes ? 1 : minus == graph.Nodes ? -1 : 0;
        (outcome.ConsensusTime, outcome.Consensus) = (united == 0 ? -1 : united == outcome.Consensus ? outcome.ConsensusTime : step, united);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish()
    {
        Credit(steps + 1);
        var entropy = 0.0;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            entropy += TemporalEntropy(agent);
        }

        outcome.TemporalEntropy = entropy / graph.Nodes;
        outcome.SpatialEntropy /= steps;
        outcome.Disagreement /= steps;
        outcome.Silence /= (double)steps * graph.Nodes;
        outcome.Final = census;
        contest.Observe(steps, stances, plus, minus);
        outcome.Standing = contest.Finish(graph, stances);
    }

    /// <summary>Counts the last census for each step that it held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Credit(int until)
    {
        double held = Math.Max(until, 1) - Math.Max(since, 1);
        outcome.SpatialEntropy += held * census.Entropy;
        outcome.Disagreement += held * census.Disagreement;
        outcome.Silence += held * (graph.Nodes - census.Plus - census.Minus);
        if (Keeps(Detail.History))
        {
            history.AsSpan(since..until).Fill(census);
        }

        since = until;
    }

    private struct AgentRecord
    {
        /// <summary>The steps spent at each stance.</summary>
        public int Plus, Minus;

        /// <summary>The step of the first flip, plus 1.</summary>
        public int FirstFlipAfter;

        public bool FlippedLate;
    }
}
