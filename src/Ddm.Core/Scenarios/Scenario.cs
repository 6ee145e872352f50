namespace Ddm.Core;

/// <summary>All settings of the model. The defaults are the paper's.</summary>
public sealed partial record Scenario
{
    [AddedLater]
    private readonly Schedule? schedule;

    [AddedLater]
    private readonly Feed? feed;

    /// <summary>The network. By default, 100 agents on a random regular graph of degree 4.</summary>
    public Network Network { get; init; } = Network.Regular(100, 4);

    /// <summary>The rule. By default, the paper's.</summary>
    public Dynamics Dynamics { get; init; } = Dynamics.DriftDiffusion;

    /// <summary>The order in which agents move. By default together, and under a meeting in turns.</summary>
    public Schedule Schedule
    {
        get => schedule ?? (Dynamics.IsMeeting ? Schedule.Turns : Schedule.Together);
        init => schedule = value;
    }

    /// <summary>Whom an agent hears first, where its attention is limited. By default, any.</summary>
    public Feed Feed
    {
        get => feed ?? Feed.Random;
        init => feed = value;
    }

    /// <summary>ρ, above 0. Without one, the network's degree + 1.</summary>
    public Trait? Threshold
    {
        get => ValueOf(AgentSetting.Threshold);
        init => Given = Giving(AgentSetting.Threshold, value);
    }

    /// <summary>δ, from 0 to 1.</summary>
    public Trait Decay
    {
        get => ValueOf(AgentSetting.Decay)!;
        init => Given = Giving(AgentSetting.Decay, value);
    }

    /// <summary>σ, 0 or more.</summary>
    public Trait Noise
    {
        get => ValueOf(AgentSetting.Noise)!;
        init => Given = Giving(AgentSetting.Noise, value);
    }

    /// <summary>β, any number.</summary>
    public Trait Bias
    {
        get => ValueOf(AgentSetting.Bias)!;
        init => Given = Giving(AgentSetting.Bias, value);
    }

    /// <summary>The sources. By default there are none.</summary>
    public IReadOnlyList<Campaign> Campaigns { get; init; } = [];

    /// <summary>Those who begin at a stance, and are free from step 1. Only stance, size and placement count.</summary>
    public IReadOnlyList<Campaign> InitialStances { get; init; } = [];

    /// <summary>Events and policies. Those of one step happen in this order.</summary>
    public IReadOnlyList<Intervention> Events { get; init; } = [];

    /// <summary>τ: the duration of campaigns that have none of their own. From 0 (no sources) to T − 1.</summary>
    public int Commitment { get; init; }

    /// <summary>T, the horizon.</summary>
    public int Steps { get; init; } = 3000;

    /// <summary>The agents' settings that were given a value, whether or not the rule reads them.</summary>
    internal (AgentSetting Setting, Trait Value)[] Given { get; private init; } = [];

    /// <summary>Whether any agent's attention can ever be limited. If not, no feed plays a part.</summary>
    internal bool MayLimitAttention => LimitsAttention || Events.Any(happening => happening.AsPolicy is not null);

    /// <summary>Whether it is known to be, whatever its policies decide.</summary>
    internal bool LimitsAttention =>
        !AgentSetting.Attention.IsIdleAt(ValueOf(AgentSetting.Attention))
        || Events.Any(happening => happening.Effect.LimitsAttention);

    /// <summary>The lines of the script that made it.</summary>
    internal ScriptLines Lines { get; private init; }

    /// <summary>The same scenario, with a value for a setting of the agents.</summary>
    public Scenario With(AgentSetting setting, Trait value) => this with { Given = Giving(setting, value) };

    /// <summary>How agents get a setting. Null where it is derived, as the default threshold is.</summary>
    public Trait? ValueOf(AgentSetting setting) =>
        Array.Find(Given, pair => pair.Setting == setting).Value ?? Dynamics.ValueOf(setting) ?? setting.Default;

    // F# has no `with` for C# records, so the language changes them through these.
    internal Scenario WithNetwork(Network network) => this with { Network = network };

    /// <summary>The values that come with the rule replace those given before.</summary>
    internal Scenario WithDynamics(Dynamics dynamics) =>
        this with
        {
            Dynamics = dynamics,
            Given = Array.FindAll(Given, pair => dynamics.ValueOf(pair.Setting) is null),
        };

    internal Scenario WithSchedule(Schedule order) => this with { Schedule = order };

    internal Scenario WithFeed(Feed first) => this with { Feed = first };

    internal Scenario WithThreshold(Trait threshold) => this with { Threshold = threshold };

    internal Scenario WithDecay(Trait decay) => this with { Decay = decay };

    internal Scenario WithNoise(Trait noise) => this with { Noise = noise };

    internal Scenario WithBias(Trait bias) => this with { Bias = bias };

    internal Scenario WithCampaigns(IEnumerable<Campaign> all) => this with { Campaigns = [.. all] };

    internal Scenario WithInitialStances(IEnumerable<Campaign> all) => this with { InitialStances = [.. all] };

    internal Scenario WithEvents(IEnumerable<Intervention> all) => this with { Events = [.. all] };

    internal Scenario WithCommitment(int steps) => this with { Commitment = steps };

    internal Scenario WithSteps(int steps) => this with { Steps = steps };

    internal Scenario WithLines(ScriptLines lines) => this with { Lines = lines };

    private (AgentSetting, Trait)[] Giving(AgentSetting setting, Trait? value)
    {
        var others = Array.FindAll(Given, pair => pair.Setting != setting);
        return value is null ? others : [.. others, (setting, value)];
    }
}
