using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>What a run keeps beyond its metrics. Each costs time or memory, so it must be asked for.</summary>
[Flags]
internal enum Detail
{
    None = 0,
    History = 1,
    Cascades = 2 | History,

    /// <summary>Each flip is listed, if only until its step has been read.</summary>
    LatestFlips = 1024,
    Flips = 4 | LatestFlips,
    Trees = 2048 | LatestFlips,
    Confidences = 8 | Flips,
    Graphs = 16,
    Acts = 32,
    LastReadings = 64,
    Readings = 128 | LastReadings,
}

/// <summary>The state of the present agents, which holds from one step with flips or changes to the next.</summary>
internal record struct Census(
    int Present,
    int Plus,
    int Minus,
    int Further,
    double Disagreement,
    double Entropy,
    int Cascades,
    int LargestCascade
)
{
    public readonly double PlusShare => (double)Plus / Present;

    public readonly double MinusShare => (double)Minus / Present;

    public readonly double SilentShare => (double)Silent / Present;

    public readonly int Silent => Present - Plus - Minus - Further;

    public readonly double ShareOf(int sign) =>
        sign == 0 ? SilentShare
        : sign > 0 ? PlusShare
        : MinusShare;
}

/// <summary>Keeps the metrics of a run from its flips and its world's changes. Means are over steps 1 to T.</summary>
internal sealed unsafe partial class Ledger
{
    private readonly Cascades cascades = new();
    private readonly Contest contest = new();
    private RunSetup setup = null!;
    private Graph graph = null!;
    private Aligned<AgentRecord> records;
    private Aligned<sbyte> stances;

    // A bit for each agent who has flipped, and so has shared.
    private Aligned<ulong> reached;
    private TieDisagreement ties;
    private Entropy amongPresent;
    private int[] removals = [];
    private Census[] history = [];
    private Detail detail;
    private Census census;
    private Outcome outcome;
    private int steps,
        firstLateStep,
        since,
        due,
        present,
        plus,
        minus;

    // The steps that count in each mean: those with ties, and those with agents.
    private double tiedSteps,
        peopledSteps;

    public ref readonly Outcome Outcome => ref outcome;

    /// <summary>In order of time. Every agent is silent before its first.</summary>
    public List<(int Step, int Agent, int Stance)> Flips { get; } = [];

    public EventLog Log { get; } = new();

    public ReadingLog Readings { get; } = new();

    public Forest Forest { get; } = new();

    /// <summary>Each graph, with the first step that is measured on it.</summary>
    public List<(int Step, Graph Graph)> Graphs { get; } = [];

    public Confidences? Confidences { get; private set; }

    public ReadOnlySpan<Census> History => history.AsSpan(0, steps + 1);

    /// <summary>The stances that agents show now.</summary>
    public ReadOnlySpan<sbyte> Stances
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(stances.Start, graph.Nodes);
    }

    /// <summary>The number of agents who show −1 now.</summary>
    public int AtMinus => minus;

    /// <summary>How the present graph weighs agreement.</summary>
    public ref readonly TieDisagreement Ties => ref ties;

    private ReadOnlySpan<AgentRecord> Records => new(records.Start, graph.Nodes);

    /// <summary>Each flip's change in the number at +1 and at −1, whether it is a sign jump, and 0.</summary>
    // csharpier-ignore
    private static ReadOnlySpan<int> FlipEffects =>
        [
            // to −1       to 0           to +1
            0, 0, 0, 0,    0, -1, 0, 0,   1, -1, 1, 0, // from −1
            0, 1, 0, 0,    0, 0, 0, 0,    1, 0, 0, 0, // from 0
            -1, 1, 1, 0,   -1, 0, 0, 0,   0, 0, 0, 0, // from +1
        ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Keeps(Detail wanted) => (detail & wanted) == wanted;

    public int Stance(int agent) => Stances[agent];

    /// <summary>Over the steps at which the agent was present. NaN if it was removed at step 0.</summary>
    public double TemporalEntropy(int agent) =>
        Math.Min(steps, RemovedAt(agent)) is > 0 and var lived
            ? Many?.TemporalEntropy(agent, lived) ?? Entropy.Of(Records[agent].Plus, Records[agent].Minus, lived)
            : double.NaN;

    /// <summary>The first step with a stance other than 0, or −1.</summary>
    public int FirstSharing(int agent) =>
        Records[agent].StepsSinceFirstFlip is > 0 and var left ? steps + 1 - left : -1;

    /// <summary>The step from which an agent has shown its stance.</summary>
    public int LastFlip(int agent) => Records[agent].LastFlip;

    /// <summary>The last step at which an agent counts, or <see cref="int.MaxValue"/>.</summary>
    public int RemovedAt(int agent) => present == graph.Nodes ? int.MaxValue : removals[agent];

    /// <param name="setup">The run.</param>
    /// <param name="detail">What to keep.</param>
    /// <param name="watched">The one agent whose confidence is kept, if all are too many.</param>
    public void Begin(RunSetup setup, Detail detail, int watched = 0)
    {
        this.setup = setup;
        graph = setup.Cell.Network.Contacts?.At(0) ?? setup.Graph;
        steps = setup.Cell.Steps;
        this.detail = detail;
        contest.Begin(setup);
        amongPresent = new(graph.Nodes);
        (since, due) = (0, 0);
        (present, plus, minus) = (graph.Nodes, 0, 0);
        (tiedSteps, peopledSteps) = (0, 0);
        census = default;
        firstLateStep = steps + 1 - Math.Max(steps / 10, 1);
        outcome = new Outcome { ConsensusTime = -1 };
        records.Reuse(graph.Nodes + Word.Quarter).Clear();
        reached.Reuse(StanceBits.Padded(graph.Nodes) / Word.Agents).Clear();
        stances.Reuse(StanceBits.Padded(graph.Nodes)).Clear();
        BeginNarratives();
        var isKnown = graph == ties.Graph && graph == setup.Cell.Network.Fixed && ties.IsAmongMany == Many is not null;
        ties = isKnown ? ties : new(graph, isAmongMany: Many is not null);
        windowStart = -1;
        Buffers.Reuse(ref history, Keeps(Detail.History) ? steps + 1 : 0);
        Flips.Clear();
        Graphs.Clear();
        Graphs.Add((0, graph));
        Confidences = Keeps(Detail.Confidences) ? new Confidences(steps, graph.Nodes, watched) : null;
    }

    /// <summary>Each new stance is credited with all remaining steps; a later flip takes back the excess.</summary>
    /// <param name="step">The step at which they show it.</param>
    /// <param name="agents">Those who flip.</param>
    /// <param name="next">Their new stances, in the same order.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void FlipEach(int step, ReadOnlySpan<int> agents, ReadOnlySpan<sbyte> next)
    {
        if (agents.IsEmpty)
        {
            return;
        }

        if (step > contest.NextSwitch || step >= firstLateStep || Keeps(Detail.LatestFlips))
        {
            NoteFlips(step, agents, next);
        }

        if (Many is not null)
        {
            FlipAmong(Many, step, agents, next);
            return;
        }

        // Which way an agent flips is anyone's guess, so this has no branch.
        var left = steps + 1 - step;
        Vector128<int> credit = Vector128.Create(left - (step == 0 ? 1 : 0)) & Vector128.Create(-1, -1, 0, 0),
            latest = Vector128.Create(0, 0, left, step),
            effects = default;
        var all = (Vector128<int>*)records.Start;
        var shown = stances.Start;
        var ever = reached.Start;
        next = next[..agents.Length];
        for (var index = 0; index < agents.Length; index++)
        {
            var (agent, stance) = ((nint)agents[index], next[index]);
            var effect = Vector128.LoadUnsafe(ref EffectOf(shown[agent], stance));
            all[agent] = Vector128.Max(all[agent] + (effect * credit), latest);
            effects += effect;
            ever[agent >> 6] |= 1UL << (int)agent;
            shown[agent] = stance;
        }

        plus = plus + effects[0];
        minus = minus + effects[1];
        due = step;
        outcome.SignJumps += effects[2];
    }

    /// <summary>The world changes after this step. The next step must then be closed, with or without flips.</summary>
    public void Change(int step, Graph next)
    {
        contest.Observe(step, Stances, plus, minus);
        due = step + 1;
        contest.RecountAt(due);
        if (Keeps(Detail.Graphs) && next != graph)
        {
            Graphs.Add((due, next));
        }

        ties = next == graph ? ties : new(next, ties.IsAmongMany);
        graph = next;
    }

    /// <summary>An agent counts up to this step. It is silent from the next.</summary>
    public void Remove(int step, int agent)
    {
        if (present == graph.Nodes)
        {
            Buffers.Reuse(ref removals, graph.Nodes).Fill(int.MaxValue);
        }

        present--;
        removals[agent] = step;
        amongPresent = new(present);
    }

    /// <summary>Ends a step. Engines must call this at step 0, at each step with flips, and after a change.</summary>
    public void Close(int step)
    {
        if (step == due)
        {
            Count(step, ties.Of(ties.Agreement(Stances)));
        }
    }

    /// <summary>As <see cref="Close(int)"/>, for a path that keeps the agreement up itself.</summary>
    /// <param name="step">The step.</param>
    /// <param name="agreement">Σ over arcs of w s s′, in the units of <see cref="Ties"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close(int step, long agreement)
    {
        if (step == due)
        {
            Count(step, ties.Of(agreement));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish()
    {
        Credit(steps + 1);
        (outcome.TemporalEntropy, outcome.Reached) = SumUpAgents();
        outcome.SpatialEntropy /= peopledSteps;
        outcome.Disagreement /= tiedSteps;
        outcome.Silence /= (double)steps * graph.Nodes;
        outcome.Final = census;
        contest.Observe(steps, Stances, plus, minus);
        outcome.Standing = contest.Finish(
            setup.Cell.Network.Contacts is null ? graph : setup.Graph,
            Stances,
            plus,
            minus,
            present == graph.Nodes ? [] : removals
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int EffectOf(int former, int stance) =>
        ref Unsafe.Add(ref MemoryMarshal.GetReference(FlipEffects), 4 * ((3 * former) + stance + 4));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void NoteFlips(int step, ReadOnlySpan<int> agents, ReadOnlySpan<sbyte> next)
    {
        if (step > contest.NextSwitch)
        {
            contest.Observe(step - 1, Stances, plus, minus);
        }

        for (var index = 0; step >= firstLateStep && index < agents.Length; index++)
        {
            outcome.LateFlips++;
            outcome.LateMovers += records.Start[agents[index]].LastFlip >= firstLateStep ? 0 : 1;
        }

        for (var index = 0; Keeps(Detail.LatestFlips) && index < agents.Length; index++)
        {
            Flips.Add((step, agents[index], next[index]));
        }
    }

    // Only steps with flips or changes split the sums, so equal trajectories give equal bits on every path.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int step, double disagreement)
    {
        Credit(step);
        due = -1;
        (census.Present, census.Plus, census.Minus) = (present, plus, minus);
        census.Disagreement = disagreement;
        census.Entropy = present > 0 ? amongPresent.Of(plus, minus) : double.NaN;
        if (Keeps(Detail.Cascades))
        {
            (census.Cascades, census.LargestCascade) = cascades.Count(graph, Stances);
        }

        contest.Observe(step, Stances, plus, minus);
        var united =
            present == 0 ? 0
            : plus == present ? 1
            : minus == present ? -1
            : 0;
        if (Many is not null)
        {
            census.Further = Many.Further;
            (census.Entropy, united) = Many.Count(present);
        }

        if (united != outcome.Consensus)
        {
            (outcome.ConsensusTime, outcome.Consensus) = (united == 0 ? -1 : step, united);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FillHistory(int until)
    {
        history.AsSpan(since..until).Fill(census);
        Many?.Keep(since, until);
    }

    /// <summary>Counts the last census for each step that it held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Credit(int until)
    {
        double held = Math.Max(until, 1) - Math.Max(since, 1);
        if (census.Present > 0)
        {
            outcome.SpatialEntropy += held * census.Entropy;
            peopledSteps += held;
        }

        if (!double.IsNaN(census.Disagreement))
        {
            outcome.Disagreement += held * census.Disagreement;
            tiedSteps += held;
        }

        outcome.Silence += held * census.Silent;
        if (Keeps(Detail.History))
        {
            FillHistory(until);
        }

        since = until;
    }
}
