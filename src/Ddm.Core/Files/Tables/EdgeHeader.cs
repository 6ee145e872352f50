namespace Ddm.Core;

/// <summary>Tells whether an edge list's first row names its columns.</summary>
internal static class EdgeHeader
{
    public static bool IsPresent(Sample sample, ReadOptions options, InputFile file)
    {
        var first = sample.Cells[0];
        bool Doubted()
        {
            file.Notes.Add(
                $"Line {sample.LineNumbers[0]} ({Wording.Listed(first)}) was read as a header; if it is an edge, "
                    + $"give {ReadOption.Header.Of(false)}."
            );
            return true;
        }

        if (options.Header is not null || HasChosenName(first, options))
        {
            return options.Header ?? true;
        }

        if (Array.TrueForAll(first, Numerals.IsNumber) && first is not ["0", "1", ..])
        {
            return false;
        }

        if (
            Headings.NameTheEnds(first)
            || (first is ["", _, _, ..] && (sample.Cells.Count == 1 || sample.IsNumeric(0, 1)))
        )
        {
            return true;
        }

        if (first.Length < 2 || sample.Cells.Count == 1)
        {
            return false;
        }

        if (first is ["0", "1", ..])
        {
            // pandas numbers the columns that have no names.
            return !sample.Cells.Skip(1).Any(row => row.Take(2).Any(Numerals.IsNumber)) && Doubted();
        }

        var shift = HasRowNames(sample) ? 1 : 0;
        var overValues = first
            .Index()
            .Count(cell =>
                ColumnProfile.KindOf(cell.Item) == CellKind.Text
                && (
                    sample.IsNumeric(cell.Index + shift, 1)
                    || ColumnProfile.KindOf(sample.Cell(1, cell.Index + shift)) == CellKind.Date
                )
            );
        if (overValues > 0 && !Array.Exists(first, Numerals.IsNumber))
        {
            return (overValues > 1 && sample.Cells.Count > 3) || Headings.Ends(first) is not null || Doubted();
        }

        if (Headings.Ends(first) is { } ends)
        {
            return !ResemblesIds(sample, first[ends[0]], first[ends[1]], ends[0]) && Doubted();
        }

        var headsAConstant = HeadsAConstant(sample);
        file.Misread(Misreadings.InFirstRelease, headsAConstant);
        return headsAConstant && Doubted();
    }

    /// <summary>Whether an option asks for a column by one of these names.</summary>
    public static bool HasChosenName(string[] names, ReadOptions options) =>
        Array.Exists(
            [options.SourceColumn, options.TargetColumn, options.WeightColumn, options.TimeColumn, options.IdsWithin],
            column =>
                column is not null
                && !Numerals.IsInteger(column)
                && names.Contains(column.Trim(), StringComparer.OrdinalIgnoreCase)
        );

    /// <summary>Only row numbers will do here, since a short header may also stand above edges with weights.</summary>
    public static bool HasRowNames(Sample sample) =>
        sample.HasRowNames()
        && sample.Column(0, 1).All(Numerals.IsInteger)
        && (sample.Separator != ' ' || Headings.CountUp([.. sample.Column(0, 1)]));

    // node1 and node2 are ids if node3 follows; u and v are ids among other single letters.
    private static bool ResemblesIds(Sample sample, string source, string target, int column)
    {
        var stem = source[..source.AsSpan().CommonPrefixLength(target)];
        return sample
            .Cells.Skip(1)
            .Any(row =>
                row.Contains(source)
                || row.Contains(target)
                || (
                    column < row.Length
                    && row[column] is var id
                    && (
                        stem != ""
                            ? id.StartsWith(stem, StringComparison.Ordinal)
                            : source.Length == 1 && id.Length == 1
                    )
                )
            );
    }

    // In any language: words that never come again, one of them above a further column that only repeats itself.
    private static bool HeadsAConstant(Sample sample)
    {
        var (first, body) = (sample.Cells[0], sample.Cells[1..]);
        return first.Length > 2
            && !body.Exists(row => row.Any(first.Contains))
            && Enumerable
                .Range(0, Math.Min(first.Length, 16))
                .Any(column =>
                    body.Count > 2
                    && sample.Column(column, 1).CountBy(cell => cell).All(value => value.Value > 2 && value.Key != "")
                );
    }
}
