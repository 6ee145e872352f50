namespace Ddm.Core;

/// <summary>Scores a table as lists of neighbours: each node has one row, and lists others once each.</summary>
internal sealed class ListFit(Sample sample, ListLayout layout)
{
    private readonly List<string> owners = layout.Body.ConvertAll(layout.OwnerOf);
    private readonly List<string[]> lists = layout.Body.ConvertAll(row =>
        layout.Listed(row).Select(item => item.Id).ToArray()
    );

    public double Score =>
        owners.Count == 0 ? Plausibility.None
        : layout.IsSif ? AsSif()
        : AsLists();

    private bool AreNumbers => Numerals.IsNumber(owners[^1]);

    private int Lengths => lists.DistinctBy(ids => ids.Length).Count();

    private double AsSif()
    {
        var relations = layout.Body.Where(row => row.Skip(1).Any(cell => cell != "")).Select(row => row[1]).ToList();
        if (
            relations.Count == 0
            || lists.Count(ids => ids.Length > 0) != relations.Count
            || !AreOfOneKind()
            || relations.Exists(Numerals.IsNumber)
            || relations.Intersect(lists.SelectMany(ids => ids).Concat(owners)).Any()
        )
        {
            return Plausibility.None;
        }

        // Rows of three are a list of edges too, and that reading allows for a header.
        var fewRelations =
            2 * relations.Distinct().Count() <= relations.Count + 1 && relations[0] is not ("->" or "=>" or ":");
        return sample.Extension == "sif" || (Lengths > 1 && fewRelations) ? Plausibility.Stated : Plausibility.None;
    }

    private double AsLists()
    {
        if (layout.HasColonAfterOwner || sample.Extension == "adjlist")
        {
            return Plausibility.Certain;
        }

        var repeating = owners.Zip(lists).Count(row => layout.Repeats([row.First, .. row.Second]));
        if (
            owners.Count < 2
            || owners.Distinct().Count() < owners.Count
            || (10 * repeating > owners.Count + 5 && !layout.HasSlips)
            || (layout.Columns is [] && !AreOfOneKind())
        )
        {
            return Plausibility.None;
        }

        var (fewest, most) = (lists.Min(ids => ids.Length), lists.Max(ids => ids.Length));
        if (layout.Columns is [var first, ..])
        {
            // Two full columns of numbers beside an id may as well be the ends of a numbered edge.
            var asked = Headings.IsNomination(sample.Cells[0][first]);
            return asked || !AreNumbers || (fewest, most) != (2, 2) ? Plausibility.Stated : Plausibility.Possible;
        }

        return layout.ListsWithinCells ? Plausibility.Stated : ByValues(fewest, most);
    }

    private double ByValues(int fewest, int most)
    {
        var known = layout.ShareKnown(lists.SelectMany(ids => ids));
        if (most < 2)
        {
            // The same edges as a list gives, and isolated nodes too.
            return known == 1 && !layout.HasHeader && layout.Body.Exists(row => row.Length == 1)
                ? Plausibility.Clear
                : Plausibility.None;
        }

        if (AreMutual())
        {
            return Plausibility.Clear;
        }

        if (layout.HasHeader && sample.Cells[0].Any(name => Headings.IsWeight(name) || Headings.IsTime(name)))
        {
            return Plausibility.None;
        }

        // In columns that every row fills, a weight or a time has fewer values than nodes have.
        var variety = Enumerable
            .Range(0, fewest)
            .Select(place => lists.DistinctBy(ids => ids[place]).Count())
            .DefaultIfEmpty()
            .ToList();
        var even = owners.Count >= 5 && 2 * variety.Min() >= variety.Max();
        if (AreNumbers && fewest > 0 && most == 2)
        {
            // More often, these are edges with weights.
            return even && known >= 0.9 ? Plausibility.Possible : Plausibility.None;
        }

        return fewest < most ? AsUneven(known, most)
            : even && known >= 0.9 ? Plausibility.Likely
            : even && most > 2 && !sample.Whole ? Plausibility.Possible
            : Plausibility.None;
    }

    // Rows of several lengths may also be edges with remarks, or names with spaces.
    private double AsUneven(double known, int most) =>
        known >= 0.6 && layout.ShareKnown(lists.SelectMany(ids => ids.Skip(1))) >= 0.5 ? Plausibility.Clear
        : layout.HasHeader ? Plausibility.None
        : AreNumbers || (!sample.Whole && Lengths > 4) ? Plausibility.Likely
        : sample.Separator != ' ' && most > 2 ? Plausibility.Possible
        : Plausibility.None;

    private bool AreMutual()
    {
        var pairs = owners
            .Zip(lists)
            .SelectMany(row => row.Second.Select(id => (Owner: row.First, Listed: id)))
            .ToHashSet();
        return pairs.All(pair => pairs.Contains((pair.Listed, pair.Owner)));
    }

    private bool AreOfOneKind() =>
        ColumnProfile.KindOf(owners[^1]) is var kind and (CellKind.Whole or CellKind.Text)
        && lists.Take(Sample.FewRows).SelectMany(ids => ids).All(id => ColumnProfile.KindOf(id) == kind);
}
