using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>
/// A network read from a file, as a simple graph with the file's ids. Nodes are in the order of their ids
/// (by value if all are integers), so neither the format nor the order of the rows changes the graph.
/// </summary>
public sealed class NetworkFile
{
    private readonly NodeAttributes attributes;
    private readonly List<string> notes;
    private NodeIds ids;
    private ComponentMap? components;

    private NetworkFile(InputFile file, ReadOptions options)
    {
        var draft = new NetworkDraft(file, options);
        FormatName = NetworkFormats.Read(draft, options);
        (Graph, Contacts) = draft.Finish(out ids);
        (attributes, notes, SelfLoops, Duplicates) = (draft.Attributes, file.Notes, draft.SelfLoops, draft.Duplicates);
        if (options.AttributesFile is not null)
        {
            AttributeTable.Join(options.AttributesFile, options.IdColumn, ids, attributes, notes);
        }

        if (options.LargestComponent && Components > 1)
        {
            KeepLargestComponent(draft);
        }

        notes = notes.ConvertAll(note => OptionNames.For(options.Caller, note));
    }

    /// <summary>The graph. For contacts in windows of time, it has the ties of all windows.</summary>
    public Graph Graph { get; private set; }

    /// <summary>The names of the nodes' attributes, from the file and then from the joined table.</summary>
    public IReadOnlyList<string> AttributeNames => attributes.Names;

    /// <summary>Sentences on what was dropped or ignored, and how anything ambiguous was read.</summary>
    public IReadOnlyList<string> Notes => notes;

    internal Contacts? Contacts { get; private set; }

    internal string FormatName { get; }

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
                ? throw new BadInputException(mistake)
                : InputFile.Read(path, file => new NetworkFile(file, options));
        }
        catch (BadInputException bad)
        {
            throw new BadInputException(OptionNames.For(options.Caller, bad.Message));
        }
    }

    /// <summary>The id that the file gives a node.</summary>
    public string Id(int node) => ids[node];

    /// <summary>The node with an id, or −1.</summary>
    public int NodeOf(string id) => ids.Find(id);

    /// <summary>A node's value of an attribute, or null if it has none.</summary>
    public string? Attribute(string name, int node) => attributes[name, node];

    /// <summary>An attribute as a number, however its table spells numbers, or null. A date counts days from the earliest.</summary>
    internal double? Number(string name, int node) => attributes.Number(name, node);

    internal AttributeType TypeOf(string attribute) => attributes.TypeOf(attribute);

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
            + $"and {Counted(whole.Edges - Graph.Edges, "edge")}.");
    }
}
