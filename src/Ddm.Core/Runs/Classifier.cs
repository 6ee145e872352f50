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

/// <summary>
/// The rule that names a run's behaviour. The paper gives none, so these thresholds are ours. It describes the
/// audience: the agents whom a stance can still reach at the end, leaving out sources that are being forced.
/// A share that is given, and not left at its default, is one of all the agents.
/// </summary>
public sealed record Classifier
{
    // Raised when the same settings give other labels, so that saved runs are not reused.
    private const int Version = 2;

    // Flips are rare up to one an agent in this many steps, a tenth of the paper's horizon.
    private const double StepsBetweenFlips = 300;

    // Agents on the border between two camps may waver for ever.
    private const double MostWaverers = 0.1;

    private readonly double? presence,
        victory,
        perturbation,
        delay,
        churn;

    /// <summary>A stance is present at the end with at least this share. With neither, the run is silent.</summary>
    public double Presence
    {
        get => presence ?? 0.05;
        init => presence = value;
    }

    /// <summary>A stance has won with at least this share at the end.</summary>
    public double Victory
    {
        get => victory ?? 0.95;
        init => victory = value;
    }

    /// <summary>A win is perturbed if the losing stance ever had this share, not counting forced sources.</summary>
    public double Perturbation
    {
        get => perturbation ?? 0.1;
        init => perturbation = value;
    }

    /// <summary>Any other win is delayed if the winner first had half the audience after this step.</summary>
    public int DelaySteps { get; init; } = 150;

    /// <summary>
    /// If given, it replaces <see cref="DelaySteps"/>: a win is delayed if the mean agent was silent for more than this
    /// share of the steps. That depends on the horizon.
    /// </summary>
    public double Delay
    {
        get => delay ?? 0.05;
        init => delay = value;
    }

    /// <summary>
    /// If given, two present stances are polarised if the last tenth of the steps has at most this many flips an agent.
    /// That depends on the horizon. Otherwise they are if flips are rare there, or few agents make them.
    /// </summary>
    public double Churn
    {
        get => churn ?? 1;
        init => churn = value;
    }

    /// <summary>The settings that are in force, by their names in a manifest.</summary>
    internal (string Name, double Value)[] Settings =>
        [
            ("version", Version),
            (presence is null ? "presence_of_audience" : "presence", Presence),
            (victory is null ? "victory_of_audience" : "victory", Victory),
            (perturbation is null ? "perturbation_of_audience" : "perturbation", Perturbation),
            delay is null ? ("delay_steps", DelaySteps) : ("delay", Delay),
            churn is null ? ("steps_between_flips", StepsBetweenFlips) : ("churn", Math.Min(Churn, double.MaxValue)),
        ];

    /// <summary>Equal for classifiers whose labels are equal.</summary>
    internal string Key =>
        string.Join(',', Settings.Select(setting => Text.Invariant($"{setting.Name}={setting.Value:R}")));

    /// <summary>The stance that has won a run, or 0.</summary>
    public int Winner(Run run)
    {
        ref readonly var standing = ref run.Outcome.Standing;
        double audience = standing.Audience;
        return victory is not null ? FirstWith(Victory, run)
            : IsSilent(run) ? 0
            : standing.Plus.Final / audience >= Victory ? 1
            : standing.Minus.Final / audience >= Victory ? -1
            : standing.Further.Final / audience >= Victory ? standing.Further.Stance
            : 0;
    }

    /// <summary>The behaviour of a run.</summary>
    /// <exception cref="BadInputException">It has more than two narratives.</exception>
    public Behaviour Classify(Run run)
    {
        if (run.Scenario.Narratives.AreMany)
        {
            throw new BadInputException("the paper's behaviours are those of two narratives; ask for the winner.");
        }

        ref readonly var standing = ref run.Outcome.Standing;
        double audience = standing.Audience;
        if (Winner(run) is not 0 and var winner)
        {
            var (leader, rival) = winner > 0 ? (standing.Plus, standing.Minus) : (standing.Minus, standing.Plus);
            return rival.Peak / (perturbation is null ? audience : run.Graph.Nodes) >= Perturbation
                    ? Behaviour.PerturbedConsensus
                : (delay is null ? leader.HalfStep > DelaySteps : run.Outcome.Silence > Delay)
                    ? Behaviour.DelayedConsensus
                : Behaviour.EarlyConsensus;
        }

        var smaller = presence is null
            ? Math.Min(standing.Plus.Final, standing.Minus.Final) / audience
            : Math.Min(run.FinalPlus, run.FinalMinus);
        return IsSilent(run) ? Behaviour.Silent
            : smaller >= Presence && HasSettled(run) ? Behaviour.Polarisation
            : Behaviour.Unsettled;
    }

    internal IEnumerable<string> Mistakes()
    {
        (string Name, double Value, bool Holds, string Allowed)[] checks =
        [
            (nameof(Presence), Presence, Presence is > 0 and <= 0.5, "above 0 and at most 0.5"),
            (nameof(Victory), Victory, Victory is > 0.5 and <= 1, "above 0.5 and at most 1"),
            (nameof(Perturbation), Perturbation, Perturbation is > 0 and <= 1, "above 0 and at most 1"),
            (nameof(DelaySteps), DelaySteps, DelaySteps >= 0, "0 or more"),
            (nameof(Delay), Delay, Delay is >= 0 and <= 1, "from 0 to 1"),
            (nameof(Churn), Churn, Churn >= 0, "0 or more"),
        ];
        return checks
            .Where(check => !check.Holds)
            .Select(check =>
                Text.Invariant($"the classifier's {check.Name} is {check.Value}; it must be {check.Allowed}.")
            );
    }

    /// <summary>The first narrative that ends with this share of all agents, or 0.</summary>
    private static int FirstWith(double share, Run run)
    {
        for (var slot = 1; slot <= run.Scenario.Narratives.Count; slot++)
        {
            if (run.FinalShare(Narratives.StanceIn(slot)) >= share)
            {
                return Narratives.StanceIn(slot);
            }
        }

        return 0;
    }

    // Among all free agents, so that two who agree in a corner of a silent network are no consensus.
    private bool IsSilent(Run run)
    {
        ref readonly var standing = ref run.Outcome.Standing;
        double most = Math.Max(Math.Max(standing.Plus.Final, standing.Minus.Final), standing.Further.Final);
        return presence is not null
            ? FirstWith(Presence, run) == 0
            : standing.Audience == 0 || most / standing.Free < Presence;
    }

    private bool HasSettled(Run run)
    {
        ref readonly var outcome = ref run.Outcome;
        double agents = run.Graph.Nodes;
        var lateSteps = Math.Max(run.Scenario.Steps / 10, 1);
        return churn is null
            ? outcome.LateFlips * StepsBetweenFlips <= agents * lateSteps || outcome.LateMovers / agents <= MostWaverers
            : outcome.LateFlips / agents <= Churn;
    }
}
