namespace Ddm.Core;

/// <summary>A scenario that has been checked, with its defaults resolved. The engines trust it.</summary>
internal sealed class Cell
{
    // Stands for what a trial setup drew.
    private string drawnKey = "";

    private Cell(Scenario scenario)
    {
        Scenario = scenario;
        Agents = Network.Agents;
        NetworkKey = Network.Key;
        var events = scenario
            .Events.Where(happening => !happening.IsIdle(scenario))
            .ToLookup(happening => happening.Kind == InterventionKind.Launch);
        Intervention[] others = [.. events[false]];
        Events = others.Length == 0 ? others : RedundantChanges.Without(others, Usual);
        HadRedundantChanges = Events.Length < others.Length;
        var launched = events[true].Select(launch => launch.Launched);
        Campaigns =
        [
            .. Counted([.. scenario.Campaigns.Concat(launched).Select(campaign => campaign.On(Network))], [])
                .Select(campaign => campaign with { Duration = campaign.Duration ?? scenario.Commitment })
                .Where(campaign => campaign.Permanent || campaign.Duration > 0),
        ];
        InitialStances = [.. Counted([.. scenario.InitialStances.Select(held => held.On(Network))], Campaigns)];
        (CampaignOrder, InitialOrder) = (PlacingOrder.Of(Campaigns), PlacingOrder.Of(InitialStances));
        Settings = Array.ConvertAll(Dynamics.Settings, setting => (setting, Resolved(setting)));
    }

    public Scenario Scenario { get; }

    public Network Network => Scenario.Network;

    public Dynamics Dynamics => Scenario.Dynamics;

    public int Agents { get; }

    public int Steps => Scenario.Steps;

    /// <summary>Each setting of the rule. Its value is null where only the run can tell, as for a custom network's threshold.</summary>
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

    public bool HasPolicy => Array.Exists(Events, happening => happening.Decide is not null);

    /// <summary>Whether a run may have other ties at a later step.</summary>
    public bool TiesChange =>
        Network.Contacts is not null || HasPolicy || Array.Exists(Events, happening => happening.IsForGood);

    /// <summary>Whether the release let a later campaign move an earlier one here.</summary>
    public bool WasMisplaced => Campaigns.Any(campaign => campaign.Start > 0) && PlacingOrder.WasWrong(Campaigns);

    /// <summary>Whether the release drew a setting wrongly here.</summary>
    public bool WasMisdrawn => Settings.Any(pair => pair.Value is DrawnTrait { IsMended: true });

    /// <summary>Whether version 0.2 carried out a change to the same value, and so took other noise.</summary>
    public bool HadRedundantChanges { get; }

    /// <summary>Whether version 0.2 may have drawn the ties to cut from one window of the contacts.</summary>
    public bool WasCutInOneWindow { get; private set; }

    /// <summary>Whether version 0.2 may have given a tie that was cut and added its old weight.</summary>
    public bool KeptCutWeight { get; private set; }

    /// <summary>The resolved settings, for people to read.</summary>
    public string Description => field ??= Describe();

    /// <summary>Equal for cells whose runs are equal. It is not kept, since a method may hold a million cells.</summary>
    public string Key =>
        Describe()
        + (WasMisplaced ? "; placed in order of time" : "")
        + (WasCutInOneWindow ? "; cut among all windows" : "")
        + (KeptCutWeight ? "; added anew" : "")
        + drawnKey;

    /// <summary>What the key leaves out since it cannot change a run, but a user's metric may still read.</summary>
    public string IdleSettings =>
        Text.Invariant($"; {Network.Name} {Scenario.Commitment}")
        + string.Concat(
            Scenario
                .Campaigns.Concat(Scenario.InitialStances)
                .Select(campaign => Text.Invariant($"; {campaign.Share} {campaign.Key}"))
        )
        + string.Concat(
            Scenario
                .Given.Where(pair => !SettingsInForce.Contains(pair.Setting))
                .Select(pair => $"; {pair.Setting} {pair.Value}")
        )
        + string.Concat(Scenario.Events.Select(happening => $"; {happening}"))
        + NodesKey;

    /// <summary>Stands for the agents' ids and attributes, which a user's function can read. Empty for a generator.</summary>
    public string NodesKey => field ??= NodeLabels.Key(Network);

    /// <summary>Equal for cells whose graphs are equal.</summary>
    public string NetworkKey { get; private set; }

    /// <summary>Whether a user's function takes part, so that saved runs also depend on the script.</summary>
    public bool HasOwnCode { get; private set; }

    /// <summary>Whether checking it took no trial run, so that a cell like it is cheap to make again.</summary>
    public bool IsQuickToCheck { get; private set; }

    /// <exception cref="BadInputException">Every mistake in the scenario, one a line.</exception>
    public static Cell Check(Scenario scenario)
    {
        Refuse(ScenarioMistakes.Of(scenario));
        var cell = new Cell(scenario);
        Refuse([.. ScenarioMistakes.OfCounts(cell)]);
        if (!cell.IsPlain())
        {
            cell.TrySetup();
        }
        else if (!scenario.Network.IsPlain && !scenario.Dynamics.TakesNegativeWeights)
        {
            new RunSetup().Prepare(cell, seed: 0, run: 0);
        }
        else
        {
            cell.IsQuickToCheck = true;
        }

        return cell;
    }

    /// <summary>A setting as tables give it, or empty text if the rule has no such setting.</summary>
    public string TextOf(AgentSetting setting) =>
        Array.Find(Settings, pair => pair.Setting == setting) switch
        {
            (null, _) => "",
            (_, { } value) => value.ToString()!,
            _ => setting == AgentSetting.Threshold ? "mean degree + 1" : "",
        };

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

    private static void Refuse(List<string> mistakes)
    {
        if (mistakes.Count > 0)
        {
            throw new BadInputException(mistakes);
        }
    }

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

    private string Describe() =>
        string.Join(
            "; ",
            (string[])
                [
                    Network.Key,
                    .. Dynamics.SharesRuleWith(Dynamics.DriftDiffusion) ? [] : (string[])[$"dynamics {Dynamics}"],
                    .. SettingsInForce.Select(setting => $"{setting} {TextOf(setting)}"),
                    Text.Invariant($"steps {Steps}"),
                    .. Campaigns.Select(campaign => campaign.Key),
                    .. InitialStances.Select(campaign =>
                        Text.Invariant($"{campaign.Count} {campaign.Word} {campaign.Placement} at first")
                    ),
                    .. Events.Select(happening => happening.ToString()),
                ]
        );

    private Trait? Resolved(AgentSetting setting) =>
        setting == AgentSetting.Conviction && InitialStances.Length == 0 && Dynamics.Code is null
            ? null
            : Usual(setting);

    private Trait? Usual(AgentSetting setting) =>
        Scenario.ValueOf(setting)
        ?? (
            setting == AgentSetting.Threshold && !double.IsNaN(Network.MeanHearing)
                ? (Trait)(Network.MeanHearing + 1)
                : null
        );

    private bool IsPlain() =>
        Dynamics.Code is null
        && Events.Length == 0
        && SettingsInForce.All(setting => Resolved(setting) is ConstantTrait)
        && Campaigns
            .Concat(InitialStances)
            .All(campaign => campaign.Placement is { Kind: PlacementKind.Random, Groups: [] })
        && !Network.WithParts.Any(network => network is CustomNetwork);

    /// <summary>
    /// Sets up one run. That finds the mistakes that only a graph shows, such as an unknown id, before any work.
    /// What it drew also joins the key, which so follows attributes, ids and whatever a function has read.
    /// </summary>
    private void TrySetup()
    {
        Trait?[] traits = [.. SettingsInForce.Select(Resolved)];
        object[] generators = [.. Network.WithParts.OfType<CustomNetwork>().Select(network => network.Code)];
        object[] whileRunning =
        [
            .. Events.Select(happening => happening.Decide).Prepend(Dynamics.Code).OfType<object>(),
        ];
        object[] functions =
        [
            .. traits.Select(trait => trait?.Code).OfType<object>(),
            .. Campaigns
                .Concat(InitialStances)
                .Select(campaign => campaign.Placement)
                .Concat(Events.SelectMany(happening => happening.Placements))
                .Select(placement => placement.Ranking?.Code)
                .OfType<object>(),
            .. whileRunning,
        ];
        HasOwnCode = generators.Length + functions.Length > 0;
        var setup = new RunSetup();
        try
        {
            setup.Prepare(this, seed: 0, run: 0);
        }
        catch (Exception failure) when (Culprit.Place(failure, Description, 0))
        {
            throw;
        }

        if (generators.Length > 0)
        {
            NetworkKey += setup.Graph.AddTo(new Fingerprint().AddClosure(generators));
        }

        var drawn = new Fingerprint().Add(NetworkKey).AddClosure(functions);
        Array.ForEach(traits, trait => trait?.AddTo(drawn));
        foreach (var setting in SettingsInForce)
        {
            drawn.Add(setup.Settings[setting].All);
        }

        setup.Sources.AddTo(drawn);
        if (InitialStances.Length > 0)
        {
            setup.InitialStances.AddTo(drawn);
        }

        EventMistakes.Inspect(setup, drawn);
        WasCutInOneWindow = SecondReleaseTies.CutInOneWindow(this);
        KeptCutWeight = SecondReleaseTies.KeptCutWeight(this, setup.Graph);
        drawnKey = $"; {drawn}{(whileRunning.Length > 0 ? NodesKey : "")}";
    }
}
