namespace Ddm.Core;

/// <summary>Where a table has its labels, if it is a matrix.</summary>
internal sealed class MatrixLayout
{
    private readonly Sample sample;

    public MatrixLayout(Sample sample, bool? header, bool twoMode)
    {
        (this.sample, TwoMode) = (sample, twoMode);
        var (first, second) = (sample.Cells[0], sample.Cells[Math.Min(1, sample.Cells.Count - 1)]);
        var width = WidthOf(second);
        var across = first.Take(width).Skip(1).ToList();
        var down = sample.Cells.Skip(1).Select(row => row[0]).ToList();
        var distinct = across.Distinct().Count() == width - 1 && !across.Contains("");

        // pandas and R leave the corner empty or out; others write a word there, or 0.
        var corner = first.Length == second.Length - 1 || (first[0] == "" && distinct);
        var framed =
            width > 3
            && distinct
            && down.SequenceEqual(across.Take(down.Count))
            && (
                Value(first[0]) is null
                || (Headings.CountUp(across) && sample.Cells.Skip(1).All(row => IsBinary(row.Skip(1).Select(Value))))
            );
        var numbered =
            width > 2 && Headings.CountUp([first[0], .. across]) && (!sample.Whole || down.Count == width || twoMode);
        Header = header ?? (across.Exists(cell => Value(cell) is null) || corner || framed || numbered);

        var wordsDown = Value(second[0]) is null && down.TrueForAll(cell => Value(cell) is null or double.NaN);
        var spareColumn = sample.Whole && down.Count == width - 1 && down.Distinct().Count() == down.Count;
        var idsDown =
            down.Count > 2 && (Header ? down.Distinct().Count() == down.Count : Headings.CountUp([first[0], .. down]));
        RowLabels = wordsDown || (Header && (corner || framed)) || (twoMode ? idsDown : Header && spareColumn);
        Size = width - (RowLabels ? 1 : 0);
        Labels = !Header ? [] : [.. first.Take(width).TakeLast(Size)];
        Labels = Header && RowLabels && first.Length == second.Length - 1 ? [.. first.Take(Size)] : Labels;
    }

    /// <summary>Whether the first row labels the columns.</summary>
    public bool Header { get; }

    /// <summary>Whether the first column labels the rows.</summary>
    public bool RowLabels { get; }

    /// <summary>Whether the rows and the columns are nodes of two kinds.</summary>
    public bool TwoMode { get; }

    /// <summary>The number of columns of cells.</summary>
    public int Size { get; }

    /// <summary>The labels of the columns, without the corner.</summary>
    public string[] Labels { get; }

    /// <summary>A cell's number: NaN for a missing value, null for other text.</summary>
    public static double? Value(string cell) =>
        cell switch
        {
            "" or "0" or "-" or "." or "FALSE" or "False" or "false" => 0,
            "1" or "+" or "x" or "X" or "TRUE" or "True" or "true" => 1,
            _ => Numerals.TryLoose(cell, out var value) ? value
            : Numerals.IsMissing(cell) ? double.NaN
            : null,
        };

    public static bool IsBinary(IEnumerable<double?> values) => values.All(value => value is 0 or 1);

    // A separator at the end of every row adds no column.
    private int WidthOf(string[] row) =>
        row.Length > 1 && sample.Cells.TrueForAll(cells => cells[^1] == "") && sample.Cells.Count != row.Length
            ? row.Length - 1
            : row.Length;
}
