using System.Globalization;

namespace Ddm.Core;

/// <summary>What times that are written as numbers count.</summary>
/// <param name="Name">As --time-unit takes it.</param>
/// <param name="What">In words.</param>
/// <param name="Seconds">Turns a time into seconds, or into NaN if it cannot be one of these.</param>
internal sealed record TimeUnit(string Name, string What, Func<double, double> Seconds)
{
    public static TimeUnit Dates { get; } = new("date", "dates in digits", DateInDigits);

    public static IReadOnlyList<TimeUnit> All { get; } =
    [
        new("ns", "nanoseconds", time => time / 1e9),
        new("us", "microseconds", time => time / 1e6),
        new("ms", "milliseconds", time => time / 1e3),
        new("s", "seconds", time => time),
        new("min", "minutes", time => time * 60),
        new("h", "hours", time => time * 3600),
        new("d", "days", time => time * Times.SecondsPerDay),
        Dates,
    ];

    public static string Names => string.Join(", ", All.Select(unit => unit.Name));

    public static TimeUnit? Named(string? name) => All.FirstOrDefault(unit => unit.Name == name);

    /// <summary>Dates in digits, or else the part of a second that puts all the times between 1973 and 2286.</summary>
    public static TimeUnit? Evident(List<double> times) =>
        times is [] ? null
        : times.TrueForAll(time => !double.IsNaN(DateInDigits(time))) ? Dates
        : All.Take(4).FirstOrDefault(unit => times.TrueForAll(time => unit.Seconds(time) is >= 1e8 and < 1e10));

    // 20240301, with perhaps the hour, the minute and the second after it.
    private static double DateInDigits(double number)
    {
        var (whole, culture) = ("yyyyMMddHHmmss", CultureInfo.InvariantCulture);
        var digits = number is >= 1e7 and < 1e14 && double.IsInteger(number) ? Wording.Digits((long)number) : "";
        return
            digits.Length is 8 or 10 or 12 or 14
            && DateTime.TryParseExact(digits, whole[..digits.Length], culture, default, out var date)
            && date.Year is >= 1800 and < 2100
            ? (date - DateTime.UnixEpoch).TotalSeconds
            : double.NaN;
    }
}
