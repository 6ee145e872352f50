namespace Ddm.Core;

/// <summary>A scenario that has been checked, with its defaults resolved. The engines trust it.</summary>
internal sealed partial class Cell
{
    private readonly TrialKey? trial;

    private Cell(Scenario scenario, TrialKey? trial = null)
    {
        Scenario = scenario;
        this.trial = trial;
        Agents = Network.Agents;
        NetworkKey = Network.Key + trial?.OfNetwork;
        Intervention[] others = [.. Acting(scenario).Where(happening => happening.Launched is null)];
        Events = others.Length == 0 ? others : RedundantChanges.Without(others, Usual);
        var launched = Acting(scenario).Select(happening => happening.Launched).OfType<Campaign>();
        Campaigns =
        [
            .. Counted([.. scenario.AllCampaigns.Concat(launched).Select(campaign => campaign.On(Network))], [])
                .Select(campaign => campaign with { Duration = campaign.Duration ?? scenario.Commitment })
                .Where(campaign => campaign.Permanent || campaign.Duration > 0),
        ];
        InitialStances = [.. Counted([.. scenario.InitialStances.Select(held => held.On(Network))], Campaigns)];
        CampaignOrder = PlacingOrder.Of(Campaigns);
        InitialOrder = PlacingOrder.Of(InitialStances);
        Settings = Array.ConvertAll(Dynamics.SettingsInRuns, setting => (setting, Resolved(setting)));
        TakesTurns = scenario.Schedule == Schedule.Turns;
    }

    public Scenario Scenario { get; }

    public Network Network => Scenario.Network;

    public Dynamics Dynamics => Scenario.Dynamics;

    public Narratives Narratives => Scenario.Narratives;

    public int Agents { get; }

    /// <summary>Distrust counts for the opposite narrative, and among many there is none.</summary>
    public bool TakesNegativeWeights => Dynamics.TakesNegativeWeights && !Narratives.AreMany;

    public int Steps => Scenario.Steps;

    public bool TakesTurns { get; }

    /// <summary>The scenario's feed, if it is not the default and can play a part.</summary>
    public Feed? FeedInForce => Scenario.Feed != Feed.Random && Scenario.MayLimitAttention ? Scenario.Feed : null;

    /// <summary>Each setting of the rule. Its value is null where only a run's graph can tell.</summary>
    public (AgentSetting Setting, Trait? Value)[] Settings { get; }

    /// <summary>The settings that play a part.</summary>
    public IEnumerable<AgentSetting> SettingsInForce =>
        Settings.Where(pair => !pair.Setting.IsIdleAt(pair.Value)).Select(pair => pair.Setting);

    /// <summary>Those that force someone, with their counts and durations filled in.</summary>
    public Campaign[] Campaigns { get; }

    public (int Index, int Step)[] CampaignOrder { get; }

    /// <summary>Those that someone holds, with their counts filled in.</summary>
    public Campaign[] InitialStances { get; }

    public (int Index, int Step)[] InitialOrder { get; }

    /// <summary>The events and policies that can change something. A launch has become one of the campaigns.</summary>
    public Intervention[] Events { get; }

    public IEnumerable<Placement> Placements =>
        Campaigns
            .Concat(InitialStances)
            .Select(campaign => campaign.Placement)
            .Concat(Events.SelectMany(happening => happening.Effect.Placements));

    public bool HasPolicy => Has<PolicyEffect>();

    /// <summary>Whether a run may have other ties at a later step.</summary>
    public bool TiesChange =>
        Network.Contacts is not null
        || HasPolicy
        || Has<LayerEffect>()
        || Array.Exists(Events, happening => happening.Effect.IsForGood);

    /// <summary>For people to read. It borrows the key's words, and no key depends on it.</summary>
    public string Description => field ??= KeyV1.Settings(this);

    /// <summary>Equal for cells whose runs are equal. It is not kept: a method may hold a million cells.</summary>
    public string Key => KeyV1.Of(this, trial);

    /// <summary>Equal for cells whose graphs are equal.</summary>
    public string NetworkKey { get; }

    /// <summary>Whether a user's function takes part, so that saved runs also depend on the script.</summary>
    public bool HasOwnCode => trial?.HasOwnCode == true;

    public bool Has<TEffect>() => Array.Exists(Events, happening => happening.Effect is TEffect);

    public override string ToString() => Description;

    /// <summary>A setting as tables give it, or empty text if the rule has no such setting.</summary>
    public string TextOf(AgentSetting setting) =>
        Array.Find(Settings, pair => pair.Setting == setting) is (not null, var value)
            ? value?.ToString() ?? setting.Derived?.Name ?? ""
            : "";

    /// <summary>The first step after this one at which some campaign may begin or have ended.</summary>
    public long NextSwitch(int step)
    {
        var next = long.MaxValue;
        foreach (var campaign in Campaigns)
        {
            next = Math.Min(next, campaign.NextSwitch(step));
        }

        return next;
    }

    private static IEnumerable<Intervention> Acting(Scenario scenario) =>
        scenario.Events.Where(happening => !happening.IsIdle(scenario));

    // Two halves of 15 agents would both round up to 8. Then 7 is as near, and keeps the campaigns equal.
    private IEnumerable<Campaign> Counted(IReadOnlyList<Campaign> campaigns, Campaign[] others) =>
        campaigns
            .Select(campaign =>
                campaign with
                {
                    Count = campaign.CountAmong(
                        Agents,
                        tiesDown: campaigns
                            .Concat(others)
                            .Where(other => other.Start <= campaign.Start)
                            .Sum(other => (long)other.CountAmong(Agents)) > Agents
                    ),
                    Placement = campaign.Placement.WithoutSize(),
                }
            )
            .Where(campaign => campaign.Count > 0);

    public Trait? Resolved(AgentSetting setting) =>
        setting == AgentSetting.Conviction && InitialStances.Length == 0 && Dynamics.Code is null
            ? null
            : Usual(setting);

    private Trait? Usual(AgentSetting setting) =>
        Scenario.ValueOf(setting)
        ?? (setting.Derived?.For(Network.MeanHearing) is { } value and not double.NaN ? (Trait)value : null);
}
