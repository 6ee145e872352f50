using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Ddm.Core;

/// <summary>An Excel workbook. Each sheet becomes lines of text parted by tabs, for the one table reader.</summary>
internal sealed class Workbook : Archive
{
    private readonly Stream whole;

    // The library asks for code page 1252 before it reads anything.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public Workbook(InputFile file, Stream whole)
        : base(file)
    {
        this.whole = whole;
        Names = Guarded(sheets =>
        {
            List<string> names = [];
            do
            {
                names.AddRange(sheets.FieldCount > 0 && sheets.RowCount > 0 ? [sheets.Name] : []);
                Hidden.UnionWith(sheets.VisibleState is "hidden" or "veryhidden" ? [sheets.Name] : []);
            } while (sheets.NextResult());
            return names;
        });
    }

    public override IReadOnlyList<string> Names { get; }

    /// <summary>Whether errors reach us as text. The library shows those of xls and xlsb as empty cells.</summary>
    public bool ShowsErrors { get; init; }

    public bool CountsFrom1904 { get; init; }

    /// <summary>The first sheet's cells as they stand: row i is its row i + 1, and an empty cell is "".</summary>
    public static IReadOnlyList<string[]> Cells(string path) =>
        InputFile.ReadWhole(path, file =>
            file.Archive is Workbook book
                ? book.Grid(book.Choose("1", Wanted.Table))
                : throw file.Bad("this is not a workbook; give an xlsx file.")
        );

    public override Stream Open(string name)
    {
        var text = new MemoryStream();
        var grid = Grid(name);
        if (!ShowsErrors && grid.Exists(row => row.Contains("")))
        {
            File.Notes.Add(
                "In an xls or xlsb workbook, an error such as #REF! cannot be told from an empty cell; "
                    + "if the sheet has any, save it as xlsx or CSV."
            );
        }

        foreach (var row in grid)
        {
            text.Write(Encoding.UTF8.GetBytes(string.Join('\t', row.Select(Field)) + "\n"));
            if (text.Length > FileLimits.HeldBytes)
            {
                throw TooLarge();
            }
        }

        text.Position = 0;
        return text;
    }

    private static string Field(string cell) =>
        cell.AsSpan().ContainsAny('"', '{') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

    private static string Spelt(object? value) =>
        value switch
        {
            null => "",
            string text => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)).Trim(),
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime time => time.ToString(
                time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            TimeSpan span => Text.Of(span.TotalSeconds),
            double number when double.IsInteger(number) && Math.Abs(number) < 1e18 => Wording.Digits((long)number),
            var other => Text.Invariant($"{other}"),
        };

    // The library does not know the built-in formats of dates in Chinese, Japanese, Korean and Thai.
    private object? Value(IExcelDataReader sheet, int column)
    {
        const double lastDay = 2_950_000,
            daysTo1904 = 1462;
        var value = sheet.GetValue(column);
        if (
            value is not (double days and >= 0 and < lastDay)
            || sheet.GetNumberFormatString(column) is not null
            || sheet.GetNumberFormatIndex(column) is not ((>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81))
        )
        {
            return value;
        }

        File.Misread(Misreadings.SheetDates);
        return DateTime.FromOADate(days + (CountsFrom1904 ? daysTo1904 : 0));
    }

    private List<string[]> Grid(string name) =>
        Guarded(sheet =>
        {
            while (sheet.Name != name && sheet.NextResult()) { }

            if ((long)sheet.RowCount * sheet.FieldCount > FileLimits.TableCells)
            {
                throw TooLarge();
            }

            List<string[]> rows = [];
            while (sheet.Read())
            {
                rows.Add([.. Enumerable.Range(0, sheet.FieldCount).Select(column => Spelt(Value(sheet, column)))]);
            }

            return rows;
        });

    private BadInputException TooLarge() =>
        File.Bad(
            $"the sheet has more than the limit of {FileLimits.TableCells} cells or {FileLimits.HeldBytes >> 20} MiB; "
                + $"save it as CSV."
        );

    private T Guarded<T>(Func<IExcelDataReader, T> read)
    {
        try
        {
            whole.Position = 0;
            using var sheets = ExcelReaderFactory.CreateReader(whole, new() { LeaveOpen = true });
            return read(sheets);
        }
        catch (Exception e) when (e is not BadInputException)
        {
            // The library meets damage with exceptions of every kind.
            throw File.Bad(
                "the workbook is damaged, locked by a password or not Excel's; save the sheet again as xlsx or CSV."
            );
        }
    }
}
