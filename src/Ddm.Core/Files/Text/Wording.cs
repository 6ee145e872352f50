using System.Globalization;

namespace Ddm.Core;

/// <summary>Pieces of the messages about files.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    /// <summary>A list of words, or of pairs such as from>to.</summary>
    public static string[] Words(string list) => list.Split(' ', '>');

    public static string Digits(long number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Counted(long count, string noun) => Digits(count) + " " + noun + (count == 1 ? "" : "s");

    /// <summary>A file's text, shortened, and without characters that would command a terminal.</summary>
    public static string Quoted(string text) =>
        "'" + Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text) + "'";

    public static string Printable(string text) =>
        string.Concat(text.Replace('\t', ' ').Select(c => char.IsControl(c) ? '?' : c));

    public static string Listed(IReadOnlyCollection<string> texts) =>
        string.Join(", ", texts.Take(8).Select(Quoted)) + (texts.Count > 8 ? ", ..." : "");
}
