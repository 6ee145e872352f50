using System.Globalization;
using System.Xml;

namespace Ddm.Core;

/// <summary>Writes a graph with values for its nodes as GraphML, for Gephi.</summary>
internal static class GraphMlWriter
{
    private const string Namespace = "http://graphml.graphdrawing.org/xmlns";
    private const string WeightKey = "w";

    /// <summary>Streams the graph, with a file's attributes in their own types. Missing values are left out.</summary>
    /// <param name="to">Takes the text.</param>
    /// <param name="graph">The ties. If an edge weighs differently each way, it is written as two arcs.</param>
    /// <param name="id">Each node's id.</param>
    /// <param name="file">The file that gives the attributes, if any.</param>
    /// <param name="numbers">More values of the nodes. They replace attributes of the same name.</param>
    public static void Write(
        TextWriter to,
        Graph graph,
        Func<int, string> id,
        NetworkFile? file,
        IReadOnlyList<(string Name, Func<int, double> Value)> numbers
    )
    {
        var columns = (file?.AttributeNames ?? [])
            .Except(numbers.Select(number => number.Name))
            .Select(name => Typed(file!, name))
            .Concat(
                numbers.Select(number =>
                    (number.Name, Type: "double", Value: (Func<int, string?>)(node => Spelt(number.Value(node))))
                )
            )
            .Select((column, index) => (Key: "d" + Wording.Digits(index), column.Name, column.Type, column.Value))
            .ToList();
        var directed = graph.IsDirected || (graph.IsWeighted && !graph.IsSymmetric());

        // Without a declaration of the encoding, which would be UTF-16 for a StringWriter, XML is UTF-8.
        to.Write("<?xml version=\"1.0\"?>\n");
        var settings = new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            NewLineHandling = NewLineHandling.Entitize,
            OmitXmlDeclaration = true,
        };
        using (var xml = XmlWriter.Create(to, settings))
        {
            xml.WriteStartElement("graphml", Namespace);
            foreach (var column in columns)
            {
                Start(
                    xml,
                    "key",
                    ("id", column.Key),
                    ("for", "node"),
                    ("attr.name", column.Name),
                    ("attr.type", column.Type)
                );
                xml.WriteEndElement();
            }

            if (graph.IsWeighted)
            {
                Start(xml, "key", ("id", WeightKey), ("for", "edge"), ("attr.name", "weight"), ("attr.type", "double"));
                xml.WriteEndElement();
            }

            Start(xml, "graph", ("edgedefault", directed ? "directed" : "undirected"));
            for (var node = 0; node < graph.Nodes; node++)
            {
                Start(xml, "node", ("id", id(node)));
                foreach (var column in columns)
                {
                    if (column.Value(node) is { } value)
                    {
                        WriteData(xml, column.Key, value);
                    }
                }

                xml.WriteEndElement();
            }

            WriteEdges(xml, graph, id, directed);
        }

        to.Write('\n');
    }

    private static (string Name, string Type, Func<int, string?> Value) Typed(NetworkFile file, string name)
    {
        var type = file.TypeOf(name);
        string? Value(int node) =>
            file.Attribute(name, node) switch
            {
                null => null,
                var text when type == AttributeType.String => text,
                var text when Numerals.IsMissing(text.Trim()) => null,
                var text when type == AttributeType.Boolean => text.Trim().ToLowerInvariant() is "true" or "1"
                    ? "true"
                    : "false",
                var text when type is AttributeType.Int or AttributeType.Long => text.Trim(),
                _ => Spelt(file.Number(name, node) ?? double.NaN),
            };
        return (name, type.ToString().ToLowerInvariant(), Value);
    }

    private static void WriteEdges(XmlWriter xml, Graph graph, Func<int, string> id, bool directed)
    {
        for (var node = 0; node < graph.Nodes; node++)
        {
            var source = id(node);
            for (var arc = graph.Offsets[node]; arc < graph.Offsets[node + 1]; arc++)
            {
                if (directed || node < graph.Targets[arc])
                {
                    Start(xml, "edge", ("source", source), ("target", id(graph.Targets[arc])));
                    if (graph.Weights is { } weights)
                    {
                        WriteData(xml, WeightKey, Spelt(weights[arc])!);
                    }

                    xml.WriteEndElement();
                }
            }
        }
    }

    private static void WriteData(XmlWriter xml, string key, string value)
    {
        Start(xml, "data", ("key", key));
        xml.WriteString(Allowed(value));
        xml.WriteEndElement();
    }

    private static void Start(
        XmlWriter xml,
        string element,
        params ReadOnlySpan<(string Name, string Value)> attributes
    )
    {
        xml.WriteStartElement(element, Namespace);
        foreach (var (name, value) in attributes)
        {
            xml.WriteAttributeString(name, Allowed(value));
        }
    }

    // GraphML's numbers are Java's, which spells Infinity as .NET's invariant culture does.
    private static string? Spelt(double number) =>
        double.IsNaN(number) ? null : number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Spells out the characters that XML forbids, as \u001B, so that different ids stay different.</summary>
    private static string Allowed(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '\uD7FF'))
        {
            return text;
        }

        var allowed = new System.Text.StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            _ =
                char.IsSurrogatePair(text, i) ? allowed.Append(text[i]).Append(text[++i])
                : XmlConvert.IsXmlChar(text[i]) ? allowed.Append(text[i])
                : allowed.Append(CultureInfo.InvariantCulture, $"\\u{(int)text[i]:X4}");
        }

        return allowed.ToString();
    }
}
