namespace Ddm.Core;

/// <summary>What a policy sees of a run: what agents show, and the rule's readings. Valid until it returns.</summary>
public sealed class Situation
{
    private readonly Changes changes;
    private readonly Func<int, (int Stance, int Since)> shown;

    internal Situation(Changes changes, Func<int, (int Stance, int Since)> shown, Random random, int step, int spent) =>
        (this.changes, this.shown, Random, Step, Spent) = (changes, shown, random, step, spent);

    /// <summary>The step.</summary>
    public int Step { get; }

    /// <summary>The number of agents and ties that this policy's events have acted on so far in this run.</summary>
    public int Spent { get; }

    /// <summary>The policy's own seeded random numbers. It must use no others.</summary>
    public Random Random { get; }

    /// <summary>The ties as they are now.</summary>
    public Graph Graph => changes.Graph;

    /// <summary>The agents who have not been removed.</summary>
    public IReadOnlyList<Agent> Agents =>
        field ??= [.. Enumerable.Range(0, Graph.Nodes).Where(node => !changes.IsRemoved(node)).Select(AgentAt)];

    /// <summary>The share of those agents at +1.</summary>
    public double PlusShare => ShareOf("plus");

    /// <summary>The share of those agents at −1.</summary>
    public double MinusShare => ShareOf("minus");

    /// <summary>The narratives of the run.</summary>
    public Narratives Narratives => changes.Narratives;

    /// <summary>The share of those agents at a narrative, by its name or its number.</summary>
    public double ShareOf(string narrative)
    {
        var stance = Narratives.StanceOf(narrative);
        return (double)Agents.Count(agent => StanceOf(agent) == stance) / Agents.Count;
    }

    internal Dynamics Rule { get; init; } = null!;

    /// <summary>From a reading's place in the rule, and an agent.</summary>
    internal Func<int, int, double> Read { get; init; } = null!;

    /// <summary>A number that the rule names, for an agent now.</summary>
    /// <exception cref="BadInputException">The rule has no such number.</exception>
    public double ReadingOf(string name, Agent agent) => Read(Rule.Require(name, ReadingKind.Number), agent.Index);

    /// <summary>A label that the rule names, for an agent now.</summary>
    /// <exception cref="BadInputException">The rule has no such label.</exception>
    public string LabelOf(string name, Agent agent)
    {
        var reading = Rule.Require(name, ReadingKind.Label);
        return Rule.Readings[reading].Labels[(int)Read(reading, agent.Index)];
    }

    /// <summary>The stance that an agent shows.</summary>
    public int StanceOf(Agent agent) => shown(agent.Index).Stance;

    /// <summary>For how many steps in a row, this one included, an agent has shared its stance. 0 if silent.</summary>
    public int StepsSharing(Agent agent) => shown(agent.Index) is (not 0, var since) ? Step - since + 1 : 0;

    /// <summary>Whether an agent is muted in the coming move.</summary>
    public bool IsMuted(Agent agent) => changes.IsMuted(agent.Index, Step);

    /// <summary>Those whom an agent hears.</summary>
    public Agent[] HeardBy(Agent agent) => Array.ConvertAll(Graph.Heard(agent.Index).ToArray(), AgentAt);

    private Agent AgentAt(int node) => new(changes.Network, Graph, node);
}
