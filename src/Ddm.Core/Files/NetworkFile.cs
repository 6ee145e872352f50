using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>
/// A network read from a file, as a simple graph with the file's ids. Nodes are in the order of their ids
/// (by value if all are integers), so neither the format nor the order of the rows changes the graph.
/// </summary>
public sealed partial class NetworkFile
{
    private readonly NodeAttributes attributes;
    private readonly List<Note> notes = [];
    private readonly Misreadings history;
    private NodeIds ids;
    private ComponentMap? components;

    /// <summary>Ids and attributes for a graph that no file gave.</summary>
    internal NetworkFile(Graph graph, NodeIds ids, NodeAttributes attributes) =>
        (Graph, this.ids, this.attributes) = (graph, ids, attributes);

    private NetworkFile(InputFile file, ReadOptions options)
    {
        var draft = new NetworkDraft(file, options);
        FormatName = NetworkFormats.Read(draft, options);
        if (options.Sheet is not null && !file.IsPart && FormatName != NetworkFormats.Pajek)
        {
            throw file.Bad(
                $"{ReadOption.Sheet} chooses a part of a workbook, an archive or a Pajek project, and this is none; "
                    + $"leave it out."
            );
        }

        var companion = Companion(file, draft);
        (Graph, Contacts) = draft.Finish(out ids);
        attributes = draft.Attributes;
        notes = file.Notes;
        Relations = draft.Relations.Names;
        SelfLoops = draft.SelfLoops;
        Duplicates = draft.Duplicates;
        Optionally(file, () => notes.AddRange(companion?.Join(ids, attributes) ?? []));
        if (options.AttributesFile is { } path)
        {
            TextTable Table(bool? header) =>
                InputFile.Read(path, null, Wanted.Attributes, table => new TextTable(table, header));
            var joined = new AttributeTable(Table, options.IdColumn, id => ids.Find(id) >= 0)
            {
                Offset = options.IdOffset,
                NumbersArePlaces = NetworkFormats.NumbersByPlace(FormatName),
            };
            notes.AddRange(joined.Join(ids, attributes));
            file.Misread(joined.Misreadings);
        }

        if (options.LargestComponent && Components > 1)
        {
            KeepLargestComponent(draft);
        }

        history = file.Misreadings | ((companion?.Misreadings ?? Misreadings.None) & ~Misreadings.InFirstRelease);
        notes = notes.ConvertAll(note => note.For(options.Caller));
    }

    /// <summary>The graph. For contacts in windows of time, it has the ties of all windows.</summary>
    public Graph Graph { get; private set; }

    /// <summary>The names of the nodes' attributes, from the file and then from the joined table.</summary>
    public IReadOnlyList<string> AttributeNames => attributes.Names;

    /// <summary>Sentences on what was dropped or ignored, and how anything ambiguous was read.</summary>
    public IReadOnlyList<string> Notes => notes.ConvertAll(note => note.ToString());

    internal IReadOnlyList<Note> Remarks => notes;

    internal Contacts? Contacts { get; private set; }

    internal NodeAttributes Attributes => attributes;

    internal string FormatName { get; } = "";

    /// <summary>Complete only if it was read for every relation.</summary>
    internal string[] Relations { get; } = [];

    internal long SelfLoops { get; }

    internal long Duplicates { get; }

    internal int Components => (components ??= new ComponentMap(Graph)).Count;

    internal int LargestComponentSize => (components ??= new ComponentMap(Graph)).LargestSize;

    /// <summary>Reads any <see cref="NetworkFormat"/>, also from gzip, a zip archive or a workbook.</summary>
    /// <exception cref="BadInputException">The file is missing, broken, beyond a limit or without edges.</exception>
    public static NetworkFile Read(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        try
        {
            return options.Mistake is { } mistake
                ? throw new BadInputException([mistake])
                : InputFile.Read(path, options.Sheet, Wanted.Network, file => new NetworkFile(file, options));
        }
        catch (BadInputException bad)
        {
            throw new BadInputException(bad.Notes.Select(mistake => mistake.For(options.Caller)).ToList());
        }
    }

    /// <summary>The id that the file gives a node.</summary>
    public string Id(int node) => ids[node];

    /// <summary>The node with an id, or −1.</summary>
    public int NodeOf(string id) => ids.Find(id);

    /// <summary>A node's value of an attribute, or null if it has none.</summary>
    public string? Attribute(string name, int node) => attributes[name, node];

    /// <summary>An attribute as a number, however it is spelt, or null. A date counts days from the earliest.</summary>
    internal double? Number(string name, int node) => attributes.Number(name, node);

    internal AttributeType TypeOf(string attribute) => attributes.TypeOf(attribute);

    /// <summary>The table of nodes beside the edges in an archive or a workbook. Its rows become nodes.</summary>
    private static AttributeTable? Companion(InputFile file, NetworkDraft draft)
    {
        AttributeTable? table = null;
        if (draft.Ids.FromTable && file.Siblings.Where(PartNames.IsNodeTable).ToList() is [var name])
        {
            Optionally(file, () =>
            {
                table = new(header => new TextTable(file.Sibling(name), header), null, draft.Ids.Knows);
                table.Declare(draft.Ids);
            });
        }

        return table;
    }

    // Nobody asked for that table, so its faults do not stop the network from being read.
    private static void Optionally(InputFile file, Action join)
    {
        try
        {
            join();
        }
        catch (BadInputException fault)
        {
            file.Notes.Add($"The table of nodes beside the edges was not joined: {fault.Notes[0]}");
        }
    }

    private void KeepLargestComponent(NetworkDraft draft)
    {
        var (whole, map) = (Graph, components!);
        var nodes = map.Largest();
        ids = ids.Only(nodes);
        var renumbered = new int[whole.Nodes];
        Array.Fill(renumbered, -1);
        foreach (var (index, node) in nodes.Index())
        {
            renumbered[node] = index;
        }

        draft.Rekey(renumbered, none: -1);
        draft.Ties.Prune();
        (Graph, Contacts) = draft.Build(nodes.Length);
        components = null;
        notes.Add(
            $"Kept the largest of {map.Count} components, which dropped {Counted(whole.Nodes - Graph.Nodes, "node")} "
                + $"and {Counted(whole.Edges - Graph.Edges, "edge")}."
        );
    }
}
