namespace Ddm.Core;

/// <summary>
/// Stances on a graph, and the confidences that they lead to. While the stances stay, each confidence settles to a
/// Gaussian of its own, around h / δ, where h is the sum of the neighbours' stances.
/// </summary>
public sealed class SteadyState
{
    private readonly int[] stances,
        drives;
    private readonly Premises premises;

    private SteadyState(Run run, Premises premises)
    {
        this.premises = premises;
        stances = [.. Enumerable.Range(0, premises.Agents).Select(run.FinalStanceOf)];
        drives = [.. Enumerable.Range(0, premises.Agents).Select(agent => run.Graph.Neighbours(agent).Sum(StanceOf))];
        Shares = new(run.FinalPlus, run.FinalMinus, run.FinalDisagreement);
    }

    /// <summary>The deviation of each confidence, σ / √(δ (2 − δ)).</summary>
    public double Deviation => premises.Noise / Math.Sqrt(premises.Decay * (2 - premises.Decay));

    /// <summary>Whether every agent is stable, so that only rare noise ends the state.</summary>
    public bool IsStable => Enumerable.Range(0, stances.Length).All(IsStableAt);

    internal Shares Shares { get; }

    /// <summary>The state in which a run has ended.</summary>
    /// <exception cref="BadInputException">The run is not one of the paper's plain model, with a decay.</exception>
    public static SteadyState Of(Run run) =>
        Premises.Of(run.Setup.Cell, out var unknown) is { Decay: > 0, Threshold: > 0 } premises && unknown is null
            ? new(run, premises)
            : throw new BadInputException(
                $"no theory of the steady state covers {unknown ?? "this decay and threshold"}; take the paper's model."
            );

    /// <summary>An agent's stance.</summary>
    public int StanceOf(int agent) => stances[agent];

    /// <summary>The mean to which an agent's confidence settles.</summary>
    public double MeanOf(int agent) => drives[agent] / premises.Decay;

    /// <summary>Whether an agent's mean confidence gives the stance that it has.</summary>
    public bool IsStableAt(int agent) => DriftDiffusion.StanceAt(MeanOf(agent), premises.Threshold) == stances[agent];

    /// <summary>The state to which known sources lead without noise, if the threshold is moved by so much.</summary>
    internal static SteadyState Reached(Cell cell, Premises premises, double shift = 0)
    {
        var still = cell.Scenario with { Noise = 0, Threshold = premises.Threshold + shift };
        return new(Simulation.One(still), premises);
    }

    /// <summary>The share of agents who have the same stance in another state.</summary>
    internal double Likeness(SteadyState other) =>
        stances.Zip(other.stances).Average(pair => pair.First == pair.Second ? 1.0 : 0);
}
