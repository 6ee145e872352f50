using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>Recognises files that are not read, to say what they are and what to do.</summary>
internal static partial class ForeignFiles
{
    public const string Export = "export it as CSV or GraphML.";

    public static string? Binary(ReadOnlySpan<byte> head) =>
        head.StartsWith("BZh"u8) && head.Length > 10 && head[4..].StartsWith("1AY&SY"u8) ? Packed("bzip2")
        : head is [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] ? Packed("xz")
        : head is [0x28, 0xB5, 0x2F, 0xFD, ..] ? Packed("zstd")
        : head is [0x37, 0x7A, 0xBC, 0xAF, ..] ? Packed("7-Zip")
        : head.Length > 262 && head[256..].StartsWith("\0ustar"u8) ? Packed("tar")
        : head.StartsWith("%PDF-"u8) ? "this is a PDF document; give the data as CSV or GraphML."
        : head.StartsWith("MATLAB 5"u8) || head.StartsWith("MATLAB 7"u8) ? "this is a MATLAB file; " + Export
        : head is [0x93, (byte)'N', (byte)'U', (byte)'M', ..] ? "this is a NumPy array; " + Export
        : head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] ? "this is an HDF5 file; " + Export
        : head.StartsWith("PAR1\u0015"u8) ? "this is a Parquet file; " + Export
        : head.StartsWith("ARROW1\0"u8) ? "this is an Arrow or Feather file; " + Export
        : head.StartsWith("$FL2@"u8) ? "this is an SPSS file; " + Export
        : head.StartsWith("<stata_dta>"u8) ? "this is a Stata file; " + Export
        : head.StartsWith("SQLite format 3\0"u8) ? "this is an SQLite database; " + Export
        : head.StartsWith("RDX2\n"u8) || head.StartsWith("RDX3\n"u8) || head.StartsWith("X\n\0\0\0"u8)
            ? "this is an R data file; " + Export
        : null;

    /// <summary>The place of the first byte that no text has, or −1. Names do hold stray control characters.</summary>
    public static int FirstControlByte(ReadOnlySpan<byte> head) =>
        head.Contains((byte)0) || 100 * head.ToArray().Count(each => each < '\t') > head.Length
            ? head.IndexOfAnyInRange((byte)0, (byte)'\b')
            : -1;

    public static bool IsWebPage(ReadOnlySpan<byte> head) =>
        System.Text.Encoding.Latin1.GetString(head).TrimStart() is var text
        && (
            text.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>From the first line that is not a comment: text that would otherwise pass for an edge list.</summary>
    public static string? Text(string line)
    {
        var text = line.Trim().ToLowerInvariant();
        bool Starts(string prefix) => text.StartsWith(prefix, StringComparison.Ordinal);
        return text is "{" or "[" || Starts("{\"") || Starts("[[") || Starts("[{")
                ? "this is JSON with other text above it; delete that text."
            : Starts("p edge ") || Starts("p sp ") ? "this is DIMACS; " + Export
            : Starts("nodedef>") ? "this is GDF; " + Export
            : Starts("leda.graph") ? "this is a LEDA graph; " + Export
            : Starts(">>graph6<<") || Starts(">>sparse6<<") ? "this is graph6 or sparse6; " + Export
            : Starts("(tlp ") ? "this is a Tulip file; " + Export
            : Starts("version https://git-lfs") ? "this is a Git LFS pointer; fetch the data with `git lfs pull`."
            : Starts("404: not found") || Starts("404 not found")
                ? "this is a web server's error; download the file again."
            : null;
    }

    /// <summary>From a file's first bytes and lines: networks whose rows would pass for edges.</summary>
    public static string? Network(string head, Lines lines) =>
        Dot().IsMatch(head) ? "this is Graphviz DOT; " + Export
        : Vna().IsMatch(head) ? "this is NetDraw's VNA; " + Export
        : MpxSection().Count(head) > 1 ? "this is multinet's MPX, with sections for layers and actors; " + Export
        : IsLgl(head, PartNames.Extension(lines.File.Name))
            ? "this is LGL, where '# name' starts a node's neighbours; " + Export
        : HasBareMark(lines) && IsTgf(lines) ? "this is TGF, where a line '#' parts the nodes from the edges; " + Export
        : null;

    [GeneratedRegex(
        @"^(?>\s|/\*.*?\*/|(//|#)[^\r\n]*)*(strict\s+)?(di)?graph(\s+(""[^""]*""|[\w.]+))?\s*\{(?!'|\})",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex Dot();

    [GeneratedRegex(@"(^|[\r\n])\*node (data|properties)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Vna();

    [GeneratedRegex(@"(^|[\r\n])# ?(VERSION|TYPE|LAYERS|ACTORS|(ACTOR|EDGE) ATTRIBUTES|EDGES)[ \t]*(?=[\r\n])")]
    private static partial Regex MpxSection();

    // Each row is one neighbour and perhaps a weight. In a list of edges, comments do not name its nodes.
    private static bool IsLgl(string head, string extension)
    {
        var rows = head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(Words)
            .Where(row => row is not [])
            .ToList();
        rows = rows.Count > 100 ? rows[..^1] : rows;
        var neighbours = rows.FindAll(row => row[0] != "#");
        var headings = rows.SkipWhile(row => row[0] == "#").Count(row => row is ["#", _]);
        return rows is [["#", _], ..]
            && neighbours.Count > 0
            && rows.TrueForAll(row =>
                row is ["#", _] or [not "#"] || (row is [_, var weight] && Numerals.IsNumber(weight))
            )
            && !neighbours.Exists(row => row[0].AsSpan().ContainsAny(",;|"))
            && (
                extension == "lgl"
                || neighbours.TrueForAll(row => row.Length == 1)
                || (headings > 0 && !Numerals.IsNumber(neighbours[0][0]))
                || (headings > 0 && rows.TrueForAll(row => row[0] != "#" || Numerals.IsNumber(row[1])))
            );
    }

    private static bool HasBareMark(Lines lines)
    {
        var found = false;
        for (lines.Mark(); !found && lines.BytesSinceMark < FileLimits.LineBytes && lines.Next(out var line); )
        {
            found = line is [(byte)'#', ..] && Lines.Trimmed(line).Length == 1;
        }

        lines.Rewind();
        return found;
    }

    private static bool IsTgf(Lines lines)
    {
        var (ids, labels, edges, parted, fits) = (new HashSet<string>(), new HashSet<string>(), 0, false, true);
        for (
            lines.Mark();
            fits
                && edges < Sample.FewRows
                && lines.BytesSinceMark < 2 * FileLimits.LineBytes
                && lines.Next(out var line);

        )
        {
            var row = Words(System.Text.Encoding.Latin1.GetString(line));
            if (row is ["#"] && !parted)
            {
                // Labels may be numbers, but in a list of edges nearly all of them would be ids.
                (parted, fits) = (
                    true,
                    2 * labels.Count(ids.Contains) <= labels.Count || PartNames.Extension(lines.File.Name) == "tgf"
                );
            }
            else if (row is [var id, ..])
            {
                fits = parted ? row.Length > 1 && ids.Contains(id) && ids.Contains(row[1]) : ids.Add(id);
                labels.UnionWith(!parted && row.Length > 1 && row[1] != id ? [row[1]] : []);
                edges += parted ? 1 : 0;
            }
        }

        lines.Rewind();
        return fits && edges > 0;
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static string Packed(string by) =>
        $"this is a {by} archive; unpack it first (only gzip and zip are read directly).";
}
