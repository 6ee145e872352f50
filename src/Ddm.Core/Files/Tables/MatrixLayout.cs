namespace Ddm.Core;

/// <summary>Whether a table is an adjacency matrix, and where it has its labels.</summary>
internal sealed class MatrixLayout
{
    /// <summary>Edge lists with weights and times are up to four numbers wide.</summary>
    private const int WidestEdgeList = 4;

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
        var framed = width > 3 && distinct && down.SequenceEqual(across.Take(down.Count))
            && (Value(first[0]) is null
                || (Headings.CountUp(across) && sample.Cells.Skip(1).All(row => IsBinary(row.Skip(1).Select(Value)))));
        var numbered = width > 2 && Headings.CountUp([first[0], .. across]) && (!sample.Whole || down.Count == width || twoMode);
        Header = header ?? (across.Exists(cell => Value(cell) is null) || corner || framed || numbered);

        var wordsDown = Value(second[0]) is null && down.TrueForAll(cell => Value(cell) is null or double.NaN);
        var spareColumn = sample.Whole && down.Count == width - 1 && down.Distinct().Count() == down.Count;
        var idsDown = down.Count > 2 && (Header ? down.Distinct().Count() == down.Count : Headings.CountUp([first[0], .. down]));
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

    /// <summary>The evidence for this reading, where a list of edges has 2 and 0 rules it out.</summary>
    /// <param name="asked">Whether two modes were asked for, so that it only remains to tell a matrix from a list.</param>
    public double Score(bool asked)
    {
        var body = sample.Cells[(Header ? 1 : 0)..];
        if (Size < 2 || body.Count == 0 || (sample.Width <= 2 && sample.Cells.Count > 3))
        {
            return 0;
        }

        var cells = body.ConvertAll(row => row.Skip(RowLabels ? 1 : 0).Take(Size).Select(Value).ToArray());
        var words = cells.Sum(row => row.Count(cell => cell is null));
        return !TwoMode && Header && RowLabels && LabelsAgree(body, cells) ? 9
            : body.Count(row => row.Length != body[0].Length) > 1 || words > (Size > WidestEdgeList ? 1 : 0) ? 0
            : TwoMode ? TwoModeScore(body, cells, asked)
            : SquareScore(cells);
    }

    /// <summary>A cell's number: NaN for a missing value, null for other text.</summary>
    public static double? Value(string cell) => cell switch
    {
        "" or "0" or "-" or "." or "FALSE" or "False" or "false" => 0,
        "1" or "x" or "X" or "TRUE" or "True" or "true" => 1,
        _ => Numerals.TryLoose(cell, out var value) ? value : Numerals.IsMissing(cell) ? double.NaN : null,
    };

    private static bool IsBinary(IEnumerable<double?> values) => values.All(value => value is 0 or 1);

    private static bool IsHollow(List<double?[]> cells) => cells.Index().All(row => row.Item.ElementAtOrDefault(row.Index) is 0 or double.NaN);

    // A separator at the end of every row adds no column.
    private int WidthOf(string[] row) =>
        row.Length > 1 && sample.Cells.TrueForAll(cells => cells[^1] == "") && sample.Cells.Count != row.Length
            ? row.Length - 1
            : row.Length;

    // A matrix that is not square scores too, so that its reader says so, where edges would make no sense.
    private double SquareScore(List<double?[]> cells)
    {
        var (binary, hollow) = (cells.TrueForAll(IsBinary), IsHollow(cells));
        return (sample.Whole ? cells.Count != Size : cells.Count > Size)
                ? (Size > 2 && cells.Count > 1 && (binary || (cells.Count < Size && (hollow || IsSparse(cells)))) ? 5 : 0)
            : Size > 2 * WidestEdgeList || (Size > WidestEdgeList && (binary || hollow)) ? 6
            : Size > WidestEdgeList || (Size > 2 && (binary || hollow)) ? 3
            : !Header && !RowLabels && (hollow || Size > 2) ? 1
            : 0;
    }

    private double TwoModeScore(List<string[]> body, List<double?[]> cells, bool asked)
    {
        var down = body.ConvertAll(row => row[0]);
        var named = RowLabels && 2 * down.Count(Numerals.IsNumber) < down.Count;
        var matrix = cells.TrueForAll(IsBinary) ? Size > 2 || (named && Header)
            : IsSparse(cells) || (named && Header && (Size > WidestEdgeList || sample.Cells[0][0] == ""
                || (Size > 2 && (Labels.DistinctBy(Headings.Stem).Count() == 1
                    || Enumerable.Range(0, Size).All(column => cells.Exists(row => row.ElementAtOrDefault(column) == 0))))));
        if (!matrix || asked || (RowLabels && down.Distinct().Count() < down.Count))
        {
            return matrix && asked ? 8 : 0;
        }

        // Without labels that differ, a wide table may be a square one that is cut off.
        var apart = Header && RowLabels && !down.Intersect(Labels).Any()
            && !down.Zip(Labels).All(pair => Headings.Plain(pair.Second).TrimStart('x') == Headings.Plain(pair.First).TrimStart('x'));
        if (cells.Count > Size || (sample.Whole && cells.Count < Size))
        {
            return apart || (cells.Count > Size && !(Header && RowLabels)) ? (cells.TrueForAll(IsBinary) || named ? 6.6 : 3.2) : 0;
        }

        var symmetric = cells.Index().All(row => Enumerable.Range(0, row.Index)
            .All(column => row.Item.ElementAtOrDefault(column) == cells[column].ElementAtOrDefault(row.Index)));
        return !apart || symmetric ? 0 : IsHollow(cells) || Labels.All(Headings.IsUnnamed) ? SquareScore(cells) - 0.5 : 8;
    }

    /// <summary>Whether zeros are all over the table, and not only in columns that could follow the ends of edges.</summary>
    private bool IsSparse(List<double?[]> cells) =>
        Size > 2 && 4 * cells.Sum(row => row.Count(cell => cell == 0)) >= cells.Count * Size
        && Enumerable.Range(0, 2).All(column => 4 * cells.Count(row => row.ElementAtOrDefault(column) == 0) >= cells.Count)
        && (Size > WidestEdgeList || (Header && RowLabels && !Numerals.IsNumber(sample.Cells[^1][0])));

    // One row may be a stray, such as a total. pandas heads an edge list with the labels 0 and 1 as well.
    private bool LabelsAgree(List<string[]> body, List<double?[]> cells)
    {
        var labels = Labels.ToHashSet();
        var agreeing = body.Select(row => row[0]).Distinct().Count(labels.Contains);
        var numeric = Numerals.IsNumber(body[0][0]);
        return labels.Count == Size && cells[0].Count(cell => cell is null) <= Size / 3
            && (agreeing == body.Count
                ? Size > 2 || !numeric : agreeing >= 3 && agreeing == body.Count - 1 && (Size > 3 || !numeric));
    }
}
