namespace Ddm.Core;

/// <summary>
/// Splits lines into fields without making strings. It passes over blank rows and comments, and takes quotes as
/// RFC 4180 does. A space as separator stands for any run of blanks.
/// </summary>
internal sealed class Rows(Lines lines, char separator)
{
    /// <summary>Each search for a closing brace covers the row, so they must be few.</summary>
    private const int LastDictionaryColumn = 32;

    private byte[] row = new byte[256];
    private int[] bounds = new int[32];
    private int length;

    public Lines Lines => lines;

    public char Separator => separator;

    public int Count { get; private set; }

    /// <summary>The number of fields up to the last that is not empty.</summary>
    public int Filled { get; private set; }

    /// <summary>The line on which the row starts.</summary>
    public long Line { get; private set; }

    /// <summary>Why <see cref="TryNext"/> stopped before the end of the file.</summary>
    public string? Fault { get; private set; }

    /// <summary>Whether the row starts as #this does, and so may be a comment or hold a hashtag.</summary>
    public bool Tagged { get; private set; }

    /// <summary>The comments passed over that hold the separator, other than a space after the mark.</summary>
    public long RowLikeComments { get; private set; }

    /// <summary>A field; empty beyond the last.</summary>
    public ReadOnlySpan<byte> this[int field] =>
        field < Count ? row.AsSpan(bounds[2 * field], bounds[(2 * field) + 1] - bounds[2 * field]) : default;

    public static bool IsComment(ReadOnlySpan<byte> line) =>
        line is [(byte)'%', ..] or [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', (byte)'`', ..]
        || (line is [(byte)'#', ..] && !IsTag(line));

    /// <summary>Strips the no-break spaces and byte-order marks that copying and joining files leave behind.</summary>
    public static string Tidy(string text) =>
        text.Length > 0 && (text[0] is <= ' ' or > '~' || text[^1] is <= ' ' or > '~')
            ? text.Trim().Trim('\uFEFF', '\u200B').Trim()
            : text;

    public string Text(int field) => Tidy(lines.File.Decode(this[field]));

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    public BadInputException Bad(Note cause) => lines.File.Bad(Line, cause);

    public bool Next() => TryNext() || (Fault is null ? false : throw Bad(Fault));

    public bool TryNext()
    {
        while (lines.Next(out var line))
        {
            line = line is [0xEF, 0xBB, 0xBF, ..] ? line[3..] : line;
            var start = line is [>= (byte)'0', ..] ? line : Lines.Trimmed(line);
            if (start.IsEmpty || (IsComment(start) && !IsColumnName(start)))
            {
                RowLikeComments +=
                    start.Length > 2 && start[(start[1] == ' ' ? 2 : 1)..].Contains((byte)separator) ? 1 : 0;
                continue;
            }

            Line = lines.Number;
            Tagged = start[0] == '#';
            length = 0;
            Append(line);
            if (!SplitPlain() && !Split())
            {
                return false;
            }

            Tagged = Tagged && !SheetErrors.Is(Text(0));
            if (Filled > 0)
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsTag(ReadOnlySpan<byte> line) =>
        line.Length > 1 && (line[1] > 127 || line[1] == '_' || char.IsAsciiLetterOrDigit((char)line[1]));

    // A spreadsheet's column of row numbers is often headed #.
    private bool IsColumnName(ReadOnlySpan<byte> line) =>
        separator is ',' or ';' && line.Length > 2 && line[0] == '#' && line[1] == separator;

    private void Append(ReadOnlySpan<byte> bytes)
    {
        if (length + bytes.Length > row.Length)
        {
            Array.Resize(ref row, 2 * (length + bytes.Length));
        }

        bytes.CopyTo(row.AsSpan(length));
        length += bytes.Length;
    }

    private bool IsPadding(byte b) => b == ' ' || (b == '\t' && separator != '\t');

    private bool Parts(byte b) => b == separator || (b == '\t' && separator == ' ');

    private int AfterPadding(int at)
    {
        while (at < length && IsPadding(row[at]))
        {
            at++;
        }

        return at;
    }

    private bool EndsField(int at) =>
        at == length || Parts(row[at]) || (AfterPadding(at) is var next && (next == length || row[next] == separator));

    /// <summary>The fast path, for a short row without quotes, braces, padding or empty fields.</summary>
    private bool SplitPlain()
    {
        var bytes = row.AsSpan(0, length);
        var (edges, mark, found, start) = (bounds, (byte)separator, 0, 0);
        for (var at = 0; at < bytes.Length; at++)
        {
            var b = bytes[at];
            if (b == mark && at > start && found + 4 <= edges.Length)
            {
                (edges[found], edges[found + 1]) = (start, at);
                (found, start) = (found + 2, at + 1);
            }
            else if (b is <= (byte)'#' or (byte)'{' || b == mark)
            {
                return false;
            }
        }

        (edges[found], edges[found + 1]) = (start, bytes.Length);
        Count = (found / 2) + 1;
        Filled = Count;
        return start < bytes.Length && Count <= FileLimits.Columns;
    }

    private bool Split()
    {
        (Count, Filled) = (0, 0);
        for (var at = 0; at <= length; at++)
        {
            at = AfterPadding(at);
            var start = at;
            if (separator == ' ' && (at == length || (Count >= 2 && row[at] == '#')))
            {
                break;
            }

            var end = at < length && row[at] is (byte)'"' or (byte)'{' ? Enclosed(ref at) : -1;
            if (end < 0)
            {
                while (at < length && !Parts(row[at]))
                {
                    at++;
                }

                for (end = at; end > start && IsPadding(row[end - 1]); )
                {
                    end--;
                }
            }

            Fault ??=
                Count < FileLimits.Columns ? null : $"the row has more than the limit of {FileLimits.Columns} columns.";
            if (Fault is not null)
            {
                return false;
            }

            if (2 * Count == bounds.Length)
            {
                Array.Resize(ref bounds, 4 * Count);
            }

            (bounds[2 * Count], bounds[(2 * Count) + 1]) = (start, end);
            Count++;
            Filled = end > start ? Count : Filled;
        }

        return true;
    }

    /// <summary>Reads a field in quotes or braces and gives its end, or −1 if it is plain text after all.</summary>
    private int Enclosed(ref int at)
    {
        var start = at;
        if (row[at] == '{')
        {
            // NetworkX writes an edge's data as a Python dictionary, separators and all.
            var brace = Count < LastDictionaryColumn ? row.AsSpan(at, length - at).LastIndexOf((byte)'}') : 0;
            Fault = Count >= 2 && brace < 0 && lines.Unfinished ? "a { is never closed; the file is cut off." : null;
            return Count >= 2 && brace > 0 && EndsField(start + brace + 1) ? at = start + brace + 1 : -1;
        }

        var close = ClosingQuote(start);
        if (close < 0)
        {
            return -1;
        }

        var end = start;
        for (var i = start + 1; i < close; i++)
        {
            i += i + 1 < close && row[i + 1] == '"' && row[i] is (byte)'"' or (byte)'\\' ? 1 : 0;
            row[end++] = row[i];
        }

        at = separator == ' ' ? close + 1 : AfterPadding(close + 1);
        return end;
    }

    private int ClosingQuote(int open)
    {
        var firstLine = lines.Number;
        for (var at = open + 1; ; at++)
        {
            if (at == length)
            {
                if (length > FileLimits.LineBytes || !lines.Next(out var line))
                {
                    break;
                }

                Append("\n"u8);
                Append(line);
            }
            else if (row[at] == '"')
            {
                var doubled = at + 1 < length && row[at + 1] == '"';
                if (row[at - 1] == '\\' && !EndsField(at + 1) && !(doubled && !EndsField(at + 2)))
                {
                    continue;
                }

                if (doubled)
                {
                    at++;
                }
                else if (EndsField(at + 1))
                {
                    return at;
                }
                else if (lines.Number == firstLine)
                {
                    return -1;
                }
                else
                {
                    break;
                }
            }
        }

        Fault = "a quote is never closed; close it, or get the file again if it is cut off.";
        return -1;
    }
}
