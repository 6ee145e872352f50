using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>What the names of columns, and of the attributes of ties, say about them.</summary>
internal static class Headings
{
    private static readonly string[] CertainEnds = Words(
        "source>target from>to src>dst src>dest src>tgt src>trg source>destination"
    );

    // These could also be the ids in a first edge.
    private static readonly string[] LikelyEnds = Words(
        "u>v i>j origin>destination sender>receiver sender>recipient send>receive ego>alter tail>head start>end "
            + "parent>child follower>followee follower>followed citing>cited user>friend row>col von>nach quelle>ziel "
            + "source>cible origen>destino name>friend subject>object caller>callee"
    );

    private static readonly string[] Fillers = ["node", "vertex", "id", "name", "user"];

    private static readonly string[] Nominations = Words("friend pick nom choice alter contact advi neighbo peer");

    private static readonly string[] Weights = Words(
        "weight weights value count freq frequency w strength sign rating score tie"
    );

    private static readonly string[] Times = Words(
        "time t timestamp ts date datetime day year when step createdat onset begin begins starttime"
    );

    private static readonly string[] Relations = Words(
        "relation relationship interaction predicate layer kind type edgetype"
    );

    private static readonly string[] RowNumbers = Words("unnamed0 index x 1 rowid row no nr num number sn n");

    // The likelier first.
    private static readonly string[] Ids = ["id", "nodeid", "node", "vertex", "name", "label", "index"];

    /// <summary>A name's letters and digits in lower case.</summary>
    public static string Plain(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    public static bool IsId(string name) => Ids.Contains(Plain(name));

    /// <summary>The place of a name among those for a node's id, from 0 for the likeliest.</summary>
    public static int IdRank(string name) => IsId(name) ? Array.IndexOf(Ids, Plain(name)) : Ids.Length;

    /// <summary>A name without the number that ends it: friend2 is one of the friend columns.</summary>
    public static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray()).TrimEnd(' ', '_', '.', '-', '#');

    /// <summary>What programs call a column that was given no name, such as V1.</summary>
    public static bool IsUnnamed(string name) =>
        name is [.., >= '0' and <= '9']
        && Plain(Stem(name)) is "v" or "x" or "c" or "col" or "column" or "var" or "unnamed";

    public static bool IsNomination(string name) =>
        Array.Exists(Nominations, word => Plain(name).StartsWith(word, StringComparison.Ordinal));

    public static bool IsTotal(string name) => Plain(name) is "total" or "totals" or "sum" or "grandtotal";

    public static bool IsWeight(string name) => Weights.Contains(Plain(name));

    public static bool IsTime(string name) => Times.Contains(Plain(name));

    public static bool IsRelation(string name) => Relations.Contains(Plain(name));

    /// <summary>What people, pandas and R call a column of row numbers.</summary>
    public static bool IsRowNumber(string name) => Plain(name) == "" || RowNumbers.Contains(Plain(name));

    /// <summary>Whether values count up in ones from 0 or 1.</summary>
    public static bool CountUp(IReadOnlyList<string> values) =>
        values is ["0" or "1", _, ..]
        && values.Index().All(value => value.Item == Digits(value.Index + values[0][0] - '0'));

    public static bool NameTheEnds(string[] names) => Among(names, CertainEnds) is not null;

    /// <summary>Whether two names, such as reader and book, are no known names for the ends of an edge.</summary>
    public static bool NameTwoKinds(string source, string target) =>
        Ends([source, target]) is null
        && Plain(source).Length > 2
        && Plain(target).Length > 2
        && Core(source) != Core(target)
        && !Plain(target).StartsWith(Plain(source), StringComparison.Ordinal);

    /// <summary>The two columns whose names suggest that they hold the ends of the edges.</summary>
    public static int[]? Ends(string[] names) =>
        Among(names, CertainEnds) ?? Triple(names) ?? Among(names, LikelyEnds) ?? Numbered(names);

    public static bool AreTailAndHead(string source, string target) => (Core(source), Core(target)) is ("tail", "head");

    /// <summary>The column that an option names, or numbers from 1.</summary>
    public static int Chosen(InputFile file, ReadOption option, string choice, string[] names, int width)
    {
        bool IsAlike(string name) => name.Equals(choice.Trim(), StringComparison.OrdinalIgnoreCase);
        var column = names.Contains(choice) ? Array.IndexOf(names, choice) : Array.FindIndex(names, IsAlike);
        if (Numerals.TryInteger(choice, out var number) && number >= 1 && number <= width)
        {
            if (column >= 0 && column != number - 1)
            {
                file.Notes.Add($"{option.Of(number)} was read as a column's number, counting from 1, not as its name.");
            }

            return (int)number - 1;
        }

        var known = names.Length > 0 ? $", or one of {Listed(names)}" : "";
        return column >= 0
            ? column
            : throw file.Bad($"{option.Of(choice)} is not a column; give a number from 1 to {width}{known}.");
    }

    private static int[]? Among(string[] names, string[] pairs)
    {
        if (names.Length > FileLimits.AttributeNames || Array.TrueForAll(names, Numerals.IsInteger))
        {
            return null;
        }

        // Exact names first, so that Source wins over source_name.
        foreach (var plain in new[] { Array.ConvertAll(names, Plain), Array.ConvertAll(names, Core) })
        {
            for (var i = 0; i < pairs.Length; i += 2)
            {
                var (source, target) = (Array.IndexOf(plain, pairs[i]), Array.IndexOf(plain, pairs[i + 1]));
                if (source >= 0 && target >= 0)
                {
                    return [source, target];
                }
            }
        }

        return null;
    }

    /// <summary>An arc runs from tail to head, but a knowledge graph's "head, relation, tail" the other way.</summary>
    private static int[]? Triple(string[] names) =>
        Among(names, LikelyEnds) is [var tail, var head]
        && head < tail
        && AreTailAndHead(names[tail], names[head])
        && Array.Exists(names, name => Core(name) is "relation" or "rel" or "predicate")
            ? [head, tail]
            : null;

    /// <summary>FromNodeId is "from".</summary>
    private static string Core(string name)
    {
        var plain = Plain(name);
        foreach (var filler in Fillers)
        {
            plain = plain == filler ? plain : plain.Replace(filler, "", StringComparison.Ordinal);
        }

        return plain;
    }

    /// <summary>The first pair such as node1 and node2, or protein_a and protein_b.</summary>
    private static int[]? Numbered(string[] names)
    {
        var plain = Array.ConvertAll(names.Length > FileLimits.AttributeNames ? [] : names, Plain);
        for (var source = 0; source < plain.Length; source++)
        {
            if (
                plain[source] is [>= 'a', .., var last and ('1' or 'a')]
                && Array.IndexOf(plain, plain[source][..^1] + (char)(last + 1)) is >= 0 and var target
            )
            {
                return [source, target];
            }
        }

        return null;
    }
}
