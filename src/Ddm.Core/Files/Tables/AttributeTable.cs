using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Joins a table of node attributes to a network, on the column and the key that match most nodes.</summary>
internal sealed class AttributeTable
{
    /// <summary>Attributes by which a table may know the nodes, if not by their ids.</summary>
    private static readonly string[] OtherKeys = ["name", "label", "file_id"];

    private readonly TextTable table;
    private readonly RowMatcher matcher;
    private readonly string[] names;
    private readonly int[] candidates;
    private readonly bool chosen;

    /// <param name="read">Reads the table, with or without a header or as it judges.</param>
    /// <param name="idColumn">The column of ids, if an option chose it.</param>
    /// <param name="isId">Whether a text is the id of a node.</param>
    public AttributeTable(Func<bool?, TextTable> read, string? idColumn, Func<string, bool> isId)
    {
        table = read(idColumn is null || Numerals.IsInteger(idColumn) ? null : true);
        if (table.HasHeader && idColumn is null && !table.Columns.Any(Headings.IsId) && isId(table.Columns[0]))
        {
            table = read(false);
        }

        names = [.. table.Columns];
        chosen = idColumn is not null;
        matcher = new(table);
        candidates = idColumn is null
            ?
            [
                .. Enumerable
                    .Range(0, names.Length)
                    .Where(column => column < 16 || Headings.IsId(names[column]))
                    .OrderBy(column => Headings.IdRank(names[column])),
            ]
            : [Headings.Chosen(table.File, ReadOption.IdColumn, idColumn, table.HasHeader ? names : [], names.Length)];
    }

    public Misreadings Misreadings => table.File.Misreadings;

    /// <summary>What to add to the table's ids, if an option says so.</summary>
    public int? Offset { get; init; }

    /// <summary>Whether the nodes' numbers are places, as in a matrix, so that rows may follow their order.</summary>
    public bool NumbersArePlaces { get; init; }

    /// <summary>Makes a node of every row: a table that comes with the edges lists isolated nodes too.</summary>
    public void Declare(IdKeys ids)
    {
        var (column, known) = candidates
            .Select(column => (column, Known: table.Column(column).Distinct().Count(ids.Knows)))
            .MaxBy(each => each.Known * Trust(each.column));
        var shifted = matcher.Match(column, null, id => ids.Knows(id) ? 0 : -1, matcher.OtherStart(column));
        var isShifted = known < ids.Count && table.Rows.Count == ids.Count && !shifted.Nodes.Contains(-1);
        if (2 * known > ids.Count && !isShifted)
        {
            foreach (var (row, id) in table.Column(column).Index().Where(cell => cell.Item != ""))
            {
                ids.Key(id, table.LineOf(row));
            }
        }
    }

    /// <summary>Copies the values to the nodes, and gives notes on the table.</summary>
    public IEnumerable<Note> Join(NodeIds ids, NodeAttributes attributes)
    {
        var keys = attributes
            .Names.Where(name =>
                OtherKeys.Contains(name)
                || candidates.Any(column => SameName(column, name) && (chosen || Headings.IsId(name)))
            )
            .Select(name => (Name: (string?)name, Find: Lookup(attributes, name, ids.Count)))
            .Where(key => key.Find is not null)
            .Prepend((null, ids.Find));
        var matches = keys.SelectMany(key =>
                candidates.Select(column => matcher.Match(column, key.Name, key.Find!, Offset ?? 0))
            )
            .OrderByDescending(match => match.Count * Trust(match.Column))
            .ThenByDescending(match => match.Key is not null && SameName(match.Column, match.Key))
            .ToList();
        var best = Suffices(matches[0], ids.Count) ? matches[0] : null;
        var byIds = matches.FindAll(match =>
            match.Key is null && match.Count > 0 && (match.Column == 0 || Trust(match.Column) == 1)
        );
        table.File.Misread(
            Misreadings.InFirstRelease,
            (byIds.Count > 0 && !byIds[0].Nodes.SequenceEqual(matches[0].Nodes))
                || (table.IsRowNumbers(0) && names[0] != "" && !names.Any(Headings.IsId))
        );
        var joined = Renumbered(best, ids)
            ?? throw table.File.Bad(
                $"no column holds the ids of the network, such as {Quoted(ids[0])}; "
                    + $"choose one of {Listed(names)} with {ReadOption.IdColumn}, or "
                    + $"{(NumbersArePlaces ? $"give a header and {ids.Count} rows, in the nodes' order" : "add one")}."
            );
        table.File.Misread(Misreadings.Join, best is not null && joined != best);
        if (joined.Column >= 0)
        {
            NoteChoice(
                joined,
                matches.Find(rival =>
                    joined == best
                    && rival.Count == best.Count
                    && rival.Column == best.Column
                    && !rival.Nodes.SequenceEqual(best.Nodes)
                )
            );
            RefuseConflicts(joined.Column, joined.Nodes);
        }

        Copy(joined.Column, joined.Nodes, attributes);
        NoteGaps(joined, ids.Count);
        return table.File.Notes.Select(note => note.About(Path.GetFileName(table.File.Name)));
    }

    private static Func<string, int>? Lookup(NodeAttributes attributes, string name, int nodes)
    {
        var lookup = new Dictionary<string, int>();
        return Enumerable
            .Range(0, nodes)
            .All(node => attributes[name, node] is not { } value || lookup.TryAdd(value, node))
            ? id => lookup.GetValueOrDefault(id, -1)
            : null;
    }

    private static string KeyName(string? key) => key is null ? "ids" : Quoted(key);

    private bool SameName(int column, string name) => Headings.Plain(names[column]) == Headings.Plain(name);

    /// <summary>How far a column's matches count. Row numbers and counts match integer ids by accident.</summary>
    private double Trust(int column) =>
        chosen || Headings.IsId(names[column]) ? 1
        : table.IsRowNumbers(column) || Headings.Plain(names[column]) is "" or "unnamed0" ? 0.5
        : !names.Any(Headings.IsId) && (column == 0 || (column == 1 && Trust(0) < 1)) ? 1
        : 0.25;

    private bool Suffices(Matching match, int nodes) =>
        match.Count > 0 && (Trust(match.Column) == 1 || 2 * match.Count >= Math.Min(table.Rows.Count, nodes));

    /// <summary>Where the ids as they stand leave nodes without a row, tries other ways to number them.</summary>
    private Matching? Renumbered(Matching? match, NodeIds ids)
    {
        if (match?.Count == ids.Count)
        {
            return match;
        }

        var byNumber = match is null || NumbersArePlaces ? RowMatcher.ByNumber(ids) : null;
        var numbered =
            match is not null || byNumber is null
                ? null
                : candidates
                    .Select(column => matcher.Match(column, null, byNumber, Offset ?? 0))
                    .Where(each => Suffices(each, ids.Count))
                    .MaxBy(each => each.Count * Trust(each.Column));
        var best = (match ?? numbered) is { } found ? Shifted(found, ids.Count) : null;
        var isMeant = best is not null && (best.Count == ids.Count || Headings.IsId(names[best.Column]));
        if (
            !isMeant
            && NumbersArePlaces
            && !chosen
            && Offset is null
            && byNumber is not null
            && matcher.InOrder(byNumber, ids.Count) is { } inOrder
        )
        {
            table.File.Notes.Add(
                $"No column holds the ids, so its rows went to the nodes in order, "
                    + $"the first to {Quoted(ids[inOrder.Nodes[0]])}; {ReadOption.IdColumn} chooses a column."
            );
            return inOrder;
        }

        if (numbered is not null)
        {
            table.File.Notes.Add($"Its ids were matched by their numbers to the nodes', such as {Quoted(ids[0])}.");
        }

        return best;
    }

    /// <summary>Counts the ids from 1 in place of 0, or the reverse, if that pairs all rows with all nodes.</summary>
    private Matching Shifted(Matching match, int nodes)
    {
        var offset = Offset is null ? matcher.OtherStart(match.Column) : 0;
        var shifted = matcher.Match(match.Column, match.Key, match.Find, offset);
        if (offset == 0 || shifted.Count <= match.Count)
        {
            return match;
        }

        var (theirs, ours) = offset > 0 ? (0, 1) : (1, 0);
        var isExact = shifted.Count == nodes && table.Rows.Count == nodes;
        table.File.Notes.Add(
            $"Its ids count from {theirs}"
                + (
                    isExact
                        ? $" and the network's from {ours}, so they were shifted by one; "
                            + (Note)$"{ReadOption.IdOffset.Of(0)} takes them as they stand."
                        : ", and would match more nodes if they were shifted by one; "
                            + (Note)$"if the network counts from {ours}, give {ReadOption.IdOffset.Of(offset)}."
                )
        );
        return isExact ? shifted : match;
    }

    private void NoteChoice(Matching best, Matching? rival)
    {
        if (best.Key is not null || rival is not null)
        {
            table.File.Notes.Add(
                $"Its rows were matched to the nodes' {KeyName(best.Key)}"
                    + (
                        rival is null
                            ? "."
                            : $", though their {KeyName(rival.Key)} match as many; "
                                + $"head the column with that name if it is meant."
                    )
            );
        }

        if (!chosen && (!Headings.IsId(names[best.Column]) || names.Count(Headings.IsId) > 1))
        {
            table.File.Notes.Add(
                $"The ids were taken from column {Quoted(names[best.Column])}; {ReadOption.IdColumn} chooses another."
            );
        }
    }

    private void RefuseConflicts(int column, int[] nodes)
    {
        var rowOf = new Dictionary<int, int>();
        for (var row = 0; row < nodes.Length; row++)
        {
            if (
                nodes[row] >= 0
                && !rowOf.TryAdd(nodes[row], row)
                && !table.Rows[row].SequenceEqual(table.Rows[rowOf[nodes[row]]])
            )
            {
                throw table.File.Bad(
                    table.LineOf(row),
                    $"the id {Quoted(table.Rows[row][column])} has other values on line "
                        + $"{table.LineOf(rowOf[nodes[row]])}; "
                        + $"keep one row, or choose another column with {ReadOption.IdColumn}."
                );
            }
        }
    }

    private void Copy(int idColumn, int[] nodes, NodeAttributes attributes)
    {
        var taken = new HashSet<string>();
        foreach (var column in Enumerable.Range(0, names.Length).Where(each => each != idColumn && names[each] != ""))
        {
            var name = table.HasHeader ? CsvText.Unguard(table.Columns[column]) : $"column{column + 1}";
            if (!taken.Add(name))
            {
                throw table.File.Bad($"two columns are named {Quoted(name)}; rename one.");
            }

            if (attributes.Has(name))
            {
                table.File.Notes.Add($"Its values of {Quoted(name)} replace those in the network's file.");
            }

            var attribute = attributes.Named(name, table.File);
            var (values, spelling) = (attribute.Values, table.Spelling(column));
            attribute.Declared = null;
            attribute.Spelling = spelling;
            attribute.Days = new(() => table.Days(column));
            if (
                spelling.Doubt is { } doubt
                && table.Column(column).All(cell => Numerals.IsMissing(cell) || spelling.TryRead(cell, out _))
            )
            {
                table.File.Notes.Add($"In column {Quoted(name)}, {doubt}.");
                table.File.Misread(Misreadings.InFirstRelease, !spelling.HasDecimalPoint);
            }

            for (var row = 0; row < nodes.Length; row++)
            {
                if (nodes[row] >= 0 && ErrorCells.HasValue(table.File, table.Rows[row][column]))
                {
                    values[nodes[row]] = CsvText.Unguard(table.Rows[row][column]);
                }
            }
        }
    }

    private void NoteGaps(Matching match, int nodes)
    {
        if (Array.IndexOf(match.Nodes, -1) is >= 0 and var row)
        {
            table.File.Notes.Add(
                $"Ignored {Counted(match.Nodes.Count(node => node < 0), "row")} whose id is not in the network, "
                    + $"such as {Quoted(table.Rows[row][match.Column])} on line {table.LineOf(row)}."
            );
        }

        if (nodes > match.Count)
        {
            table.File.Notes.Add($"It has no row for {Counted(nodes - match.Count, "node")}.");
        }
    }
}
