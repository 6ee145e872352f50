namespace Ddm.Core;

/// <summary>Reads GEXF 1.0 to 1.3. Hierarchies are flattened, and only the starts of spells are used.</summary>
internal sealed class GexfReader(XmlElements xml, NetworkDraft draft)
{
    private readonly DeclaredNodes nodes = new(draft);
    private readonly Dictionary<string, string> titles = [];
    private readonly Dictionary<string, string> edgeTitles = [];
    private readonly List<(string, string, string?)> edgeDefaults = [];
    private readonly int[] nodeAt = new int[FileLimits.Nesting];
    private string openTitle = "";
    private GexfEdge? edge;
    private string? defaultType;
    private string? graphStart;
    private bool ofEdges;
    private bool anyWeight;
    private bool nested;
    private bool dynamic;
    private bool ownLabels;

    public void Read()
    {
        while (xml.Next())
        {
            ReadElement();
        }

        edge?.AddTo(nodes, draft);
        if (!ownLabels)
        {
            draft.Attributes.Remove("label");
        }

        nodes.Finish(labelsAreIds: false);
        if (nested)
        {
            draft.File.Notes.Add("The hierarchy of nodes was flattened; a parent is kept as a node.");
        }

        if (!anyWeight && Headings.Plain(draft.Options.WeightColumn ?? "") == "weight")
        {
            draft.File.Notes.Add("No edge states a weight, so each has GEXF's default of 1.");
        }

        if (dynamic)
        {
            draft.File.Notes.Add(
                draft.Options.Window is null
                    ? "Times were ignored: every node and edge is kept, and each attribute's last value."
                    : "Each spell of an edge is a contact at its start. Its end, and the times of nodes, were ignored."
            );
        }
    }

    private void ReadElement()
    {
        switch (xml.Name, xml.Above(1))
        {
            case ("graph", _):
                defaultType = xml["defaultedgetype"];
                graphStart = Start();
                dynamic |= xml["mode"] == "dynamic";
                break;
            case ("attributes", _):
                ofEdges = xml["class"] == "edge";
                break;
            case ("attribute", "attributes") when ofEdges:
                edgeTitles[xml.Required("id")] = openTitle = xml["title"] ?? xml.Required("id");
                break;
            case ("default", "attribute") when ofEdges:
                edgeDefaults.Add((openTitle, xml.Text(), null));
                anyWeight |= Headings.Plain(openTitle) == "weight";
                break;
            case ("attribute", "attributes"):
                titles[xml.Required("id")] = openTitle = xml["title"] ?? xml.Required("id");
                draft.Attributes.Named(openTitle, draft.File).Declare(xml["type"]);
                ownLabels |= openTitle == "label";
                break;
            case ("default", "attribute"):
                draft.Attributes.Named(openTitle, draft.File).Default = xml.Text();
                break;
            case ("node", _):
                ReadNode();
                break;
            case ("attvalue", "attvalues") when xml.Above(2) == "node":
                // GEXF 1.0 says id where later versions say for.
                var key = xml["for"] ?? xml["id"] ?? xml.Required("for");
                draft.Set(titles.GetValueOrDefault(key, key), nodeAt[xml.Depth - 2], xml.Required("value"));
                break;
            case ("attvalue", "attvalues") when xml.Above(2) == "edge" && (xml["for"] ?? xml["id"]) is { } id:
                var title = edgeTitles.GetValueOrDefault(id, id);
                edge!.Values.Add((title, xml["value"] ?? "", Start()));
                anyWeight |= Headings.Plain(title) == "weight" || id == "weight";
                break;
            case ("spell", "spells") or ("slice", "slices") when xml.Above(2) == "edge":
                ReadSpell();
                break;
            case ("edge", _):
                ReadEdge();
                break;
            case ("parents", "node"):
                nested = true;
                break;
            case ("spells" or "slices", _):
                dynamic = true;
                break;
        }
    }

    private void ReadEdge()
    {
        edge?.AddTo(nodes, draft);
        var type = xml["type"] ?? defaultType;
        var direction = Directions.Of("type", type) ?? Direction.BothWays;
        draft.File.Misread(
            Misreadings.EdgeDirections,
            draft.Options.Directed && direction == Direction.OneWay && type != "directed"
        );
        edge = new(xml.Required("source"), xml.Required("target"), direction, xml.Line)
        {
            WeightTitle = edgeTitles.GetValueOrDefault("weight"),
        };
        edge.Values.AddRange(edgeDefaults);
        foreach (var name in (ReadOnlySpan<string>)["weight", "kind", "start", "timestamp"])
        {
            edge.Values.AddRange(xml[name] is { } value ? [(name, value, null)] : []);
        }

        // GEXF 1.3 also writes spells as <[1, 2, 3]> and as <[1, 2]; [5, 6]>.
        var starts = xml["timestamps"]?.Split(',', ';')
            ?? xml["intervals"]?.Split(';').Select(each => each.Split(',')[0]);
        edge.Spells.AddRange((starts ?? []).Select(start => start.Trim('<', '[', '(', ']', '>', ' ')).Except([""]));
        anyWeight |= xml["weight"] is not null;
    }

    private string? Start() => xml["start"] ?? xml["startopen"] ?? xml["timestamp"];

    private void ReadSpell()
    {
        if ((Start() ?? graphStart) is { } start)
        {
            edge!.Spells.Add(start);
        }
        else if (draft.Options is { Window: not null, TimeColumn: null or "start" })
        {
            throw xml.Bad("the spell has no start, so it is in no window; give it one, or give the <graph> a start.");
        }
    }

    private void ReadNode()
    {
        var id = xml.Required("id");
        var slot = nodeAt[xml.Depth] = nodes.Declare(id, xml.Line);
        nested |= xml.Above(2) == "node" || xml["pid"] is not null;
        if (xml["label"] is { } label)
        {
            draft.Set("label", slot, label);
            draft.Attributes.Named("label", draft.File).Declared ??= AttributeType.String;
            ownLabels |= label != id;
        }
    }
}
