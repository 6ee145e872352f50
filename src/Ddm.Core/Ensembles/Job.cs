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

    /// <summary>Whether each column's least and greatest values are kept, beside its moments. The key must say so.</summary>
    public bool KeepsExtremes { get; init; }

    /// <summary>What else of a cell the values depend on, such as who is in a group.</summary>
    public Func<Cell, string>? CellKey { get; init; }

    /// <summary>Whether a user's function takes part, so that saved runs also depend on the script.</summary>
    public bool HasOwnCode { get; init; }
}

/// <summary>Some runs of one cell, and what to take from them. All experiments and methods come down to jobs.</summary>
internal sealed record Job(Cell Cell, Probe Probe, long Seed, int Runs, Engine Engine, int FirstRun = 0)
{
    private const int LongestBlock = 64;

    // Agents × steps: about a second where nothing can be skipped, which is the most work that a crash should lose.
    private const double BlockWork = 2e8;

    /// <summary>
    /// Runs are summed, saved and dealt out in blocks. Their length must not depend on threads, shards or the number
    /// of runs, since the order of a sum shows in its last bits. Wide probes get longer blocks, to save less often.
    /// </summary>
    public int BlockLength { get; } = 1 << int.Log2((int)Math.Clamp(
        Math.Max(BlockWork / ((double)Cell.Agents * Cell.Steps), Math.Min(16, Probe.Width / 4096)), 1, LongestBlock));

    public int Blocks => ((Runs - 1) / BlockLength) + 1;

    /// <summary>All that determines a run's values, but for its index.</summary>
    public string Key =>
        Text.Invariant($"{IEngine.Version} {(int)Engine} {Seed} {Probe.KeepsRuns} {Probe.Key}\n{Cell.Key}") +
        (Probe.HasOwnCode ? Cell.IdleSettings : "") + Probe.CellKey?.Invoke(Cell);

    public bool HasOwnCode => Cell.HasOwnCode || Probe.HasOwnCode;

    public int FirstOf(int block) => FirstRun + (block * BlockLength);

    public int RunsIn(int block) => Math.Min(BlockLength, Runs - (block * BlockLength));
}
