namespace Ddm.Core;

/// <summary>Whether a table is an adjacency matrix, and where it has its labels.</summary>
internal sealed class MatrixLayout
{
    /// <summary>Edge lists with weights and times are up to four numbers wide.</summary>
    private const int WidestEdgeList = 4;

    private readonly Sample sample;

    private MatrixLayout(Sample sample, bool? header)
    {
        this.sample = sample;
        var (first, second) = (sample.Cells[0], sample.Cells[Math.Min(1, sample.Cells.Count - 1)]);
        var width = WidthOf(second);
        var across = first.Take(width).Skip(1).ToList();
        var down = sample.Cells.Skip(1).Select(row => row[0]).ToList();
        var distinct = across.Distinct().Count() == width - 1 && !across.Contains("");

        // pandas and R leave the corner empty or out; others write a word there, or 0.
        var corner = first.Length == second.Length - 1 || (first[0] == "" && distinct);
        var framed = width > 3 && distinct && down.SequenceEqual(across.Take(down.Count))
            && (Value(first[0]) is null
                || (Counts(across) && sample.Cells.Skip(1).All(row => IsBinary(row.Skip(1).Select(Value)))));
        var numbered = width > 2 && Counts([first[0], .. across]) && (!sample.Whole || down.Count == width);
        Header = header ?? (across.Exists(cell => Value(cell) is null) || corner || framed || numbered);

        var wordsDown = Value(second[0]) is null && down.TrueForAll(cell => Value(cell) is null or double.NaN);
        var spareColumn = sample.Whole && down.Count == width - 1 && down.Distinct().Count() == down.Count;
        RowLabels = wordsDown || (Header && (corner || framed || spareColumn));
        Size = width - (RowLabels ? 1 : 0);
        Labels = !Header ? [] : [.. first.Take(width).TakeLast(Size)];
        Labels = Header && RowLabels && first.Length == second.Length - 1 ? [.. first.Take(Size)] : Labels;
    }

    /// <summary>Whether the first row labels the columns.</summary>
    public bool Header { get; }

    /// <summary>Whether the first column labels the rows.</summary>
    public bool RowLabels { get; }

    /// <summary>The number of nodes.</summary>
    public int Size { get; }

    /// <summary>The labels of the columns, without the corner.</summary>
    public string[] Labels { get; }

    /// <summary>The layout, or null if the table is better read as an edge list.</summary>
    public static MatrixLayout? Of(Sample sample, ReadOptions options, List<string> notes)
    {
        var asked = options.Format == NetworkFormat.AdjacencyMatrix;
        if (!asked && ((sample.Width <= 2 && sample.Cells.Count > 3) || Headings.NameTheEnds(sample.Cells[0])))
        {
            return null;
        }

        var layout = new MatrixLayout(sample, options.Header);
        return asked || layout.IsLikely(notes) ? layout : null;
    }

    /// <summary>A cell's number: NaN for a missing value, null for other text.</summary>
    public static double? Value(string cell) => cell switch
    {
        "" or "0" or "-" or "." or "FALSE" or "False" or "false" => 0,
        "1" or "TRUE" or "True" or "true" => 1,
        _ => Numerals.TryLoose(cell, out var value) ? value : Numerals.IsMissing(cell) ? double.NaN : null,
    };

    private static bool IsBinary(IEnumerable<double?> values) => values.All(value => value is 0 or 1);

    private static bool Counts(List<string> cells) =>
        cells is ["0" or "1", ..] && cells.Index().All(cell => cell.Item == Wording.Digits(cell.Index + cells[0][0] - '0'));

    // A separator at the end of every row adds no column.
    private int WidthOf(string[] row) =>
        row.Length > 1 && sample.Cells.TrueForAll(cells => cells[^1] == "") && sample.Cells.Count != row.Length
            ? row.Length - 1
            : row.Length;

    /// <summary>Also true of a matrix that is not square, so that its reader says so, where edges would make no sense.</summary>
    private bool IsLikely(List<string> notes)
    {
        var body = sample.Cells.Skip(Header ? 1 : 0).ToList();
        if (Size < 2 || body.Count == 0)
        {
            return false;
        }

        var cells = body.ConvertAll(row => row.Skip(RowLabels ? 1 : 0).Take(Size).Select(Value).ToArray());
        if (Header && RowLabels && LabelsAgree(body, cells))
        {
            return true;
        }

        var words = cells.Sum(row => row.Count(cell => cell is null));
        if (body.Count(row => row.Length != body[0].Length) > 1 || words > (Size > WidestEdgeList ? 1 : 0))
        {
            return false;
        }

        var binary = cells.TrueForAll(IsBinary);
        var hollow = cells.Index().All(row => row.Item.ElementAtOrDefault(row.Index) is 0 or double.NaN);
        if (sample.Whole ? body.Count != Size : body.Count > Size)
        {
            return Size > 2 && body.Count > 1 && (binary || (hollow && body.Count < Size));
        }

        var matrix = Size > WidestEdgeList || (Size > 2 && (binary || hollow));
        var plain = Size > 2 * WidestEdgeList || (Size > WidestEdgeList && (binary || hollow));
        if (!plain && (matrix || (!Header && !RowLabels && (hollow || Size > 2))))
        {
            notes.Add(matrix
                ? "This small square table was read as an adjacency matrix; if it lists edges, give --format edges."
                : "This small square table was read as a list of edges; "
                    + "if it is an adjacency matrix, give --format matrix.");
        }

        return matrix;
    }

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
