namespace Ddm.Core;

/// <summary>
/// Scores each pair of columns as the ends of the edges. The two ends name the same agents but differ within a row;
/// a time, a relation and a weight do not look like that. Without evidence against them, the first two win.
/// </summary>
internal sealed class EndReadings
{
    private const int MostColumns = 16;

    // Enough doubt to consider columns that have no agents in common.
    private const double GraveDoubt = 1.5;
    private const double LeastOverlap = 0.1;

    // The lead by which other columns must beat the first two, unless those are in grave doubt.
    private const double LeadToDisplace = 0.7;

    private readonly EdgeLayout layout;
    private readonly int[]? named;
    private readonly List<int> columns;
    private readonly int mostValues;

    /// <param name="layout">The table.</param>
    /// <param name="open">The columns that may be ends, two or more.</param>
    public EndReadings(EdgeLayout layout, List<int> open)
    {
        this.layout = layout;
        named = NamedEnds(layout.Names) is { } ends && ends.All(open.Contains) ? ends : null;
        columns = [.. open.Take(MostColumns).Union(named ?? []).Order()];
        mostValues = columns.Max(column =>
            layout[column] is { Rises: false, IsTimestamp: false, Kind: CellKind.Whole or CellKind.Text } profile
                ? profile.Distinct.Count
                : 0
        );
    }

    public IEnumerable<Reading<(int Source, int Target)>> All()
    {
        var plausible = columns.FindAll(column => OwnDoubt(column) == 0);
        var usual = plausible.Count >= 2 ? (plausible[0], plausible[1]) : (columns[0], columns[1]);
        var usualDoubt = Doubt(usual.Item1, usual.Item2) + Doubt(usual.Item2, usual.Item1);
        var questioned = usualDoubt > 0 || MayBeOther(usual.Item1, usual.Item2) || named is not null;
        var usualScore = Evidence(usual.Item1, usual.Item2) + (questioned ? 1 : 3.5);
        foreach (var (a, b) in columns.SelectMany(a => columns.Where(b => b > a).Select(b => (a, b))))
        {
            var isNamed = named is not null && named.Min() == a && named.Max() == b;
            if ((a, b) == usual || isNamed || Overlap(a, b) >= LeastOverlap || usualDoubt >= GraveDoubt)
            {
                var (source, target) = isNamed ? (named![0], named[1]) : (a, b);
                var score =
                    ((a, b) == usual ? usualScore : Evidence(a, b))
                    + (
                        !isNamed ? 0
                        : Headings.NameTheEnds(layout.Names) ? 10
                        : 5
                    );
                var narrow =
                    (a, b) != usual
                    && usualDoubt < GraveDoubt
                    && score > usualScore - 0.1
                    && score < usualScore + LeadToDisplace;
                yield return new(
                    (source, target),
                    narrow ? usualScore - 0.1 : score,
                    $"{layout.Described(source)} and {layout.Described(target)}",
                    $"{new ReadOption.Ends(source + 1, target + 1)}"
                );
            }
        }
    }

    // V1 and V2 say nothing, and nor do the first two of a longer series.
    private static int[]? NamedEnds(string[] names) =>
        Headings.Ends(names) is { } ends
        && (
            Headings.NameTheEnds(names)
            || (
                !Headings.IsUnnamed(names[ends[0]])
                && names.Count(name => Headings.Stem(name) == Headings.Stem(names[ends[0]])) < 3
            )
        )
            ? ends
            : null;

    private double Evidence(int a, int b)
    {
        var (loops, byChance) = layout[a].Agreement(layout[b]);
        var sharing = 3 * Math.Max(IsHub(a, b) || IsHub(b, a) ? 0.5 : 0, Overlap(a, b));
        var differing = loops > 0 ? -Math.Min(2.5, 0.5 + (0.5 * loops)) : Math.Min(1.5, byChance / 3);
        var place =
            (b == a + 1 ? 0.3 : 0)
            - (0.1 * columns.IndexOf(a))
            - (0.06 * (columns.IndexOf(b) - columns.IndexOf(a) - 1));
        var unlike = layout[a].Kind == layout[b].Kind ? 0 : 1;
        return sharing + differing + place - unlike - Doubt(a, b) - Doubt(b, a);
    }

    // Small numbers coincide by accident, so those on either side of more such numbers prove nothing.
    private double Overlap(int a, int b) =>
        layout[a].IsNumeric
        && columns.Exists(between =>
            between > a
            && between < b
            && layout[between].Kind == CellKind.Whole
            && OwnDoubt(between) == 0
            && !layout[between].IsBinary
        )
            ? 0
            : layout[a].Overlap(layout[b]);

    /// <summary>The evidence that a column holds no agents, whatever its partner.</summary>
    private double OwnDoubt(int column) =>
        layout[column].Kind switch
        {
            CellKind.Date => 6,
            CellKind.Fraction => 3,
            _ => 0,
        }
        + (
            layout.Name(column) is var name
            && (
                Headings.IsTime(name)
                || Headings.IsWeight(name)
                || Headings.IsRelation(name)
                || (Headings.Plain(name) is "start" or "end" or "ends" && layout[column].IsNumeric && columns.Count > 3)
            )
                ? 3
                : 0
        );

    private double Doubt(int column, int partner) =>
        OwnDoubt(column)
        + layout[column] switch
        {
            { IsTimestamp: true } when !layout[partner].IsTimestamp => 3,
            _ when IsHub(column, partner) => 0,
            { Rises: true } profile
                when profile.Overlap(layout[partner]) < LeastOverlap
                    && (profile.Ticks || IsStranger(column, partner)) => GraveDoubt,

            // A sorted list starts with few nodes.
            { Rises: true } profile when column < partner => profile.Overlap(layout[partner]) == 0 ? 0.5 : 0,
            { IsConstant: true } or { IsBinary: true } => GraveDoubt,
            _ when IsStranger(column, partner) => GraveDoubt,
            { Distinct.Count: <= 12 and var few } when 3 * few < mostValues => 1,
            _ => 0,
        };

    /// <summary>Whether a column shares nothing with a column of names, although another does.</summary>
    private bool IsStranger(int column, int partner) =>
        layout[partner].Kind == CellKind.Text
        && layout[column].Overlap(layout[partner]) == 0
        && columns.Exists(other =>
            other != partner && other != column && layout[partner].Overlap(layout[other]) >= LeastOverlap
        );

    /// <summary>Whether a constant column may be a star's centre, or the first node of a long sorted list.</summary>
    private bool IsHub(int column, int partner) =>
        layout[column].IsConstant
        && layout[partner].NeverRepeats
        && layout[column].Kind == layout[partner].Kind
        && Math.Max(column, partner) == columns[1]
        && (column < partner || layout[column].IsNumeric);

    /// <summary>Whether the first of two columns could be a time, or the id of the edge.</summary>
    private bool MayBeOther(int a, int b) =>
        layout[a].Rises
        || layout[a].Kind != layout[b].Kind
        || (
            layout[a].Filled >= 4
            && layout[a].Overlap(layout[b]) == 0
            && (layout[a].NeverRepeats || !layout[a].IsNumeric)
        );
}
