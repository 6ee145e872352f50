using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>A table with a row for each node and those whom it lists: an adjacency list, a survey's nominations, or SIF.</summary>
internal sealed partial class ListLayout
{
    private static readonly string[] Nominations = ["friend", "pick", "nom", "choice", "alter", "contact", "advi", "neighbo", "peer"];

    private readonly Sample sample;
    private readonly bool colons;
    private readonly char[] innerMarks = [];
    private readonly List<string[]> body;
    private readonly HashSet<string> owners;

    public ListLayout(Sample sample, bool? header, bool sif)
    {
        (this.sample, IsSif) = (sample, sif);
        var (first, later) = (sample.Cells[0], sample.Cells[1..]);
        string[] Named(string[] row) => [.. Split(OwnerAndColon().Replace(Line(row), ""), [',', ';'])];
        colons = !sif && later.Count > 0 && (later.TrueForAll(row => OwnerAndColon().IsMatch(row[0]))
            || (later.TrueForAll(row => OwnerAndColon().IsMatch(Line(row)))
                && sample.Cells.SelectMany(Named).Intersect(sample.Cells.Select(row => Line(row).Split(':')[0])).Any()));
        var unseen = !later.Exists(row => row.Any(cell => cell != "" && first.Contains(cell))) && !first.Any(Numerals.IsNumber);
        HasHeader = header ?? (!sif && later.Count > 0 && first.Length > 1 && unseen && (colons ? !OwnerAndColon().IsMatch(Line(first))
            : Numerals.IsNumber(later[0][0]) || Headings.IsId(first[0]) || (first.Length > 2 && Series(first).Count > 0)));
        body = HasHeader ? later : sample.Cells;

        // Answers on a scale also stand in numbered columns, but they repeat within a row.
        var series = HasHeader ? Series(first).FindAll(columns => body.Count(row => Repeats(columns.Select(row.ElementAtOrDefault))) * 10 <= body.Count) : [];
        var nominees = series.SelectMany(columns => columns).SelectMany(column => sample.Column(column, 1)).ToHashSet();
        Owner = series.Count == 0 ? 0 : Enumerable.Range(0, first.Length).Except(series.SelectMany(columns => columns)).Take(16)
            .OrderByDescending(column => (sample.Column(column, 1).Distinct().Count(nominees.Contains) * 2) + (Headings.IsId(first[column]) ? 1 : 0))
            .FirstOrDefault(-1);
        (Owner, series) = Owner < 0 ? (0, []) : (Owner, series);
        owners = [.. body.Select(OwnerOf)];
        Columns = [.. series.Where(columns => ShareKnown(columns.SelectMany(column => sample.Column(column, 1))) >= 0.5)
            .SelectMany(columns => columns)];
        foreach (var mark in colons || sif || sample.Separator == ' ' ? "" : ";,| ")
        {
            var joined = body.Select(row => row.ElementAtOrDefault(1) ?? "").Where(cell => cell.Contains(mark) && !owners.Contains(cell)).ToList();
            if (innerMarks is [] && joined.Count > 0 && body.TrueForAll(row => row.Skip(2).All(cell => cell == ""))
                && ShareKnown(joined.SelectMany(cell => Split(cell, [mark]))) >= 0.6)
            {
                innerMarks = [mark];
            }
        }

        innerMarks = !colons ? innerMarks : sample.Separator is ',' or ';' || body.Exists(row => row.Any(cell => cell.EndsWith(','))) ? [',', ';'] : [' ', '\t', ','];
    }

    public bool IsSif { get; }

    public bool HasHeader { get; }

    /// <summary>The column of the node whose row it is.</summary>
    public int Owner { get; }

    /// <summary>A survey's numbered columns, such as friend1 and friend2. Without any, all after the first list nodes.</summary>
    public int[] Columns { get; }

    /// <summary>The evidence for this reading, where a list of edges has 2 and 0 rules it out.</summary>
    public double Score => IsSif ? SifScore() : ListScore();

    public string OwnerOf(string[] row) => colons ? OwnerAndColon().Match(Line(row)).Groups[1].Value.Trim() : row.ElementAtOrDefault(Owner) ?? "";

    /// <summary>The nodes that a row lists, each with its relation if the table has any.</summary>
    public IEnumerable<(string Id, string Relation)> Listed(string[] row)
    {
        var items = IsSif ? row.Skip(2).Select(id => (id, row[1]))
            : Columns.Length > 0 ? Columns.Select(column => (row.ElementAtOrDefault(column) ?? "", Headings.Stem(sample.Cells[0][column])))
            : (colons ? Split(OwnerAndColon().Replace(Line(row), ""), innerMarks)
                : innerMarks is [] ? row.Skip(row is [_, "->" or "=>" or ":", ..] ? 2 : 1)
                : row.Skip(1).SelectMany(cell => owners.Contains(cell) ? [cell] : Split(cell, innerMarks))).Select(id => (id, ""));
        return items.Where(item => !IsNobody(item.Item1));
    }

    private static List<int[]> Series(string[] names) =>
    [
        .. names.Index().Where(name => name.Item is [.., >= '0' and <= '9'] && Headings.Stem(name.Item) != "" && !Headings.IsUnnamed(name.Item))
            .GroupBy(name => Headings.Stem(name.Item), name => name.Index).Select(group => group.ToArray()).Where(columns => columns.Length > 1),
    ];

    private static IEnumerable<string> Split(string text, char[] marks) =>
        text.Split(marks).Select(item => item.Trim(' ', '\t', '[', ']', '{', '}', '\'', '"'));

    private bool Repeats(IEnumerable<string?> cells) =>
        cells.Where(cell => !Numerals.IsMissing(cell ?? "") && !(HasHeader && cell is "0" or "99" or "999" or "9999" or ['-', ..] or "."))
            .CountBy(cell => cell!).Any(cell => cell.Value > 1);

    [GeneratedRegex(@"^([^:]+):(\s+|$)")]
    private static partial Regex OwnerAndColon();

    private string Line(string[] row) => string.Join(sample.Separator, row);

    // Surveys fill unused places with a code, which no respondent has as an id.
    private bool IsNobody(string id) =>
        id == "" || (!owners.Contains(id) && (Numerals.IsMissing(id) || id is "." or "-" || (HasHeader && id is "0" or ['-', >= '0' and <= '9', ..])));

    private double ShareKnown(IEnumerable<string> ids) =>
        ids.Where(id => !IsNobody(id)).Select(id => owners.Contains(id) ? 1.0 : 0).DefaultIfEmpty().Average();

    private bool AreAlike(List<string[]> lists) =>
        ColumnProfile.KindOf(OwnerOf(body[^1])) is var kind and (CellKind.Whole or CellKind.Text)
        && lists.Take(Sample.FewRows).SelectMany(ids => ids).All(id => ColumnProfile.KindOf(id) == kind);

    private double SifScore()
    {
        var lists = body.ConvertAll(row => Listed(row).Select(item => item.Id).ToArray());
        var relations = body.Where(row => row.Skip(1).Any(cell => cell != "")).Select(row => row[1]).ToList();
        var fits = relations.Count > 0 && lists.Count(ids => ids.Length > 0) == relations.Count && AreAlike(lists)
            && !relations.Exists(Numerals.IsNumber) && !owners.Overlaps(relations) && !lists.SelectMany(ids => ids).Intersect(relations).Any();

        // Rows of three are a list of edges too, which may have a header.
        return fits && (sample.Extension == "sif" || (lists.Exists(ids => ids.Length != 1) && lists.DistinctBy(ids => ids.Length).Count() > 1
            && 2 * relations.Distinct().Count() <= relations.Count + 1 && relations[0] is not ("->" or "=>" or ":"))) ? 6.5 : 0;
    }

    private double ListScore()
    {
        if (colons || sample.Extension == "adjlist")
        {
            return 7;
        }

        var lists = body.ConvertAll(row => Listed(row).Select(item => item.Id).ToArray());
        var rows = body.Select(OwnerOf).Zip(lists).ToList();
        if (body.Count < 2 || owners.Count < body.Count || (Columns is [] && !AreAlike(lists))
            || 10 * rows.Count(row => Repeats([row.First, .. row.Second])) > body.Count + 5)
        {
            return 0;
        }

        var (fewest, most) = (lists.Min(ids => ids.Length), lists.Max(ids => ids.Length));
        var known = ShareKnown(lists.SelectMany(ids => ids));
        var numeric = Numerals.IsNumber(rows[^1].First);
        var pairs = rows.SelectMany(row => row.Second.Select(id => (row.First, id))).ToHashSet();
        var mutual = pairs.All(pair => pairs.Contains((pair.id, pair.First)));
        if (innerMarks is not [] || Columns.Length > 0)
        {
            // Two full columns of numbers beside an id may as well be the ends of a numbered edge.
            return (fewest, most) != (2, 2) || !numeric || Columns is [] || Nominations.Any(Headings.Plain(sample.Cells[0][Columns[0]]).StartsWith) ? 7 : 1;
        }

        // In a full table, a weight or a time has fewer values than a column of nodes.
        var variety = Enumerable.Range(0, fewest).Select(place => lists.DistinctBy(ids => ids[place]).Count()).DefaultIfEmpty();
        var even = body.Count >= 5 && 2 * variety.Min() >= variety.Max();
        return most < 2 ? (body.Exists(row => row.Length == 1) && known == 1 && !HasHeader ? 4 : 0)
            : mutual ? 6
            : HasHeader && sample.Cells[0].Any(name => Headings.IsWeight(name) || Headings.IsTime(name)) ? 0
            : numeric && fewest > 0 && most == 2 ? (known >= 0.9 && body.Count >= 5 && even ? 1 : 0)
            : fewest < most ? (known >= 0.6 && ShareKnown(lists.SelectMany(ids => ids.Skip(1))) >= 0.5 ? 6
                : HasHeader ? 0
                : numeric || (!sample.Whole && lists.DistinctBy(ids => ids.Length).Count() > 4) ? 3
                : sample.Separator != ' ' && most > 2 ? 1 : 0)
            : !even ? 0
            : known >= 0.9 ? 3
            : most > 2 && !sample.Whole ? 1 : 0;
    }
}
