namespace Ddm.Core;

/// <summary>The platform's functions may differ in the last bit by machine. These use arithmetic alone.</summary>
internal static class PortableMath
{
    public const double Ln2 = 0.6931471805599453;

    /// <summary>ln x for x above 0, as k ln 2 + 2 artanh((m − 1) / (m + 1)) with x = 2ᵏ m and m near 1.</summary>
    public static double Log(double x)
    {
        const double Root2 = 1.4142135623730951;
        var k = Math.ILogB(x * Root2);
        var m = Math.ScaleB(x, -k);
        var z = (m - 1) / (m + 1);
        var series = 0.0;
        for (var odd = 23; odd > 0; odd -= 2)
        {
            series = (series * z * z) + (1.0 / odd);
        }

        return (k * Ln2) + (2 * z * series);
    }

    /// <summary>eˣ, as 2ᵏ times the series of eʳ with x = k ln 2 + r.</summary>
    public static double Exp(double x)
    {
        // Beyond this, the result is 0 or infinite.
        const double Farthest = 800;
        x = Math.Clamp(x, -Farthest, Farthest);
        var k = Math.Round(x / Ln2);
        var (r, series) = (x - (k * Ln2), 1.0);
        for (var term = 14; term > 0; term--)
        {
            series = 1 + (series * r / term);
        }

        return Math.ScaleB(series, (int)k);
    }

    /// <summary>xʸ for x and y of 0 or more. A whole y takes a few multiplications.</summary>
    public static double Power(double x, double y)
    {
        if (y != (int)y)
        {
            return x == 0 ? 0 : Exp(y * Log(x));
        }

        var power = 1.0;
        for (var left = (int)y; left > 0; left >>= 1, x *= x)
        {
            power *= (left & 1) == 1 ? x : 1;
        }

        return power;
    }
}
