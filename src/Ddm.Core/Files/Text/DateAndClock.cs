using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>A time that stands in two columns, or in two attributes: the day, and the time of day.</summary>
internal static partial class DateAndClock
{
    /// <summary>The places of the two halves, if the time that was chosen is one and the other is needed too.</summary>
    /// <param name="chosen">The place of the time.</param>
    /// <param name="fields">Each field's name and some of its values.</param>
    /// <param name="options">Windows that count whole days need no clock beside the dates.</param>
    public static (int Day, int Clock)? Find(
        int chosen,
        List<(string Name, string[] Values)> fields,
        ReadOptions options
    )
    {
        static bool HoldsDays((string Name, string[] Values) field) =>
            field.Values is not [] && field.Values.All(text => IsDay(field.Name, text));
        static bool HoldsClocks((string Name, string[] Values) field) =>
            field.Values is not []
            && field.Values.All(text => ClockIn(text) is not null)
            && !Duration().IsMatch(field.Name);

        // Beside dates in digits, a short bare length is a number of days.
        var countsDays =
            options.Window % Times.SecondsPerDay == 0
            || (options is { Window: < 60, WindowIsInSeconds: false } && fields[chosen].Values.All(Numerals.IsInteger));
        var day =
            HoldsDays(fields[chosen]) && !countsDays ? chosen
            : HoldsClocks(fields[chosen]) ? fields.FindIndex(HoldsDays)
            : -1;
        var clock = day == chosen ? fields.FindIndex(HoldsClocks) : chosen;
        return day >= 0 && clock >= 0 ? (day, clock) : null;
    }

    public static string Join(string day, string clock)
    {
        if (Numerals.TryInteger(day, out var serial) && Times.IsSerial("date", serial))
        {
            day = Text.Invariant($"{DateTime.FromOADate(serial):yyyy-MM-dd}");
        }

        return day == "" || clock == "" ? "" : $"{day} {ClockIn(clock) ?? clock}";
    }

    private static bool IsDay(string heading, string text) =>
        (Numerals.TryInteger(text, out var serial) && Times.IsSerial(heading, serial))
        || (!text.Contains(':') && ClockIn(text) is null && Times.IsDate(text + " 00:00"));

    private static string? ClockIn(string text) =>
        Clock().Match(text) is { Success: true } match
            ? (match.Groups["clock"].Success ? match.Groups["clock"].Value : "00:00")
            : null;

    // A workbook gives a time of day as one on the day from which it counts.
    [GeneratedRegex(@"^((1899-12-3[01]|1904-01-01)( (?<clock>.*))?|(?<clock>[0-9]{1,2}:[0-9]{2}.*))$")]
    private static partial Regex Clock();

    [GeneratedRegex("dur|length|elapsed", RegexOptions.IgnoreCase)]
    private static partial Regex Duration();
}
