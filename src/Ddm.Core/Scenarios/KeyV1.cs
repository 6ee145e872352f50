namespace Ddm.Core;

/// <summary>What a trial setup adds to the keys of a cell and of its network.</summary>
internal sealed record TrialKey(string OfNetwork, string OfCell, bool HasOwnCode);

/// <summary>
/// The text under which runs are saved. It is frozen: to reword any of it orphans saved work. Of other text it takes
/// only names, the keys of networks, and settings as tables give them.
/// </summary>
internal static class KeyV1
{
    public static string Of(Cell cell, TrialKey? trial) =>
        Settings(cell) + (cell.WasMisplaced ? "; placed in order of time" : "") + trial?.OfCell;

    public static string Settings(Cell cell)
    {
        string[] parts =
        [
            cell.Network.Key,
            .. cell.Dynamics.SharesRuleWith(Dynamics.DriftDiffusion) ? [] : new[] { $"dynamics {cell.Dynamics.Name}" },
            .. cell.SettingsInForce.Select(setting => $"{setting.Name} {cell.TextOf(setting)}"),
            .. cell.Narratives.AreUsual ? [] : new[] { Of(cell.Narratives) },
            .. cell.TakesTurns ? new[] { "schedule turns" } : [],
            .. cell.FeedInForce is { } feed ? new[] { $"feed {feed}" } : [],
            Text.Invariant($"steps {cell.Steps}"),
            .. cell.Campaigns.Select(Of),
            .. cell.InitialStances.Select(held => $"{Who(held)} at first"),
            .. cell.Events.Select(Of),
        ];
        return string.Join("; ", parts);
    }

    /// <summary>What a cell's key leaves out since it cannot change a run, but a user's metric may read.</summary>
    public static string IdleSettings(Cell cell)
    {
        var (scenario, inForce) = (cell.Scenario, cell.SettingsInForce);
        string[] parts =
        [
            Text.Invariant($"{cell.Network.Name} {scenario.Commitment}"),
            .. scenario
                .Campaigns.Concat(scenario.InitialStances)
                .Select(each => Text.Invariant($"{each.Share} {Of(each)}")),
            .. scenario
                .Given.ExceptBy(inForce, pair => pair.Setting)
                .Select(pair => $"{pair.Setting.Name} {pair.Value}"),
            .. scenario.Events.Select(Of),
            .. scenario.Feed == Feed.Random ? [] : new[] { $"feed {scenario.Feed}" },
            .. cell.Dynamics.GainedConfidence ? new[] { "a state that is a number" } : [],
        ];
        return $"; {string.Join("; ", parts)}{NodeLabels.Key(cell.Network)}";
    }

    public static string Of(Intervention happening) =>
        Text.Invariant($"{Of(happening.Effect)} at step {happening.Step}")
        + (happening.Duration is { } steps ? Text.Invariant($" for {steps}") : "")
        + (happening.Layer is { } layer ? $" in \"{layer}\"" : "");

    /// <summary>Hashes what one setup drew. A key so follows attributes, ids and whatever a function read.</summary>
    public static TrialKey Of(RunSetup setup)
    {
        var (cell, network) = (setup.Cell, setup.Cell.Network);
        Trait?[] traits = [.. cell.SettingsInForce.Select(cell.Resolved)];
        object[] generators = [.. network.WithParts.OfType<CustomNetwork>().Select(custom => custom.Code)];
        object?[] running =
        [
            cell.Dynamics.Code,
            cell.FeedInForce?.Code,
            .. cell.Events.Select(happening => happening.Effect.Code),
        ];
        var rankings = cell.Placements.Select(placement => placement.Ranking?.Code);
        object[] functions = [.. traits.Select(trait => trait?.Code).Concat(rankings).Concat(running).OfType<object>()];
        var graph = generators.Length > 0 ? $"{setup.Graph.AddTo(new Fingerprint().AddClosure(generators))}" : "";

        var drawn = new Fingerprint().Add(network.Key + graph).AddClosure(functions);
        Array.ForEach(traits, trait => trait?.AddTo(drawn));
        foreach (var setting in cell.SettingsInForce)
        {
            drawn.Add(setup.Settings[setting].All);
        }

        setup.Sources.AddTo(drawn);
        if (cell.InitialStances.Length > 0)
        {
            setup.InitialStances.AddTo(drawn);
        }

        AddWhomEventsName(setup, drawn);
        var text =
            (cell.WasCutInOneWindow ? "; cut among all windows" : "")
            + (cell.KeptCutWeightOn(setup.Graph) ? "; added anew" : "")
            + $"; {drawn}{(running.Any(code => code is not null) ? NodeLabels.Key(network) : "")}";
        return new(graph, text, HasOwnCode: generators.Length + functions.Length > 0);
    }

    private static void AddWhomEventsName(RunSetup setup, Fingerprint drawn)
    {
        var (network, chooser) = (setup.Cell.Network, new Chooser().On(setup.Cell.Network, setup.Graph));
        foreach (var happening in setup.Cell.Events)
        {
            foreach (var placement in happening.Effect.Placements)
            {
                chooser.AddTo(drawn, placement);
                drawn.Add<int>(placement.Ids is null ? [] : chooser.Candidates(placement, [], []));
            }

            foreach (var (from, to) in (happening.Effect as NamedTies)?.Ties ?? [])
            {
                drawn.Add<int>([network.NodeOf(from), network.NodeOf(to)]);
            }
        }
    }

    private static string Of(Effect effect) =>
        effect switch
        {
            RemoveEffect(var agents) => $"remove {Of(agents)}",
            MuteEffect(var agents) => $"mute {Of(agents)}",
            ChangeEffect(var setting, var value, var agents) => Text.Invariant(
                $"change {setting.Name} to {value} for {Of(agents)}"
            ),
            BroadcastEffect(var value, var agents) { Narrative: { } name } => Text.Invariant(
                $"broadcast {value} for \"{name}\" to {Of(agents)}"
            ),
            BroadcastEffect(var value, var agents) => Text.Invariant($"broadcast {value} to {Of(agents)}"),
            FeedEffect(var feed, var agents) => $"feed {feed} for {Of(agents)}",
            LayerEffect(var layer, var weight) => Text.Invariant($"weigh \"{layer}\" by {weight}"),
            NamedTies ties => $"{Edit(ties)} named ties",
            DrawnTies ties => $"{Edit(ties)} ties from {Of(ties.From)} to {Of(ties.To)}",
            LaunchEffect(var campaign) => $"launch a {campaign.Word} campaign at {Of(campaign.Placement)}",
            PolicyEffect policy => Text.Invariant($"policy {policy.Name} every {policy.Every} steps"),
            _ => throw new NotSupportedException($"{effect.GetType().Name} has no line in {nameof(KeyV1)}."),
        };

    // Metrics and rules may go by the names.
    private static string Of(Narratives narratives) =>
        Text.Invariant($"narratives {narratives.Count}")
        + string.Concat(
            narratives.Names.Select(name => $" \"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"")
        );

    private static string Edit(TieEffect ties) => Text.Invariant($"{(ties.Adds ? "add" : "cut")} {ties.Count}");

    private static string Of(Campaign campaign) =>
        Text.Invariant($"{Who(campaign)} from {campaign.Start} for ")
        + (campaign.Permanent ? "ever" : Text.Invariant($"{campaign.Duration}"))
        + (
            campaign is { Permanent: false, Times: > 1 }
                ? Text.Invariant($", {campaign.Times} times every {campaign.Every}")
                : ""
        );

    private static string Who(Campaign campaign) =>
        Text.Invariant($"{campaign.Count} {campaign.Word} {Of(campaign.Placement)}");

    private static string Of(Placement agents) =>
        agents.Count is { } count ? Text.Invariant($"{count} at {agents.Place}")
        : agents.Share is { } share ? Text.Invariant($"a share of {share} at {agents.Place}")
        : agents.Place;
}
