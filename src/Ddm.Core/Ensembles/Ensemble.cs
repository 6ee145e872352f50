using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>The values that a probe took from consecutive runs: one block of a job, or all of it.</summary>
internal sealed class Ensemble(Probe probe)
{
    private readonly Moments[] columns = new Moments[probe.Width];
    private readonly Extremes[] extremes = probe.KeepsExtremes ? new Extremes[probe.Width] : [];
    private readonly List<double>? rows = probe.KeepsRuns ? [] : null;

    public int Runs { get; private set; }

    /// <summary>Whose runs these are. A job's total knows, since some metrics' ranges depend on it.</summary>
    public Job? Job { get; init; }

    public Cell? Cell => Job?.Cell;

    /// <summary>Whether some run had no finite value in some column.</summary>
    public bool LacksValues => Array.Exists(columns, column => column.Count < Runs);

    /// <summary>The saved form: the rows if kept, from which all follows; or the moments, then any extremes.</summary>
    public ReadOnlySpan<byte> Bytes =>
        rows is not null ? MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(rows))
        : extremes.Length == 0 ? MemoryMarshal.AsBytes(columns.AsSpan())
        : (byte[])[.. MemoryMarshal.AsBytes(columns.AsSpan()), .. MemoryMarshal.AsBytes(extremes.AsSpan())];

    public static Ensemble FromBytes(Probe probe, int runs, ReadOnlySpan<byte> bytes)
    {
        var sample = new Ensemble(probe);
        if (probe.KeepsRuns)
        {
            sample.AddRows(runs, bytes);
        }
        else
        {
            var length = probe.Width * Unsafe.SizeOf<Moments>();
            MemoryMarshal.Cast<byte, Moments>(bytes[..length]).CopyTo(sample.columns);
            MemoryMarshal.Cast<byte, Extremes>(bytes[length..]).CopyTo(sample.extremes);
            sample.Runs = runs;
        }

        return sample;
    }

    public Moments Column(int column) => columns[column];

    /// <summary>Empty unless the probe keeps extremes.</summary>
    public Extremes ExtremesOf(int column) => extremes.Length > 0 ? extremes[column] : default;

    /// <summary>One run's value, counting runs from the job's first. The probe must keep runs.</summary>
    public double Value(int run, int column) => rows![(run * columns.Length) + column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> values)
    {
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column].Add(values[column]);
        }

        for (var column = 0; column < extremes.Length; column++)
        {
            extremes[column].Add(values[column]);
        }

        rows?.AddRange(values);
        Runs++;
    }

    /// <summary>Adds runs from the saved form of an ensemble that keeps them.</summary>
    public void AddRows(int runs, ReadOnlySpan<byte> bytes)
    {
        for (var run = 0; run < runs; run++)
        {
            Add(MemoryMarshal.Cast<byte, double>(bytes).Slice(run * columns.Length, columns.Length));
        }
    }

    public void Add(Ensemble later)
    {
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column].Add(later.columns[column]);
        }

        for (var column = 0; column < extremes.Length; column++)
        {
            extremes[column].Add(later.extremes[column]);
        }

        rows?.AddRange(later.rows!);
        Runs += later.Runs;
    }
}
