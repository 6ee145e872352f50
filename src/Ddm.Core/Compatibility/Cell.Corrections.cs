namespace Ddm.Core;

// The cells that an earlier release got wrong. Their keys changed, and `ddm verify` names the correction.
internal sealed partial class Cell
{
    /// <summary>Version 0.1 placed by kind alone, and so let a later campaign move an earlier one.</summary>
    public bool WasMisplaced =>
        Campaigns.Any(campaign => campaign.Start > 0)
        && CampaignOrder.Zip(CampaignOrder.Skip(1), WereSwapped).Contains(true);

    /// <summary>Version 0.1 drew from a sampler that misses its own distribution.</summary>
    public bool WasMisdrawn => Settings.Any(pair => pair.Value is DrawnTrait { IsMended: true });

    /// <summary>Version 0.2 carried out a change to the same value, and so took other noise.</summary>
    public bool HadRedundantChanges => Events.Length < Acting(Scenario).Count(happening => happening.Launched is null);

    /// <summary>Version 0.2 drew the ties of <c>cutBetween</c> from one window of a contact list.</summary>
    public bool WasCutInOneWindow =>
        Network.Contacts is not null && Events.Any(cut => MayBe<DrawnTies>(cut, adds: false));

    public bool KeptCutWeight => Events.Length > 0 && KeptCutWeightOn(TrySetup().Graph);

    /// <summary>
    /// In version 0.2, a tie that was cut and added again got its old weight back: in one step, or at any time in a
    /// contact list. <c>addBetween</c> made the graph anew, and so lost the weight, except in a contact list.
    /// </summary>
    public bool KeptCutWeightOn(Graph graph)
    {
        var hasWindows = Network.Contacts is not null;
        var inOrder = (graph.IsWeighted ? Events : []).OrderBy(happening => happening.Step).Index().ToList();
        var pairs =
            from cut in inOrder
            where MayBe<NamedTies>(cut.Item, adds: false) || MayBe<DrawnTies>(cut.Item, adds: false)
            from add in inOrder
            where
                (cut.Item.AsPolicy ?? add.Item.AsPolicy) is not null
                || (cut.Index < add.Index && (hasWindows || cut.Item.Step == add.Item.Step))
            where MayBe<NamedTies>(add.Item, adds: true) || (hasWindows && MayBe<DrawnTies>(add.Item, adds: true))
            select (cut.Item.Effect, add.Item.Effect);
        return pairs.Any(pair =>
            pair is not (NamedTies cut, NamedTies add)
            || cut.Ties.Intersect(add.Ties).Any()
            || (!graph.IsDirected && cut.Ties.Intersect(add.Ties.Select(tie => (tie.To, tie.From))).Any())
        );
    }

    /// <summary>Whether it is such an event, or a policy whose code can give one.</summary>
    private static bool MayBe<T>(Intervention happening, bool adds)
        where T : TieEffect
    {
        bool Is(Intervention each) => each.Effect is T ties && ties.Adds == adds;
        var word = (adds ? "Add" : "Cut") + (typeof(T) == typeof(NamedTies) ? "Ties" : "Between");
        return happening.AsPolicy is { } policy && new CodeSurvey(policy.Decide) is var code
            ? !code.IsComplete
                || code.Calls.Any(call => call.Name.Equals(word, StringComparison.OrdinalIgnoreCase))
                || code.Held.OfType<Intervention>().Any(Is)
            : Is(happening);
    }

    private bool WereSwapped((int Index, int Step) first, (int Index, int Step) second)
    {
        var (one, other) = (Campaigns[first.Index].Placement, Campaigns[second.Index].Placement);
        return first.Step < second.Step
            && (
                (one.Kind, first.Index).CompareTo((other.Kind, second.Index)) > 0
                || (one.Kind == other.Kind && PlacingOrder.Shares(one))
            );
    }
}
