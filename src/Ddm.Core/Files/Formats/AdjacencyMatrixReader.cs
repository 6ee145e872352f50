using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads a table in which every cell but 0 is an edge. Without labels, the ids count from 1.</summary>
internal sealed class AdjacencyMatrixReader(Lines lines, Sample sample, MatrixLayout layout, NetworkDraft draft)
{
    private readonly Rows rows = sample.Body(lines, layout.Header);
    private readonly List<(string Id, long Line)> rowLabels = [];
    private readonly List<(int Row, int Column, double Value)> cells = [];
    private readonly Lazy<NumberSpelling> spelling = new(() =>
        sample.Spelling(sample.Cells.Skip(1).SelectMany(row => row.Skip(1)))
    );

    // Without a + anywhere, a - is an empty cell.
    private readonly bool signed = sample.Cells.Exists(row => row.Contains("+"));
    private long missing;

    // Rows that bear the columns' names are the same nodes, so two modes would be a misreading.
    private Note Otherwise =>
        rowLabels.Exists(label => !Numerals.IsNumber(label.Id) && layout.Labels.Contains(label.Id))
            ? "give each node one row and one column."
            : (Note)$"if its rows and columns are nodes of two kinds, give {ReadOption.TwoMode}.";

    public string Read()
    {
        draft.Options.RefuseIdOptions(draft.File, "a matrix");
        var skip = layout.RowLabels ? 1 : 0;
        if (layout.Labels is [.., var last] && Headings.IsTotal(last))
        {
            throw draft.File.Bad(
                sample.LineNumbers[0],
                $"the column {Quoted(last)} seems to sum the others; delete the matrix's totals, "
                    + $"or rename it if it is a node."
            );
        }

        for (var field = 0; field < rows.Count; field++)
        {
            SheetErrors.Refuse(rows, field);
        }

        while (rows.Next())
        {
            if (rows.Tagged && !(layout.RowLabels && rows.Count == layout.Size + skip))
            {
                continue;
            }

            if (layout.RowLabels && Headings.IsTotal(rows.Text(0)))
            {
                throw rows.Bad(
                    $"the row {Quoted(rows.Text(0))} seems to sum the others; delete the matrix's totals, "
                        + $"or rename it if it is a node."
                );
            }

            if (rowLabels.Count == layout.Size && !layout.TwoMode)
            {
                throw rows.Bad(
                    $"the matrix has more rows than its {Counted(layout.Size, "column")}, but must be square; "
                        + $"{Otherwise}"
                );
            }

            if (rows.Count < layout.Size + skip || rows.Filled > layout.Size + skip)
            {
                throw rows.Bad(
                    $"the row has {Counted(rows.Count - skip, "cell")} where the matrix needs {layout.Size}; "
                        + "correct it, or get the file again if it is cut off."
                );
            }

            for (var column = 0; column < layout.Size; column++)
            {
                if (rows[column + skip] is not [(byte)'0'])
                {
                    ReadCell(column, column + skip);
                }
            }

            if (layout.RowLabels)
            {
                SheetErrors.Refuse(rows, 0);
            }

            rowLabels.Add((layout.RowLabels ? rows.Text(0) : Digits(rowLabels.Count + 1), rows.Line));
        }

        if (rowLabels.Count < layout.Size && !layout.TwoMode)
        {
            throw lines.Bad(
                $"the matrix ends after {rowLabels.Count} of {Counted(layout.Size, "row")}, "
                    + $"so it is cut off or not square; {Otherwise}"
            );
        }

        AddEdges();
        return layout.TwoMode ? "two-mode matrix" : NetworkFormats.Matrix;
    }

    private void ReadCell(int column, int field)
    {
        var text = rows.Text(field);
        var weighted = draft.Options.WeightColumn is not null && (layout.TwoMode || column != rowLabels.Count);
        if (draft.File.IsSheet || !Numerals.IsMissing(text))
        {
            SheetErrors.Refuse(rows, field);
        }

        var value = (signed ? Signs.Of(text) : null)
            ?? MatrixLayout.Value(text)
            ?? throw rows.Bad($"column {field + 1} holds {Quoted(text)}, which is not a number; correct it.");
        value =
            weighted && value is not (0 or 1) && Signs.Of(text) is null
                ? draft.Weight(text, spelling.Value, rows.Line)
                : value;
        missing += double.IsNaN(value) ? 1 : 0;
        if (value != 0 && !double.IsNaN(value))
        {
            draft.CheckDeclared(0, cells.Count + 1, rows.Line);
            cells.Add((rowLabels.Count, column, value));
        }
    }

    private void AddEdges()
    {
        var down = rowLabels.ConvertAll(label => label.Id);
        List<string> across =
            layout.Header ? [.. layout.Labels]
            : layout.TwoMode ? [.. Enumerable.Range(1, layout.Size).Select(column => Digits(column))]
            : down;
        var top = sample.LineNumbers[0];
        if (across.Count != layout.Size)
        {
            throw draft.File.Bad(
                top,
                $"the header has {Counted(across.Count, "label")} for {layout.Size} columns; correct it, "
                    + $"or check {ReadOption.Header}."
            );
        }

        var keys = layout.TwoMode
            ? draft.KeysOfTwoModes(down, across, top)
            : draft.Keys(layout.RowLabels ? down : across, top);
        var columnKeys =
            layout.TwoMode ? keys[down.Count..]
            : !layout.RowLabels || across.ToHashSet().SetEquals(down) ? draft.Keys(across, top)
            : Positional(across, down, keys);
        foreach (var (row, column, value) in cells)
        {
            draft.AddValued(
                keys[row],
                columnKeys[column],
                layout.TwoMode ? Direction.BothWays : Direction.Unstated,
                value
            );
        }

        draft.Mirrored = !layout.TwoMode;
        draft.File.Misread(Misreadings.InFirstRelease, layout.TwoMode);
        if (layout.TwoMode && !draft.Options.TwoMode)
        {
            draft.File.Notes.Add(
                $"The table was read as a two-mode matrix: "
                    + $"its {Counted(down.Count, "row")} and {Counted(across.Count, "column")} are "
                    + "nodes of two kinds."
            );
        }

        if (spelling.IsValueCreated && spelling.Value.Doubt is { } doubt)
        {
            draft.File.Notes.Add($"Among the weights, {doubt}.");
        }

        if (missing > 0)
        {
            draft.File.Notes.Add($"Read {Counted(missing, "missing value")} as no edge.");
        }
    }

    // R turns the heading 1 into X1 and Jon Snow into Jon.Snow, and heads unnamed columns V1, V2 and so on.
    private int[] Positional(List<string> across, List<string> down, int[] rowKeys)
    {
        var misplaced = Enumerable
            .Range(0, layout.Size)
            .FirstOrDefault(i => across[i] != down[i] && down.Contains(across[i]), -1);
        var numbered = Enumerable.Range(0, layout.Size).All(i => across[i] == "V" + Digits(i + 1));
        if (misplaced >= 0 && !numbered)
        {
            var stray = down.Find(id => !across.Contains(id)) ?? down[misplaced];
            throw draft.File.Bad(
                rowLabels[down.IndexOf(stray)].Line,
                $"the row {Quoted(stray)} has no column of that name; give rows and columns the same labels."
            );
        }

        var differs = Enumerable.Range(0, layout.Size).First(i => across[i] != down[i]);
        draft.File.Notes.Add(
            $"Rows and columns have different labels, such as {Quoted(down[differs])} and {Quoted(across[differs])}, "
                + $"and were paired by position; {Otherwise}"
        );
        return rowKeys;
    }
}
