using System.Numerics;

namespace Ddm.Core;

/// <summary>What a cell holds.</summary>
internal enum CellKind
{
    Missing,
    Whole,
    Fraction,
    Date,
    Text,
}

/// <summary>What the values in a table's first rows say about one column.</summary>
internal sealed class ColumnProfile
{
    public ColumnProfile(IEnumerable<string> cells)
    {
        Values = [.. cells.Select(Numerals.AsId)];
        var given = Values.FindAll(value => !Numerals.IsMissing(value));
        Filled = given.Count;
        Distinct = [.. given];
        var kinds = given.Take(Sample.FewRows).Select(KindOf).ToList();
        Kind =
            kinds.Count == 0 ? CellKind.Missing
            : kinds.Contains(CellKind.Fraction) && kinds.TrueForAll(kind => kind <= CellKind.Fraction)
                ? CellKind.Fraction
            : kinds.CountBy(kind => kind).MaxBy(group => group.Value).Key;
        var numbers = IsNumeric
            ? given.ConvertAll(value => Numerals.TryLoose(value, out var number) ? number : double.NaN)
            : [];
        numbers.RemoveAll(double.IsNaN);
        Rises =
            numbers.Count >= 4
            && Distinct.Count > 1
            && numbers.Zip(numbers.Skip(1)).All(pair => pair.First <= pair.Second);
        Ticks =
            Rises
            && Distinct.Count > 3
            && Kind == CellKind.Whole
            && numbers.Aggregate(BigInteger.Zero, (step, number) =>
                BigInteger.GreatestCommonDivisor(step, (long)(number - numbers[0]))
            ) > 1;

        // Seconds or milliseconds since 1970, from 1989 to 2039.
        IsTimestamp =
            numbers.Count > 0 && numbers.TrueForAll(number => number is (> 6e8 and < 2.2e9) or (> 6e11 and < 2.2e12));
    }

    public List<string> Values { get; }

    public HashSet<string> Distinct { get; }

    public int Filled { get; }

    public CellKind Kind { get; }

    public bool IsNumeric => Kind is CellKind.Whole or CellKind.Fraction;

    /// <summary>Whether the numbers never fall, as times and sorted ids do not.</summary>
    public bool Rises { get; }

    /// <summary>Whether they rise in multiples of one step, as the readings of a clock do.</summary>
    public bool Ticks { get; }

    public bool IsTimestamp { get; }

    public bool IsConstant => Distinct.Count == 1 && Filled > 2;

    /// <summary>Whether it only says yes or no, or gives a sign.</summary>
    public bool IsBinary =>
        Filled > (Distinct.Contains("-1") ? 2 : 4)
        && Distinct.Count > 1
        && Distinct.All(value =>
            value.ToUpperInvariant() is "0" or "1" or "+1" or "-1" or "+" or "-" or "TRUE" or "FALSE"
        );

    public bool NeverRepeats => Distinct.Count == Filled;

    public static CellKind KindOf(string cell) =>
        Numerals.IsMissing(cell) ? CellKind.Missing
        : Numerals.IsInteger(cell) || Numerals.TryWhole(cell, out _) ? CellKind.Whole
        : Numerals.IsNumber(cell) ? CellKind.Fraction
        : cell.AsSpan().ContainsAnyInRange('0', '9') && cell.AsSpan().ContainsAny("-/.: ") && Times.IsDate(cell)
            ? CellKind.Date
        : CellKind.Text;

    /// <summary>The share of values that two columns have in common, below 1. Few values prove less.</summary>
    public double Overlap(ColumnProfile other) =>
        Distinct.Count(other.Distinct.Contains) is var common
            ? common / (Distinct.Count + other.Distinct.Count - common + 1.0)
            : 0;

    /// <summary>The number of rows in which two columns are equal, and how many that would be by chance.</summary>
    public (int Rows, double ByChance) Agreement(ColumnProfile other)
    {
        var counts = Values.CountBy(value => value).ToDictionary();
        return (
            Values.Zip(other.Values).Count(pair => pair.First == pair.Second),
            other.Values.Sum(value => (double)counts.GetValueOrDefault(value)) / Math.Max(1, Values.Count)
        );
    }
}
