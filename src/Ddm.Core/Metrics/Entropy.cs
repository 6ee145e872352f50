using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The base-3 entropy of the shares of three counts with a given total n: (n ln n − Σ c ln c) / (n ln 3).</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Entropy(int total)
{
    private const double Ln3 = 1.0986122886681098;

    // Covers the paper's numbers of agents and of steps.
    private static readonly double[] Table = Tabulate(4096);

    private readonly double[] table = Table;
    private readonly double whole = TimesLog(Table, total), most = total * Ln3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(int plus, int minus, int total) => new Entropy(total).Of(plus, minus);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int plus, int minus) =>
        double.MinNative(1, (whole - (TimesLog(table, plus) + TimesLog(table, minus) + TimesLog(table, total - plus - minus))) / most);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double TimesLog(double[] table, int count) => (uint)count < (uint)table.Length ? table[count] : count * PortableMath.Log(count);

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
