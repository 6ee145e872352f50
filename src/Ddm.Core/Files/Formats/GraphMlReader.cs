namespace Ddm.Core;

/// <summary>Reads GraphML. Nested graphs are flattened, and ports are their nodes.</summary>
internal sealed class GraphMlReader(XmlElements xml, NetworkDraft draft)
{
    private readonly DeclaredNodes nodes = new(draft);
    private readonly Dictionary<string, string> nodeKeys = [];
    private readonly Dictionary<string, string> edgeKeys = [];
    private readonly Dictionary<string, string?> types = [];
    private readonly List<(string, string)> edgeDefaults = [];
    private readonly int[] nodeAt = new int[FileLimits.Nesting];
    private readonly Direction[] directionAt = new Direction[FileLimits.Nesting];
    private (string? Node, string? Edge) openKey;
    private int graphs;
    private bool nested;

    public void Read()
    {
        while (xml.Next())
        {
            ReadElement();
        }

        nodes.Finish(labelsAreIds: false);
        foreach (var (name, type) in types.Where(each => draft.Attributes.Has(each.Key)))
        {
            draft.Attributes.Named(name, draft.File).Declare(type);
        }

        if (nested)
        {
            draft.File.Notes.Add("Nested graphs were flattened; a node that holds a graph is kept as a node.");
        }

        if (graphs > 1)
        {
            draft.File.Notes.Add($"The file holds {graphs} graphs, and only the first was read.");
        }
    }

    private void ReadElement()
    {
        switch (xml.Name, xml.Above(1))
        {
            case ("key", "graphml"):
                ReadKey();
                break;
            case ("default", "key"):
                ReadDefault();
                break;
            case ("graph", "graphml") when ++graphs > 1:
                xml.Skip();
                break;
            case ("graph", var parent):
                nested |= parent != "graphml";
                directionAt[xml.Depth] = xml["edgedefault"] switch
                {
                    null => Direction.Unstated,
                    "directed" => Direction.OneWay,
                    _ => Direction.BothWays,
                };
                break;
            case ("node", "graph"):
                nodeAt[xml.Depth] = nodes.Declare(xml.Required("id"), xml.Line);
                break;
            case ("edge", "graph"):
                ReadEdge();
                break;
            case ("data", "node"):
                ReadValue();
                break;
            case ("data", "edge"):
                var key = xml.Required("key");
                nodes.EdgeValues.Add((edgeKeys.GetValueOrDefault(key, key), xml.Text()));
                break;
            case ("hyperedge", _):
                throw xml.Bad("the graph has a hyperedge, but the model needs pairs; replace it with edges.");
            case ("locator", _):
                throw xml.Bad(
                    "a <locator> points to another file, which is never followed; put the graph in this one."
                );
            case ("node" or "edge", _):
                throw xml.Bad(
                    $"<{xml.Name}> stands directly in {Wording.Quoted(xml.Above(1))}; move it into a <graph>."
                );
            case ("data" or "desc" or "default" or "port", _):
                xml.Skip();
                break;
        }
    }

    private void ReadKey()
    {
        var id = xml.Required("id");
        var name = xml["yfiles.type"] == "nodegraphics" ? "label" : xml["attr.name"] ?? id;
        var domain = xml["for"] ?? "all";
        openKey = (
            domain is "node" or "all" ? nodeKeys[id] = name : null,
            domain is "edge" or "all" ? edgeKeys[id] = name : null
        );

        // NetworkX declares a name once for each type that its values have.
        if (openKey.Node is not null && !types.TryAdd(name, xml["attr.type"]))
        {
            types[name] = null;
        }
    }

    private void ReadDefault()
    {
        var text = xml.Text();
        if (openKey.Node is not null)
        {
            draft.Attributes.Named(openKey.Node, draft.File).Default = text == "" ? null : text;
        }

        edgeDefaults.AddRange(openKey.Edge is null ? [] : [(openKey.Edge, text)]);
    }

    private void ReadEdge()
    {
        var direction = xml["directed"] switch
        {
            null => directionAt[xml.Depth - 1],
            "true" or "1" => Direction.OneWay,
            _ => Direction.BothWays,
        };
        nodes.OpenEdge(xml.Required("source"), xml.Required("target"), direction, xml.Line);
        nodes.EdgeValues.AddRange(edgeDefaults);

        // Some programs write directed="True" or type="undirected", neither of which is GraphML's own.
        var own = Directions.Of("directed", xml["directed"]) ?? Directions.Of("type", xml["type"]);
        nodes.EdgeValues.AddRange(own is null || own == direction ? [] : [("directed", $"{own == Direction.OneWay}")]);
    }

    private void ReadValue()
    {
        // Gephi uses some keys, such as label, without declaring them.
        var key = xml.Required("key");
        if (xml.Text(descendant: "NodeLabel") is { Length: > 0 } value)
        {
            draft.Set(nodeKeys.GetValueOrDefault(key, key), nodeAt[xml.Depth - 1], value);
        }
    }
}
