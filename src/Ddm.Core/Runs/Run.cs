namespace Ddm.Core;

/// <summary>
/// One finished run. What is costly to keep, such as series over time, is got by running it again when first asked
/// for. Inside a function that measures many runs, a run is valid only until that function returns.
/// </summary>
public sealed partial class Run
{
    private readonly Workspace workspace = new();
    private int[]? reachedBy;
    private ILookup<int, (int Step, int Agent, int Stance)>? flipsByAgent;

    internal Run() { }

    /// <summary>Its number in its cell, from 0.</summary>
    public int Index => Setup.Run;

    /// <summary>Its settings.</summary>
    public Scenario Scenario => Setup.Cell.Scenario;

    /// <summary>Its graph at the start. For a contact list, all the ties that ever occur.</summary>
    public Graph Graph => Setup.Graph;

    /// <summary>X̄: the mean over agents of the entropy of the time spent at each stance.</summary>
    public double TemporalEntropy => Outcome.TemporalEntropy;

    /// <summary>Ȳ: the mean over time of the entropy of the shares of agents at each stance.</summary>
    public double SpatialEntropy => Outcome.SpatialEntropy;

    /// <summary>D̄: the mean over time of the disagreement along edges.</summary>
    public double Disagreement => Outcome.Disagreement;

    /// <summary>D*: the disagreement at the last step.</summary>
    public double FinalDisagreement => Outcome.Final.Disagreement;

    /// <summary>Whether all agents end at one narrative.</summary>
    public bool Consensus => Outcome.Consensus != 0;

    /// <summary>The step from which that consensus holds to the end, or NaN.</summary>
    public double ConsensusTime => Consensus ? Outcome.ConsensusTime : double.NaN;

    /// <summary>The share of agents at +1 at the last step.</summary>
    public double FinalPlus => Outcome.Final.PlusShare;

    /// <summary>The share of agents at −1 at the last step.</summary>
    public double FinalMinus => Outcome.Final.MinusShare;

    /// <summary>The share of silent agents at the last step.</summary>
    public double FinalSilent => Outcome.Final.SilentShare;

    /// <summary>The share of all agents who share at some step from 0 to T, sources included.</summary>
    public double Reach => (double)Outcome.Reached / Graph.Nodes;

    /// <summary>How often an agent went from one sign straight to the other.</summary>
    public long SignJumps => Outcome.SignJumps;

    internal ref readonly Outcome Outcome => ref Ledger.Outcome;

    /// <summary>What the last run was asked for, so that the next can keep it from the start.</summary>
    internal Detail Wanted => workspace.Wanted;

    internal RunSetup Setup => workspace.Setup;

    internal IReadOnlyList<(int Step, int Agent, int Stance)> Flips => workspace.With(Detail.Flips).Flips;

    internal List<(Intervention Event, PolicyEffect? Policy)> Happenings => workspace.With(Detail.Flips).Log.Happenings;

    internal IReadOnlyDictionary<Act, bool> Acts => workspace.With(Detail.Acts).Log.Acts;

    private int[] ReachedBy => reachedBy ??= CountReached();

    private Ledger Ledger => workspace.Ledger;

    /// <summary>D(t).</summary>
    public double DisagreementAt(int step) => At(step).Disagreement;

    /// <summary>Y(t).</summary>
    public double SpatialEntropyAt(int step) => At(step).Entropy;

    /// <summary>The share of agents at +1.</summary>
    public double PlusAt(int step) => At(step).PlusShare;

    /// <summary>The share of agents at −1.</summary>
    public double MinusAt(int step) => At(step).MinusShare;

    /// <summary>The share of agents at 0.</summary>
    public double SilentAt(int step) => At(step).SilentShare;

    /// <summary>The share of all agents who have shared by a step.</summary>
    public double ReachAt(int step) => (double)ReachedBy[Within(step)] / Graph.Nodes;

    /// <summary>The ties that were heard in the move to a step, on which its disagreement is measured.</summary>
    public Graph GraphAt(int step)
    {
        var graphs = (Setup.Cell.TiesChange ? workspace.With(Detail.Graphs) : Ledger).Graphs;
        return graphs[LastUpTo(Within(step), graphs, change => change.Step)].Graph;
    }

    /// <summary>An agent's id, block and attributes.</summary>
    public Agent Agent(int index) => new(Scenario.Network, Graph, Known(index));

    /// <summary>The step of an agent's removal, the last at which it counts, or <see cref="int.MaxValue"/>.</summary>
    public int RemovedAt(int agent) => Ledger.RemovedAt(Known(agent));

    /// <summary>The number of cascades: connected groups that share +1, or share −1.</summary>
    public int CascadesAt(int step) => At(step, Detail.Cascades).Cascades;

    /// <summary>The number of agents in the largest cascade.</summary>
    public int LargestCascadeAt(int step) => At(step, Detail.Cascades).LargestCascade;

    /// <summary>The stance that an agent is a source of, or 0.</summary>
    public int SourceOf(int agent) => Setup.Sources.StanceOf(Known(agent));

    /// <summary>An agent's stance at the last step.</summary>
    public int FinalStanceOf(int agent) => Ledger.Stance(Known(agent));

    /// <summary>The entropy of the time that an agent spent at each stance.</summary>
    public double TemporalEntropyOf(int agent) => Ledger.TemporalEntropy(Known(agent));

    /// <summary>The first step at which an agent shared a stance, or NaN.</summary>
    public double FirstSharingOf(int agent) =>
        Ledger.FirstSharing(Known(agent)) is >= 0 and var step ? step : double.NaN;

    /// <summary>An agent's stance at a step.</summary>
    public int StanceAt(int step, int agent)
    {
        flipsByAgent ??= Flips.ToLookup(flip => flip.Agent);
        var flips = (IList<(int Step, int Agent, int Stance)>)flipsByAgent[Known(agent)];
        return LastUpTo(Within(step), flips, flip => flip.Step) is >= 0 and var last ? flips[last].Stance : 0;
    }

    /// <summary>
    /// An agent's confidence at a step: the state of a user's rule if that is a number, and NaN under a rule that has
    /// none. Asking keeps all agents', at 8 bytes an agent and step, or this agent's alone if that is too much.
    /// </summary>
    public double ConfidenceAt(int step, int agent) =>
        workspace.Watching(Known(agent)).Confidences!.Of(agent)[Within(step)];

    internal Run Perform(Cell cell, long seed, int index, Engine kind, Detail wanted = 0, bool keepNoise = false) =>
        Perform(cell, seed, index, workspace.EngineOf(kind, keepNoise), wanted);

    /// <summary>Becomes the view of another run.</summary>
    internal Run Perform(Cell cell, long seed, int index, IEngine engine, Detail wanted)
    {
        flipsByAgent = null;
        reachedBy = null;
        trees = null;
        workspace.Perform(cell, seed, index, engine, wanted);
        return this;
    }

    private ref readonly Census At(int step, Detail detail = Detail.History) =>
        ref workspace.With(detail).History[Within(step)];

    /// <summary>The place of the last item up to a step, in a list in order of time, or −1.</summary>
    private static int LastUpTo<T>(int step, IList<T> items, Func<T, int> stepOf)
    {
        var (low, high) = (0, items.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = stepOf(items[middle]) <= step ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }

    private int[] CountReached()
    {
        var counts = new int[Scenario.Steps + 1];
        for (var agent = 0; agent < Graph.Nodes; agent++)
        {
            if (Ledger.FirstSharing(agent) is >= 0 and var first)
            {
                counts[first]++;
            }
        }

        for (var step = 1; step < counts.Length; step++)
        {
            counts[step] += counts[step - 1];
        }

        return counts;
    }

    private int Within(int step) =>
        (uint)step <= Scenario.Steps
            ? step
            : throw new BadInputException(
                Text.Invariant($"step {step} is outside the run; steps are 0 to {Scenario.Steps}.")
            );

    private int Known(int agent) =>
        (uint)agent < Graph.Nodes
            ? agent
            : throw new BadInputException(
                Text.Invariant($"there is no agent {agent}; agents are 0 to {Graph.Nodes - 1}.")
            );
}
