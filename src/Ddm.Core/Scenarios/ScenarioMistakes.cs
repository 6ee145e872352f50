namespace Ddm.Core;

/// <summary>The mistakes of a scenario that show without setting up a run.</summary>
internal static class ScenarioMistakes
{
    private const int MostSteps = 100_000_000;

    // A run keeps up to 12 bytes for each narrative and agent, and 4 for each narrative and step.
    private const long MostByNarrative = 200_000_000;

    public static List<string> Of(Scenario scenario)
    {
        var settings = scenario.Dynamics.Settings.Union(scenario.Given.Select(pair => pair.Setting));
        List<string> mistakes =
        [
            .. scenario.Network.Mistakes(),
            .. scenario.Dynamics.Mistakes(),
            .. OfHearing(scenario),
            .. OfNarratives(scenario),
            .. settings.SelectMany(setting => scenario.ValueOf(setting)?.Mistakes(setting) ?? []),
            .. scenario.Campaigns.SelectMany(campaign => campaign.Mistakes(scenario)),
            .. scenario.InitialStances.SelectMany(campaign => campaign.MistakesAsInitial(scenario.Narratives)),
            .. scenario.Events.SelectMany(happening => EventMistakes.Of(happening, scenario)),
        ];
        if (scenario.Steps is < 1 or > MostSteps)
        {
            mistakes.Add(Text.Invariant($"steps is {scenario.Steps}; it must be from 1 to {MostSteps:N0}."));
        }
        else if ((uint)scenario.Commitment >= scenario.Steps)
        {
            mistakes.Add(
                Text.Invariant($"commitment (tau) is {scenario.Commitment}; ")
                    + Text.Invariant($"it must be 0 or more, and below steps ({scenario.Steps}).")
            );
        }

        mistakes.AddRange(SumMistakes(scenario.AllCampaigns, ""));
        mistakes.AddRange(SumMistakes(scenario.InitialStances, "initial "));
        return mistakes;
    }

    /// <summary>Those that show once shares have become numbers.</summary>
    public static IEnumerable<string> OfCounts(Cell cell)
    {
        var (sources, starters) = (Total(cell.Campaigns), Total(cell.InitialStances));
        var first = Total(cell.Campaigns.Where(campaign => campaign.Start == 0));
        if (sources > cell.Agents)
        {
            yield return Text.Invariant(
                $"the campaigns come to {sources} sources after rounding, among {cell.Agents} agents; "
            ) + (cell.Narratives.AreMany ? "lower their shares." : "lower plus or minus.");
        }
        else if (first + starters > cell.Agents)
        {
            yield return Text.Invariant($"{starters} agents are to start at a stance, and only {cell.Agents - first} ")
                + Text.Invariant($"of the {cell.Agents} are not sources; lower the initial shares.");
        }

        var named = cell
            .Campaigns.Concat(cell.InitialStances)
            .Where(campaign => campaign.Placement.Groups is [])
            .SelectMany(campaign => campaign.Placement.Ids ?? []);
        foreach (var twice in named.GroupBy(cell.Network.NodeOf).Where(ids => ids.Count() > 1))
        {
            yield return $"node \"{twice.Last()}\" is named as a source twice; "
                + "name it once, and use `repeated` for several pulses.";
        }
    }

    private static IEnumerable<string> OfHearing(Scenario scenario)
    {
        var (rule, attention) = (scenario.Dynamics, AgentSetting.Attention);
        var isLimited = !attention.IsIdleAt(scenario.ValueOf(attention));
        if (rule.IsMeeting && scenario.Schedule != Schedule.Turns)
        {
            yield return $"the rule {rule} is a meeting, and so cannot have the schedule together; take turns.";
        }

        if (rule.IsMeeting && (isLimited || scenario.Feed != Feed.Random))
        {
            yield return $"the rule {rule} is a meeting, which draws whom it meets itself; "
                + "leave out the attention and the feed.";
        }

        if (isLimited && Array.Exists(rule.Settings, own => own != attention && own.Column == attention.Column))
        {
            yield return $"the rule {rule} has a setting of its own named \"attention\"; rename it to limit attention.";
        }
    }

    private static IEnumerable<string> OfNarratives(Scenario scenario)
    {
        var narratives = scenario.Narratives;
        if (!narratives.AreMany)
        {
            yield break;
        }

        if (narratives.Others is not (>= 0 and <= 1))
        {
            yield return Text.Invariant($"others is {narratives.Others}; it must be a share from 0 to 1.");
        }

        if (scenario.Dynamics.SharesRuleWith(TrendFollowing.Dynamics))
        {
            yield return $"the rule {scenario.Dynamics} has one confidence, and so two narratives; take ddm for more.";
        }

        if ((long)Math.Max(scenario.Network.Agents, scenario.Steps) * narratives.Count > MostByNarrative)
        {
            yield return Text.Invariant($"{narratives.Count} narratives times the agents, and times the steps, ")
                + Text.Invariant($"may each be at most {MostByNarrative:N0}; take fewer.");
        }
    }

    private static long Total(IEnumerable<Campaign> campaigns) =>
        campaigns.Sum(campaign => (long)campaign.Count.GetValueOrDefault());

    private static IEnumerable<string> SumMistakes(IEnumerable<Campaign> campaigns, string kind)
    {
        var shared = campaigns.Where(campaign => campaign is { IsCounted: false, Share: >= 0 and <= 1 }).ToList();
        if (shared.Sum(campaign => (decimal)campaign.Share) > 1)
        {
            yield return $"{string.Join(" + ", shared.Select(campaign => kind + campaign.Word))} is "
                + $"{string.Join(" + ", shared.Select(campaign => Text.Of(campaign.Share)))}; "
                + "the sum must be at most 1.";
        }
    }
}
