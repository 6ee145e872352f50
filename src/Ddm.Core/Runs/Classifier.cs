namespace Ddm.Core;

/// <summary>The paper's four behaviours, and two for the runs that fit none of them.</summary>
public enum Behaviour
{
    /// <summary>One stance takes over soon, and unopposed.</summary>
    EarlyConsensus,

    /// <summary>One stance takes over after a long silence.</summary>
    DelayedConsensus,

    /// <summary>One stance takes over, after the other has spread too.</summary>
    PerturbedConsensus,

    /// <summary>Both stances hold their ground to the end.</summary>
    Polarisation,

    /// <summary>Hardly anyone shares at the end.</summary>
    Silent,

    /// <summary>None of the others: still changing at the end, or only partly reached.</summary>
    Unsettled,
}

/// <summary>The rule that names a run's behaviour. The paper gives none, so these thresholds are ours.</summary>
public sealed record Classifier
{
    /// <summary>A stance is present at the end with at least this share of the agents. With neither, the run is silent.</summary>
    public double Presence { get; init; } = 0.05;

    /// <summary>A stance has won with at least this share of the agents at the end.</summary>
    public double Victory { get; init; } = 0.95;

    /// <summary>A win is perturbed if the losing stance ever had this share of the agents.</summary>
    public double Perturbation { get; init; } = 0.1;

    /// <summary>Any other win is delayed if the mean agent was silent for more than this share of the steps.</summary>
    public double Delay { get; init; } = 0.05;

    /// <summary>Two present stances are polarised if the last tenth of the steps has at most this many flips an agent.</summary>
    public double Churn { get; init; } = 1;

    /// <summary>The stance that has won a run, or 0.</summary>
    public int Winner(Run run) => run.FinalPlus >= Victory ? 1 : run.FinalMinus >= Victory ? -1 : 0;

    /// <summary>The behaviour of a run.</summary>
    public Behaviour Classify(Run run)
    {
        ref readonly var outcome = ref run.Outcome;
        double agents = run.Graph.Nodes;
        var winner = Winner(run);
        if (winner != 0)
        {
            return (winner > 0 ? outcome.PeakMinus : outcome.PeakPlus) / agents >= Perturbation ? Behaviour.PerturbedConsensus
                : outcome.Silence > Delay ? Behaviour.DelayedConsensus
                : Behaviour.EarlyConsensus;
        }

        return Math.Max(run.FinalPlus, run.FinalMinus) < Presence ? Behaviour.Silent
            : Math.Min(run.FinalPlus, run.FinalMinus) >= Presence && outcome.LateFlips / agents <= Churn ? Behaviour.Polarisation
            : Behaviour.Unsettled;
    }

    internal IEnumerable<string> Mistakes()
    {
        (string Name, double Value, bool Holds, string Allowed)[] checks =
        [
            (nameof(Presence), Presence, Presence is > 0 and <= 0.5, "above 0 and at most 0.5"),
            (nameof(Victory), Victory, Victory is > 0.5 and <= 1, "above 0.5 and at most 1"),
            (nameof(Perturbation), Perturbation, Perturbation is > 0 and <= 1, "above 0 and at most 1"),
            (nameof(Delay), Delay, Delay is >= 0 and <= 1, "from 0 to 1"),
            (nameof(Churn), Churn, Churn >= 0, "0 or more"),
        ];
        return checks.Where(check => !check.Holds)
            .Select(check => Text.Invariant($"the classifier's {check.Name} is {check.Value}; it must be {check.Allowed}."));
    }
}
