using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>The readers name options by the tool's flags. This puts them in the words of a script or of C#.</summary>
internal static partial class OptionNames
{
    private static readonly Dictionary<string, (string Word, string Property)> Names = new()
    {
        ["format"] = ("readAs", nameof(ReadOptions.Format)),
        ["header"] = ("header", nameof(ReadOptions.Header)),
        ["separator"] = ("separator", nameof(ReadOptions.Separator)),
        ["from"] = ("columns", nameof(ReadOptions.SourceColumn)),
        ["to"] = ("columns", nameof(ReadOptions.TargetColumn)),
        ["sheet"] = ("sheet", nameof(ReadOptions.Sheet)),
        ["two-mode"] = ("twoMode", nameof(ReadOptions.TwoMode)),
        ["relation"] = ("relation", nameof(ReadOptions.Relation)),
        ["directed"] = ("directed", nameof(ReadOptions.Directed)),
        ["reversed"] = ("reversed", nameof(ReadOptions.Reversed)),
        ["weight"] = ("weighted", nameof(ReadOptions.WeightColumn)),
        ["normalised"] = ("normalised", nameof(ReadOptions.Normalised)),
        ["time"] = ("timeColumn", nameof(ReadOptions.TimeColumn)),
        ["time-unit"] = ("timeUnit", nameof(ReadOptions.TimeUnit)),
        ["window"] = ("windows", nameof(ReadOptions.Window)),
        ["loop"] = ("looped", nameof(ReadOptions.Loop)),
        ["largest-component"] = ("largestComponent", nameof(ReadOptions.LargestComponent)),
        ["attributes"] = ("attributes", nameof(ReadOptions.AttributesFile)),
        ["id-column"] = ("idColumn", nameof(ReadOptions.IdColumn)),
        ["id-offset"] = ("idOffset", nameof(ReadOptions.IdOffset)),
        ["ids-within"] = ("idsWithin", nameof(ReadOptions.IdsWithin)),
        ["missing-ids"] = ("missingIds", nameof(ReadOptions.MissingIds)),
    };

    /// <summary>The formats by the names that --format takes.</summary>
    public static IReadOnlyList<(string Name, NetworkFormat Format)> Formats { get; } =
    [
        ("edges", NetworkFormat.EdgeList),
        ("matrix", NetworkFormat.AdjacencyMatrix),
        ("lists", NetworkFormat.AdjacencyList),
        ("sif", NetworkFormat.Sif),
        ("graphml", NetworkFormat.GraphMl),
        ("gexf", NetworkFormat.Gexf),
        ("gml", NetworkFormat.Gml),
        ("pajek", NetworkFormat.Pajek),
        ("mtx", NetworkFormat.MatrixMarket),
        ("json", NetworkFormat.NodeLinkJson),
        ("dl", NetworkFormat.UcinetDl),
    ];

    public static string For(Caller caller, string message) =>
        caller == Caller.Tool
            ? message
            : Flag()
                .Replace(message, match =>
                {
                    if (!Names.TryGetValue(match.Groups["flag"].Value, out var name))
                    {
                        return match.Value;
                    }

                    var isNumber = name.Property == nameof(ReadOptions.IdOffset);
                    var values = match
                        .Groups["value"]
                        .Captures.Select(each => isNumber ? each.Value : Spelt(each.Value))
                        .ToArray();
                    return caller == Caller.Script
                        ? $"`|> {string.Join(' ', [name.Word, .. values])}`"
                        : name.Property
                            + (values.Length > 0 ? " = " + values[0] : "")
                            + (
                                match.Groups["to"].Success
                                    ? $" and {Names["to"].Property}{(values.Length > 1 ? " = " + values[1] : "")}"
                                    : ""
                            );
                });

    private static string Spelt(string value) =>
        value is "yes" or "no" ? (value == "yes" ? "true" : "false")
        : Formats.FirstOrDefault(format => format.Name == value) is ({ }, var format) ? $"NetworkFormat.{format}"
        : $"\"{value.Trim('\'')}\"";

    // The first branch passes over a file's own text, which stands in quotes.
    [GeneratedRegex(
        """
            (?<![^\s(])'[^']*'
            | (?<![^\s(])--(?<flag>[a-z-]+)
              (\ (?<value>'[^']*'|-?\d+\b|yes\b|no\b|(?<=format\ )(?!to\b|if\b|or\b)[a-z]+))?
              (?<to>(?<=--from[^;]*)(\ and)?\ --to(\ (?<value>'[^']*'|\d+\b))?)?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Flag();
}
