namespace Ddm.Core;

public sealed partial record Scenario
{
    [AddedLater]
    private readonly Narratives? narratives;

    /// <summary>The stances besides silence. By default the paper's two.</summary>
    public Narratives Narratives
    {
        get => narratives ?? Narratives.Two;
        init => narratives = value;
    }

    /// <summary>The campaigns, and then one for each further narrative that has only the share of the others.</summary>
    internal IEnumerable<Campaign> AllCampaigns =>
        Narratives is { AreMany: true, Others: not 0 }
            ? Campaigns.Concat(
                Narratives
                    .Stances.Skip(2)
                    .Except(Campaigns.Select(campaign => campaign.In(Narratives).Stance))
                    .Select(stance => new Campaign(stance, Narratives.Others))
            )
            : Campaigns;

    internal Scenario WithNarratives(Narratives all) => this with { Narratives = all };

    /// <summary>These campaigns and no others, not even those that a share of the others stands for.</summary>
    internal Scenario WithOnlyCampaigns(IEnumerable<Campaign> all) =>
        WithCampaigns(all) with
        {
            Narratives = Narratives.WithOthers(0),
        };

    /// <summary>With the stance of each campaign that names its narrative.</summary>
    internal Scenario WithNamesResolved() =>
        Narratives.Names.Count == 0
            ? this
            : this with
            {
                Campaigns = [.. Campaigns.Select(campaign => campaign.In(Narratives))],
                InitialStances = [.. InitialStances.Select(held => held.In(Narratives))],
                Events =
                [
                    .. Events.Select(happening =>
                        happening.Effect is LaunchEffect(var campaign)
                            ? happening.WithEffect(new LaunchEffect(campaign.In(Narratives)))
                            : happening
                    ),
                ],
            };
}
