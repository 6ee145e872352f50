namespace Ddm.Core;

/// <summary>What an event does, apart from its time. Each kind also has its line in <c>KeyV1</c>.</summary>
internal abstract record Effect
{
    /// <summary>For people to read. No key holds it.</summary>
    public abstract string Action { get; }

    public virtual Placement[] Placements => [];

    /// <summary>Whether it changes the ties, and so can have no duration.</summary>
    public virtual bool IsForGood => false;

    /// <summary>The user's function that it calls during a run, if any.</summary>
    public virtual object? Code => null;

    public virtual bool LimitsAttention => false;

    /// <summary>Whether it changes what agents hear, which a meeting does not read.</summary>
    public virtual bool ActsOnHearing => false;

    /// <summary>Whether it can change nothing.</summary>
    public virtual bool IsIdle(Scenario scenario) => false;

    /// <summary>Its own mistakes that show without a graph.</summary>
    public virtual IEnumerable<string> Mistakes(Intervention happening, Scenario scenario) => [];

    /// <summary>Refuses what a run's first graph rules out. The sizes are those of its placements.</summary>
    public virtual void Inspect(EventMistakes earlier, long[] sizes) { }

    // Each of these leaves alone what has no such part.
    public virtual Effect WithAgents(Func<Placement, Placement> change) => this;

    public virtual Effect WithCount(int count) => WithAgents(agents => agents.Top(count));

    public virtual Effect WithShare(double share) => WithAgents(agents => agents.TopShare(share));

    public virtual Effect WithValue(double value) => this;

    public string Mistake(string cause) => $"the event \"{Action}\" {cause}.";

    public BadInputException Refusal(FormattableString cause) => new(Mistake(FormattableString.Invariant(cause)));
}

/// <summary>An effect that is carried out at its step. A policy may choose these, and no others.</summary>
internal abstract record DirectEffect : Effect
{
    /// <summary>Its action without its numbers and the agents that it names.</summary>
    public abstract string Outline { get; }

    /// <summary>The number of agents or ties that it acted on, and whether any was not yet as it makes them.</summary>
    public abstract (int Count, bool Alters) CarryOut(Changes changes, int step, long end);

    protected static string Whom(Placement? agents) =>
        agents is null || agents.Groups.Prepend(agents).Any(part => part.Ids is not null)
            ? "named agents"
            : agents.Place;
}

/// <summary>The cell makes it one of its campaigns.</summary>
internal sealed record LaunchEffect(Campaign Campaign) : Effect
{
    public override string Action => $"launch a {Campaign.Word} campaign at {Campaign.Placement}";

    public override IEnumerable<string> Mistakes(Intervention happening, Scenario scenario) =>
        (uint)happening.Step < scenario.Steps ? happening.Launched!.Mistakes(scenario) : [];

    public override Effect WithAgents(Func<Placement, Placement> change) =>
        new LaunchEffect(Campaign.WithPlacement(change(Campaign.Placement)));
}

internal sealed record PolicyEffect(string Name, int Every, Func<Situation, IEnumerable<Intervention>> Decide) : Effect
{
    public override string Action => Text.Invariant($"policy {Name} every {Every} steps");

    public override object Code => Decide;

    public override IEnumerable<string> Mistakes(Intervention happening, Scenario scenario) =>
        Every < 1 ? [Mistake("never looks; it must look every 1 step or more")] : [];

    public override void Inspect(EventMistakes earlier, long[] sizes) => earlier.TiesMayBeNew = true;
}
