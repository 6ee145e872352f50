namespace Ddm.Core;

/// <summary>Puts each contact in its window of time.</summary>
internal sealed class TimeWindows(InputFile file, ReadOptions options, double length)
{
    public List<long> Of(Times times)
    {
        var values = times.Values();
        if (times.AreDates)
        {
            return options.TimeUnit is null or "date"
                ? OfDates(values)
                : throw file.Bad($"the times are dates, which have no unit; leave out {ReadOption.TimeUnit}.");
        }

        var given = TimeUnit.Named(options.TimeUnit);
        var areSerial = options.WindowIsInSeconds && values.TrueForAll(day => Times.IsSerial(times.Heading, day));
        var unit = given ?? (areSerial ? TimeUnit.Named("d") : TimeUnit.Evident(values));
        if (given is null && unit != TimeUnit.Dates && !options.WindowIsInSeconds)
        {
            if (unit is { Name: not "s" })
            {
                file.Notes.Add(
                    $"The times look like {unit.What} since 1970, and a window's length was taken in the same unit; "
                        + $"with {ReadOption.TimeUnit.Of(unit.Name)} it is in seconds."
                );
            }

            return Divide(values, length);
        }

        if (given is null && unit is not { Name: "s" })
        {
            file.Notes.Add(
                $"The times were read as {unit?.What ?? "seconds"}; "
                    + $"if they count something else, {ReadOption.TimeUnit} takes {TimeUnit.Names}."
            );
        }

        var windows = unit is null ? Divide(values, length) : InUnit(values, unit);
        var misplaced = windows.Zip(Places(values, length)).Any(pair => pair.First != pair.Second);
        file.Misread(Misreadings.Times, given is null && misplaced);
        return windows;
    }

    // A time on the edge of a window opens it, whatever the rounding.
    private static IEnumerable<double> Places(List<double> times, double length)
    {
        var first = times.DefaultIfEmpty().Min();
        var slack = Math.Min(1e-3, 1e-9 + (times.DefaultIfEmpty().Max(Math.Abs) * 4e-16 / length));
        return times.Select(time => Math.Floor(((time - first) / length) + slack));
    }

    private List<long> InUnit(List<double> values, TimeUnit unit)
    {
        var seconds = values.ConvertAll(time =>
            unit.Seconds(time) is var each && !double.IsNaN(each)
                ? each
                : throw file.Bad(
                    $"the time {Text.Of(time)} is no date such as 20240301; correct it, or check {ReadOption.TimeUnit}."
                )
        );

        // A bare length is in the unit of the numbers, and 20240301 counts days.
        var inDays =
            !options.WindowIsInSeconds
            && options.TimeUnit is null
            && length < Times.SecondsPerDay
            && values.TrueForAll(time => time < 1e8);
        return inDays ? Divide(seconds, length * Times.SecondsPerDay)
            : unit == TimeUnit.Dates ? OfDates(seconds)
            : Divide(seconds, length);
    }

    private List<long> OfDates(List<double> seconds) =>
        length < Times.SecondsPerDay && seconds.TrueForAll(time => time % Times.SecondsPerDay == 0)
            ? throw file.Bad(
                $"the times are whole days, but a window of dates is measured in seconds, "
                    + $"and this is {Text.Of(length)}; give 86400 for each day to {ReadOption.Window}."
            )
            : Divide(seconds, length);

    private List<long> Divide(List<double> times, double each) =>
        [
            .. Places(times, each)
                .Select(place =>
                    place < int.MaxValue
                        ? (long)place
                        : throw file.Bad(
                            $"the times span more than the limit of {int.MaxValue} windows; "
                                + $"make them longer with {ReadOption.Window}, "
                                + $"or say what they count with {ReadOption.TimeUnit}."
                        )
                ),
        ];
}
