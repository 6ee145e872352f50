using System.Globalization;
using System.Text;
using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Points out ids in a table that are more likely slips than nodes.</summary>
internal static class SuspectIds
{
    /// <summary>Lookalikes come from typing, and larger files are not typed.</summary>
    private const int MostCompared = 100_000;

    public static void Report(InputFile file, string[] all, IEnumerable<(string Id, long Line)> texts)
    {
        var (words, missing) = (0, 0);
        (string Id, long Line)? firstWord = null,
            firstMissing = null,
            firstFraction = null;
        foreach (var text in texts)
        {
            var numeric = text.Id[0] <= '9';
            if (!numeric || !(Numerals.IsInteger(text.Id) || Numerals.TryWhole(text.Id, out _)))
            {
                words++;
                missing += Numerals.IsMissing(text.Id) ? 1 : 0;
                firstWord ??= text;
                firstMissing ??= missing > 0 ? text : null;
                firstFraction ??=
                    numeric && text.Id.AsSpan().ContainsAny('.', ',') && Numerals.IsNumber(text.Id) ? text : null;
            }
        }

        if (firstMissing is { } blank)
        {
            file.Notes.Add(
                missing < words
                    ? $"The id {Placed(blank)} became a node; "
                        + (Note)$"if it marks a missing value, give {ReadOption.MissingIds.Of(blank.Id)}."
                    : throw file.Bad(
                        blank.Line,
                        $"an end of the edge is missing ({Quoted(blank.Id)}); " + MissingEnd(blank.Id)
                    )
            );
        }
        else if (firstFraction is { } fraction)
        {
            file.Notes.Add(
                $"The id {Placed(fraction)} looks like a measurement, or a number that a spreadsheet has formatted; "
                    + $"{new ReadOption.Ends()} choose other columns."
            );
        }
        else if (firstWord is { } word && words * 2 < all.Length - words)
        {
            file.Notes.Add(
                $"Most ids are integers, but {Counted(words, "other")} also gave a node, such as {Placed(word)}; "
                    + "delete any row that is not an edge."
            );
        }

        var seen = new Dictionary<string, string>();
        foreach (var id in all.Take(MostCompared))
        {
            if (Skeleton(id) is { Length: > 0 } skeleton && !seen.TryAdd(skeleton, id))
            {
                file.Notes.Add(
                    $"Ids that look alike, such as {Quoted(seen[skeleton])} and {Quoted(id)}, "
                        + $"were kept as different nodes."
                );
                return;
            }
        }
    }

    /// <summary>What to do about an edge that lacks an end.</summary>
    public static Note MissingEnd(string code) =>
        $"fill it in, delete the row, or give {ReadOption.MissingIds.Of(code)} to keep only its other end. "
        + $"If the table is a survey, with several names in a row, "
        + $"give {ReadOption.Format.Of(NetworkFormat.AdjacencyList)}.";

    /// <summary>Points out a few negative ids, or a 999 far above the rest, among numbered nodes.</summary>
    public static void ReportCodes(InputFile file, NodeIds ids)
    {
        const int mostCodes = 4;
        List<string> codes =
        [
            .. Enumerable
                .Range(0, Math.Min(ids.Count, mostCodes + 1))
                .Select(node => ids[node])
                .Where(id => id[0] == '-' && Numerals.IsInteger(id)),
        ];
        if (
            ids.Count > mostCodes
            && ids[ids.Count - 1] is "99" or "999" or "9999" or "99999"
            && Numerals.TryInteger(ids[ids.Count - 2], out var next)
            && 2 * next < Math.Pow(10, ids[ids.Count - 1].Length)
        )
        {
            codes.Add(ids[ids.Count - 1]);
        }

        if (codes.Count is > 0 and <= mostCodes && 2 * codes.Count < ids.Count)
        {
            file.Notes.Add(
                $"Ids that look like codes for nobody became nodes: {Listed(codes)}; "
                    + $"if they are such codes, give {ReadOption.MissingIds.Of(string.Join(',', codes))}."
            );
        }
    }

    private static string Placed((string Id, long Line) text) => $"{Quoted(text.Id)} on line {text.Line}";

    /// <summary>An id without case, spaces, leading zeros, last full stop, or variants of width and accent.</summary>
    private static string Skeleton(string id)
    {
        if (Numerals.IsInteger(id))
        {
            return "0" + id.TrimStart('0');
        }

        var skeleton = new StringBuilder();
        foreach (var c in id.Length > 1 ? id.TrimEnd('.') : "")
        {
            if (char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark && c < '\u0370' && skeleton.Length > 0)
            {
                skeleton[^1] = '?';
            }
            else if (!char.IsWhiteSpace(c))
            {
                var narrow = c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c;
                skeleton.Append(narrow is >= 'À' and <= 'ɏ' ? '?' : char.ToLowerInvariant(narrow));
            }
        }

        return skeleton.ToString();
    }
}
