namespace Ddm.Core;

/// <summary>The events on ties that version 0.2 carried out wrongly.</summary>
internal static class SecondReleaseTies
{
    /// <summary>It drew the ties of <c>cutBetween</c> from one window of a contact list.</summary>
    public static bool CutInOneWindow(Cell cell) =>
        cell.Network.Contacts is not null
        && cell.Events.Any(happening => MayBe(happening, InterventionKind.Cut, isNamed: false));

    /// <summary>
    /// A tie that was cut and added again got its old weight back: in one step, or at any time in a contact list.
    /// <c>addBetween</c> made the graph anew, and so lost the weight, except in a contact list.
    /// </summary>
    public static bool KeptCutWeight(Cell cell, Graph graph)
    {
        var hasWindows = cell.Network.Contacts is not null;
        bool Cuts(Intervention cut) =>
            MayBe(cut, InterventionKind.Cut, true) || MayBe(cut, InterventionKind.Cut, false);
        bool Adds(Intervention add) =>
            MayBe(add, InterventionKind.Add, true) || (hasWindows && MayBe(add, InterventionKind.Add, false));

        Intervention[] inOrder = graph.IsWeighted ? [.. cell.Events.OrderBy(happening => happening.Step)] : [];
        return inOrder
            .Index()
            .Where(cut => Cuts(cut.Item))
            .Any(cut =>
                inOrder
                    .Index()
                    .Any(add =>
                        (
                            cut.Item.Decide is not null
                            || add.Item.Decide is not null
                            || (cut.Index < add.Index && (hasWindows || cut.Item.Step == add.Item.Step))
                        )
                        && Adds(add.Item)
                        && MayShareTie(cut.Item, add.Item, graph.IsDirected)
                    )
            );
    }

    private static bool MayShareTie(Intervention cut, Intervention add, bool isDirected) =>
        cut.Ties is null
        || add.Ties is null
        || cut.Ties.Intersect(add.Ties).Any()
        || (!isDirected && cut.Ties.Intersect(add.Ties.Select(tie => (tie.To, tie.From))).Any());

    /// <summary>Whether it is such an event, or a policy whose code can give one.</summary>
    private static bool MayBe(Intervention happening, InterventionKind kind, bool isNamed)
    {
        if (happening.Decide is null)
        {
            return happening.Kind == kind && happening.Ties is not null == isNamed;
        }

        var (code, word) = (new CodeSurvey(happening.Decide), $"{kind}{(isNamed ? "Ties" : "Between")}");
        return !code.IsComplete
            || code.Calls.Any(call => call.Name.Equals(word, StringComparison.OrdinalIgnoreCase))
            || code.Held.OfType<Intervention>().Any(held => held.Decide is null && MayBe(held, kind, isNamed));
    }
}
