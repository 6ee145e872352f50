namespace Ddm.Core;

/// <summary>
/// An event, or a policy that makes events. One at step t holds before the move to t + 1, and changes nothing up to t.
/// </summary>
public sealed partial record Intervention
{
    private Intervention(Effect effect) => Effect = effect;

    /// <summary>Its step, from 0 to T − 1. For a policy, the first at which it looks.</summary>
    public int Step { get; init; }

    /// <summary>The number of moves for which it holds. Without one, it holds for good.</summary>
    public int? Duration { get; init; }

    internal Effect Effect { get; private init; }

    internal string Action => Effect.Action + InLayerText;

    internal PolicyEffect? AsPolicy => Effect as PolicyEffect;

    /// <summary>The step at which it stops holding.</summary>
    internal long End => Duration is { } steps ? (long)Step + steps : long.MaxValue;

    /// <summary>The campaign of a launch, whose sources first show at the step after its own.</summary>
    internal Campaign? Launched =>
        Effect is LaunchEffect(var campaign)
            ? (Duration is { } steps ? campaign.WithDuration(steps) : campaign).WithStart(
                (int)Math.Min(int.MaxValue, Step + 1L + campaign.Start)
            )
            : null;

    internal Campaign? Campaign => Launched;

    /// <summary>Their ties go, and from the next step they count in no share or disagreement.</summary>
    public static Intervention Remove(Placement agents) => new(new RemoveEffect(agents));

    /// <summary>They show silence from the next step, and go on hearing and moving by the rule.</summary>
    public static Intervention Mute(Placement agents) => new(new MuteEffect(agents));

    /// <summary>Gives them a value of a setting.</summary>
    public static Intervention Change(AgentSetting setting, double value, Placement agents) =>
        new(new ChangeEffect(setting, value, agents));

    /// <summary>Gives them a feed, which counts where their attention is limited.</summary>
    public static Intervention ChangeFeed(Feed feed, Placement agents) => new(new FeedEffect(feed, agents));

    /// <summary>Adds evidence at each move: for +1 if positive, else for −1. Degrees and thresholds stay.</summary>
    public static Intervention Broadcast(double evidence, Placement agents) =>
        new(new BroadcastEffect(evidence, agents));

    /// <summary>Adds evidence for a narrative at each move, by its name or its number.</summary>
    public static Intervention BroadcastFor(string narrative, double evidence, Placement agents) =>
        new(new BroadcastEffect(evidence, agents) { Narrative = narrative });

    /// <summary>Cuts these ties, given by ids. In a directed network, To stops hearing From.</summary>
    public static Intervention CutTies(params IEnumerable<(string From, string To)> ties) =>
        new(new NamedTies(Adds: false, [.. ties]));

    /// <summary>Adds these ties, of weight 1, given by ids. In a directed network, To hears From.</summary>
    public static Intervention AddTies(params IEnumerable<(string From, string To)> ties) =>
        new(new NamedTies(Adds: true, [.. ties]));

    /// <summary>Cuts so many ties from one group to another, drawn at random, or all if a run has fewer.</summary>
    public static Intervention CutBetween(int count, Placement from, Placement to) =>
        new(new DrawnTies(Adds: false, count, from, to));

    /// <summary>Adds so many new ties of weight 1 from one group to another, drawn at random.</summary>
    public static Intervention AddBetween(int count, Placement from, Placement to) =>
        new(new DrawnTies(Adds: true, count, from, to));

    /// <summary>Starts a campaign. Its sources first show at the next step, and a duration is its τ.</summary>
    public static Intervention Launch(Campaign campaign) => new(new LaunchEffect(campaign));

    /// <summary>Your function, called from all cores, sees the run every so many steps and gives its events.</summary>
    public static Intervention Policy(string name, int every, Func<Situation, IEnumerable<Intervention>> decide) =>
        new(new PolicyEffect(name, every, decide));

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Invariant($"{Action} at step {Step}{(Duration is { } steps ? Text.Invariant($" for {steps}") : "")}");

    /// <summary>Whether it can change nothing, and so must not even draw a number.</summary>
    internal bool IsIdle(Scenario scenario) =>
        Duration == 0
        || Effect.IsIdle(scenario)
        || Effect.Placements.Any(placement => placement.SizeAmong(scenario.Network.Agents) == 0);

    // F# has no `with` for C# records, so the language changes them through these.
    internal Intervention WithStep(int step) => this with { Step = step };

    internal Intervention WithDuration(int steps) => this with { Duration = steps };

    internal Intervention WithEffect(Effect effect) => this with { Effect = effect };

    internal Intervention WithTargets(Placement agents) => WithEffect(Effect.WithAgents(agents.WithSizeOf));
}
