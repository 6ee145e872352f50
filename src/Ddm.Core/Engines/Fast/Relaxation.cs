using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// k steps of y ← keep × y + drive + Normal(0, 1), taken at once: the mean becomes Kept × y + Gain × drive.
/// Doubling needs no division, so δ = 0 and δ = 1 are no special cases.
/// </summary>
internal readonly record struct Relaxation(double Kept, double Gain, double Variance)
{
    public static Relaxation Over(int steps, double keep)
    {
        var total = new Relaxation(1, 0, 0);
        for (var stride = new Relaxation(keep, 1, 1); steps > 0; steps >>= 1, stride = stride.Then(stride))
        {
            total = (steps & 1) == 1 ? total.Then(stride) : total;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Relaxation Then(Relaxation next) =>
        new(Kept * next.Kept, (Gain * next.Kept) + next.Gain, (Variance * next.Kept * next.Kept) + next.Variance);
}

/// <summary>Remembers the latest relaxation for each length of sleep, since most runs have one decay.</summary>
internal sealed unsafe class Relaxations
{
    private const int Size = 4096;

    // Entries start out as 0 steps, which callers never ask for.
    private readonly Aligned<Entry> recent = new(Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Relaxation Over(int steps, float keep) => ref Find(steps, keep).Value;

    /// <summary>The root of the variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Deviation(int steps, float keep) => Find(steps, keep).Deviation;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(int steps, float keep) =>
        ((long)BitConverter.SingleToInt32Bits(keep) << 32) | (uint)steps;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Renew(out Entry entry, int steps, float keep)
    {
        (entry.Key, entry.Value) = (KeyOf(steps, keep), Relaxation.Over(steps, keep));
        entry.Deviation = Math.Sqrt(entry.Value.Variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Entry Find(int steps, float keep)
    {
        ref var entry = ref recent.Start[steps & (Size - 1)];
        if (entry.Key != KeyOf(steps, keep))
        {
            Renew(out entry, steps, keep);
        }

        return ref entry;
    }

    private struct Entry
    {
        public long Key;
        public Relaxation Value;
        public double Deviation;
    }
}
