namespace Ddm.Core;

/// <summary>Joins a job's blocks in the order of their runs, in whatever order they finish.</summary>
internal sealed class Tally(Job job, UInt128 savedAs, int kind)
{
    // Made only when needed, since a method may have a job of one block for each of a million points.
    private Dictionary<int, Ensemble>? early;
    private int joined;

    public Job Job => job;

    public UInt128 SavedAs => savedAs;

    /// <summary>Equal for jobs that have the same runs on the same graphs.</summary>
    public int Kind => kind;

    public Ensemble Total { get; } = new(job.Probe) { Job = job };

    /// <summary>What the probe has been found to ask of a run. A lost update only costs one more rerun.</summary>
    public Detail Wanted { get; set; }

    public void Add(int block, Ensemble sample)
    {
        lock (Total)
        {
            if (block != joined)
            {
                (early ??= [])[block] = sample;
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
