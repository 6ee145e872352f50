namespace Ddm.Core;

internal sealed partial class Cell
{
    /// <summary>Whether checking it took no trial setup, so that a cell like it is cheap to make again.</summary>
    public bool IsQuickToCheck => IsPlain && (Network.IsPlain || TakesNegativeWeights);

    /// <summary>Whether its settings in words say all about its runs.</summary>
    private bool IsPlain =>
        Dynamics.Code is null
        && FeedInForce?.Code is null
        && Events.Length == 0
        && SettingsInForce.All(setting => Resolved(setting) is ConstantTrait)
        && Placements.All(placement => placement is { Kind: PlacementKind.Random, Groups: [] })
        && !Network.WithParts.Any(network => network is CustomNetwork);

    /// <exception cref="BadInputException">Every mistake in the scenario, one a line.</exception>
    public static Cell Check(Scenario scenario)
    {
        scenario = scenario.WithNamesResolved();
        Refuse(ScenarioMistakes.Of(scenario));
        var cell = new Cell(scenario);
        Refuse([.. ScenarioMistakes.OfCounts(cell)]);
        if (cell.IsQuickToCheck)
        {
            return cell;
        }

        var setup = cell.TrySetup();
        return cell.IsPlain ? cell : new(scenario, KeyV1.Of(setup));
    }

    private static void Refuse(List<string> mistakes)
    {
        if (mistakes.Count > 0)
        {
            throw new BadInputException(mistakes);
        }
    }

    /// <summary>Sets up one run, to find the mistakes that only a graph shows, such as an unknown id.</summary>
    private RunSetup TrySetup()
    {
        var setup = new RunSetup();
        try
        {
            setup.Prepare(this, seed: 0, run: 0);
        }
        catch (Exception failure) when (Culprit.Place(failure, this, 0))
        {
            throw;
        }

        var (chooser, events) = (new Chooser().On(Network, setup.Graph), new EventMistakes(setup));
        Array.ForEach([.. Campaigns, .. InitialStances], campaign => chooser.Check(campaign.Placement));
        Array.ForEach(Events, events.Inspect);
        return setup;
    }
}
