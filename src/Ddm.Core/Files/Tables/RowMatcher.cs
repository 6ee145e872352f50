using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Each row's node, or −1, when a column is matched to the ids or to another key.</summary>
/// <param name="Column">The column of ids, or −1 for rows that are taken in order.</param>
/// <param name="Key">The attribute that it is matched to, or null for the ids.</param>
/// <param name="Find">Gives the node of an id, or −1.</param>
/// <param name="Nodes">The node of each row.</param>
internal sealed record Matching(int Column, string? Key, Func<string, int> Find, int[] Nodes)
{
    /// <summary>The number of nodes that get a row.</summary>
    public int Count { get; } = Nodes.Where(node => node >= 0).Distinct().Count();
}

/// <summary>Matches a table's rows to nodes, also where the two are numbered in different ways.</summary>
internal sealed class RowMatcher(TextTable table)
{
    /// <summary>Finds nodes such as 7, id7 or V7 by their numbers, if all have the same text before those.</summary>
    public static Func<string, int>? ByNumber(NodeIds ids)
    {
        var (prefix, lookup) = (Prefix(ids[0]), new Dictionary<string, int>());
        var isNumbered = Enumerable
            .Range(0, ids.Count)
            .All(node => Prefix(ids[node]) == prefix && Number(ids[node]) is { } number && lookup.TryAdd(number, node));

        // Two different prefixes may well be two kinds of thing.
        return !isNumbered
            ? null
            : id =>
                (prefix == "" || Prefix(id) == "") && Number(id) is { } number
                    ? lookup.GetValueOrDefault(number, -1)
                    : -1;
    }

    public Matching Match(int column, string? key, Func<string, int> find, int offset)
    {
        int Find(string id) =>
            offset != 0 ? (Whole(id) is { } number ? find(Digits(number + offset)) : -1)
            : find(CsvText.Unguard(id)) is >= 0 and var node ? node
            : Numerals.TryWhole(id, out var whole) && find(id) < 0 ? find(Digits(whole))
            : find(id);
        return new(column, key, find, [.. table.Column(column).Select(Find)]);
    }

    /// <summary>What to add to ids that count from 0 so that they count from 1, or the reverse; otherwise 0.</summary>
    public int OtherStart(int column) =>
        table.Column(column).Min(Whole) switch
        {
            0 => 1,
            1 => -1,
            _ => 0,
        };

    /// <summary>The first row to the first node and so on, if there is a row for each and they count up.</summary>
    public Matching? InOrder(Func<string, int> byNumber, int nodes)
    {
        var first = byNumber("0") >= 0 ? 0 : 1;
        int[] inOrder = [.. Enumerable.Range(first, table.Rows.Count).Select(number => byNumber(Digits(number)))];
        return inOrder.Length == nodes && !inOrder.Contains(-1) ? new(-1, null, byNumber, inOrder) : null;
    }

    private static long? Whole(string id) =>
        Numerals.TryInteger(id, out var number) || Numerals.TryWhole(id, out number) ? number : null;

    private static string Prefix(string id) => id.TrimEnd("0123456789".ToCharArray());

    private static string? Number(string id) =>
        Prefix(id) is var prefix
        && prefix is not "-"
        && !prefix.Any(char.IsAsciiDigit)
        && Numerals.TryInteger(id[prefix.Length..], out var number)
            ? Digits(number)
            : null;
}
