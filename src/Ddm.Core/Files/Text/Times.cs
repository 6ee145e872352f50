using System.Globalization;
using System.Text.RegularExpressions;
using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>
/// Collects one column's times: all numbers, or all dates, which become seconds. Whether 01/03/2024 starts with the
/// day is left open until the last has been seen.
/// </summary>
internal sealed partial class Times(InputFile file, NumberSpelling numbers)
{
    public const double SecondsPerDay = 86_400;

    private readonly List<double> values = [];
    private List<double>? monthFirst;
    private (string Text, long Line)? undecided;
    private bool canBeDayFirst = true;
    private bool canBeMonthFirst = true;

    public bool AreDates { get; private set; }

    /// <summary>The name of the column, if it has one.</summary>
    public string Heading { get; init; } = "";

    public static bool IsDate(string text) =>
        Seconds(text, dayFirst: true) is not null || Seconds(text, dayFirst: false) is not null;

    /// <summary>A spreadsheet that has lost its format shows a date as the days since 1900.</summary>
    public static bool IsSerial(string heading, double day) =>
        day is > 20_000 and < 80_000 && Headings.Plain(heading) is "date";

    /// <summary>A number, or the seconds of a date that starts with its year, or null.</summary>
    public static double? Moment(string text) =>
        Numerals.TryReal(text, out var number) ? number : Seconds(text, dayFirst: true);

    public void Add(string text, long line)
    {
        AreDates = values.Count == 0 ? !numbers.TryRead(text, out _) : AreDates;
        if (!AreDates)
        {
            values.Add(numbers.TryRead(text, out var number) ? number : throw Unreadable(text, line));
            return;
        }

        var byDay = Seconds(text, dayFirst: true);
        var byMonth = Short().IsMatch(text) ? Seconds(text, dayFirst: false) : byDay;
        if (byDay != byMonth)
        {
            monthFirst ??= [.. values];
            undecided ??= (text, line);
        }

        (canBeDayFirst, canBeMonthFirst) = (canBeDayFirst && byDay is not null, canBeMonthFirst && byMonth is not null);
        values.Add(canBeDayFirst || canBeMonthFirst ? byDay ?? 0 : throw Unreadable(text, line));
        monthFirst?.Add(byMonth ?? 0);
    }

    /// <summary>The times in the order in which they were added.</summary>
    public List<double> Values() =>
        (canBeDayFirst, canBeMonthFirst, undecided) switch
        {
            (true, true, var (text, line)) => throw file.Bad(
                line,
                $"the date {Quoted(text)} may start with the day or with the month; write the dates as 2024-03-01."
            ),
            (true, _, _) => values,
            _ => monthFirst!,
        };

    private static double? Seconds(string text, bool dayFirst)
    {
        if (Short().Match(text) is { Success: true, Groups: var parts })
        {
            // Points are only ever written with the day first.
            var (day, month) =
                dayFirst || parts["mark"].Value == "." ? (parts["a"], parts["b"]) : (parts["b"], parts["a"]);
            text = $"{month}/{day}/{parts["year"]} {text[parts[0].Length..]}";
        }
        else if (Compact().Match(text) is { Success: true } compact)
        {
            var clock = compact.Result("${hour}:${minute}:${second}").TrimEnd(':');
            text = compact.Result("${year}-${month}-${day} ") + clock + text[compact.Length..];
        }
        else if (Clock().IsMatch(text))
        {
            text = "1970-01-01 " + text;
        }
        else if (!WithYear().IsMatch(text))
        {
            // The parser would fill in today's year.
            return null;
        }

        var culture = CultureInfo.InvariantCulture;
        text = text.EndsWith(" UTC", StringComparison.Ordinal) ? text[..^4] : text;
        return
            DateTimeOffset.TryParse(text, culture, DateTimeStyles.AssumeUniversal, out var time)
            || DateTimeOffset.TryParseExact(
                text,
                ["ddd MMM dd HH:mm:ss zzz yyyy", "d-MMM-yy"],
                culture,
                DateTimeStyles.AssumeUniversal,
                out time
            )
            ? (time - DateTimeOffset.UnixEpoch).TotalSeconds
            : null;
    }

    [GeneratedRegex(@"^(?<a>[0-9]{1,2})(?<mark>[./-]) ?(?<b>[0-9]{1,2})\k<mark> ?(?<year>[0-9]{4}|[0-9]{2})\b")]
    private static partial Regex Short();

    // 20240301T143000Z, or 20240301 14:30.
    [GeneratedRegex(
        @"^(?<year>[12]\d{3})(?<month>\d\d)(?<day>\d\d)[T ]((?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)?)?"
    )]
    private static partial Regex Compact();

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}\b")]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^[12][0-9]{3}([-/][0-9]{1,2}\b|\.[0-9]{1,2}\.[0-9])"
            + @"|[A-Za-z]{3}.*\b[12][0-9]{3}\b|^[0-9]{1,2}-[A-Za-z]{3}-[0-9]{2}$"
    )]
    private static partial Regex WithYear();

    private BadInputException Unreadable(string text, long line) =>
        file.Bad(
            line,
            text == "" ? "the time is missing; fill it in, or delete the row."
                : SheetErrors.Is(text) ? "the field of the time " + SheetErrors.Fault(text)
                : values.Count == 0
                    ? $"the time {Quoted(text)} is not a number, nor a date such as 2024-03-01 or 2024-03-01 14:30; "
                        + $"correct it."
                : $"the time {Quoted(text)} is not a {(AreDates ? "date" : "number")} like those above it; correct it."
        );
}
