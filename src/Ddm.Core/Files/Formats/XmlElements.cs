using System.Text;
using System.Xml;

namespace Ddm.Core;

/// <summary>Walks an XML file's elements within the limits. It skips any DTD, so no entity is resolved.</summary>
internal sealed class XmlElements : IDisposable
{
    private readonly InputFile file;
    private readonly MeteredReader text;
    private readonly string[] path = new string[FileLimits.Nesting];
    private readonly int skippedLines;
    private XmlReader? xml;

    public XmlElements(InputFile file)
    {
        this.file = file;
        if (ForeignFiles.IsWebPage(file.Content.Head))
        {
            throw file.Bad("this is a web page (HTML); download the raw data file that it links to.");
        }

        // Pasting leaves blank lines above the declaration, where XML forbids them.
        var head = file.Content.Head;
        var blank = head[..^head.TrimStart(" \t\r\n"u8).Length];
        skippedLines = blank.Count((byte)'\n');
        file.Content.Skip(blank.Length);
        text = new MeteredReader(file.Content, EncodingOf(file));
    }

    public string Name => path[Depth];

    public int Depth { get; private set; }

    public long Line => skippedLines + ((xml as IXmlLineInfo)?.LineNumber ?? 1);

    public string? this[string attribute] => xml!.GetAttribute(attribute);

    /// <summary>The name of the element so many levels up.</summary>
    public string Above(int levels) => Depth >= levels ? path[Depth - levels] : "";

    public BadInputException Bad(Note cause) => file.Bad(Line, cause);

    public string Required(string attribute) =>
        this[attribute] ?? throw Bad($"<{Name}> has no attribute '{attribute}'; add it.");

    /// <summary>Moves to the next element's start, in document order.</summary>
    public bool Next()
    {
        while (Step())
        {
            if (xml!.NodeType == XmlNodeType.Element)
            {
                Depth = xml.Depth;
                path[xml.Depth] = xml.LocalName;
                return true;
            }
        }

        return false;
    }

    /// <summary>Passes over the element, and gives its own text or that of its first descendant of a name.</summary>
    public string Text(string? descendant = null)
    {
        var (own, inner, nested, within) = (new StringBuilder(), "", false, false);
        for (var open = !xml!.IsEmptyElement; open && Step(); open = xml.Depth > Depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                (nested, within) = (true, xml.LocalName == descendant);
            }
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace)
            {
                inner = within && inner == "" ? Value().Trim() : inner;
                own.Append(nested || own.Length > FileLimits.LineBytes ? "" : Value());
            }
        }

        return nested ? inner : own.ToString();
    }

    public void Skip()
    {
        for (var open = !xml!.IsEmptyElement; open && Step(); )
        {
            open = xml.Depth > Depth;
        }
    }

    public void Dispose()
    {
        xml?.Dispose();
        text.Dispose();
    }

    private static Encoding EncodingOf(InputFile file)
    {
        var head = Encoding.Latin1.GetString(file.Content.Head);
        var declaration = head.StartsWith("<?xml", StringComparison.Ordinal) ? head.Split('>')[0].Split('"', '\'') : [];
        var at = Array.FindIndex(declaration, part => part.Contains("encoding", StringComparison.Ordinal));
        var name =
            file.KnownUnicode || at < 0 || at + 1 == declaration.Length
                ? "utf-8"
                : declaration[at + 1].ToLowerInvariant();

        // Windows-1252 holds Latin-1; a file that says UTF-16 but has narrow characters was saved again as UTF-8.
        return name.StartsWith("utf", StringComparison.Ordinal) || name.EndsWith("ascii", StringComparison.Ordinal)
            ? new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true)
            : CodePagesEncodingProvider.Instance.GetEncoding(
                name is "iso-8859-1" or "latin1" or "latin-1" ? "windows-1252" : name
            ) ?? throw file.Bad(1, $"the encoding {Wording.Quoted(name)} is unknown; save the file as UTF-8.");
    }

    private string Value() => Guarded(static self => self.xml!.Value);

    private bool Step()
    {
        text.SinceLastStep = 0;
        var moved = Guarded(static self =>
        {
            var settings = self.xml is null
                ? new XmlReaderSettings
                {
                    DtdProcessing = DtdProcessing.Ignore,
                    XmlResolver = null,
                    IgnoreComments = true,
                }
                : null;
            self.xml ??= XmlReader.Create(self.text, settings);
            return self.xml.Read();
        });
        return xml!.Depth < FileLimits.Nesting
            ? moved
            : throw Bad($"the elements nest deeper than the limit of {FileLimits.Nesting} levels; flatten the graph.");
    }

    private T Guarded<T>(Func<XmlElements, T> read)
    {
        try
        {
            return read(this);
        }
        catch (XmlException e)
        {
            var cause = Wording.Printable(e.Message.Split(" Line ")[0]);
            var remedy = cause.Contains("entity", StringComparison.OrdinalIgnoreCase)
                ? "Entities are never resolved; write the text out, with &amp; for &."
                : "Correct it, or get the file again if it is cut off.";
            throw file.Bad(
                e.LineNumber > 0 ? skippedLines + e.LineNumber : Math.Max(Line, 1),
                $"the XML is broken. {cause[..Math.Min(cause.Length, 200)]} {remedy}"
            );
        }
        catch (DecoderFallbackException)
        {
            throw file.Bad(
                Math.Max(Line, 1),
                "the text from here on is not all UTF-8; save the file as UTF-8, or declare its encoding."
            );
        }
        catch (InvalidDataException e)
        {
            throw file.Bad(Math.Max(Line, 1), e.Message);
        }
    }

    /// <summary>XmlReader would hold a tag or text of any length.</summary>
    private sealed class MeteredReader(Stream stream, Encoding encoding) : StreamReader(stream, encoding, false)
    {
        public long SinceLastStep { get; set; }

        public override int Read(char[] buffer, int index, int count)
        {
            var read = base.Read(buffer, index, count);
            SinceLastStep += read;
            return SinceLastStep <= FileLimits.LineBytes
                ? read
                : throw new InvalidDataException("a tag or text is longer than the limit of 4 MiB; remove it.");
        }
    }
}
