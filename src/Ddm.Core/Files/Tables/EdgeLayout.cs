using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Whether an edge list has a header, and which of its columns hold what.</summary>
internal sealed class EdgeLayout
{
    private readonly Sample sample;
    private readonly InputFile file;

    public EdgeLayout(Sample sample, Preamble preamble, CountComments counts, InputFile file, ReadOptions options)
    {
        (this.sample, this.file) = (sample, file);
        var first = sample.Cells[0];
        Chosen = options.SourceColumn is not null || options.TargetColumn is not null;
        HasHeader = options.Header ?? (IsNamed(options.SourceColumn) || IsNamed(options.TargetColumn) || GuessHeader());
        Width = HasHeader ? Math.Max(first.Length, 2) : Math.Max(sample.Width, 2);
        Names = HasHeader ? first : CommentedNames(preamble);

        // R's write.table gives the row names no heading.
        if (HasHeader && first.Length > 1 && sample.Width == first.Length + 1 && HasRowNames())
        {
            (Names, Width) = (["", .. first], sample.Width);
        }

        var named = Headings.Ends(Names);
        var ends = named ?? FirstTwoOfSubstance();
        (Source, Target) = (ends[0], ends[1]);
        if (Chosen)
        {
            Choose(options);
        }

        for (var column = 0; column < Width; column++)
        {
            var name = column < Names.Length ? Headings.Plain(Names[column]) : "";
            var weight = name is "weight" or "value" or "count" or "freq" or "w" || (Names.Length == 0 && column == 2);
            Weight = weight && Weight < 0 && column != Source && column != Target ? column : Weight;
            Type = name == "type" ? column : Type;
        }

        RefuseOtherTables();
        var dictionaries = Width == 3 && sample.Cell(sample.Cells.Count - 1, 2) is ['{', ..];
        NoteOtherColumns(settled: Chosen || dictionaries || counts.IsKonect || Headings.NameTheEnds(Names));
    }

    public bool HasHeader { get; }

    /// <summary>Whether an option chose the ends.</summary>
    public bool Chosen { get; }

    public string[] Names { get; }

    public int Width { get; }

    public int Source { get; private set; }

    public int Target { get; private set; }

    /// <summary>The column that may hold weights, or −1.</summary>
    public int Weight { get; } = -1;

    /// <summary>The column in which Gephi writes Directed or Undirected, or −1.</summary>
    public int Type { get; } = -1;

    private int Body => HasHeader ? 1 : 0;

    private bool IsNamed(string? column) =>
        column is not null && !Numerals.IsInteger(column)
        && Array.Exists(sample.Cells[0], name => name.Equals(column.Trim(), StringComparison.OrdinalIgnoreCase));

    private bool GuessHeader()
    {
        var first = sample.Cells[0];
        if (Array.TrueForAll(first, Numerals.IsNumber) && (first.Length < 2 || first[0] != "0" || first[1] != "1"))
        {
            return false;
        }

        if (Headings.NameTheEnds(first)
            || (first.Length > 2 && first[0] == "" && (sample.Cells.Count == 1 || sample.IsNumeric(0, 1))))
        {
            return true;
        }

        if (first.Length < 2 || sample.Cells.Count == 1)
        {
            return false;
        }

        if (first[0] == "0" && first[1] == "1")
        {
            // pandas numbers the columns that have no names.
            return !sample.Cells.Skip(1).Any(row => row.Take(2).Any(Numerals.IsNumber)) && Doubted();
        }

        var shift = sample.Width == first.Length + 1 && HasRowNames() ? 1 : 0;
        var overNumbers = 0;
        for (var column = 0; column < first.Length; column++)
        {
            var word = !Numerals.IsNumber(first[column]) && !Numerals.IsMissing(first[column]);
            overNumbers += word && sample.IsNumeric(column + shift, 1) ? 1 : 0;
        }

        if (overNumbers > 0 && !Array.Exists(first, Numerals.IsNumber))
        {
            return (overNumbers > 1 && sample.Cells.Count > 3) || Headings.Ends(first) is not null || Doubted();
        }

        return Headings.Ends(first) is { } ends && !ResemblesIds(first[ends[0]], first[ends[1]], ends[0]) && Doubted();
    }

    private bool Doubted()
    {
        file.Notes.Add(
            $"Line {sample.LineNumbers[0]} ({Listed(sample.Cells[0])}) was read as a header; "
            + "if it is an edge, give --header no.");
        return true;
    }

    // node1 and node2 are ids if node3 follows; u and v are ids among other single letters.
    private bool ResemblesIds(string source, string target, int column)
    {
        var stem = source[..source.AsSpan().CommonPrefixLength(target)];
        return sample.Cells.Skip(1).Any(row =>
            row.Contains(source) || row.Contains(target)
            || (column < row.Length && row[column] is var id
                && (stem != "" ? id.StartsWith(stem, StringComparison.Ordinal) : source.Length == 1 && id.Length == 1)));
    }

    private bool HasRowNames()
    {
        var body = sample.Cells.Skip(1).ToList();
        return body.All(row => row.Length == sample.Width && row[^1] != "")
            && body.DistinctBy(row => row[0]).Count() == body.Count
            && (body.All(row => Numerals.IsInteger(row[0])) && (CountsRows(0, 1) || sample.Separator != ' '));
    }

    private bool CountsRows(int column, int fromRow)
    {
        for (var row = fromRow; row < sample.Cells.Count; row++)
        {
            if (!Numerals.TryInteger(sample.Cell(row, column), out var number)
                || !Numerals.TryInteger(sample.Cell(fromRow, column), out var start)
                || start > 1 || number != start + row - fromRow)
            {
                return false;
            }
        }

        return sample.Cells.Count > fromRow + 1;
    }

    /// <summary>SNAP and Netzschleuder name the columns in the last comment.</summary>
    private string[] CommentedNames(Preamble preamble)
    {
        var words = preamble.Comments.Count > 0 ? Preamble.Words(preamble.Comments[^1]) : [];
        return words.Length == Width && Headings.NameTheEnds(words) ? words : [];
    }

    private int[] FirstTwoOfSubstance()
    {
        var columns = new List<int>();
        for (var column = 0; column < Width && columns.Count < 2; column++)
        {
            var spare = Width - column > 2 - columns.Count;
            if (!spare || !(IsEmpty(column) || IsArrow(column) || (columns.Count == 0 && IsIndex(column))))
            {
                columns.Add(column);
            }
        }

        return [.. columns];
    }

    private bool IsArrow(int column) => sample.Cell(sample.Cells.Count - 1, column) is "->" or "--" or "-" or "<->" or "=>";

    private bool IsEmpty(int column)
    {
        for (var row = Body; row < sample.Cells.Count; row++)
        {
            if (sample.Cell(row, column) is not ("" or "{}"))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsIndex(int column) =>
        column < Names.Length && (Headings.Plain(Names[column]) is "" or "unnamed0"
            || ((Headings.IsRowNumber(Names[column]) || Headings.Plain(Names[column]) is "id" or "edge" or "edgeid" or "no")
                && CountsRows(column, Body)));

    private void Choose(ReadOptions options)
    {
        if (options.SourceColumn is null || options.TargetColumn is null)
        {
            var only = options.SourceColumn is null
                ? Target = Headings.Chosen(file, "--to", options.TargetColumn!, Names, Width)
                : Source = Headings.Chosen(file, "--from", options.SourceColumn, Names, Width);
            file.Notes.Add(
                $"Only {Described(only)} was chosen, so the ends are {Described(Source)} and {Described(Target)}.");
        }
        else
        {
            Source = Headings.Chosen(file, "--from", options.SourceColumn, Names, Width);
            Target = Headings.Chosen(file, "--to", options.TargetColumn, Names, Width);
        }

        if (Source == Target)
        {
            throw file.Bad($"both ends of the edges would be {Described(Source)}; give two columns with --from and --to.");
        }
    }

    private void RefuseOtherTables()
    {
        var last = sample.Cells.Count - 1;
        var (source, before) = (sample.Cell(last, Source), sample.Cell(last > Body ? last - 1 : last, Source));
        static bool Opens(string id) => id is ['(' or '[', ..] && !id.AsSpan().ContainsAny(')', ']');
        var cause = Opens(source) && Opens(before)
            ? "the ids are split inside brackets; remove the brackets, or put each id in quotes."
            : Chosen ? null
            : (source.EndsWith(':') && before.EndsWith(':'))
                || sample.Cells.Exists(row => row is [_, "{}" or ['{', '\'', ..], ..])
                ? "the rows list each node's neighbours; write one edge in each row."
            : sample.Separator == ' ' && Names.Length == 0 && sample.Cells[last] is [_, _, _, .., "{}" or ['{', '\'', ..]]
                ? "the ids hold spaces, so the ends cannot be told apart; "
                    + "write the file with commas or tabs between the columns."
            : HasHeader && Names.Length > 1 && Target == 1 && Headings.Plain(Names[0]) == "id"
                && Headings.Plain(Names[1]) == "label"
                ? "this is a table of nodes (Id, Label); give the table of edges, and join this one with --attributes."
            : null;
        if (cause is not null)
        {
            throw file.Bad(sample.LineNumbers[last], cause);
        }
    }

    private string Described(int column) =>
        column < Names.Length && Names[column] != "" ? "column " + Quoted(Names[column]) : $"column {column + 1}";

    private void NoteOtherColumns(bool settled)
    {
        var others = new List<string>();
        for (var column = 0; column < Width; column++)
        {
            var index = column == 0 && Names.Length > 0 && Names[0] == "";
            if (column != Source && column != Target && !index && !IsEmpty(column))
            {
                others.Add(Described(column));
            }
        }

        if (others.Count == 0)
        {
            return;
        }

        var listed = string.Join(", ", others.Take(8)) + (others.Count > 8 ? ", ..." : "");
        file.Notes.Add($"Ignored the edges' weights or other data: {listed}.");
        if (!settled)
        {
            var doubt = Source == 0 && CountsRows(0, Body) ? ", although the first only counts the rows" : "";
            file.Notes.Add(
                $"The ends of the edges were taken from {Described(Source)} and {Described(Target)}{doubt}; "
                + "--from and --to choose others.");
        }
    }
}
