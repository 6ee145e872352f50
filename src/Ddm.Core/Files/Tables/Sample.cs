namespace Ddm.Core;

/// <summary>A table's first rows, split by one separator, from which its layout is judged.</summary>
internal sealed class Sample
{
    /// <summary>Enough to judge the separator and the header.</summary>
    public const int FewRows = 128;

    /// <summary>Enough to judge columns by their values, although a sorted list starts with few nodes.</summary>
    public const int ManyRows = 5000;

    public const int MostBytes = 1 << 20;
    private const int MostTitles = 20;

    private readonly InputFile file;
    private string lastComment = "";

    public Sample(Lines lines, char separator, int mostRows = FewRows)
    {
        (file, Separator) = (lines.File, separator);
        var rows = new Rows(lines, separator);
        lines.Mark();
        while (Cells.Count < mostRows && (Cells.Count < 4 || lines.BytesSinceMark < MostBytes))
        {
            if (!rows.TryNext())
            {
                Whole = rows.Fault is null;
                Fault = Whole ? null : rows.Bad(rows.Fault!);
                break;
            }

            // A sheet's errors say nothing of its layout. The readers meet them where they matter.
            Cells.Add(Array.ConvertAll(rows.Texts(), cell => file.IsSheet && SheetErrors.Is(cell) ? "" : cell));
            LineNumbers.Add(rows.Line);
            Tagged.Add(rows.Tagged);
        }

        lines.Rewind();
        Measure();
    }

    public char Separator { get; }

    /// <summary>That of the file's name, which may tip a balance that the content leaves even.</summary>
    public string Extension => PartNames.Extension(file.Name);

    public List<string[]> Cells { get; } = [];

    public List<long> LineNumbers { get; } = [];

    /// <summary>Whether these are all the rows of the file.</summary>
    public bool Whole { get; }

    /// <summary>The commonest number of fields, among rows that have several.</summary>
    public int Width { get; private set; }

    /// <summary>Whether the first column holds text, so that a row which starts as #this does can be data.</summary>
    public bool HasTextIds { get; private set; }

    /// <summary>The comments above the table that could have been rows.</summary>
    public int DoubtfulComments { get; private set; }

    /// <summary>A row such as #time,a,b that was dropped from above the table, without its mark.</summary>
    public string[] TaggedNames { get; private set; } = [];

    /// <summary>Another separator that splits the rows just as well.</summary>
    public char? Rival { get; set; }

    private BadInputException? Fault { get; }

    private List<bool> Tagged { get; } = [];

    /// <summary>The rows that have <see cref="Width"/> fields.</summary>
    public int Regular { get; private set; }

    /// <summary>The rows that have several fields.</summary>
    public int Divided { get; private set; }

    /// <summary>The rows that start with two numbers.</summary>
    public int NumberPairs { get; private set; }

    public static Sample Take(Lines lines, Preamble preamble, char? separator, int mostRows = FewRows)
    {
        separator = lines.File.IsSheet ? '\t' : separator ?? preamble.Separator;
        if (separator is > '~' or '"' or '\n' or '\r' || char.IsAsciiLetterOrDigit(separator ?? ' '))
        {
            throw lines.File.Bad($"{ReadOption.Separator} must be a punctuation mark, a tab or a space.");
        }

        var sample = separator is { } given ? new Sample(lines, given) : Separators.BestSplit(lines);
        if (mostRows > FewRows && !sample.Whole && sample.Cells.Exists(row => row.Length != 2))
        {
            sample = new Sample(lines, sample.Separator, mostRows) { Rival = sample.Rival };
        }

        sample.lastComment = preamble.Comments.LastOrDefault("");
        sample.DropComments();
        return sample.Cells.Count > 1 || (sample.Cells.Count == 1 && sample.Fault is null)
            ? sample
            : throw sample.Fault ?? lines.File.Bad("the file holds no data.");
    }

    public static string Name(char separator) =>
        separator switch
        {
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"'{separator}'",
        };

    public string Cell(int row, int column) => column < Cells[row].Length ? Cells[row][column] : "";

    public IEnumerable<string> Column(int column, int fromRow) =>
        Enumerable.Range(fromRow, Cells.Count - fromRow).Select(row => Cell(row, column));

    /// <summary>How some of this table's cells spell their numbers. A sheet's were spelt by us.</summary>
    public NumberSpelling Spelling(IEnumerable<string> cells, bool counts = false) =>
        new(file.IsSheet ? cells.Append("0.5") : cells, Separator == ';' ? ',' : '.', counts);

    /// <summary>The names of the columns in the last comment, where SNAP and Netzschleuder put them, or none.</summary>
    public string[] CommentedNames(Predicate<string[]> areNames) =>
        Array.Find(
            [
                lastComment.TrimStart('#', '%').Split(Separator, StringSplitOptions.TrimEntries),
                Preamble.Words(lastComment),
            ],
            words => words.Length == Width && areNames(words)
        ) ?? [];

    /// <summary>Whether the rows start with names that have no heading, as R's write.table gives them.</summary>
    public bool HasRowNames()
    {
        var (first, body) = (Cells[0], Cells[1..]);
        return first.Length > 1
            && body.Count > 0
            && body.TrueForAll(row => row.Length == first.Length + 1 && row[^1] != "")
            && body.DistinctBy(row => row[0]).Count() == body.Count;
    }

    /// <summary>Whether a column has values from a row on, and all of them are numbers.</summary>
    public bool IsNumeric(int column, int fromRow)
    {
        var given = Column(column, 0).Take(FewRows).Skip(fromRow).Where(cell => !Numerals.IsMissing(cell));
        return given.Any() && given.All(Numerals.IsNumber);
    }

    /// <summary>Drops the lines above the header or the first row, and says so.</summary>
    public void DropTitles(List<Note> notes)
    {
        var titles = 0;
        while (titles < Math.Min(MostTitles, Cells.Count - 1) && IsTitle(titles))
        {
            titles++;
        }

        for (var row = titles; row < Math.Min(MostTitles, Cells.Count - 1) && !StartsWithNumbers(Cells[row]); row++)
        {
            if (Headings.NameTheEnds(Cells[row]))
            {
                titles = row;
                break;
            }
        }

        if (titles > 0)
        {
            var text = Wording.Quoted(string.Join(Separator, Cells[0]).Trim(Separator));
            notes.Add($"Skipped {Wording.Counted(titles, "line")} above the table as a title: {text}.");
            Cells.RemoveRange(0, titles);
            LineNumbers.RemoveRange(0, titles);
        }
    }

    /// <summary>Reads the table itself, without its titles and perhaps its first row.</summary>
    public Rows Body(Lines lines, bool belowHeader)
    {
        while (lines.Number < LineNumbers[0] - 1 && lines.Next(out _)) { }

        var rows = new Rows(lines, Separator);
        _ = belowHeader && rows.Next();
        return rows;
    }

    private static bool StartsWithNumbers(string[] row) =>
        row.Length > 1 && Numerals.IsNumber(row[0]) && Numerals.IsNumber(row[1]);

    private void Measure()
    {
        var rowsOfWidth = new Dictionary<int, int>();
        (Width, Regular, Divided, NumberPairs) = (1, 0, 0, 0);
        foreach (var row in Cells)
        {
            if (row.Length > 1)
            {
                Divided++;
                NumberPairs += StartsWithNumbers(row) ? 1 : 0;
                rowsOfWidth.TryGetValue(row.Length, out var count);
                rowsOfWidth[row.Length] = ++count;
                (Width, Regular) = count >= Regular ? (row.Length, count) : (Width, Regular);
            }
        }
    }

    // Rows such as #this are data only where ids are text and they have the table's shape.
    private void DropComments()
    {
        var plain = Tagged.LastIndexOf(false);
        var firstPlain = Tagged.IndexOf(false);
        HasTextIds = plain < 0 || !Numerals.IsNumber(Cells[plain][0]);

        // At the top, such rows are comments unless hashtags stand elsewhere too.
        var elsewhere =
            plain < 0
            || Tagged.LastIndexOf(true) > firstPlain
            || Cells.Exists(cells => cells.Length > 1 && cells[1] is ['#', _, ..]);
        for (var row = Cells.Count - 1; row >= 0; row--)
        {
            var header = row + 1 < Cells.Count && Cells[row].Length == Width && Headings.NameTheEnds(Cells[row]);
            var fits = HasTextIds && Cells[row].Length == Width;
            if (Tagged[row] && !header && !(fits && elsewhere))
            {
                DoubtfulComments += fits && !Headings.NameTheEnds(Cells[row]) ? 1 : 0;
                TaggedNames = row == firstPlain - 1 ? [Cells[row][0][1..], .. Cells[row][1..]] : TaggedNames;
                Cells.RemoveAt(row);
                LineNumbers.RemoveAt(row);
            }
        }

        Measure();
    }

    private bool IsTitle(int row)
    {
        var cells = Cells[row];
        var filled = Array.FindAll(cells, cell => cell != "").Length;
        if (Width == 1 || StartsWithNumbers(cells) || Headings.NameTheEnds(cells) || IsListOfNodes(row))
        {
            return false;
        }

        if (filled == 1)
        {
            // Neither pandas' header over an index and one series, nor a row of data that lacks an end.
            return cells.Length == 1 || (cells[0] != "" ? !Numerals.IsNumber(cells[0]) : Width > 2);
        }

        var next = Cells[row + 1];
        if (cells[0] == "" && 2 * filled <= next.Count(IsWord) && !Array.Exists(cells, Numerals.IsNumber))
        {
            // Headings over groups of columns.
            return true;
        }

        if (Separator == ' ' && cells.Length > Width && !Numerals.IsNumber(cells[^1]))
        {
            return true;
        }

        // Of words above words above numbers, the lower words are the header.
        return !Array.Exists(cells, Numerals.IsNumber)
            && Array.TrueForAll(next, IsWord)
            && next.Length == Width
            && (
                cells.Length < Width - 1
                || (Cells.Count > row + 3 && Headings.Ends(cells) is null && IsNumeric(Width - 1, row + 2))
            );
    }

    // In lists of neighbours, a row may be of any length, and a node without neighbours stands alone.
    private bool IsListOfNodes(int row)
    {
        static bool HasColon(string[] cells) => Array.Exists(cells, cell => cell.EndsWith(':'));
        var (cells, later) = (Array.FindAll(Cells[row], cell => cell != ""), Cells[(row + 1)..]);
        return cells.Length > 1
            ? 2 * later.SelectMany(below => below).Intersect(cells).Count() >= cells.Length
                || (HasColon(cells) && HasColon(Cells[^1]))
            : Cells[row][0] is var id
                && id != ""
                && !id.Contains(' ')
                && later.SkipWhile(below => below.Length == 1).Any(below => below.Length == 1)
                && (
                    Numerals.TryInteger(id, out var number)
                        ? Numerals.TryInteger(later[0][0], out var next) && number < next
                        : !Numerals.IsNumber(later[^1][0])
                );
    }

    private static bool IsWord(string cell) => cell.Length > 0 && char.IsLetter(cell[0]) && !Numerals.IsMissing(cell);
}
