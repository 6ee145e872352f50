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

    // Each turn's agent, and the two halves of its key, of which the first gives way to the draw. Then room to mix.
    private readonly Aligned<uint> draws = new(5 * Batch);

    // Each agent's speakers, filled up to fours with one more agent who is silent, so that most degrees cause no branch.
    // The first four of all come first, where they are found without a look-up.
    private Aligned<uint> speakers;
    private Aligned<int> padded;
    private Aligned<Ties> ties;
    private Aligned<sbyte> stances;
    private GraphKey listed;

    public static bool Suits(World world) => world.Setup.Cell.TakesTurns && Scope.Covers(world);

    /// <summary>Moves the agents' own and shown stances, and returns what the agreement gains.</summary>
    public long Take(World world, sbyte[] held, sbyte[] shown, ulong order, ulong luck)
    {
        if (GraphKey.Of(world.Setup, world.Graph) is var key && key != listed)
        {
            listed = key;
            ListSpeakers(world.Graph);
        }

        var all = stances.Reuse(world.Agents + 1);
        shown.AsSpan(0, world.Agents).CopyTo(all);
        all[^1] = 0;
        var gained = 0L;
        fixed (sbyte* sources = held)
        {
            for (var first = 0; first < world.Agents; first += Batch)
            {
                var count = Math.Min(Batch, world.Agents - first);
                Draw(draws.Start, count, (uint)world.Agents, Rng.Skip(order, first), Rng.Skip(luck, first));
                gained += Move(draws.Start, draws.Start + count, ties.Start, speakers.Start, sources, stances.Start);
            }
        }

        all[..^1].CopyTo(shown);
        all[..^1].CopyTo(world.Stances);
        return 2 * gained;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Draw(uint* turns, int count, ulong agents, ulong order, ulong luck)
    {
        // Short loops, so that the processor overlaps many of their passes.
        var halfMixed = (Vector<ulong>*)(turns + (3 * Batch));
        var all = Vector.Create(agents);
        StartMixing(order, count, halfMixed);
        var pair = halfMixed;
        for (var turn = turns; turn < turns + count; turn += Vector<uint>.Count, pair += 2)
        {
            var (early, late) = (Rng.EndMix(pair[0]), Rng.EndMix(pair[1]));
            Vector.Narrow(Below(early, all), Below(late, all)).Store(turn);
        }

        StartMixing(luck, count, halfMixed);
        pair = halfMixed;
        for (var turn = turns; turn < turns + count; turn += Vector<uint>.Count, pair += 2)
        {
            var (early, late) = (Rng.EndMix(pair[0]), Rng.EndMix(pair[1]));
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

    /// <summary>The first part of <see cref="Rng.Nth"/> for some places, in whole pairs of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void StartMixing(ulong key, int count, Vector<ulong>* mixed)
    {
        var keys = Vector.Create(key) + ((Vector<ulong>.Indices + Vector<ulong>.One) * Rng.GoldenGamma);
        var stride = Vector.Create(Rng.Skip(0, Vector<ulong>.Count));
        for (; count > 0; count -= 2 * Vector<ulong>.Count, mixed += 2, keys += stride + stride)
        {
            mixed[0] = Rng.StartMix(keys);
            mixed[1] = Rng.StartMix(keys + stride);
        }
    }

    /// <summary>The upper half of the whole product, for a count of 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Below(Vector<ulong> bits, Vector<ulong> count) =>
        (Halves.Product(bits >> 32, count) + (Halves.Product(bits, count) >> 32)) >> 32;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static long Move(uint* turn, uint* last, Ties* all, uint* speakers, sbyte* held, sbyte* stances)
    {
        var gained = 0L;
        for (; turn < last; turn++)
        {
            nuint agent = *turn;
            long left = all[agent].Count;
            if (left == 0 || held[agent] != 0)
            {
                continue;
            }

            // u W < P exactly if the whole part of u W is below P. Stances add up to P − M, and as bytes to P + 255 M.
            long part = (turn[Batch] * left) >> 32,
                sum = SumOfFour((byte*)stances, speakers + (4 * agent)),
                net = (sbyte)sum;
            if (left > 4)
            {
                var heard = speakers + all[agent].Further;
                do
                {
                    var four = SumOfFour((byte*)stances, heard);
                    net += (sbyte)four;
                    sum += four;
                    heard += 4;
                } while ((left -= 4) > 4);
            }

            long minus = (sum - net) >> 8,
                beyondPlus = part - net - minus,
                stance = ((beyondPlus - minus) >> 63) - (2 * (beyondPlus >> 63));
            gained += (stance - stances[agent]) * net;
            stances[agent] = (sbyte)stance;
        }

        return gained;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long SumOfFour(byte* stances, uint* heard) =>
        (uint)(stances[heard[0]] + stances[heard[1]] + stances[heard[2]] + stances[heard[3]]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ListSpeakers(Graph graph)
    {
        var all = ties.Reuse(graph.Nodes);
        var further = 4 * graph.Nodes;
        speakers.Reuse(checked(further + graph.Arcs));

        // A contact list has a new graph at each step. So each four is read whole, from a padded copy, and cut to size.
        graph.HeardSources.AsSpan(0, graph.Arcs).CopyTo(padded.Reuse(graph.Arcs + 4));
        int* heard = padded.Start,
            fours = (int*)speakers.Start;
        var ends = graph.HeardOffsets.AsSpan(1, all.Length);
        var silent = Vector128.Create(graph.Nodes);
        for (int agent = 0, first = 0; agent < all.Length; first = ends[agent++])
        {
            var left = ends[agent] - first;
            all[agent] = new((uint)left, (uint)further);
            Four(heard + first, left, silent).Store(fours + (4 * agent));
            for (; left > 4; left -= 4, first += 4, further += 4)
            {
                Four(heard + first + 4, left - 4, silent).Store(fours + further);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<int> Four(int* heard, int left, Vector128<int> silent) =>
            Vector128.ConditionalSelect(
                Vector128.LessThan(Vector128<int>.Indices, Vector128.Create(left)),
                Vector128.Load(heard),
                silent
            );
    }

    /// <param name="Count">The speakers of an agent.</param>
    /// <param name="Further">Where those after the first four begin.</param>
    private readonly record struct Ties(uint Count, uint Further);
}
