namespace Ddm.Core;

/// <summary>
/// Finds the changes that give agents the value which they have. They are left out, since to carry out any event moves
/// the fast engine to other noise.
/// </summary>
internal static class RedundantChanges
{
    public static Intervention[] Without(Intervention[] events, Func<AgentSetting, Trait?> usual)
    {
        List<Intervention> earlier = [];
        var isRedundant = new bool[events.Length];
        foreach (var (index, happening) in events.Index().OrderBy(each => each.Item.Step))
        {
            isRedundant[index] =
                happening.Effect is ChangeEffect change && Holds(happening, change, earlier, usual(change.Setting));
            if (!isRedundant[index])
            {
                earlier.Add(happening);
            }
        }

        return [.. events.Where((_, index) => !isRedundant[index])];
    }

    /// <summary>Whether its agents would have its value for all its time anyway.</summary>
    private static bool Holds(Intervention happening, ChangeEffect change, List<Intervention> earlier, Trait? usual)
    {
        // A policy may change anything, and go on doing so after a later event.
        if (earlier.Exists(other => other.AsPolicy is not null))
        {
            return false;
        }

        for (var index = earlier.Count - 1; index >= 0; index--)
        {
            var end = earlier[index].End;
            if (
                earlier[index].Effect is not ChangeEffect other
                || other.Setting != change.Setting
                || end <= happening.Step
            )
            {
                continue;
            }

            if (other.Value != change.Value)
            {
                return false;
            }

            if (end >= happening.End && Covers(other.Targets, change.Targets))
            {
                return true;
            }
        }

        return usual?.Shared == change.Value;
    }

    private static bool Covers(Placement group, Placement agents) =>
        group is { Count: null, Share: null, IsRelative: false }
        && (group == Placement.Everyone || group.ChoosesAs(agents));
}
