using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>
/// A table with a row for each node, its owner, and those whom it lists: an adjacency list, a survey's nominations,
/// or SIF.
/// </summary>
internal sealed partial class ListLayout
{
    private const int MostOwnerColumns = 16;

    private readonly Sample sample;

    // Whether the rows are like "ann: bo, cy".
    private readonly bool colons;

    // What parts several nodes within one cell, or after the colon.
    private readonly char[] innerMarks;

    // Whether unused places are filled with codes such as 0 and -9.
    private readonly bool coded;
    private readonly HashSet<string> owners;

    private readonly string[] nobody;

    public ListLayout(Sample sample, ReadOptions options, bool sif)
    {
        this.sample = sample;
        IsSif = sif;
        nobody = options.MissingCodes;
        colons = !sif && sample.Cells.Count > 1 && HasColons();
        HasHeader = options.Header ?? (!sif && StartsWithNames());
        Body = sample.Cells[(HasHeader ? 1 : 0)..];
        coded = HasHeader || IsPaddedWithZeros();

        // Answers on a scale also stand in numbered columns, but they repeat within a row far more than slips do.
        int Repeating(int[] columns) => Body.Count(row => Repeats(columns.Select(row.ElementAtOrDefault)));
        var numbered = Series(HasHeader ? sample.Cells[0] : []);
        var series = numbered.FindAll(columns => 10 * Repeating(columns) <= Body.Count);
        if (series is [])
        {
            var isAsked = options.Format == NetworkFormat.AdjacencyList || options.IdsWithin is not null;
            series = numbered.FindAll(columns =>
                isAsked
                || (
                    NameSeveralWithGaps(columns)
                    && (Repeating(columns) == 1 || Headings.IsNomination(sample.Cells[0][columns[0]]))
                )
            );
            HasSlips = series is not [];
        }

        Owner = series.Count == 0 ? 0 : OwnerBeside([.. series.SelectMany(columns => columns)]);
        owners = [.. Body.Select(OwnerOf)];
        Columns =
        [
            .. series
                .Where(columns => ShareKnown(CellsIn(columns)) >= 0.5)
                .SelectMany(columns => columns)
                .Except([Owner]),
        ];
        innerMarks =
            colons ? MarksAfterColon()
            : sif || sample.Separator == ' ' ? []
            : MarksWithinCell();
    }

    public bool IsSif { get; }

    public bool HasHeader { get; }

    /// <summary>Whether more than a tenth of a survey's rows name somebody twice.</summary>
    public bool HasSlips { get; }

    /// <summary>The first rows, without the header.</summary>
    public List<string[]> Body { get; }

    /// <summary>The column of the node whose row it is.</summary>
    public int Owner { get; }

    /// <summary>A survey's numbered columns, such as friend1. Without any, all after the first list nodes.</summary>
    public int[] Columns { get; }

    public bool HasColonAfterOwner => colons;

    public bool ListsWithinCells => innerMarks is not [];

    public string OwnerOf(string[] row) =>
        colons
            ? OwnerAndColon().Match(Line(row)).Groups[1].Value.Trim()
            : Numerals.AsId(row.ElementAtOrDefault(Owner) ?? "");

    /// <summary>The nodes that a row lists, each with its relation if the table has any.</summary>
    public IEnumerable<(string Id, string Relation)> Listed(string[] row)
    {
        var items =
            IsSif ? row.Skip(2).Select(id => (Id: id, Relation: row[1]))
            : Columns is [] ? AfterOwner(row).Select(id => (Id: id, Relation: ""))
            : Columns.Select(column =>
                (Id: row.ElementAtOrDefault(column) ?? "", Relation: Headings.Stem(sample.Cells[0][column]))
            );
        return items.Select(item => (Id: Numerals.AsId(item.Id), item.Relation)).Where(item => !IsNobody(item.Id));
    }

    /// <summary>The share of some ids that have a row of their own.</summary>
    public double ShareKnown(IEnumerable<string> ids) =>
        ids.Where(id => !IsNobody(id)).Select(id => owners.Contains(id) ? 1.0 : 0).DefaultIfEmpty().Average();

    /// <summary>Whether some cells name one node twice.</summary>
    public bool Repeats(IEnumerable<string?> cells) =>
        cells
            .OfType<string>()
            .Select(Numerals.AsId)
            .Where(cell => !nobody.Contains(cell))
            .Where(cell => !Numerals.IsMissing(cell) && !(coded && (IsCode(cell) || cell is "99" or "999" or "9999")))
            .CountBy(cell => cell)
            .Any(cell => cell.Value > 1);

    private static bool IsCode(string cell) => cell is "0" or "." or ['-', ..];

    /// <summary>The groups of columns whose names differ only in a last number.</summary>
    private static List<int[]> Series(string[] names) =>
        [
            .. names
                .Index()
                .Where(name =>
                    name.Item is [.., >= '0' and <= '9']
                    && Headings.Stem(name.Item) != ""
                    && !Headings.IsUnnamed(name.Item)
                )
                .GroupBy(name => Headings.Stem(name.Item), name => name.Index)
                .Select(group => group.ToArray())
                .Where(columns => columns.Length > 1),
        ];

    private static IEnumerable<string> Split(string text, char[] marks) =>
        text.Split(marks).Select(item => item.Trim(' ', '\t', '[', ']', '{', '}', '\'', '"'));

    [GeneratedRegex(@"^([^:]+):(\s+|$)")]
    private static partial Regex OwnerAndColon();

    private string Line(string[] row) => string.Join(sample.Separator, row);

    private string AfterColon(string[] row) => OwnerAndColon().Replace(Line(row), "");

    private IEnumerable<string> CellsIn(int[] columns) =>
        columns.SelectMany(column => sample.Column(column, 1)).Select(Numerals.AsId);

    // Unlike a matrix of 0 and 1, or a scale that everybody has answered.
    private bool NameSeveralWithGaps(int[] columns) =>
        columns.Length > 2
        && CellsIn(columns).Any(Numerals.IsMissing)
        && CellsIn(columns).Where(cell => !Numerals.IsMissing(cell) && !IsCode(cell)).Distinct().Count() > 2;

    private IEnumerable<string> AfterOwner(string[] row) =>
        colons ? Split(AfterColon(row), innerMarks)
        : ListsWithinCells ? row.Skip(1).SelectMany(cell => owners.Contains(cell) ? [cell] : Split(cell, innerMarks))
        : row.Skip(row is [_, "->" or "=>" or ":", ..] ? 2 : 1);

    private bool IsNobody(string id) =>
        id == ""
        || nobody.Contains(id)
        || (!owners.Contains(id) && (Numerals.IsMissing(id) || id is "." or "-" || (coded && IsCode(id))));

    // A colon beyond the first field may be part of a remark, unless what follows it are owners too.
    private bool HasColons()
    {
        var later = sample.Cells[1..];
        return later.TrueForAll(row => OwnerAndColon().IsMatch(row[0]))
            || (
                later.TrueForAll(row => OwnerAndColon().IsMatch(Line(row)))
                && sample
                    .Cells.SelectMany(row => Split(AfterColon(row), [',', ';']))
                    .Intersect(sample.Cells.Select(row => Line(row).Split(':')[0]))
                    .Any()
            );
    }

    private bool StartsWithNames()
    {
        var (first, later) = (sample.Cells[0], sample.Cells[1..]);
        if (
            later.Count == 0
            || first.Length < 2
            || first.Any(Numerals.IsNumber)
            || first.Except([""]).Intersect(later.SelectMany(row => row)).Any()
        )
        {
            return false;
        }

        return colons
            ? !OwnerAndColon().IsMatch(Line(first))
            : Numerals.IsNumber(later[0][0])
                || Headings.IsId(first[0])
                || (first.Length > 2 && Series(first).Count > 0);
    }

    // Rows of one width that end in runs of 0 of several lengths, where a last column of flags would give only two.
    private bool IsPaddedWithZeros() =>
        Body.TrueForAll(row =>
            row.Length == sample.Width && row[0] != "0" && row.SkipWhile(cell => cell != "0").All(cell => cell == "0")
        )
        && Body.DistinctBy(row => row.Count(cell => cell == "0")).Count() > 2;

    /// <summary>The column whose values the nominations name most.</summary>
    private int OwnerBeside(int[] nominations)
    {
        var nominees = CellsIn(nominations).ToHashSet();
        return Enumerable
            .Range(0, sample.Cells[0].Length)
            .Except(nominations)
            .Take(MostOwnerColumns)
            .OrderByDescending(column => sample.Column(column, 1).Distinct().Count(nominees.Contains))
            .ThenBy(column => Headings.IdRank(sample.Cells[0][column]))
            .FirstOrDefault();
    }

    private char[] MarksAfterColon() =>
        sample.Separator is ',' or ';' || Body.Exists(row => row.Any(cell => cell.EndsWith(',')))
            ? [',', ';']
            : [' ', '\t', ','];

    /// <summary>The mark at which the second of two columns falls into owners, if there is one.</summary>
    private char[] MarksWithinCell()
    {
        var cells = Body.TrueForAll(row => row.Skip(2).All(cell => cell == ""))
            ? Body.Select(row => row.ElementAtOrDefault(1) ?? "").Where(cell => !owners.Contains(cell)).ToList()
            : [];
        bool Parts(char mark) =>
            ShareKnown(cells.Where(cell => cell.Contains(mark)).SelectMany(cell => Split(cell, [mark]))) >= 0.6;
        return [.. ";,| ".Where(Parts).Take(1)];
    }
}
