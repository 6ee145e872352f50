using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads a square table in which every cell but 0 is an edge. Without labels, the ids count from 1.</summary>
internal sealed class AdjacencyMatrixReader(Lines lines, Sample sample, MatrixLayout layout, NetworkDraft draft)
{
    private const string Otherwise = "if the file is not an adjacency matrix, give --format edges.";
    private readonly Rows rows = sample.Body(lines, layout.Header);
    private readonly List<(string Id, long Line)> rowLabels = [];
    private readonly List<(int Row, int Column, double Value)> cells = [];
    private long missing;

    public void Read()
    {
        var skip = layout.RowLabels ? 1 : 0;
        while (rows.Next())
        {
            if (rows.Tagged && !(layout.RowLabels && rows.Count == layout.Size + skip))
            {
                continue;
            }

            if (rowLabels.Count == layout.Size)
            {
                throw rows.Bad(
                    $"the matrix has more rows than its {Counted(layout.Size, "column")}, but must be square; {Otherwise}");
            }

            if (rows.Count < layout.Size + skip || rows.Filled > layout.Size + skip)
            {
                throw rows.Bad(
                    $"the row has {Counted(rows.Count - skip, "cell")} where the matrix needs {layout.Size}; {Otherwise}");
            }

            for (var column = 0; column < layout.Size; column++)
            {
                if (rows[column + skip] is not [(byte)'0'])
                {
                    ReadCell(column, column + skip);
                }
            }

            rowLabels.Add((layout.RowLabels ? rows.Text(0) : Digits(rowLabels.Count + 1), rows.Line));
        }

        if (rowLabels.Count < layout.Size)
        {
            throw lines.Bad(
                $"the matrix ends after {rowLabels.Count} of {Counted(layout.Size, "row")}, so it is cut off or not square; {Otherwise}");
        }

        AddEdges();
    }

    private void ReadCell(int column, int field)
    {
        var text = rows.Text(field);
        var value = (text is "x" or "X" ? 1 : MatrixLayout.Value(text))
            ?? throw rows.Bad($"column {field + 1} holds {Quoted(text)}, which is not a number; {Otherwise}");
        missing += double.IsNaN(value) ? 1 : 0;
        if (value != 0 && !double.IsNaN(value))
        {
            draft.CheckDeclared(0, cells.Count + 1, rows.Line);
            cells.Add((rowLabels.Count, column, value));
        }
    }

    private void AddEdges()
    {
        var columnLabels = layout.Header ? layout.Labels.Select(id => (id, sample.LineNumbers[0])).ToList() : rowLabels;
        if (columnLabels.Count != layout.Size)
        {
            throw draft.File.Bad(
                sample.LineNumbers[0],
                $"the header has {Counted(columnLabels.Count, "label")} for {layout.Size} columns; {Otherwise}");
        }

        var rowKeys = Keys(layout.RowLabels ? rowLabels : columnLabels);
        var (across, down) = (columnLabels.ConvertAll(label => label.Item1), rowLabels.ConvertAll(label => label.Id));
        var columnKeys = !layout.RowLabels || across.ToHashSet().SetEquals(down)
            ? Keys(columnLabels) : Positional(across, down, rowKeys);
        foreach (var (row, column, value) in cells)
        {
            draft.AddValued(rowKeys[row], columnKeys[column], Direction.Unstated, value);
        }

        draft.Mirrored = true;
        if (missing > 0)
        {
            draft.File.Notes.Add($"Read {Counted(missing, "missing value")} as no edge.");
        }
    }

    // R turns the heading 1 into X1 and Jon Snow into Jon.Snow, and heads unnamed columns V1, V2 and so on.
    private int[] Positional(List<string> across, List<string> down, int[] rowKeys)
    {
        var misplaced = Enumerable.Range(0, layout.Size).FirstOrDefault(i => across[i] != down[i]
            && down.Contains(across[i]), -1);
        var numbered = Enumerable.Range(0, layout.Size).All(i => across[i] == "V" + Digits(i + 1));
        if (misplaced >= 0 && !numbered)
        {
            var stray = down.Find(id => !across.Contains(id)) ?? down[misplaced];
            throw draft.File.Bad(
                rowLabels[down.IndexOf(stray)].Line,
                $"the row {Quoted(stray)} has no column of that name; give rows and columns the same labels.");
        }

        var differs = Enumerable.Range(0, layout.Size).First(i => across[i] != down[i]);
        draft.File.Notes.Add(
            $"Rows and columns have different labels, such as {Quoted(down[differs])} and {Quoted(across[differs])}, and were paired by position.");
        return rowKeys;
    }

    private int[] Keys(List<(string Id, long Line)> labels)
    {
        var seen = new HashSet<string>();
        return [.. labels.Select(label => seen.Add(label.Id)
            ? draft.Ids.Key(label.Id, label.Line)
            : throw draft.File.Bad(label.Line, $"the label {Quoted(label.Id)} stands twice; "
                + "give each node its own, or check --header."))];
    }
}
