namespace Ddm.Core;

/// <summary>Campaigns choose their sources in order of their start, so that none can move an earlier one.</summary>
internal static class PlacingOrder
{
    /// <summary>The campaigns' indices in order, each with the step at which it chooses.</summary>
    public static (int Index, int Step)[] Of(Campaign[] campaigns)
    {
        // A campaign that is placed by its distance from the others has to wait for the first of them.
        var earliest = campaigns
            .Where(campaign => !campaign.Placement.IsRelative)
            .Select(campaign => campaign.Start)
            .DefaultIfEmpty()
            .Min();
        return
        [
            .. campaigns
                .Select((campaign, index) => (Index: index, Step: Math.Max(campaign.Start, earliest)))
                .OrderBy(turn =>
                    (turn.Step, campaigns[turn.Index].Placement.IsRelative, campaigns[turn.Index].Placement.Kind)
                ),
        ];
    }

    /// <summary>Whether campaigns that want the same agents share them out at random.</summary>
    public static bool Shares(Placement placement) =>
        placement.Kind is PlacementKind.Hubs or PlacementKind.Periphery or PlacementKind.Ranked;
}
