namespace Ddm.Core;

/// <summary>A scenario that has been checked, with its defaults resolved. The engines trust it.</summary>
internal sealed class Cell
{
    private const int MostSteps = 100_000_000;

    private Cell(Scenario scenario)
    {
        Scenario = scenario;
        Agents = Network.Agents;
        NetworkKey = Network.Key;
        Threshold = scenario.Threshold ?? (double.IsNaN(Network.Degree) ? null : (Trait)(Network.Degree + 1));

        // Two halves of 15 agents would both round up to 8. Then 7 is as near, and keeps the campaigns equal.
        var tiesDown = scenario.Campaigns.Sum(campaign => (long)campaign.CountAmong(Agents)) > Agents;
        Campaigns =
        [
            .. scenario.Campaigns
                .Select(campaign => campaign with { Count = campaign.CountAmong(Agents, tiesDown), Duration = campaign.Duration ?? scenario.Commitment })
                .Where(campaign => campaign.Count > 0 && (campaign.Permanent || campaign.Duration > 0)),
        ];
        Key = Text.Invariant($"{NetworkKey}; threshold {ThresholdText}; decay {scenario.Decay}; noise {scenario.Noise}; ") +
            Text.Invariant($"bias {scenario.Bias}; steps {Steps}{string.Concat(Campaigns.Select(campaign => "; " + campaign.Key))}");
        Description = Key;
    }

    public Scenario Scenario { get; }

    public Network Network => Scenario.Network;

    public int Agents { get; }

    public int Steps => Scenario.Steps;

    /// <summary>Null where it is each run's own mean degree + 1.</summary>
    public Trait? Threshold { get; }

    public string ThresholdText => Threshold?.ToString() ?? "mean degree + 1";

    /// <summary>Those that force someone, with their counts and durations filled in.</summary>
    public Campaign[] Campaigns { get; }

    /// <summary>The resolved settings, for people to read.</summary>
    public string Description { get; }

    /// <summary>Equal for cells whose runs are equal.</summary>
    public string Key { get; private set; }

    /// <summary>What the key leaves out since it cannot change a run, but a user's metric may still read.</summary>
    public string IdleSettings =>
        Text.Invariant($"; {Network.Name} {Scenario.Commitment}") +
        string.Concat(Scenario.Campaigns.Select(campaign => Text.Invariant($"; {campaign.Share} {campaign.Key}")));

    /// <summary>Equal for cells whose graphs are equal.</summary>
    public string NetworkKey { get; private set; }

    /// <summary>Whether a user's function takes part, so that saved runs also depend on the script.</summary>
    public bool HasOwnCode { get; private set; }

    /// <exception cref="BadInputException">Every mistake in the scenario, one a line.</exception>
    public static Cell Check(Scenario scenario)
    {
        var mistakes = Mistakes(scenario);
        if (mistakes.Count > 0)
        {
            throw new BadInputException(mistakes);
        }

        var cell = new Cell(scenario);
        var sources = cell.Campaigns.Sum(campaign => (long)campaign.Count.GetValueOrDefault());
        if (sources > cell.Agents)
        {
            throw new BadInputException(Text.Invariant(
                $"the campaigns come to {sources} sources after rounding, among {cell.Agents} agents; lower plus or minus."));
        }

        if (!cell.IsPlain())
        {
            cell.Rehearse();
        }

        return cell;
    }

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

    private static List<string> Mistakes(Scenario scenario)
    {
        List<string> mistakes =
        [
            .. scenario.Network.Mistakes(),
            .. scenario.Threshold?.Mistakes(TraitRange.Threshold) ?? [],
            .. scenario.Decay.Mistakes(TraitRange.Decay),
            .. scenario.Noise.Mistakes(TraitRange.Noise),
            .. scenario.Bias.Mistakes(TraitRange.Bias),
            .. scenario.Campaigns.SelectMany(campaign => campaign.Mistakes(scenario)),
        ];
        if (scenario.Steps is < 1 or > MostSteps)
        {
            mistakes.Add(Text.Invariant($"steps is {scenario.Steps}; it must be from 1 to {MostSteps:N0}."));
        }
        else if ((uint)scenario.Commitment >= scenario.Steps)
        {
            mistakes.Add(Text.Invariant(
                $"commitment (tau) is {scenario.Commitment}; it must be 0 or more, and below steps ({scenario.Steps})."));
        }

        List<Campaign> shared = [.. scenario.Campaigns.Where(campaign => campaign is { Count: null, Placement.Ids: null, Share: >= 0 and <= 1 })];
        if (shared.Sum(campaign => (decimal)campaign.Share) > 1)
        {
            mistakes.Add(
                $"{string.Join(" + ", shared.Select(campaign => campaign.Word))} is " +
                $"{string.Join(" + ", shared.Select(campaign => Text.Of(campaign.Share)))}; the sum must be at most 1.");
        }

        return mistakes;
    }

    private Trait?[] Traits() => [Threshold, Scenario.Decay, Scenario.Noise, Scenario.Bias];

    private bool IsPlain() =>
        Array.TrueForAll(Traits(), trait => trait is ConstantTrait) &&
        Array.TrueForAll(Campaigns, campaign => campaign.Placement == Placement.Random) &&
        !Network.WithParts.Any(network => network is CustomNetwork);

    /// <summary>
    /// Sets up one run. That finds the mistakes that only a graph shows, such as an unknown id, before any work.
    /// What it drew also joins the key, which so follows attributes, ids and whatever a function has read.
    /// </summary>
    private void Rehearse()
    {
        object[] generators = [.. Network.WithParts.OfType<CustomNetwork>().Select(network => network.Code)];
        object[] functions = [.. Traits().Select(trait => trait?.Code).OfType<object>()];
        HasOwnCode = generators.Length + functions.Length > 0;
        var setup = new RunSetup();
        setup.Prepare(this, seed: 0, run: 0);
        if (generators.Length > 0)
        {
            NetworkKey += new Fingerprint().AddClosure(generators).Add(setup.Graph);
        }

        var drawn = new Fingerprint().Add(NetworkKey).AddClosure(functions);
        Array.ForEach(Traits(), trait => trait?.AddTo(drawn));
        setup.AddTo(drawn);
        Key += $"; {drawn}";
    }
}
