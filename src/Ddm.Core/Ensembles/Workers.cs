using System.Globalization;
using System.Runtime.ExceptionServices;

namespace Ddm.Core;

/// <summary>Threads that take numbered pieces of work in order, each thread with its own reusable run.</summary>
internal static class Workers
{
    /// <summary>The runtime counts a container's limit and the affinity mask, but Slurm may set neither.</summary>
    public static int Available => Within(Environment.ProcessorCount, Environment.GetEnvironmentVariable);

    public static int Within(int processors, Func<string, string?> variable) =>
        int.TryParse(
            variable("SLURM_CPUS_PER_TASK") ?? variable("SLURM_CPUS_ON_NODE"),
            CultureInfo.InvariantCulture,
            out var allocated
        )
        && allocated > 0
            ? Math.Min(processors, allocated)
            : processors;

    /// <summary>Stops at a failure, and rethrows that of the earliest piece, whichever thread met it first.</summary>
    public static void Share(long pieces, int threads, Action<Run, long> work)
    {
        var taken = -1L;
        SortedList<long, ExceptionDispatchInfo> failures = [];
        var others = new Thread[Math.Max(0, Math.Min(threads, pieces) - 1)];
        foreach (ref var thread in others.AsSpan())
        {
            thread = new Thread(Work) { IsBackground = true };
            thread.Start();
        }

        Work();
        Array.ForEach(others, thread => thread.Join());
        if (failures.Count > 0)
        {
            failures.GetValueAtIndex(0).Throw();
        }

        void Work()
        {
            var run = new Run();
            while (Interlocked.Increment(ref taken) is var piece && piece < pieces)
            {
                try
                {
                    work(run, piece);
                }
                catch (Exception failure)
                {
                    Interlocked.Exchange(ref taken, pieces);
                    lock (failures)
                    {
                        failures.Add(piece, ExceptionDispatchInfo.Capture(failure));
                    }
                }
            }
        }
    }
}
