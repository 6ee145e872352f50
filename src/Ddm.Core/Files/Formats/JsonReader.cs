using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>Reads nodes and links in JSON, as NetworkX, D3, Cytoscape, Graphology and vis.js write them.</summary>
internal sealed partial class JsonReader(NetworkDraft draft)
{
    private static readonly string[] Wrappers = ["data", "attributes", "metadata"];

    private static readonly JsonDocumentOptions Leniency = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = FileLimits.Nesting,
    };

    private readonly DeclaredNodes nodes = new(draft);
    private byte[] bytes = [];
    private (int Offset, long Line) counted = (0, 1);

    public static bool Starts(ReadOnlySpan<byte> head) => Opening().IsMatch(Encoding.Latin1.GetString(head));

    public void Read()
    {
        bytes = draft.File.Hold().ToArray();
        if (
            !System.Text.Unicode.Utf8.IsValid(bytes)
            || bytes.AsSpan().IndexOf("NaN"u8) >= 0
            || bytes.AsSpan().IndexOf("Infinity"u8) >= 0
        )
        {
            // Python writes these words, which JSON does not have.
            bytes = Encoding.UTF8.GetBytes(
                StringOrNonNumber()
                    .Replace(draft.File.Decode(bytes), match => match.ValueSpan[0] == '"' ? match.Value : "null")
            );
        }

        bytes.AsSpan().Replace((byte)'\r', bytes.Contains((byte)'\n') ? (byte)' ' : (byte)'\n');
        try
        {
            using var document = JsonDocument.Parse(bytes, Leniency);
            ReadGraph(document.RootElement);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var cause = Wording.Printable(e.Message.Split(" LineNumber")[0]);
            throw draft.File.Bad(
                (e as JsonException)?.LineNumber + 1 ?? counted.Line,
                $"the JSON is broken. {cause[..Math.Min(cause.Length, 200)]} Correct it, "
                    + $"or get the file again if it is cut off."
            );
        }
    }

    [GeneratedRegex("""^(?>\s|//[^\r\n]*|/\*[\s\S]*?\*/)*(\{\s*("|\}|$)|\[\s*(\{|\[|$))""")]
    private static partial Regex Opening();

    [GeneratedRegex(
        """
            "(?>\\.|[^"\\])*"?|NaN|-?Infinity
            """
    )]
    private static partial Regex StringOrNonNumber();

    private static JsonElement? Member(JsonElement item, params ReadOnlySpan<string> names)
    {
        foreach (var name in item.ValueKind == JsonValueKind.Object ? names : [])
        {
            if (item.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null)
            {
                return value;
            }
        }

        return null;
    }

    private static JsonElement? Inner(JsonElement item, params ReadOnlySpan<string> names) =>
        Member(item, names) ?? (Member(item, "data") is { } data ? Member(data, names) : null);

    private static string Spelt(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!,
            JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Spelt))}]",

            // After a layout, D3 holds whole nodes in place of the ends.
            JsonValueKind.Object => Member(value, "id", "name", "index") is { } id ? Spelt(id) : "",
            _ => value.GetRawText(),
        };

    // pandas turns whole numbers into 1.0.
    private static string Id(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && Numerals.TryWhole(value.GetRawText(), out var whole)
            ? Wording.Digits(whole)
            : Spelt(value);

    /// <summary>The numbers, strings and truths of a node or a link, with those in a wrapper such as "data".</summary>
    private static IEnumerable<JsonProperty> Values(JsonElement item) =>
        item.ValueKind != JsonValueKind.Object
            ? []
            : item.EnumerateObject()
                .SelectMany(member => Wrappers.Contains(member.Name) ? Values(member.Value).Append(member) : [member])
                .Where(member =>
                    member.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null)
                );

    // NetworkX says "directed": true, and Graphology "options": {"type": "directed"}.
    private static Direction DirectionOf(JsonElement graph) =>
        (Member(graph, "directed") ?? Member(Member(graph, "options") ?? default, "type"))?.GetRawText() switch
        {
            "true" or "\"directed\"" => Direction.OneWay,
            "false" or "\"undirected\"" => Direction.BothWays,
            _ => Direction.Unstated,
        };

    private void ReadGraph(JsonElement graph)
    {
        while (
            Member(graph, "links", "edges") is null
            && Member(graph, "elements", "graph", "network", "data") is { } inner
        )
        {
            graph = inner;
        }

        if ((Member(graph, "links", "edges") ?? graph) is not { ValueKind: JsonValueKind.Array } links)
        {
            throw draft.File.Bad(
                $"this JSON has no list of 'links' or 'edges'; write it as node-link data, or {ForeignFiles.Export}"
            );
        }

        var ends = links
            .EnumerateArray()
            .Select(link => (Link: link, Source: End(link, "source", "from"), Target: End(link, "target", "to")))
            .ToList();
        var idOf = DeclareNodes(
            Member(graph, "nodes", "vertices"),
            [.. ends.SelectMany(link => new[] { link.Source, link.Target })]
        );
        var stated = DirectionOf(graph);
        foreach (var (link, source, target) in ends)
        {
            var direction = Member(link, "undirected")?.ValueKind == JsonValueKind.True ? Direction.BothWays : stated;
            nodes.OpenEdge(idOf(source), idOf(target), direction, LineOf(link));
            nodes.EdgeValues.AddRange(
                Values(link)
                    .Where(value => value.Name is not ("source" or "target"))
                    .Select(value => (value.Name, Spelt(value.Value)))
            );
        }

        nodes.Finish(labelsAreIds: false);
    }

    private string End(JsonElement link, string name, string other) =>
        Inner(link, name, other) is { } end
            ? Id(end)
            : throw draft.File.Bad(
                LineOf(link),
                $"a link in the JSON has no '{name}'; write each as {{\"source\": ..., \"target\": ...}}."
            );

    /// <summary>The id of the node that an end means: links name nodes, or give their places in the list.</summary>
    private Func<string, string> DeclareNodes(JsonElement? list, List<string> ends)
    {
        if (list is not { ValueKind: JsonValueKind.Array or JsonValueKind.Object } given)
        {
            ends.Distinct().ToList().ForEach(id => nodes.Declare(id, 1));
            return end => end;
        }

        var keyed = given.ValueKind == JsonValueKind.Object;
        List<JsonElement> items = keyed
            ? [.. given.EnumerateObject().Select(node => node.Value)]
            : [.. given.EnumerateArray()];
        List<string>? By(string key) =>
            items.ConvertAll(item => item.ValueKind == JsonValueKind.Object ? Inner(item, key) : item) is var all
            && all.TrueForAll(id => id is not null)
                ? all.ConvertAll(id => Id(id!.Value))
                : null;
        var places = Enumerable.Range(0, items.Count).Select(place => Wording.Digits(place)).ToList();
        var names =
            By("name") is { } named && named.Distinct().Count() == named.Count && !named.Contains("") ? named : null;
        var ids = keyed
            ? [.. given.EnumerateObject().Select(node => node.Name)]
            : By("id") ?? By("key") ?? names ?? places;
        foreach (var (item, id) in items.Zip(ids))
        {
            var slot = nodes.Declare(id, LineOf(item));
            foreach (
                var value in Values(item).Where(value => value.Name is not ("id" or "key") || Id(value.Value) != id)
            )
            {
                draft.Set(value.Name, slot, Spelt(value.Value));
                draft.Attributes.Named(value.Name, draft.File).Declared ??=
                    value.Value.ValueKind == JsonValueKind.String ? AttributeType.String : null;
            }
        }

        // Names that are numbers do not make D3's places into names.
        List<string>?[] ways = ids == names ? [places, ids] : [ids, places, names];
        var fitting = Array.FindAll(ways, way => way is not null && way.ToHashSet().IsSupersetOf(ends));
        if (fitting is [var best, var next, ..] && !best!.SequenceEqual(next!))
        {
            draft.File.Notes.Add(
                $"The links' ends were read as {(best == places ? "places in the list of nodes" : "the nodes' ids")}, "
                    + "though they could also be "
                    + $"{(best == places ? "names" : "places in the list of nodes")}; if so, {ForeignFiles.Export}"
            );
        }

        var meant = (fitting.FirstOrDefault() ?? ids).Zip(ids).ToDictionary();
        return end => meant.GetValueOrDefault(end, end);
    }

    private long LineOf(JsonElement item)
    {
        bytes.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(item), out var offset);
        counted = offset < counted.Offset ? (0, 1) : counted;
        counted = (offset, counted.Line + bytes.AsSpan(counted.Offset..offset).Count((byte)'\n'));
        return counted.Line;
    }
}
