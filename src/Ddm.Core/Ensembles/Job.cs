namespace Ddm.Core;

/// <summary>Writes a run's values. NaN stands for a value that this run does not have.</summary>
internal delegate void Measure(Run run, Span<double> values);

/// <summary>What to take from each run.</summary>
/// <param name="Key">Equal for probes that take the same values.</param>
/// <param name="Width">The number of values.</param>
/// <param name="Measure">Takes them.</param>
internal sealed record Probe(string Key, int Width, Measure Measure)
{
    /// <summary>Whether each run's values are kept, beside their moments.</summary>
    public bool KeepsRuns { get; init; }

    /// <summary>Whether each column's extremes are kept, beside its moments. The key must say so.</summary>
    public bool KeepsExtremes { get; init; }

    /// <summary>What else of a cell the values depend on, such as who is in a group.</summary>
    public Func<Cell, string>? CellKey { get; init; }

    /// <summary>Whether a user's function takes part, so that saved runs also depend on the script.</summary>
    public bool HasOwnCode { get; init; }
}

/// <summary>Some runs of one cell, and what to take from them. All experiments and methods come down to jobs.</summary>
internal sealed class Job(Cell? cell, Probe probe, long seed, int runs, Engine engine, int firstRun = 0)
{
    private const int LongestBlock = 64;

    // Agents × steps: about a second of the paper's rule where nothing can be skipped.
    private const double BlockWork = 2e8;

    private readonly Func<int, Cell>? cellAt;
    private readonly int point;
    private int blockLength;

    /// <summary>Its cell is made from its number when needed: a method may have a million, of 1 kB each.</summary>
    public Job(Func<int, Cell> cellAt, int point, Probe probe, long seed, int runs, Engine engine, int firstRun)
        : this(null, probe, seed, runs, engine, firstRun) => (this.cellAt, this.point) = (cellAt, point);

    public Cell Cell => cell ?? cellAt!(point);

    public bool HoldsCell => cell is not null;

    public Probe Probe => probe;

    public long Seed => seed;

    public int Runs => runs;

    public Engine Engine => engine;

    public int FirstRun => firstRun;

    /// <summary>
    /// Runs are summed in blocks. Their length must not depend on threads, shards or the number
    /// of runs, since the order of a sum shows in its last bits. Wide probes get longer blocks, to save less often.
    /// </summary>
    public int BlockLength => blockLength > 0 ? blockLength : blockLength = BlockLengthIn(Cell);

    /// <summary>All that determines a run's values, but for its index.</summary>
    public string Key => KeyIn(Cell);

    public bool HasOwnCode => Cell.HasOwnCode || Probe.HasOwnCode;

    /// <summary>The same job with its cell at hand, for code that reads it several times.</summary>
    public Job Held()
    {
        var held = HoldsCell ? this : new Job(Cell, Probe, Seed, Runs, Engine, FirstRun);
        blockLength = held.BlockLength;
        return held;
    }

    public int FirstOf(int block) => FirstRun + (block * BlockLength);

    public int RunsIn(int block) => Math.Min(BlockLength, Runs - (block * BlockLength));

    private int BlockLengthIn(Cell made)
    {
        var wanted = Math.Max(BlockWork / ((double)made.Agents * made.Steps), Math.Min(16, Probe.Width / 4096));
        return 1 << int.Log2((int)Math.Clamp(wanted, 1, LongestBlock));
    }

    private string KeyIn(Cell made) =>
        Text.Invariant($"{IEngine.Version} {(int)Engine} {Seed} {Probe.KeepsRuns} {Probe.Key}\n{made.Key}")
        + (Probe.HasOwnCode ? KeyV1.IdleSettings(made) : "")
        + Probe.CellKey?.Invoke(made);
}
