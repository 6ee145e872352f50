namespace Ddm.Core;

internal enum InterventionKind
{
    Remove,
    Mute,
    Change,
    Broadcast,
    Cut,
    Add,
    Launch,
    Policy,
}

/// <summary>An event, or a policy that makes events. One at step t holds before the move to t + 1, and changes nothing up to t.</summary>
public sealed record Intervention
{
    private Intervention(InterventionKind kind) => Kind = kind;

    /// <summary>Its step, from 0 to T − 1. For a policy, the first at which it looks.</summary>
    public int Step { get; init; }

    /// <summary>The number of moves for which it holds. Without one, it holds for good.</summary>
    public int? Duration { get; init; }

    internal InterventionKind Kind { get; }

    /// <summary>The agents that it acts on, or those at the first end of its ties.</summary>
    internal Placement? Targets { get; private init; }

    /// <summary>The agents at the second end of its ties.</summary>
    internal Placement? Others { get; private init; }

    internal (string From, string To)[]? Ties { get; private init; }

    internal int TieCount { get; private init; }

    internal AgentSetting? Setting { get; private init; }

    /// <summary>The setting's new value, or the evidence of a broadcast.</summary>
    internal double Value { get; private init; }

    internal Campaign? Campaign { get; private init; }

    internal string Name { get; private init; } = "";

    internal int Every { get; private init; }

    internal Func<Situation, IEnumerable<Intervention>>? Decide { get; private init; }

    internal bool ActsOnTies => Kind is InterventionKind.Cut or InterventionKind.Add;

    /// <summary>Whether it can have no duration.</summary>
    internal bool IsForGood => ActsOnTies || Kind == InterventionKind.Remove;

    /// <summary>The step at which it stops holding.</summary>
    internal long End => Duration is { } steps ? (long)Step + steps : long.MaxValue;

    /// <summary>Its campaign, whose sources first show at the step after its own.</summary>
    internal Campaign Launched =>
        (Duration is { } steps ? Campaign!.WithDuration(steps) : Campaign!).WithStart(
            (int)Math.Min(int.MaxValue, Step + 1L + Campaign!.Start)
        );

    internal IEnumerable<Placement> Placements => new[] { Targets, Others }.OfType<Placement>();

    /// <summary>What it does, without its time.</summary>
    internal string Action =>
        Kind switch
        {
            InterventionKind.Remove => $"remove {Targets}",
            InterventionKind.Mute => $"mute {Targets}",
            InterventionKind.Change => Text.Invariant($"change {Setting} to {Value} for {Targets}"),
            InterventionKind.Broadcast => Text.Invariant($"broadcast {Value} to {Targets}"),
            InterventionKind.Launch => $"launch a {Campaign!.Word} campaign at {Campaign.Placement}",
            InterventionKind.Policy => Text.Invariant($"policy {Name} every {Every} steps"),
            _ => Text.Invariant(
                $"{(Kind == InterventionKind.Cut ? "cut" : "add")} {TieCount} {(Ties is null ? $"ties from {Targets} to {Others}" : "named ties")}"
            ),
        };

    /// <summary>Their ties go, and from the next step they count in no share or disagreement.</summary>
    public static Intervention Remove(Placement agents) => new(InterventionKind.Remove) { Targets = agents };

    /// <summary>They show silence from the next step, and go on hearing and moving by the rule.</summary>
    public static Intervention Mute(Placement agents) => new(InterventionKind.Mute) { Targets = agents };

    /// <summary>Gives them a value of a setting.</summary>
    public static Intervention Change(AgentSetting setting, double value, Placement agents) =>
        new(InterventionKind.Change)
        {
            Setting = setting,
            Value = value,
            Targets = agents,
        };

    /// <summary>Adds evidence to them at each move: for +1 if it is positive, and for −1 if negative. Degrees and thresholds stay.</summary>
    public static Intervention Broadcast(double evidence, Placement agents) =>
        new(InterventionKind.Broadcast) { Value = evidence, Targets = agents };

    /// <summary>Cuts these ties, given by ids. In a directed network, To stops hearing From.</summary>
    public static Intervention CutTies(params IEnumerable<(string From, string To)> ties) =>
        Named(InterventionKind.Cut, [.. ties]);

    /// <summary>Adds these ties, of weight 1, given by ids. In a directed network, To hears From.</summary>
    public static Intervention AddTies(params IEnumerable<(string From, string To)> ties) =>
        Named(InterventionKind.Add, [.. ties]);

    /// <summary>Cuts so many of the ties from one group to another, drawn at random, or all if a run has fewer.</summary>
    public static Intervention CutBetween(int count, Placement from, Placement to) =>
        new(InterventionKind.Cut)
        {
            TieCount = count,
            Targets = from,
            Others = to,
        };

    /// <summary>Adds so many new ties of weight 1 from one group to another, drawn at random.</summary>
    public static Intervention AddBetween(int count, Placement from, Placement to) =>
        new(InterventionKind.Add)
        {
            TieCount = count,
            Targets = from,
            Others = to,
        };

    /// <summary>Starts a campaign, such as a correction. Its sources first show at the next step, and a duration is its τ.</summary>
    public static Intervention Launch(Campaign campaign) => new(InterventionKind.Launch) { Campaign = campaign };

    /// <summary>Your function sees the run every so many steps, and gives the events that happen then. It is called from all cores.</summary>
    public static Intervention Policy(string name, int every, Func<Situation, IEnumerable<Intervention>> decide) =>
        new(InterventionKind.Policy)
        {
            Name = name,
            Every = every,
            Decide = decide,
        };

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Invariant($"{Action} at step {Step}{(Duration is { } steps ? Text.Invariant($" for {steps}") : "")}");

    /// <summary>Whether it can change nothing, and so must not even draw a number.</summary>
    internal bool IsIdle(Scenario scenario) =>
        Duration == 0
        || (ActsOnTies && TieCount == 0)
        || (Kind == InterventionKind.Broadcast && Value == 0)
        || (Setting is not null && !scenario.Dynamics.Settings.Contains(Setting))
        || Placements.Any(placement => placement.SizeAmong(scenario.Network.Agents) == 0);

    // F# has no `with` for C# records, so the language changes them through these. Each leaves alone what has no such part.
    internal Intervention WithStep(int step) => this with { Step = step };

    internal Intervention WithDuration(int steps) => this with { Duration = steps };

    internal Intervention WithValue(double value) => this with { Value = value };

    internal Intervention WithCount(int count) =>
        ActsOnTies
            ? this with
            {
                TieCount = count,
            }
            : this with
            {
                Targets = Targets?.Top(count),
                Campaign = Campaign?.WithPlacement(Campaign.Placement.Top(count)),
            };

    internal Intervention WithShare(double share) =>
        ActsOnTies
            ? this
            : this with
            {
                Targets = Targets?.TopShare(share),
                Campaign = Campaign?.WithPlacement(Campaign.Placement.TopShare(share)),
            };

    internal Intervention WithTargets(Placement agents) =>
        this with
        {
            Targets = Targets is null ? null : agents.WithSizeOf(Targets),
            Campaign = Campaign?.WithPlacement(agents),
        };

    private static Intervention Named(InterventionKind kind, (string, string)[] ties) =>
        new(kind) { Ties = ties, TieCount = ties.Length };
}
