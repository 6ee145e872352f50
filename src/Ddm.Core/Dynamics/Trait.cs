using MathNet.Numerics.Distributions;

namespace Ddm.Core;

/// <summary>How agents get a setting, such as their threshold. A plain number converts to a constant.</summary>
public abstract class Trait
{
    private protected Trait() { }

    /// <summary>Each agent's degree + 1, or W + 1: as a threshold, it keeps hubs from jumping between signs.</summary>
    public static Trait DegreePlusOne { get; } =
        new ComputedTrait("degree + 1", agent => agent.Hearing + 1, isOwnCode: false);

    /// <summary>The value that all agents share, or NaN.</summary>
    internal virtual double Shared => double.NaN;

    /// <summary>The user's function or distribution, if there is one.</summary>
    internal virtual object? Code => null;

    /// <summary>For people to read. <see cref="object.ToString"/> is what tables and keys hold.</summary>
    internal virtual string InWords => ToString()!;

    /// <summary>The same value for all agents.</summary>
    public static implicit operator Trait(double value) => new ConstantTrait(value);

    /// <summary>The same value for all agents.</summary>
    public static implicit operator Trait(int value) => new ConstantTrait(value);

    /// <summary>An independent draw for each agent, anew in each run.</summary>
    public static Trait Drawn(IUnivariateDistribution distribution) => new DrawnTrait(distribution, null);

    /// <summary>A function of the agent. It must give the same value whenever it is asked.</summary>
    public static Trait Computed(Func<Agent, double> value) => new ComputedTrait("function", value, isOwnCode: true);

    /// <summary>A numeric node attribute of the network's file.</summary>
    public static Trait Attribute(string name) =>
        new ComputedTrait($"attribute {name}", agent => agent.Number(name), isOwnCode: false);

    /// <summary>A distribution's draws outside these limits, or outside the valid values, are made again.</summary>
    public virtual Trait Truncated(double low = double.NegativeInfinity, double high = double.PositiveInfinity) =>
        throw new BadInputException($"only a distribution can be truncated, and \"{this}\" is not one.");

    /// <summary>Adds what tells this trait from others of the same name and code.</summary>
    internal virtual void AddTo(Fingerprint fingerprint) { }

    internal abstract IEnumerable<string> Mistakes(AgentSetting setting);

    internal abstract void Fill(Span<double> values, AgentSetting setting, Network network, Graph graph, Rng random);
}

internal sealed class ConstantTrait(double value) : Trait
{
    internal override double Shared => value;

    // A distribution whose spread is swept down to 0 ends as a constant.
    public override Trait Truncated(double low, double high) =>
        value < low || value > high ? base.Truncated(low, high) : this;

    public override string ToString() => Text.Of(value);

    internal override IEnumerable<string> Mistakes(AgentSetting setting) =>
        setting.Holds(value) ? [] : [setting.Refusal(value)];

    internal override void Fill(Span<double> values, AgentSetting setting, Network network, Graph graph, Rng random) =>
        values.Fill(value);
}

internal sealed class ComputedTrait(string name, Func<Agent, double> compute, bool isOwnCode) : Trait
{
    internal override object? Code => isOwnCode ? compute : null;

    public override string ToString() => name;

    internal override IEnumerable<string> Mistakes(AgentSetting setting) => [];

    internal override void Fill(Span<double> values, AgentSetting setting, Network network, Graph graph, Rng random)
    {
        for (var node = 0; node < values.Length; node++)
        {
            values[node] = ValueFor(new Agent(network, graph, node), setting);
            if (!setting.Holds(values[node]))
            {
                throw new BadInputException(
                    setting.Refusal(values[node], $" for node {network.Id(node)}, by its {name}")
                );
            }
        }
    }

    private double ValueFor(Agent agent, AgentSetting setting)
    {
        try
        {
            return compute(agent);
        }
        catch (Exception failure) when (isOwnCode && Culprit.Name(failure, $"the function that gives {setting.Label}"))
        {
            throw;
        }
    }
}
