using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Joins a table of node attributes to a network by id.</summary>
internal static class AttributeTable
{
    private static readonly string[] IdNames = ["id", "nodeid", "node", "vertex", "name", "label"];

    /// <summary>Attributes by which a table may know the nodes, if not by their ids.</summary>
    private static readonly string[] OtherIds = ["name", "label", "file_id"];

    public static void Join(string path, string? idColumn, NodeIds ids, NodeAttributes attributes, List<string> notes)
    {
        var table = TextTable.Read(path, header: idColumn is null || Numerals.IsInteger(idColumn) ? null : true);
        if (table.HasHeader && idColumn is null && !table.Columns.Any(IsIdName) && Find(ids.Find, table.Columns[0]) >= 0)
        {
            table = TextTable.Read(path, header: false);
        }

        var names = table.Columns.ToArray();
        int[] candidates = idColumn is null
            ? Candidates(names)
            : [Headings.Chosen(table.File, "--id-column", idColumn, table.HasHeader ? names : [], names.Length)];
        var (column, nodes) = BestMatch(table, candidates, ids.Find);
        foreach (var name in OtherIds.Where(attributes.Has))
        {
            if (Matched(nodes) == 0 && Lookup(attributes, name, ids.Count) is { } lookup)
            {
                (column, nodes) = BestMatch(table, candidates, id => lookup.GetValueOrDefault(id, -1));
                table.File.Notes.AddRange(Matched(nodes) > 0
                    ? [$"Its rows were matched to the nodes' {Quoted(name)}."] : []);
            }
        }

        if (Matched(nodes) == 0)
        {
            throw table.File.Bad(
                $"no value in column {Quoted(names[column])} is an id of the network, such as {Quoted(ids[0])}; "
                + $"choose one of {Listed(names)} with --id-column.");
        }

        if (idColumn is null && (!IsIdName(names[column]) || names.Count(IsIdName) > 1))
        {
            table.File.Notes.Add($"The ids were taken from column {Quoted(names[column])}; --id-column chooses another.");
        }

        RefuseConflicts(table, column, nodes);
        Copy(table, column, nodes, attributes);
        NoteGaps(table, column, nodes, ids.Count);
        notes.AddRange(table.Notes.Select(note => $"{Path.GetFileName(path)}: {note}"));
    }

    private static bool IsIdName(string name) => IdNames.Contains(Headings.Plain(name));

    private static int Matched(int[] nodes) => nodes.Count(node => node >= 0);

    // Row numbers match integer ids by accident, so a column of them comes last.
    private static int[] Candidates(string[] names)
    {
        var columns = Enumerable.Range(0, names.Length).ToList();
        var named = columns.Where(c => IsIdName(names[c])).OrderBy(c => Array.IndexOf(IdNames, Headings.Plain(names[c]))).ToArray();
        return named.Length > 0 ? [.. named, .. names[0] == "" ? [0] : Array.Empty<int>()]
            : names is ["" or "Unnamed: 0", _, ..] ? [1, 0]
            : [0];
    }

    private static int Find(Func<string, int> find, string id) =>
        find(CsvText.Unguard(id)) is >= 0 and var node ? node
        : Numerals.TryWhole(id, out var whole) && find(id) < 0 ? find(Digits(whole))
        : find(id);

    /// <summary>The candidate column that names the most nodes, and each row's node.</summary>
    private static (int Column, int[] Nodes) BestMatch(TextTable table, int[] candidates, Func<string, int> find) =>
        candidates
            .Select(column => (column, nodes: table.Rows.Select(row => Find(find, row[column])).ToArray()))
            .MaxBy(match => match.nodes.Where(node => node >= 0).Distinct().Count() is var count && match.column == 0
                && table.Columns[0] == "" ? count / 2.0 : count);

    private static Dictionary<string, int>? Lookup(NodeAttributes attributes, string name, int nodes)
    {
        var lookup = new Dictionary<string, int>();
        return Enumerable.Range(0, nodes).All(node => attributes[name, node] is not { } value || lookup.TryAdd(value, node))
            ? lookup
            : null;
    }

    private static void RefuseConflicts(TextTable table, int column, int[] nodes)
    {
        var rowOf = new Dictionary<int, int>();
        for (var row = 0; row < nodes.Length; row++)
        {
            if (nodes[row] >= 0 && !rowOf.TryAdd(nodes[row], row)
                && !table.Rows[row].SequenceEqual(table.Rows[rowOf[nodes[row]]]))
            {
                throw table.File.Bad(
                    table.LineOf(row),
                    $"the id {Quoted(table.Rows[row][column])} has other values on line {table.LineOf(rowOf[nodes[row]])}; "
                    + "keep one row, or choose another column with --id-column.");
            }
        }
    }

    private static void Copy(TextTable table, int idColumn, int[] nodes, NodeAttributes attributes)
    {
        var taken = new HashSet<string>();
        foreach (var column in Enumerable.Range(0, table.Columns.Count).Where(c => c != idColumn && table.Columns[c] != ""))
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

            var values = attributes.Named(name, table.File).Values;
            for (var row = 0; row < nodes.Length; row++)
            {
                if (nodes[row] >= 0 && table.Rows[row][column] != "")
                {
                    values[nodes[row]] = CsvText.Unguard(table.Rows[row][column]);
                }
            }
        }
    }

    private static void NoteGaps(TextTable table, int column, int[] nodes, int count)
    {
        if (Array.IndexOf(nodes, -1) is >= 0 and var row)
        {
            table.File.Notes.Add(
                $"Ignored {Counted(nodes.Length - Matched(nodes), "row")} whose id is not in the network, "
                + $"such as {Quoted(table.Rows[row][column])} on line {table.LineOf(row)}.");
        }

        if (count - nodes.Where(node => node >= 0).Distinct().Count() is > 0 and var missing)
        {
            table.File.Notes.Add($"It has no row for {Counted(missing, "node")}.");
        }
    }
}
