using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>A table held whole, read as tolerantly as an edge list.</summary>
internal sealed class TextTable
{
    private readonly List<string[]> rows = [];
    private readonly List<long> lineNumbers = [];
    private readonly Sample sample;
    private readonly Dictionary<int, NumberSpelling> spellings = [];

    public TextTable(InputFile file, bool? header, char? separator = null)
    {
        File = file;
        var lines = new Lines(file);
        var preamble = new Preamble(lines);
        var foreign =
            preamble.FirstLine is ['<', '!' or '?' or 'h', ..] ? "this is a web page or XML; give a CSV file."
            : JsonReader.Starts(System.Text.Encoding.UTF8.GetBytes(preamble.FirstLine))
                ? "this is JSON; give a CSV file."
            : ForeignFiles.Text(preamble.FirstLine);
        if (foreign is not null)
        {
            throw file.Bad(foreign);
        }

        sample = Sample.Take(lines, preamble, separator);
        if (separator is null && IsOneColumn(sample))
        {
            sample = Sample.Take(lines, preamble, '\t');
        }

        sample.DropTitles(file.Notes);
        var first = sample.Cells[0];
        var commented =
            header is null && !sample.Cells[0].Any(Headings.IsId)
                ? sample.CommentedNames(names => Headings.IsId(names[0]))
                : [];
        var namesInFirstRow = commented is [] && (header ?? StartsWithNames(sample));
        HasHeader = namesInFirstRow || commented is not [];
        Columns =
            commented is not [] ? commented
            : !HasHeader
                ? [.. Enumerable.Range(1, Math.Max(sample.Width, first.Length)).Select(column => Digits(column))]
            : sample.HasRowNames() ? ["", .. first]
            : first;

        // Spreadsheets save empty columns on the right.
        var used = sample.Cells.Max(row => Array.FindLastIndex(row, cell => cell != "")) + 1;
        Columns = [.. Columns.Take(Math.Max(used, 1))];
        ReadRows(sample.Body(lines, namesInFirstRow), sample.HasTextIds);
    }

    /// <summary>The header's names or, without one, "1", "2" and so on.</summary>
    public IReadOnlyList<string> Columns { get; }

    public bool HasHeader { get; }

    /// <summary>The rows below the header, each with a cell for every column.</summary>
    public IReadOnlyList<string[]> Rows => rows;

    /// <summary>The closed file, for messages about it.</summary>
    public InputFile File { get; }

    public T Refuse<T>(string cause) => throw File.Bad(cause);

    /// <summary>Reads text, a sheet of a workbook, or a file in an archive.</summary>
    public static TextTable Read(string path, bool? header = null, char? separator = null) =>
        InputFile.Read(path, null, Wanted.Table, file => new TextTable(file, header, separator));

    public long LineOf(int row) => lineNumbers[row];

    public IEnumerable<string> Column(int column) => rows.Select(row => row[column]);

    /// <summary>The first column with one of some headings, whatever their case and punctuation, or −1.</summary>
    public int Find(params string[] names) =>
        names
            .SelectMany(name =>
                Enumerable
                    .Range(0, Columns.Count)
                    .Where(column => Headings.Plain(Columns[column]) == Headings.Plain(name))
            )
            .FirstOrDefault(column => !IsRowNumbers(column), -1);

    /// <summary>Whether a column only numbers the rows, by its heading and by its values.</summary>
    public bool IsRowNumbers(int column) =>
        HasHeader
        && Headings.IsRowNumber(Columns[column])
        && Headings.CountUp([.. Column(column).Select(cell => cell.TrimEnd('.'))]);

    public NumberSpelling Spelling(int column) =>
        spellings.TryGetValue(column, out var known) ? known : spellings[column] = sample.Spelling(Column(column));

    /// <summary>Marks columns as whole numbers: 1.700 is 1700, unless other values show a decimal point.</summary>
    public void ExpectCounts(IReadOnlyList<int> columns)
    {
        var spelling = sample.Spelling(columns.SelectMany(Column), counts: true);
        foreach (var column in columns)
        {
            spellings[column] = spelling;
        }
    }

    /// <summary>Reads a finite number, and notes how a mark that could mean two things was read.</summary>
    public double Number(int row, int column)
    {
        if (
            Spelling(column).Doubt is { } doubt
            && "Among its numbers, " + doubt + "." is var note
            && !File.Notes.Contains(note)
        )
        {
            File.Notes.Add(note);
        }

        return TryNumber(row, column, out var value)
            ? value
            : throw File.Bad(
                LineOf(row),
                $"column {Quoted(Columns[column])} {NumberSpelling.Fault(rows[row][column])}"
            );
    }

    public bool TryNumber(int row, int column, out double value) =>
        Spelling(column).TryRead(rows[row][column], out value);

    /// <summary>Some rows' times as steps of the model. Dates count days from the earliest.</summary>
    public int[] Steps(int column, int[] ofRows)
    {
        var times = TimesOf(column, ofRows);
        var serial = !times.AreDates && times.Values().TrueForAll(day => Times.IsSerial(Columns[column], day));
        var inDigits = !times.AreDates && TimeUnit.Evident(times.Values()) == TimeUnit.Dates;
        var steps = inDigits ? times.Values().ConvertAll(time => TimeUnit.Dates.Seconds(time)) : times.Values();
        if (times.AreDates || serial || inDigits)
        {
            steps = DaysFromFirst(steps, serial ? 1 : Times.SecondsPerDay);
            File.Misread(Misreadings.Times, inDigits);
            File.Notes.Add("Its dates were read as one step a day, with the earliest as step 0.");
        }

        return
        [
            .. steps.Zip(ofRows, (step, row) =>
                step is >= 0 and <= 1e9 && Math.Abs(step - Math.Round(step)) <= 1e-6
                    ? (int)Math.Round(step)
                    : throw File.Bad(
                        LineOf(row),
                        $"the time {Text.Of(step)} is not a step of the model; give whole numbers from 0, "
                            + $"or dates such as 2024-03-01."
                    )
            ),
        ];
    }

    /// <summary>In a column of dates, each one's days since the earliest. Any other column gives none.</summary>
    public Dictionary<string, double> Days(int column)
    {
        int[] filled =
        [
            .. Enumerable
                .Range(0, rows.Count)
                .Where(row => !Numerals.IsMissing(rows[row][column]) && !SheetErrors.Is(rows[row][column]))
                .DistinctBy(row => rows[row][column]),
        ];
        return filled.Length > 0 && filled.All(row => Times.IsDate(rows[row][column]))
            ? filled
                .Select(row => rows[row][column])
                .Zip(DaysFromFirst(TimesOf(column, filled).Values(), Times.SecondsPerDay))
                .ToDictionary()
            : [];
    }

    private static List<double> DaysFromFirst(List<double> times, double perDay)
    {
        var first = Math.Floor(times.DefaultIfEmpty().Min() / perDay);
        return times.ConvertAll(time => Math.Floor(time / perDay) - first);
    }

    public Times TimesOf(int column, int[] ofRows)
    {
        var times = new Times(File, Spelling(column));
        Array.ForEach(ofRows, row => times.Add(rows[row][column], LineOf(row)));
        return times;
    }

    private static bool IsValue(string cell) =>
        cell is [>= '0' and <= '9', ..] or ['-' or '+' or '.', >= '0' and <= '9', ..];

    // A heading of several words over single values, or of one word over values with decimal commas.
    private static bool IsOneColumn(Sample sample) =>
        sample.Separator == ' '
            ? 2 * sample.Cells.Count(row => row.Length == 1) >= sample.Cells.Count
            : sample.Separator == ','
                && sample.Cells[0].Length == 1
                && sample
                    .Cells.Skip(1)
                    .All(row => row.Length <= 2 && row.All(cell => Numerals.IsInteger(cell.TrimEnd('%'))));

    private static bool StartsWithNames(Sample sample)
    {
        var first = sample.Cells[0];
        var wordOverValue =
            sample.Cells.Count > 1
            && Enumerable
                .Range(0, first.Length)
                .Any(column =>
                    (column == 0 || !Numerals.IsMissing(first[column]))
                    && !IsValue(first[column])
                    && IsValue(sample.Cell(1, column))
                );
        return wordOverValue || !first.Any(IsValue);
    }

    private void ReadRows(Rows reader, bool hashtags)
    {
        var (anyShort, errors) = (false, new ErrorCells(File));
        while (reader.Next())
        {
            if (reader.Tagged && !(hashtags && reader.Count == Columns.Count))
            {
                continue;
            }

            var cut = reader.Count < Columns.Count && reader.Lines.Unfinished && !anyShort && rows.Count > 0;
            if (cut || reader.Filled > Columns.Count || (sample.Separator == ' ' && reader.Count < Columns.Count))
            {
                throw reader.Bad(
                    $"the row has {Counted(reader.Count, "field")} where {Columns.Count} were expected, "
                        + $"parted by {Sample.Name(sample.Separator)}; "
                        + (
                            cut
                                ? "the file seems cut off, so get it again."
                                : "correct it, and put text that holds the separator in quotes."
                        )
                );
            }

            if ((rows.Count + 1L) * Columns.Count > FileLimits.TableCells)
            {
                throw reader.Bad(
                    $"the table has more than the limit of {FileLimits.TableCells} cells; use a part of it."
                );
            }

            anyShort |= reader.Count < Columns.Count;
            var cells = new string[Columns.Count];
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = reader.Text(column);
                errors.Check(cells[column], Columns[column], reader.Line);
            }

            if (rows.Count > 0 && Headings.IsTotal(cells[0]))
            {
                File.Notes.Add(
                    $"Line {reader.Line} starts with {Quoted(cells[0])} and was read as a row; "
                        + "delete it if it sums the others."
                );
            }

            if (!HasHeader || !cells.SequenceEqual(Columns))
            {
                rows.Add(cells);
                lineNumbers.Add(reader.Line);
            }
        }
    }
}
