using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>What a UCINET DL file says above its "data:".</summary>
internal sealed partial class DlHeader
{
    private readonly Dictionary<string, string> settings = [];
    private readonly Dictionary<string, List<string>> labelLines = [];

    public DlHeader(Lines lines)
    {
        List<string>? open = null;
        for (var bytes = 0L; ; )
        {
            var hasLine = lines.Next(out var line);
            bytes += line.Length;
            if (!hasLine || bytes > FileLimits.AllIdBytes)
            {
                throw lines.Bad(
                    $"the file ends without 'data:', so it is cut off or not UCINET DL; "
                        + $"check the file and {ReadOption.Format}."
                );
            }

            var text = lines.File.Decode(Lines.Trimmed(line));
            var at = 0;
            while (
                (open is null ? Keyword() : KeywordAmongLabels()).Match(text, at)
                    is { Success: true, Groups: var parts }
            )
            {
                at = parts[0].Index + parts[0].Length;
                var side = parts["side"].Value.ToLowerInvariant() switch
                {
                    "" => "",
                    ['r', ..] => "row",
                    ['c', ..] => "column",
                    _ => "matrix",
                };
                open = parts["labels"].Success ? labelLines[side] = [] : null;
                RowsEmbedded |= parts["embedded"].Success && side is "" or "row";
                ColumnsEmbedded |= parts["embedded"].Success && side is "" or "column";
                settings[parts["name"].Value.ToLowerInvariant()] = parts["value"].Value.ToLowerInvariant();
                if (parts["data"].Success)
                {
                    (FirstData, Line) = (text[at..], lines.Number);
                    return;
                }
            }

            open?.AddRange(text[at..].Trim() is { Length: > 0 } labels ? [labels] : []);
        }
    }

    /// <summary>Whether labels stand in the data, in place of numbers.</summary>
    public bool RowsEmbedded { get; }

    public bool ColumnsEmbedded { get; }

    /// <summary>What follows "data:" on its line.</summary>
    public string FirstData { get; }

    public long Line { get; }

    public string Format => settings.GetValueOrDefault("format", "fullmatrix");

    public bool HasDiagonal => settings.GetValueOrDefault("diagonal") is not ['a' or 'n', ..];

    public static bool Starts(string line) => Opening().IsMatch(line);

    /// <summary>The words of a line, parted by blanks or commas.</summary>
    public static string[] Words(string line) => [.. Word().Matches(line).Select(word => word.Value.Trim('"'))];

    /// <summary>n, nr, nc or nm, or 0 where it is not given.</summary>
    public long Count(string name) =>
        Numerals.TryInteger(settings.GetValueOrDefault(name, ""), out var count) ? count : 0;

    /// <summary>The labels of "row", "column", "matrix" or "". One to a line may hold unquoted spaces.</summary>
    public List<string> Labels(string side, long count) =>
        labelLines.GetValueOrDefault(side, []) is var given && given.Count == count
            ? given.ConvertAll(line => line.TrimEnd(',').Trim('"'))
            : [.. given.SelectMany(Words)];

    [GeneratedRegex(@"^dl[\s,]*($|n[rcm]?\s*(=|\d)|format\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Opening();

    [GeneratedRegex("\"[^\"]*\"|[^\\s,]+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"\b((?<data>data\s*:)|((?<side>row|col|column|matrix|level)\s+)?"
            + @"((?<labels>labels?\s*:)|(?<embedded>(labels?\s+)?embedded\s*:?))"
            + @"|(?<name>n|nr|nc|nm|format|diagonal)(\s*=\s*|\s+)(?<value>\w+))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Keyword();

    [GeneratedRegex(
        @"^((?<data>data\s*:)|((?<side>row|col|column|matrix|level)\s+)?"
            + @"((?<labels>labels?\s*:)|(?<embedded>labels?\s+embedded\s*:?))"
            + @"|(?<name>n|nr|nc|nm|format|diagonal)\s*=\s*(?<value>\w+))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex KeywordAmongLabels();
}
