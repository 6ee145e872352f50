using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Ids that start again in each village, school or class.</summary>
internal static class GroupedIds
{
    private const int MostColumns = 32;

    /// <summary>An id with its row's group before it, or as it is if the group's column is −1.</summary>
    public static string Of(Rows rows, int group, string id)
    {
        if (group < 0)
        {
            return id;
        }

        SheetErrors.Refuse(rows, group);
        return Numerals.IsMissing(rows.Text(group))
            ? throw rows.Bad($"the row has no group in column {group + 1}; fill it in, or delete the row.")
            : $"{Numerals.AsId(rows.Text(group))}/{Numerals.AsId(id)}";
    }

    /// <summary>Of a survey whose ids repeat, but not within the groups of some column: that, and the remedy.</summary>
    public static Note? Doubt(Sample sample, ListLayout layout)
    {
        var (names, rows) = (sample.Cells[0], layout.Body);
        if (layout.Columns is [] || rows.DistinctBy(layout.OwnerOf).Count() == rows.Count)
        {
            return null;
        }

        int Groups(int column) => sample.Column(column, 1).Distinct().Count();
        var group = Enumerable
            .Range(0, names.Length)
            .Except(layout.Columns)
            .Take(MostColumns)
            .Where(column =>
                2 * Groups(column) <= rows.Count
                && rows.DistinctBy(row => (layout.OwnerOf(row), row.ElementAtOrDefault(column))).Count() == rows.Count
            )
            .OrderBy(Groups)
            .FirstOrDefault(-1);
        return group < 0
            ? null
            : $"ids in column {Quoted(names[layout.Owner])} start again for each {Quoted(names[group])}; "
                + (Note)$"if they are other people each time, give {ReadOption.IdsWithin.Of(names[group])}";
    }
}
