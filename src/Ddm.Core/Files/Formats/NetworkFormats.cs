using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>Tells a file's format from its content, and hands it to that format's reader.</summary>
internal static partial class NetworkFormats
{
    public const string Pajek = "Pajek";
    public const string Matrix = "adjacency matrix";
    private const string MatrixMarket = "Matrix Market";
    private const string Dl = "UCINET DL";

    /// <summary>Whether a format numbers its nodes by their places, unless they have labels.</summary>
    public static bool NumbersByPlace(string format) => format is Matrix or MatrixMarket or Dl or Pajek;

    /// <summary>Fills the draft, and gives the name of the format.</summary>
    public static string Read(NetworkDraft draft, ReadOptions options)
    {
        var file = draft.File;
        var format = options.Format;
        var detects = format == NetworkFormat.Detect;
        if (file.Content.Head.StartsWith(PairsReader.Mark))
        {
            PairsReader.Read(draft);
            return NoteUnusedOptions(file, options, "a graph from Python");
        }

        if (format is NetworkFormat.GraphMl or NetworkFormat.Gexf || (detects && IsXml(file.Content.Head)))
        {
            return NoteUnusedOptions(file, options, ReadXml(draft, format));
        }

        if (format == NetworkFormat.NodeLinkJson || (detects && JsonReader.Starts(file.Content.Head)))
        {
            new JsonReader(draft).Read();
            return NoteUnusedOptions(file, options, "node-link JSON");
        }

        var head = file.Content.Head.ToArray();
        var lines = new Lines(file);
        var preamble = new Preamble(lines);
        switch (detects ? Detect(lines, preamble, head) : format)
        {
            case NetworkFormat.Gml:
                new GmlReader(lines, draft).Read();
                return NoteUnusedOptions(file, options, "GML");
            case NetworkFormat.Pajek:
                new PajekReader(lines, draft).Read();
                return NoteUnusedOptions(file, options, Pajek);
            case NetworkFormat.MatrixMarket:
                new MatrixMarketReader(lines, preamble, draft).Read();
                return NoteUnusedOptions(file, options, MatrixMarket);
            case NetworkFormat.UcinetDl:
                new DlReader(lines, draft).Read();
                return NoteUnusedOptions(file, options, Dl);
            case NetworkFormat.Detect or NetworkFormat.EdgeList or NetworkFormat.AdjacencyMatrix:
            case NetworkFormat.AdjacencyList or NetworkFormat.Sif:
                return new TableShapes(lines, preamble, draft).Read();
            default:
                throw file.Bad($"there is no format numbered {(int)format}; use a member of NetworkFormat.");
        }
    }

    private static NetworkFormat Detect(Lines lines, Preamble preamble, byte[] head)
    {
        var (line, text) = (preamble.FirstLine, System.Text.Encoding.Latin1.GetString(head));
        return MatrixMarketReader.Banner(preamble) is not null ? NetworkFormat.MatrixMarket
            : PajekReader.Starts(line) || PajekReader.Starts(text) ? NetworkFormat.Pajek
            : DlHeader.Starts(line) ? NetworkFormat.UcinetDl
            : (ForeignFiles.Text(line) ?? ForeignFiles.Network(text, lines)) is { } foreign
                ? throw lines.File.Bad(foreign)
            : GmlGraph().IsMatch(text) || line.StartsWith("graph [", StringComparison.OrdinalIgnoreCase)
                ? NetworkFormat.Gml
            : NetworkFormat.Detect;
    }

    private static string ReadXml(NetworkDraft draft, NetworkFormat asked)
    {
        using var xml = new XmlElements(draft.File);
        switch (xml.Next() ? xml.Name : "")
        {
            case "graphml" when asked != NetworkFormat.Gexf:
                new GraphMlReader(xml, draft).Read();
                return "GraphML";
            case "gexf" when asked != NetworkFormat.GraphMl:
                new GexfReader(xml, draft).Read();
                return "GEXF";
            case "graphml" or "gexf":
                throw xml.Bad(
                    $"the root element is <{xml.Name}>, which is not the format asked for; "
                        + $"leave out {ReadOption.Format}."
                );
            default:
                throw xml.Bad(
                    $"the root element is {Wording.Quoted(xml.Name)}, not graphml or gexf; {ForeignFiles.Export}"
                );
        }
    }

    private static string NoteUnusedOptions(InputFile file, ReadOptions options, string format)
    {
        options.RefuseIdOptions(file, format);
        if (
            options.Header is not null
            || options.Separator is not null
            || options.TwoMode
            || (options.SourceColumn ?? options.TargetColumn) is not null
        )
        {
            file.Notes.Add(
                $"{ReadOption.Header}, {ReadOption.Separator}, {ReadOption.TwoMode}, "
                    + $"{new ReadOption.Ends()} were ignored, as the file is {format}."
            );
        }

        return format;
    }

    // Ids in angle brackets, as in <http://a> <http://b>, are not tags.
    private static bool IsXml(ReadOnlySpan<byte> head) =>
        head.TrimStart(" \t\r\n"u8) is [(byte)'<', .. var rest]
        && (
            rest is [] or [(byte)'?' or (byte)'!', ..]
            || rest.StartsWith("gr"u8)
            || rest.StartsWith("gexf"u8)
            || ForeignFiles.IsWebPage(head)
            || rest.IndexOf("</"u8) >= 0
            || rest.IndexOf("xmlns"u8) >= 0
        );

    /// <summary>Whether "graph [" starts a line, or follows the quoted name of the file's creator.</summary>
    [GeneratedRegex(@"((^|[\r\n])[ \t]*|^Creator .*)graph[ \t\r\n]*\[", RegexOptions.Singleline)]
    private static partial Regex GmlGraph();
}
