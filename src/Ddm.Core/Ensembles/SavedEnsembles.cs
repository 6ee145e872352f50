namespace Ddm.Core;

internal sealed partial class Checkpoints
{
    /// <summary>For the benchmark, until it passes the bytes.</summary>
    public void Save(UInt128 job, int firstRun, Ensemble sample) => Save(job, firstRun, sample.Runs, sample.Bytes);
}
