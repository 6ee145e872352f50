namespace Ddm.Core;

/// <summary>Jobs that differ only in their probes, and so are all measured on one computation of each run.</summary>
/// <param name="first">The first of them.</param>
/// <param name="graphs">Equal where the same runs are made on the same graphs.</param>
internal sealed class SharedRuns(Tally first, int graphs)
{
    public Tally[] Tallies { get; set; } = [first];

    public Job Job => Tallies[0].Job;

    public int Graphs => graphs;

    /// <summary>Its jobs' longest block, which holds whole blocks of the others: all are powers of two.</summary>
    public int BlockLength => Tallies.Max(tally => tally.Job.BlockLength);

    /// <summary>The values that are taken from each run.</summary>
    public int Width => Tallies.Sum(tally => tally.Job.Probe.Width);

    /// <summary>What the probes have been found to ask of a run. A lost update only costs one more rerun.</summary>
    public Detail Wanted { get; set; }
}
