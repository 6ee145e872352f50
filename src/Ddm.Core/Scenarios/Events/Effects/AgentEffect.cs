namespace Ddm.Core;

/// <summary>An effect on some agents. If a run has fewer than it asks for, it takes those.</summary>
internal abstract record AgentEffect(string Verb, Placement Targets) : DirectEffect
{
    public override string Action => $"{Verb} {Targets}";

    public override string Outline => $"{Verb} {Whom(Targets)}";

    public override Placement[] Placements => [Targets];

    public override Effect WithAgents(Func<Placement, Placement> change) => this with { Targets = change(Targets) };

    public override (int, bool) CarryOut(Changes changes, int step, long end)
    {
        var agents = changes.Choose(Targets, step);
        return (agents.Length, agents.Length > 0 && ActOn(agents, changes, step, end));
    }

    /// <summary>Says whether any of them was not yet as it makes them.</summary>
    protected abstract bool ActOn(int[] agents, Changes changes, int step, long end);
}

internal sealed record RemoveEffect(Placement Targets) : AgentEffect("remove", Targets)
{
    public override bool IsForGood => true;

    public override void Inspect(EventMistakes earlier, long[] sizes)
    {
        earlier.Removed += earlier.Layer is null && Targets is { HasSize: true, Share: not 1 } ? sizes[0] : 0;
        if (earlier.Removed > earlier.Network.Agents)
        {
            throw Refusal($"brings the removed to {earlier.Removed}, of {earlier.Network.Agents} agents; remove fewer");
        }
    }

    protected override bool ActOn(int[] agents, Changes changes, int step, long end) => changes.Remove(agents);
}

internal sealed record MuteEffect(Placement Targets) : AgentEffect("mute", Targets)
{
    protected override bool ActOn(int[] agents, Changes changes, int step, long end) => changes.Mute(agents, end);
}

/// <summary>An effect that is imposed on the agents' conditions for as long as it lasts.</summary>
internal abstract record LastingEffect(string Verb, Placement Targets) : AgentEffect(Verb, Targets)
{
    /// <summary>Effects on one subject are imposed in order of time.</summary>
    public virtual object Subject => GetType();

    public abstract void Impose(Conditions conditions, int[] agents);
}

internal abstract record ValueEffect(string Verb, double Value, Placement Targets) : LastingEffect(Verb, Targets)
{
    public override Effect WithValue(double value) => this with { Value = value };
}

internal sealed record ChangeEffect(AgentSetting Setting, double Value, Placement Targets)
    : ValueEffect("change", Value, Targets)
{
    public override string Action => Text.Invariant($"change {Setting} to {Value} for {Targets}");

    public override string Outline => $"change {Setting} for {Whom(Targets)}";

    public override object Subject => Setting;

    public override bool ActsOnHearing => Setting == AgentSetting.Attention;

    public override bool LimitsAttention => ActsOnHearing && double.IsFinite(Value);

    public override bool IsIdle(Scenario scenario) => !scenario.Dynamics.SettingsInRuns.Contains(Setting);

    public override IEnumerable<string> Mistakes(Intervention happening, Scenario scenario) =>
        Setting.Holds(Value) ? [] : [Setting.Refusal(Value, " after an event")];

    public override void Impose(Conditions conditions, int[] agents) => conditions.Set(Setting, agents, Value);

    protected override bool ActOn(int[] agents, Changes changes, int step, long end)
    {
        changes.Lasting.Add(this, agents, step, end, replaces: true);
        return changes.Lasting.Alter(Setting, agents, Value);
    }
}

internal sealed record BroadcastEffect(double Value, Placement Targets) : ValueEffect("broadcast", Value, Targets)
{
    /// <summary>The narrative that it is for. Without one, the value's sign says.</summary>
    public string? Narrative { get; init; }

    public override string Action => Text.Invariant($"broadcast {Value}{For} to {Targets}");

    public override string Outline => $"broadcast{For} to {Whom(Targets)}";

    private string For => Narrative is null ? "" : $" for {Narrative}";

    public override bool ActsOnHearing => true;

    public override bool IsIdle(Scenario scenario) => Value == 0;

    public override IEnumerable<string> Mistakes(Intervention happening, Scenario scenario) =>
        !(Math.Abs(Value) <= AgentSetting.Largest) ? [Mistake("needs a finite number as its evidence")]
        : Narrative is null || Value == 0 ? []
        : Value < 0 ? [Mistake("has evidence below 0; to oppose a narrative, broadcast for another")]
        : scenario.Narratives.Find(Narrative) is not 0 and var stance && scenario.Narratives.Has(stance) ? []
        : [scenario.Narratives.Lacks(Narrative)];

    public override void Impose(Conditions conditions, int[] agents) =>
        conditions.AddEvidence(agents, Value, Narrative);

    protected override bool ActOn(int[] agents, Changes changes, int step, long end)
    {
        changes.Lasting.Add(this, agents, step, end, replaces: false);
        return true;
    }
}

internal sealed record FeedEffect(Feed Feed, Placement Targets) : LastingEffect("change the feed", Targets)
{
    public override string Action => $"change the feed to {Feed} for {Targets}";

    public override string Outline => $"change the feed for {Whom(Targets)}";

    public override object? Code => Feed.Code;

    public override bool ActsOnHearing => true;

    public override void Impose(Conditions conditions, int[] agents) => conditions.SetFeed(agents, Feed);

    protected override bool ActOn(int[] agents, Changes changes, int step, long end)
    {
        changes.Lasting.Add(this, agents, step, end, replaces: true);
        return true;
    }
}
