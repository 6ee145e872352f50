namespace Ddm.Core;

/// <summary>
/// One block of a job while its runs are added. It starts with what is saved of it, and can be saved after any run.
/// A sum must take its runs in order, so a shard that starts within a block saves each run's values, under the key's
/// complement, for whoever has the block's start to add.
/// </summary>
internal sealed class OpenBlock
{
    private readonly Checkpoints? checkpoints;
    private readonly UInt128 key;
    private readonly int first;
    private int savedRuns;

    /// <summary>The block that holds the run <paramref name="from"/>, ready for that run or a later one.</summary>
    public OpenBlock(Tally tally, int from, Checkpoints? checkpoints)
    {
        var job = tally.Job;
        (this.checkpoints, key) = (checkpoints, tally.SavedAs);
        Number = (from - job.FirstRun) / job.BlockLength;
        first = job.FirstOf(Number);
        End = first + job.RunsIn(Number);
        Sample = Load(job.Probe);
        while (Next < End && checkpoints?.Load(~key, Next, End - Next) is { } later)
        {
            Sample.AddRows(later.Runs, later.Payload);
        }

        if (Next < from)
        {
            (key, first) = (~key, from);
            Sample = Load(job.Probe with { KeepsRuns = true });
        }

        savedRuns = Sample.Runs;
    }

    public int Number { get; }

    public Ensemble Sample { get; }

    /// <summary>The first run that it lacks.</summary>
    public int Next => first + Sample.Runs;

    /// <summary>The run after its last.</summary>
    public int End { get; }

    public void Save()
    {
        if (savedRuns < Sample.Runs)
        {
            checkpoints?.Save(key, first, Sample.Runs, Sample.Bytes);
            savedRuns = Sample.Runs;
        }
    }

    private Ensemble Load(Probe probe) =>
        checkpoints?.Load(key, first, End - first) is { } found
            ? Ensemble.FromBytes(probe, found.Runs, found.Payload)
            : new(probe);
}
