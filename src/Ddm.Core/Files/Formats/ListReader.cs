using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads a table with a row for each node. Each tie runs from that node to one that it lists.</summary>
internal static class ListReader
{
    public static string Read(Lines lines, Sample sample, ListLayout layout, NetworkDraft draft)
    {
        if (draft.Options.WeightColumn is not null)
        {
            throw draft.File.Bad($"lists of neighbours have no weights; leave out {ReadOption.Weight}.");
        }

        var rows = sample.Body(lines, layout.HasHeader);
        var direction = layout.Columns.Length > 0 ? Direction.OneWay : Direction.Unstated;
        var names = sample.Cells[0];
        int[] attributes = layout.Columns is []
            ? []
            :
            [
                .. Enumerable
                    .Range(0, names.Length)
                    .Except([layout.Owner, .. layout.Columns])
                    .Where(column => names[column] != ""),
            ];
        var group = draft.Options.IdsWithin is { } within
            ? Headings.Chosen(draft.File, ReadOption.IdsWithin, within, layout.HasHeader ? names : [], names.Length)
            : -1;
        if (group >= 0 && !attributes.Contains(group))
        {
            throw draft.File.Bad(
                $"{ReadOption.IdsWithin} needs a column beside a survey's ids and nominations; choose one such."
            );
        }

        if (group < 0 && GroupedIds.Doubt(sample, layout) is { } doubt)
        {
            draft.File.Notes.Add($"Rows with the same id were merged, but the {doubt}.");
        }

        draft.File.Misread(Misreadings.Survey, layout.HasSlips && layout.Columns is not []);
        var owners = new HashSet<int>();
        var errors = new ErrorCells(draft.File);
        var strangers = new Dictionary<int, (string Id, long Line)>();
        draft.Ids.FromTable = true;
        draft.File.Misread(Misreadings.InFirstRelease);
        while (rows.Next())
        {
            if (rows.Tagged && !sample.HasTextIds)
            {
                continue;
            }

            var row = rows.Texts();
            var idFields = layout.Columns is [] ? Enumerable.Range(0, row.Length) : [layout.Owner, .. layout.Columns];
            foreach (var field in idFields)
            {
                // A lookup that finds nobody gives #N/A.
                if (field == layout.Owner || !Numerals.IsMissing(rows.Text(field)))
                {
                    SheetErrors.Refuse(rows, field);
                }
            }

            if (layout.OwnerOf(row) is var id && (id == "" || (layout.IsSif && rows.Filled == 2)))
            {
                throw rows.Bad(
                    id == ""
                        ? "the row does not say whose it is; fill in its id, or delete it."
                        : "the row has a node and a relation, but no second node; complete it, "
                            + "or get the file again if it is cut off."
                );
            }

            var owner = draft.Ids.Key(GroupedIds.Of(rows, group, id), rows.Line);
            foreach (var (listed, relation) in layout.Listed(row))
            {
                var key = draft.Ids.Key(GroupedIds.Of(rows, group, listed), rows.Line);
                _ = layout.HasHeader && strangers.TryAdd(key, (listed, rows.Line));
                if (draft.Relations.Keeps(relation))
                {
                    draft.Add(owner, key, direction);
                }
            }

            _ = layout.HasHeader && owners.Add(owner);
            foreach (var column in attributes.Where(column => rows[column].Length > 0))
            {
                errors.Check(row[column], names[column], rows.Line);
                if (ErrorCells.HasValue(draft.File, row[column]))
                {
                    draft.Set(names[column], owner, row[column]);
                }
            }
        }

        foreach (var column in attributes.Where(column => draft.Attributes.Has(names[column])))
        {
            var values = draft.Attributes.Named(names[column], draft.File);
            values.Spelling = sample.Spelling(values.Values.Values.OfType<string>());
        }

        if (
            strangers.Where(stranger => !owners.Contains(stranger.Key)).Select(stranger => stranger.Value).ToList()
            is [var first, ..] all
        )
        {
            draft.File.Notes.Add(
                $"Kept {Counted(all.Count, "node")} without a row of their own, "
                    + $"such as {Quoted(first.Id)} on line {first.Line}; "
                    + $"if that is a code for nobody, give {ReadOption.MissingIds.Of(first.Id)}."
            );
        }

        if (layout.Columns.Length > 0 && !draft.Options.Reversed)
        {
            draft.File.Notes.Add(
                $"Each tie runs from a row's node to one that it names; "
                    + $"for agents to hear those whom they name, give {ReadOption.Directed} and {ReadOption.Reversed}."
            );
        }

        return layout.IsSif ? "SIF" : "adjacency list";
    }
}
