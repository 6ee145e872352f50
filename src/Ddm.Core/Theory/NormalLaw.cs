namespace Ddm.Core;

/// <summary>Φ, to five decimals, from a table that is the same on every machine.</summary>
internal static class NormalLaw
{
    private const int Deviations = 8,
        PerDeviation = 64;

    private static readonly double[] Table = Tabulated();

    public static double Below(double deviations)
    {
        var place = Math.Clamp(deviations + Deviations, 0, 2 * Deviations) * PerDeviation;
        var entry = Math.Min((int)place, Table.Length - 2);
        return Table[entry] + ((place - entry) * (Table[entry + 1] - Table[entry]));
    }

    private static double[] Tabulated()
    {
        var sums = new double[(2 * Deviations * PerDeviation) + 1];
        for (var entry = 1; entry < sums.Length; entry++)
        {
            var middle = ((entry - 0.5) / PerDeviation) - Deviations;
            sums[entry] = sums[entry - 1] + PortableMath.Exp(-middle * middle / 2);
        }

        return Array.ConvertAll(sums, sum => sum / sums[^1]);
    }
}
