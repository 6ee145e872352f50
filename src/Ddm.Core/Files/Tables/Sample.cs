namespace Ddm.Core;

/// <summary>A table's first rows, split by one separator, from which its layout is judged.</summary>
internal sealed class Sample
{
    public const int MostRows = 128;
    public const int MostBytes = 1 << 20;
    private const int MostTitles = 20;

    public Sample(Lines lines, char separator)
    {
        Separator = separator;
        var rows = new Rows(lines, separator);
        lines.Mark();
        while (Cells.Count < MostRows && (Cells.Count < 4 || lines.BytesSinceMark < MostBytes))
        {
            if (!rows.TryNext())
            {
                Whole = rows.Fault is null;
                Fault = Whole ? null : rows.Bad(rows.Fault!);
                break;
            }

            Cells.Add(rows.Texts());
            LineNumbers.Add(rows.Line);
            Tagged.Add(rows.Tagged);
        }

        lines.Rewind();
        Measure();
    }

    public char Separator { get; }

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

    public static Sample Take(Lines lines, char? separator)
    {
        if (separator is > '~' or '"' or '\n' or '\r' || char.IsAsciiLetterOrDigit(separator ?? ' '))
        {
            throw lines.File.Bad("--separator must be a punctuation mark, a tab or a space.");
        }

        var sample = separator is { } given ? new Sample(lines, given) : Separators.BestSplit(lines);
        sample.DropComments();
        return sample.Cells.Count > 1 || (sample.Cells.Count == 1 && sample.Fault is null)
            ? sample
            : throw sample.Fault ?? lines.File.Bad("the file holds no data.");
    }

    public static string Name(char separator) =>
        separator switch { '\t' => "tabs", ' ' => "spaces", _ => $"'{separator}'" };

    public string Cell(int row, int column) => column < Cells[row].Length ? Cells[row][column] : "";

    /// <summary>Whether a column has values from a row on, and all of them are numbers.</summary>
    public bool IsNumeric(int column, int fromRow)
    {
        var numbers = 0;
        for (var row = fromRow; row < Cells.Count; row++)
        {
            var cell = Cell(row, column);
            if (Numerals.IsNumber(cell))
            {
                numbers++;
            }
            else if (!Numerals.IsMissing(cell))
            {
                return false;
            }
        }

        return numbers > 0;
    }

    /// <summary>Drops the lines above the header or the first row, and says so.</summary>
    public void DropTitles(List<string> notes)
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
        while (lines.Number < LineNumbers[0] - 1 && lines.Next(out _))
        {
        }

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
        var elsewhere = plain < 0 || Tagged.LastIndexOf(true) > firstPlain
            || Cells.Exists(cells => cells.Length > 1 && cells[1] is ['#', _, ..]);
        for (var row = Cells.Count - 1; row >= 0; row--)
        {
            var header = row + 1 < Cells.Count && Cells[row].Length == Width && Headings.NameTheEnds(Cells[row]);
            var fits = HasTextIds && Cells[row].Length == Width;
            if (Tagged[row] && !header && !(fits && elsewhere))
            {
                DoubtfulComments += fits && !Headings.NameTheEnds(Cells[row]) ? 1 : 0;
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
        if (Width == 1 || StartsWithNumbers(cells) || Headings.NameTheEnds(cells))
        {
            return false;
        }

        if (filled == 1)
        {
            // Neither pandas' header over an index and one series, nor a row of data that lacks an end.
            return cells.Length == 1 || (cells[0] != "" ? !Numerals.IsNumber(cells[0]) : Width > 2);
        }

        var next = Cells[row + 1];
        if (Separator == ' ' && cells.Length > Width && !Numerals.IsNumber(cells[^1]))
        {
            return true;
        }

        // Of words above words above numbers, the lower words are the header.
        return !Array.Exists(cells, Numerals.IsNumber) && Array.TrueForAll(next, IsWord) && next.Length == Width
            && (cells.Length < Width - 1
                || (Cells.Count > row + 3 && Headings.Ends(cells) is null && IsNumeric(Width - 1, row + 2)));
    }

    private static bool IsWord(string cell) => cell.Length > 0 && char.IsLetter(cell[0]) && !Numerals.IsMissing(cell);
}
