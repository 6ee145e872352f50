using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// One run's standard normal values, in the order in which they are used. Drawing them is most of a run's cost, and
/// run r reads the same tape in every cell: so when cells take turns at a run, the tape is kept and rewound.
/// </summary>
internal sealed unsafe class NoiseTape : Normals
{
    /// <summary>The most values that one call may take.</summary>
    public const int Longest = 2048;

    private const int Batch = 512,
        Pair = NoiseLanes.PairLength;

    // A tape that will not be read again slides back whenever little is left to copy, to stay in the cache.
    private const int SlidingLength = 3 * Longest;
    private const int KeptLength = 1 << 20;

    private readonly Rng seeds = new();
    private readonly NoiseLanes lanes = new();
    private Aligned<float> tape;
    private (long Seed, int Run)? keptFor,
        unseeded;
    private int drawn,
        limit;

    public void Start(long seed, int run, bool keep)
    {
        if (keptFor != (seed, run))
        {
            tape.Reuse(keep ? KeptLength : SlidingLength);
            keptFor = (seed, run);
            drawn = 0;
            limit = keep ? KeptLength : SlidingLength;
            unseeded = keptFor;
        }

        MoveTo(0);
    }

    /// <summary>The next values. A whole vector may be read from any of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Take(int count)
    {
        if (Ahead + count > AheadEnd)
        {
            Draw(count);
        }

        Ahead += count;
        return Ahead - count;
    }

    /// <summary>Puts back the last values taken, which must not have affected anything.</summary>
    public void PutBack(int count) => Ahead -= count;

    protected override double DrawNext() => *Take(1);

    private void MoveTo(int position)
    {
        Ahead = tape.Start + position;
        AheadEnd = tape.Start + drawn - NoiseLanes.Lanes;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Draw(int count)
    {
        // Only now, since most rules draw no normal values.
        if (unseeded is var (seed, run))
        {
            lanes.Seed(seeds.Start(seed, run, Purpose.Dynamics));
            unseeded = null;
        }

        var position = (int)(Ahead - tape.Start);
        var more = Math.Max(Batch, (position + count + NoiseLanes.Lanes - drawn + Pair - 1) & -Pair);
        if (drawn + more > limit || (limit == SlidingLength && drawn - position < Batch / 4))
        {
            var used = position & -NoiseLanes.Lanes;
            new Span<float>(tape.Start + used, drawn - used).CopyTo(new Span<float>(tape.Start, drawn - used));
            keptFor = null;
            position -= used;
            drawn -= used;
            limit = SlidingLength;
        }

        // In batches, so that the three loops of each stay in the cache.
        for (var end = drawn + more; drawn < end; drawn += more)
        {
            more = end - drawn < 2 * Batch ? end - drawn : Batch;
            lanes.Fill(tape.Start + drawn, more);
        }

        MoveTo(position);
    }
}
