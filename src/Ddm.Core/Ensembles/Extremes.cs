namespace Ddm.Core;

/// <summary>The least and greatest finite values, NaN while there is none, and the number of infinite ones.</summary>
internal struct Extremes
{
    private double least,
        greatest;
    private int finite;

    public readonly double Least => finite > 0 ? least : double.NaN;

    public readonly double Greatest => finite > 0 ? greatest : double.NaN;

    public int Infinite { readonly get; private set; }

    public void Add(double value)
    {
        if (double.IsFinite(value))
        {
            Include(value, value, 1);
        }
        else if (double.IsInfinity(value))
        {
            Infinite++;
        }
    }

    public void Add(Extremes later)
    {
        Infinite += later.Infinite;
        if (later.finite > 0)
        {
            Include(later.least, later.greatest, later.finite);
        }
    }

    private void Include(double low, double high, int values)
    {
        (least, greatest) = finite > 0 ? (Math.Min(least, low), Math.Max(greatest, high)) : (low, high);
        finite += values;
    }
}
