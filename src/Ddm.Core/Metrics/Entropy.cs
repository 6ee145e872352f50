using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// The base-3 entropy of the shares of three counts with a given total n: (n ln n − Σ c ln c) / (n ln 3).
/// </summary>
internal readonly struct Entropy(int total)
{
    private const double Ln3 = 1.0986122886681098;

    // Covers the paper's numbers of agents and of steps.
    private const int TableLength = 4096;

    private static readonly double[] Table = Tabulate(TableLength);

    private readonly double[] table = Table;
    private readonly double whole = TimesLog(total),
        most = total * Ln3;

    public bool IsTabulated => total < TableLength;

    public static double Of(int plus, int minus, int total) => new Entropy(total).Of(plus, minus);

    /// <summary>To base K + 1, from the counts of K narratives. The rest of the total is silence.</summary>
    public static double Among(ReadOnlySpan<int> counts, int total)
    {
        var (sum, silent) = (0.0, total);
        foreach (var count in counts)
        {
            sum += TimesLog(count);
            silent -= count;
        }

        var logOfBase = TimesLog(counts.Length + 1) / (counts.Length + 1);
        return Math.Min(1, (TimesLog(total) - sum - TimesLog(silent)) / (total * logOfBase));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int plus, int minus) => IsTabulated ? LookUp(plus, minus) : Compute(plus, minus);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LookUp(int plus, int minus) => FromSum(table[plus] + table[minus] + table[total - plus - minus]);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Compute(int plus, int minus) =>
        FromSum(TimesLog(plus) + TimesLog(minus) + TimesLog(total - plus - minus));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FromSum(double sum) => double.MinNative(1, (whole - sum) / most);

    private static double TimesLog(int count) => count < TableLength ? Table[count] : count * PortableMath.Log(count);

    private static double[] Tabulate(int length)
    {
        var table = new double[length];
        for (var count = 2; count < length; count++)
        {
            table[count] = count * PortableMath.Log(count);
        }

        return table;
    }
}
