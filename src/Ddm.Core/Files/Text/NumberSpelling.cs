using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>
/// How one column writes its numbers. In 1.700 or 1,700 the mark may be decimal or group thousands, and only the
/// other values can tell.
/// </summary>
internal sealed partial class NumberSpelling
{
    private readonly Meaning point;
    private readonly Meaning comma;

    /// <param name="cells">The column's values.</param>
    /// <param name="usualMark">The decimal mark that goes with the table's separator.</param>
    /// <param name="counts">Whether the values are known to be whole.</param>
    public NumberSpelling(IEnumerable<string> cells, char usualMark, bool counts = false)
    {
        var all = cells.Select(Bare).Where(cell => cell is [>= '0' and <= '9' or '.' or ',', ..]).ToList();
        var hundreds = all.Exists(cell => cell.Length == 3 && Numerals.IsInteger(cell));
        bool IsDecimal(char mark) => all.Exists(cell => DecimalMark(cell) == mark);
        Meaning Judge(char mark, char other)
        {
            var open = all.FindAll(cell => cell.Contains(mark) && Open().IsMatch(cell));

            // No program writes 1.700 beside a bare 950 unless the point groups thousands.
            var grouping =
                counts
                || (hundreds && (mark != usualMark || open.Exists(cell => cell[^1] == '0')))
                || all.Exists(cell => cell.Contains(mark) && !Open().IsMatch(cell) && Grouped().IsMatch(cell));
            var meaning =
                IsDecimal(mark) ? Meaning.Decimal
                : grouping || IsDecimal(other) ? Meaning.Thousands
                : mark == ',' && usualMark != ',' ? Meaning.Unknown
                : Meaning.Decimal;
            if (
                open.Count > 0
                && (
                    meaning == Meaning.Thousands
                    || (meaning == Meaning.Decimal && mark != usualMark && !IsDecimal(mark))
                )
            )
            {
                Note read = $"the '{mark}' in {Wording.Quoted(open[0])} was read as ";
                Doubt =
                    meaning == Meaning.Thousands
                        ? (read + "grouping thousands").As(NoteKind.ThousandsMark)
                        : read + "a decimal mark; if it groups thousands, remove it";
            }

            return meaning;
        }

        (point, comma) = (Judge('.', ','), Judge(',', '.'));
    }

    private enum Meaning
    {
        Decimal,
        Thousands,
        Unknown,
    }

    /// <summary>For formats that fix the decimal point.</summary>
    public static NumberSpelling Standard { get; } = new([], '.');

    /// <summary>How a mark that could mean either was read, if the reader should be told.</summary>
    public Note? Doubt { get; private set; }

    /// <summary>Whether 1.700 is 1.7, so that a standard parser may read what it can.</summary>
    public bool HasDecimalPoint => point == Meaning.Decimal;

    /// <summary>Why a cell could not be read, to follow "column x".</summary>
    public static string Fault(string cell) =>
        cell == "" ? "is empty; fill it in, or delete the row."
        : SheetErrors.Is(cell) ? SheetErrors.Fault(cell)
        : Grouped().IsMatch(Bare(cell)) || Numerals.IsNumber(cell)
            ? $"holds {Wording.Quoted(cell)}, which may be a fraction or thousands; "
                + $"write it without grouping and with a decimal point."
        : $"holds {Wording.Quoted(cell)}, which is not a number; correct it, or delete the row.";

    /// <summary>Reads a finite number. 12% is 0.12.</summary>
    public bool TryRead(string cell, out double value)
    {
        var text = Bare(cell);
        if (Open().IsMatch(text))
        {
            text = (text.Contains('.') ? point : comma) switch
            {
                Meaning.Decimal => text,
                Meaning.Thousands => text.Remove(text.Length - 4, 1),
                _ => "",
            };
        }
        else if (Grouped().Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups["mark"].Value, "", StringComparison.Ordinal);
        }
        else if (
            DecimalMark(text) is { } mark
            && (mark == '.' ? point : comma) == Meaning.Thousands
            && Doubt is not null
        )
        {
            // Judged from a long file's first rows, the same mark has already been read as grouping.
            text = "";
        }

        var read = Numerals.TryLoose(text, out value) && text is not ['+' or '-', ..];
        value = (cell is ['-' or '\u2212', ..] ? -value : value) / (cell.EndsWith('%') ? 100 : 1);
        return read;
    }

    private static string Bare(string cell) =>
        (cell is ['-' or '+' or '\u2212', .. var rest] ? rest : cell) is var unsigned && unsigned.EndsWith('%')
            ? unsigned[..^1].TrimEnd()
            : unsigned;

    /// <summary>The mark that can only be decimal, if a number has one.</summary>
    private static char? DecimalMark(string text) =>
        text.AsSpan().LastIndexOfAny('.', ',') is var last && (last < 0 || Open().IsMatch(text)) ? null
        : Grouped().Match(text) is { Success: true } grouped ? (grouped.Groups["fraction"].Success ? text[last] : null)
        : Numerals.IsNumber(text) ? text[last]
        : null;

    [GeneratedRegex(@"^[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Open();

    [GeneratedRegex(
        @"^[1-9][0-9]{0,2}(?<mark>[., \u00A0\u202F'’])[0-9]{3}(\k<mark>[0-9]{3})*(?<fraction>(?!\k<mark>)[.,][0-9]+)?$"
    )]
    private static partial Regex Grouped();
}
