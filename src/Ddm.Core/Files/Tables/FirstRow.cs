using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Only a whole edge list can show that its first row, read as an edge, held counts or names.</summary>
internal static class FirstRow
{
    public static void Judge(Sample sample, EdgeLayout layout, Lines lines, NetworkDraft draft)
    {
        var first = sample.Cells[0];
        if (draft.Rows < 4 || draft.Times is not null || draft.Options.Relation is not null || first.Length < 2)
        {
            return;
        }

        var place = $"Line {Digits(sample.LineNumbers[0])}";
        if (!Numerals.IsNumber(first[0]))
        {
            if (first[0] != first[1] && draft.FirstEdgeStandsAlone())
            {
                draft.File.Notes.Add(
                    $"{place} ({Listed(first)}) was read as an edge, but joins nothing else; "
                        + $"if it is a header, give {ReadOption.Header.Of(true)}."
                );
            }

            return;
        }

        // "nodes edges", or Matrix Market's "nodes nodes edges" without its banner.
        var square = first.Length == 3 && first[0] == first[1];
        if (
            layout.Chosen
            || !(square || first.Length == 2)
            || !Numerals.TryInteger(first[0], out var nodes)
            || !Numerals.TryInteger(first[^1], out var edges)
        )
        {
            return;
        }

        if (square && layout.Width == 2 && edges > draft.Rows - 1)
        {
            throw lines.Bad(
                $"the file ends after {Counted(draft.Rows - 1, "edge")}, but its first row declares {edges}, "
                    + $"so it is cut off; "
                    + $"get it again, or give {ReadOption.Header.Of(false)} if that row is an edge."
            );
        }

        var highest = edges == draft.Rows - 1 ? draft.HighestKey() : -1;
        if (highest < 0 || highest > nodes || (!square && highest < nodes - 1))
        {
            return;
        }

        if (!square && edges <= highest)
        {
            draft.File.Notes.Add(
                $"{place} was read as an edge; if it counts the nodes and edges, give {ReadOption.Header.Of(true)}."
            );
            return;
        }

        draft.File.Notes.Add(
            $"{place} was read as the numbers of nodes and edges; if it is an edge, give {ReadOption.Header.Of(false)}."
        );
        draft.DropFirst();
        draft.CheckDeclared(nodes, 0, sample.LineNumbers[0]);
        draft.CheckBacked(nodes, 0, sample.LineNumbers[0]);
        for (long lowest = draft.Ids.Has(0) ? 0 : 1, id = lowest; id < lowest + nodes; id++)
        {
            draft.Ids.Key(id);
        }
    }
}
