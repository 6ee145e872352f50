namespace Ddm.Core;

/// <summary>Keeps users' text from being run as a formula by a spreadsheet.</summary>
internal static class CsvText
{
    /// <summary>Puts an apostrophe before text that starts as a formula does. Plain numbers are left alone.</summary>
    public static string Guard(string text) => NeedsGuard(text) ? "'" + text : text;

    /// <summary>Undoes <see cref="Guard"/>.</summary>
    public static string Unguard(string text) => text is ['\'', .. var rest] && NeedsGuard(rest) ? rest : text;

    // Text that only looks guarded is guarded too, so that no two texts come out the same.
    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart('\'') is ['\t' or '\r' or '\n', ..]
        || (
            text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            && !(text[0] == '-' && Numerals.TryReal(text, out _))
        );
}
