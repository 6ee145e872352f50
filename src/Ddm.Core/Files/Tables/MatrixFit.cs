namespace Ddm.Core;

/// <summary>Scores a table as a matrix of one mode, or of two.</summary>
internal sealed class MatrixFit
{
    /// <summary>Edge lists with weights and times are up to four numbers wide.</summary>
    private const int WidestEdgeList = 4;

    private readonly Sample sample;
    private readonly MatrixLayout layout;
    private readonly List<string[]> body;
    private readonly List<string> rowLabels;
    private readonly List<double?[]> cells;
    private readonly int size;

    public MatrixFit(Sample sample, MatrixLayout layout)
    {
        this.sample = sample;
        this.layout = layout;
        size = layout.Size;
        body = sample.Cells[(layout.Header ? 1 : 0)..];
        rowLabels = body.ConvertAll(row => row[0]);
        cells = body.ConvertAll(row =>
            row.Skip(layout.RowLabels ? 1 : 0).Take(size).Select(MatrixLayout.Value).ToArray()
        );
    }

    /// <summary>Whether the cells look like those of a two-mode matrix, whatever its labels and its shape.</summary>
    public bool CouldHaveTwoModes =>
        IsGrid && (IsBinary ? size > 2 || NamesBothSides : IsSparse() || HasColumnsOfOneKind());

    public double Score => layout.TwoMode ? AsTwoModes() : AsOneMode();

    private bool HasCells => size >= 2 && body.Count > 0 && (sample.Width > 2 || sample.Cells.Count <= 3);

    // One row may be cut, and one cell of a wide table mistyped. The reader then says which.
    private bool IsGrid =>
        HasCells
        && body.Count(row => row.Length != body[0].Length) <= 1
        && cells.Sum(row => row.Count(cell => cell is null)) <= (size > WidestEdgeList ? 1 : 0);

    private bool IsBinary => cells.TrueForAll(MatrixLayout.IsBinary);

    private bool IsHollow => cells.Index().All(row => row.Item.ElementAtOrDefault(row.Index) is 0 or double.NaN);

    private bool IsSquare => sample.Whole ? cells.Count == size : cells.Count <= size;

    private bool HasBothLabels => layout.Header && layout.RowLabels;

    private bool NamesBothSides => HasBothLabels && 2 * rowLabels.Count(Numerals.IsNumber) < rowLabels.Count;

    private double AsOneMode()
    {
        if (HasCells && HasBothLabels && LabelsAgree())
        {
            return Plausibility.Certain - Plausibility.Margin;
        }

        if (!IsGrid)
        {
            return Plausibility.None;
        }

        var typical = IsBinary || IsHollow;
        if (!IsSquare)
        {
            var cut = cells.Count < size && (IsHollow || IsSparse());
            return size > 2 && cells.Count > 1 && (IsBinary || cut) ? Plausibility.Broken : Plausibility.None;
        }

        return size > 2 * WidestEdgeList || (size > WidestEdgeList && typical) ? Plausibility.Clear
            : size > WidestEdgeList || (size > 2 && typical) ? Plausibility.Likely
            : !layout.Header
            && !layout.RowLabels
            && (IsHollow || (size > 2 && cells.TrueForAll(row => row.Max() < 100)))
                ? Plausibility.Possible
            : Plausibility.None;
    }

    private double AsTwoModes()
    {
        if (!CouldHaveTwoModes || (layout.RowLabels && rowLabels.Distinct().Count() < rowLabels.Count))
        {
            return Plausibility.None;
        }

        // R turns the heading 1 into X1, and Jon Snow into Jon.Snow.
        static string Unmangled(string label) => Headings.Plain(label).TrimStart('x');
        var apart =
            HasBothLabels
            && !rowLabels.Intersect(layout.Labels).Any()
            && !rowLabels.Zip(layout.Labels).All(pair => Unmangled(pair.First) == Unmangled(pair.Second));
        if (!IsSquare)
        {
            // Without labels that differ, a wide table may be a square one that is cut off.
            var tall = cells.Count > size && !HasBothLabels;
            return !apart && !tall ? Plausibility.None
                : IsBinary || NamesBothSides || apart ? Plausibility.Clear + Plausibility.Margin
                : Plausibility.Likely + Plausibility.Margin;
        }

        return !apart || IsSymmetric() ? Plausibility.None
            : IsHollow || layout.Labels.All(Headings.IsUnnamed) ? AsOneMode() - Plausibility.Margin
            : Plausibility.Stated;
    }

    private bool IsSymmetric() =>
        cells
            .Index()
            .All(row =>
                Enumerable
                    .Range(0, row.Index)
                    .All(column => row.Item.ElementAtOrDefault(column) == cells[column].ElementAtOrDefault(row.Index))
            );

    private int Zeros(int column) => cells.Count(row => row.ElementAtOrDefault(column) == 0);

    /// <summary>Whether zeros are all over the table, not only in columns that could follow an edge's ends.</summary>
    private bool IsSparse() =>
        (size > WidestEdgeList || (size > 2 && NamesBothSides))
        && 4 * cells.Sum(row => row.Count(cell => cell == 0)) >= cells.Count * size
        && 4 * Math.Min(Zeros(0), Zeros(1)) >= cells.Count;

    /// <summary>Whether the columns beside the rows' names are alike, unlike an edge's end, weight and time.</summary>
    private bool HasColumnsOfOneKind() =>
        NamesBothSides
        && (
            size > WidestEdgeList
            || sample.Cells[0][0] == ""
            || (
                size > 2
                && (
                    layout.Labels.DistinctBy(Headings.Stem).Count() == 1
                    || Enumerable.Range(0, size).All(column => Zeros(column) > 0)
                )
            )
        );

    // One row may be a stray, such as a total. pandas heads an edge list with the labels 0 and 1 as well.
    private bool LabelsAgree()
    {
        var labels = layout.Labels.ToHashSet();
        var agreeing = rowLabels.Distinct().Count(labels.Contains);
        var numeric = Numerals.IsNumber(rowLabels[0]);
        return labels.Count == size
            && cells[0].Count(cell => cell is null) <= size / 3
            && (
                agreeing == body.Count
                    ? size > 2 || !numeric
                    : agreeing >= 3 && agreeing == body.Count - 1 && (size > 3 || !numeric)
            );
    }
}
