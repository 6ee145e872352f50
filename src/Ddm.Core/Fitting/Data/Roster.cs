namespace Ddm.Core.Fitting;

/// <summary>A table of people, as one trial sees it.</summary>
/// <param name="Table">All of it.</param>
/// <param name="Columns">Those that describe a person.</param>
/// <param name="RowOf">An id's row, or −1.</param>
internal sealed record PeopleTable(TextTable Table, int[] Columns, Func<string, int> RowOf);

/// <summary>A trial's ties with its people's own ids and attributes, which a rule reads from its agent.</summary>
internal sealed class Roster : FixedNetwork
{
    private readonly Network ties;
    private readonly Lazy<NetworkFile> file;

    private Roster(Network ties, Func<NetworkFile> describe) => (this.ties, file) = (ties, new(describe));

    public override string Name => ties.Name;

    internal override Graph Fixed => ties.Fixed!;

    internal override Contacts? Contacts => ties.Contacts;

    internal override NetworkFile File => file.Value;

    /// <param name="ties">The attributes that it has come before the table's.</param>
    /// <param name="ids">Each node's, in the order of <see cref="NodeIds"/>. Null if the network knows them.</param>
    /// <param name="people">Further attributes.</param>
    public static Network Of(Network ties, string[]? ids, PeopleTable? people) =>
        ids is null && people is null
            ? ties
            : new Roster(ties, () =>
                Described(ids ?? [.. Enumerable.Range(0, ties.Agents).Select(ties.Id)], ties, true, people)
            );

    /// <summary>For a person whom the ties lack: a network of that person alone.</summary>
    public static Network Alone(Network ties, string id, PeopleTable? people) =>
        new Roster(FromGraph(ties.Name, Graph.FromEdges(1, [])), () => Described([id], ties, false, people));

    internal override int BlockOf(int node) => ties.BlockOf(node);

    private static NetworkFile Described(string[] ids, Network ties, bool areItsNodes, PeopleTable? people)
    {
        var attributes = new NodeAttributes();
        if (people is var (table, columns, rowOf))
        {
            foreach (var name in ties.File?.AttributeNames ?? [])
            {
                var known = ties.File!.Attributes.Named(name, table.File);
                var copy = attributes.Named(name, table.File);
                if (areItsNodes)
                {
                    (copy.Values, copy.Default) = (known.Values, known.Default);
                    (copy.Spelling, copy.Days) = (known.Spelling, known.Days);
                }
            }

            var rows = Array.ConvertAll(ids, id => rowOf(id));
            foreach (var column in columns)
            {
                var name = CsvText.Unguard(table.Columns[column]);
                if (!(areItsNodes && attributes.Has(name)))
                {
                    Fill(attributes.Named(name, table.File), table, column, rows);
                }
            }
        }

        return new(areItsNodes ? ties.Fixed! : Graph.FromEdges(1, []), new([.. ids], new int[ids.Length]), attributes);
    }

    private static void Fill(NodeAttributes.Column attribute, TextTable table, int column, int[] rows)
    {
        (attribute.Spelling, attribute.Days) = (table.Spelling(column), new(() => table.Days(column)));
        foreach (var (node, row) in rows.Index().Where(pair => pair.Item >= 0))
        {
            attribute.Values[node] = CsvText.Unguard(table.Rows[row][column]);
        }
    }
}
