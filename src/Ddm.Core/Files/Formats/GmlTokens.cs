using System.Net;

namespace Ddm.Core;

/// <summary>Splits GML into brackets, words and strings.</summary>
internal sealed class GmlTokens(Lines lines)
{
    private string line = "";
    private int at;

    public enum Kind
    {
        End,
        Open,
        Close,
        Word,
        Quoted,
    }

    /// <summary>The last token, a string without its quotes and with its entities decoded.</summary>
    public string Text { get; private set; } = "";

    public Kind Next()
    {
        while (at == line.Length || char.IsWhiteSpace(line[at]) || line[at] is '#' or '\u001A')
        {
            if (at < line.Length && line[at] != '#')
            {
                at++;
            }
            else if (!NextLine())
            {
                return Kind.End;
            }
        }

        var start = at++;
        if (line[start] == '"')
        {
            Text = WebUtility.HtmlDecode(RestOfString());
            return Kind.Quoted;
        }

        while (
            line[start] is not ('[' or ']')
            && at < line.Length
            && !char.IsWhiteSpace(line[at])
            && line[at] is not ('[' or ']' or '"')
        )
        {
            at++;
        }

        Text = line[start..at];
        return line[start] switch
        {
            '[' => Kind.Open,
            ']' => Kind.Close,
            _ => Kind.Word,
        };
    }

    private bool NextLine()
    {
        var more = lines.Next(out var bytes);
        (line, at) = (lines.File.Decode(bytes), 0);
        return more;
    }

    private string RestOfString()
    {
        var opened = lines.Number;
        System.Text.StringBuilder? earlier = null;
        while (ClosingQuote() < 0)
        {
            earlier = (earlier ?? new()).Append(line.AsSpan(at)).Append('\n');
            if (earlier.Length > FileLimits.LineBytes || !NextLine())
            {
                throw lines.File.Bad(
                    opened,
                    "a quote is never closed; close it, or get the file again if it is cut off."
                );
            }
        }

        var close = ClosingQuote();
        var text = earlier + line[at..close];
        at = close + 1;
        return text.Replace("\\\"", "\"", StringComparison.Ordinal);
    }

    // GML has no escapes, but some programs write \" all the same.
    private int ClosingQuote()
    {
        var close = line.IndexOf('"', at);
        while (
            close > at
            && line[close - 1] == '\\'
            && line.IndexOf('"', close + 1) is >= 0 and var next
            && (line[close + 1] != ' ' || line.AsSpan(next + 1).IsWhiteSpace())
        )
        {
            close = next;
        }

        return close;
    }
}
