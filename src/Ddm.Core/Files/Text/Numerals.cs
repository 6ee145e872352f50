using System.Globalization;

namespace Ddm.Core;

/// <summary>Recognises numbers in files, the same in every locale.</summary>
internal static class Numerals
{
    /// <summary>An integer as a program prints it: no plus sign and no leading zero, so that 007 stays 007.</summary>
    public static bool TryPlain(ReadOnlySpan<byte> text, out long value)
    {
        value = 0;
        var negative = text.Length > 1 && text[0] == '-';
        var digits = negative ? text[1..] : text;
        if (digits.Length is 0 or > 19 || (digits[0] == '0' && text.Length > 1))
        {
            return false;
        }

        ulong sum = 0;
        foreach (var digit in digits)
        {
            if ((uint)(digit - '0') > 9)
            {
                return false;
            }

            sum = (sum * 10) + (uint)(digit - '0');
        }

        value = negative ? -(long)sum : (long)sum;
        return sum <= long.MaxValue;
    }

    /// <summary>A short number such as -12.5, quickly. It is exact, being one division of two exact numbers.</summary>
    public static bool TryDecimal(ReadOnlySpan<byte> text, out double value)
    {
        var digits = text is [(byte)'-', ..] ? text[1..] : text;
        var (sum, scale, any) = (0L, 0L, false);
        foreach (var digit in digits.Length <= 15 ? digits : [])
        {
            if ((uint)(digit - '0') <= 9)
            {
                (sum, scale, any) = ((sum * 10) + (digit - '0'), scale * 10, true);
            }
            else if (digit == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                any = false;
                break;
            }
        }

        value = (digits.Length < text.Length ? -sum : sum) / (double)Math.Max(scale, 1);
        return any
            || (
                digits.Length > 15
                && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                && double.IsFinite(value)
            );
    }

    public static bool TryPlain(string text, out long value) =>
        TryInteger(text, out value) && Wording.Digits(value) == text;

    public static bool TryInteger(string text, out long value) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);

    /// <summary>An integer of any length.</summary>
    public static bool IsInteger(string text) =>
        text.AsSpan(text.StartsWith('-') ? 1 : 0) is [_, ..] digits && !digits.ContainsAnyExceptInRange('0', '9');

    /// <summary>An integer that went through a float: pandas' 1.0, R's 1e+05, NumPy's 1.000e+00.</summary>
    public static bool TryWhole(string text, out long value)
    {
        const double exactUpTo = 1e15;
        value = 0;
        var floating = text.Contains('.') || text.Contains("e+", StringComparison.OrdinalIgnoreCase);
        if (!floating || !TryReal(text, out var real) || !double.IsInteger(real) || Math.Abs(real) >= exactUpTo)
        {
            return false;
        }

        value = (long)real;
        return true;
    }

    /// <summary>Spreadsheets and data frames write the id 7 as 7.0: pandas, in any column with gaps.</summary>
    public static string AsId(string text) => TryWhole(text, out var whole) ? Wording.Digits(whole) : text;

    public static bool TryReal(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>A number with a decimal point or a decimal comma.</summary>
    public static bool TryLoose(string text, out double value) => TryReal(text.Replace(',', '.'), out value);

    public static bool IsNumber(string text) => IsInteger(text) || TryLoose(text, out _);

    /// <summary>What R, pandas, databases and spreadsheets write for no value.</summary>
    public static bool IsMissing(string text) =>
        text is "" or "NA" or "NaN" or "nan" or "N/A" or "n/a" or "#N/A" or "<NA>" or "NULL" or "null" or "None";
}
