namespace Ddm.Core;

/// <summary>
/// One block of a job while its runs are added. It starts with what is saved of it, and can be saved after any run.
/// A sum must take its runs in order, so a shard that starts within a block saves each run's values, under the key's
/// complement, for whoever has the block's start to add.
/// </summary>
internal sealed class OpenBlock
{
    private readonly Checkpoints? checkpoints;
    private readonly Tally tally;
    private readonly UInt128 key;
    private readonly int number,
        first;
    private int savedRuns;

    /// <summary>The block that holds the run <paramref name="from"/>, ready for that run or a later one.</summary>
    private OpenBlock(Tally tally, int from, Checkpoints? checkpoints)
    {
        var job = tally.Job;
        (this.tally, this.checkpoints, key) = (tally, checkpoints, tally.SavedAs);
        number = (from - job.FirstRun) / job.BlockLength;
        first = job.FirstOf(number);
        End = first + job.RunsIn(number);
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

    public Probe Probe => tally.Job.Probe;

    public Ensemble Sample { get; }

    /// <summary>The first run that it lacks.</summary>
    private int Next => first + Sample.Runs;

    /// <summary>The run after its last.</summary>
    private int End { get; }

    /// <summary>A job's blocks that hold a piece's runs.</summary>
    public static IEnumerable<OpenBlock> Within(Piece piece, Tally tally, Checkpoints? checkpoints)
    {
        for (var from = piece.First; from < piece.End; )
        {
            var block = new OpenBlock(tally, from, checkpoints);
            yield return block;
            from = block.End;
        }
    }

    /// <summary>Whether this run is one of its own, and not saved.</summary>
    public bool Lacks(int run) => run >= Next && run < End;

    public void Save()
    {
        if (savedRuns < Sample.Runs)
        {
            checkpoints?.Save(key, first, Sample.Runs, Sample.Bytes);
            savedRuns = Sample.Runs;
        }
    }

    /// <summary>Adds the whole block to its job's total.</summary>
    public void Join() => tally.Add(number, Sample);

    private Ensemble Load(Probe probe) =>
        checkpoints?.Load(key, first, End - first) is { } found
            ? Ensemble.FromBytes(probe, found.Runs, found.Payload)
            : new(probe);
}
