using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// The turns of one step under <see cref="Voter"/>, in integers and on the stepper's draws. So many turns are flips
/// that counting the neighbours anew, without a branch, beats keeping their sums.
/// </summary>
internal sealed unsafe class VoterTurns
{
    private static readonly PathScope Scope = new(
        WorldFeatures.Turns | WorldFeatures.Policies | WorldFeatures.Contacts
    );

    // The draws of so many turns are made ahead, in loops of their own.
    private const int Batch = 256;

    // Each turn's agent, and the two halves of its key, of which the first gives way to the draw.
    private readonly Aligned<uint> draws = new(3 * Batch);

    /// <summary>What a speaker at −1, 0 and +1 adds to the two counts.</summary>
    private static ReadOnlySpan<long> Adds => [1L << 32, 0, 1];

    public static bool Suits(World world) => world.Setup.Cell.TakesTurns && Scope.Covers(world);

    /// <summary>Moves the agents' own and shown stances, and returns what the agreement gains.</summary>
    public long Take(World world, sbyte[] held, sbyte[] shown, ulong order, ulong luck)
    {
        var gained = 0L;
        fixed (
            int* offsets = world.Graph.HeardOffsets,
                speakers = world.Graph.HeardSources
        )
        fixed (
            sbyte* sources = held,
                stances = shown
        )
        {
            for (var first = 0; first < world.Agents; first += Batch)
            {
                var count = Math.Min(Batch, world.Agents - first);
                Draw(draws.Start, count, (uint)world.Agents, Rng.Skip(order, first), Rng.Skip(luck, first));
                gained += Move(draws.Start, draws.Start + count, (uint*)offsets, (uint*)speakers, sources, stances);
            }
        }

        shown.AsSpan(0, world.Agents).CopyTo(world.Stances);
        return 2 * gained;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Draw(uint* turns, int count, ulong agents, ulong order, ulong luck)
    {
        var (places, gamma) = (Vector<ulong>.Indices + Vector<ulong>.One, Rng.GoldenGamma);
        var (orders, lucks) = (Vector.Create(order) + (places * gamma), Vector.Create(luck) + (places * gamma));
        var (stride, all) = (Vector.Create(Rng.Skip(0, Vector<ulong>.Count)), Vector.Create(agents));
        for (var turn = turns; turn < turns + count; turn += Vector<uint>.Count, orders += stride + stride)
        {
            Vector.Narrow(Below(Rng.Mix(orders), all), Below(Rng.Mix(orders + stride), all)).Store(turn);
        }

        for (var turn = turns; turn < turns + count; turn += Vector<uint>.Count, lucks += stride + stride)
        {
            var (early, late) = (Rng.Mix(lucks), Rng.Mix(lucks + stride));
            Vector.Narrow(early, late).Store(turn + Batch);
            Vector.Narrow(early >> 32, late >> 32).Store(turn + (2 * Batch));
        }

        for (var turn = turns; turn < turns + count; turn += Vector256<uint>.Count)
        {
            StepDraws
                .Bits(Vector256.Load(turn), Vector256.Load(turn + Batch), Vector256.Load(turn + (2 * Batch)))
                .Store(turn + Batch);
        }
    }

    /// <summary>The upper half of the whole product, for a count of 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Below(Vector<ulong> bits, Vector<ulong> count) =>
        (Halves.Product(bits >> 32, count) + (Halves.Product(bits, count) >> 32)) >> 32;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static long Move(uint* turn, uint* last, uint* offsets, uint* speakers, sbyte* held, sbyte* stances)
    {
        ref var silence = ref Unsafe.AsRef(in Adds[1]);
        var gained = 0L;
        for (; turn < last; turn++)
        {
            nuint agent = *turn;
            nint first = (nint)offsets[agent],
                ties = (nint)offsets[agent + 1] - first;
            if (ties == 0 || held[agent] != 0)
            {
                continue;
            }

            // u W < P exactly if the whole part of u W is below P.
            long part = (turn[Batch] * (long)ties) >> 32,
                both = 0;
            var heard = speakers + first;
            do
            {
                both += Unsafe.Add(ref silence, (nint)stances[heard[ties - 1]]);
            } while (--ties != 0);

            long plus = (uint)both,
                minus = both >> 32,
                stance = ((part - plus - minus) >> 63) - (2 * ((part - plus) >> 63));
            gained += (stance - stances[agent]) * (plus - minus);
            stances[agent] = (sbyte)stance;
        }

        return gained;
    }
}
