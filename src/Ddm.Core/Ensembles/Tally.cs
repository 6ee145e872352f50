namespace Ddm.Core;

/// <summary>Joins a job's blocks in the order of their runs, in whatever order they finish.</summary>
internal sealed class Tally(Job job, UInt128 savedAs)
{
    // Made only when needed, since a method may have a job of one block for each of a million points.
    private Dictionary<int, Ensemble>? early;
    private int joined;

    public Job Job => job;

    public UInt128 SavedAs => savedAs;

    public Ensemble Total { get; } = new(job.Probe) { Job = job };

    public void Add(int block, Ensemble sample)
    {
        lock (Total)
        {
            if (block != joined)
            {
                early ??= [];
                early[block] = sample;
                return;
            }

            Total.Add(sample);
            for (joined++; early is not null && early.Remove(joined, out var next); joined++)
            {
                Total.Add(next);
            }
        }
    }
}
