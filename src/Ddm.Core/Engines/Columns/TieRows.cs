using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// Adds up P and M for four listeners at once, each in the order of its ties. Row k of the four names the k-th speaker
/// of each, and ties without weight fill the gaps.
/// </summary>
internal sealed unsafe class TieRows
{
    // Rows take 24 bytes a tie, and up to four times that with their gaps.
    private const int MostArcs = 1 << 18;

    private Aligned<Row> rows;
    private Aligned<int> lengths;
    private Aligned<double> signs;
    private GraphKey listed;
    private int fours;

    /// <summary>A window of contacts is gone before its rows would repay their listing.</summary>
    public static bool Suit(World world) =>
        world.Graph.Arcs <= MostArcs && world.Setup.Cell is { Narratives.AreMany: false, Network.Contacts: null };

    /// <summary>Takes the stances that are to be heard, which must be padded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Show(World world, in TieDisagreement ties, sbyte* shown)
    {
        fours = Four.CountFor(world.Agents);
        if (GraphKey.Of(world.Setup, world.Graph) is var key && key != listed)
        {
            List(world.Graph, ties);
            listed = key;
        }

        signs.Reuse(fours * Four.Agents);
        var all = (Vector256<double>*)signs.Start;
        var one = Vector256<double>.One;
        for (nint four = 0; four < fours; four++)
        {
            var stances = Four.Load(shown + (four * Four.Agents));
            all[four] =
                (one & Vector256.Equals(stances, Four.At(1)).AsDouble())
                | (-one & Vector256.Equals(stances, Four.At(-1)).AsDouble());
        }
    }

    /// <summary>Adds P and M to two columns, and returns the agreement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public long AddUp(Vector256<double>* plus, Vector256<double>* minus)
    {
        var agreement = Vector256<long>.Zero;
        var row = rows.Start;
        var all = signs.Start;
        var own = (Vector256<double>*)all;
        foreach (var length in new Span<int>(lengths.Start, fours))
        {
            var (forPlus, forMinus, net) = (*plus, *minus, Vector256<long>.Zero);
            for (var end = row + length; row < end; row++)
            {
                var heard = Heard(row->Speakers, all);
                var evidence = row->Weights * heard;
                forPlus += Vector256.MaxNative(evidence, default);
                forMinus -= Vector256.MinNative(evidence, default);
                net += Times(row->Units, heard);
            }

            *plus++ = forPlus;
            *minus++ = forMinus;
            agreement += Times(net, *own++);
        }

        return Vector256.Sum(agreement);
    }

    /// <summary>Writes P − M in the ledger's units, and returns the agreement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public long AddUpNets(Vector256<long>* nets)
    {
        var agreement = Vector256<long>.Zero;
        var row = rows.Start;
        var all = signs.Start;
        var own = (Vector256<double>*)all;
        foreach (var length in new Span<int>(lengths.Start, fours))
        {
            var net = Vector256<long>.Zero;
            for (var end = row + length; row < end; row++)
            {
                net += Times(row->Units, Heard(row->Speakers, all));
            }

            *nets++ = net;
            agreement += Times(net, *own++);
        }

        return Vector256.Sum(agreement);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Heard(uint* speakers, double* signs) =>
        Vector256.Create(signs[speakers[0]], signs[speakers[1]], signs[speakers[2]], signs[speakers[3]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Times(Vector256<long> units, Vector256<double> signs) =>
        (units & Vector256.GreaterThan(signs, default).AsInt64())
        - (units & Vector256.LessThan(signs, default).AsInt64());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void List(Graph graph, in TieDisagreement ties)
    {
        var longest = lengths.Reuse(fours);
        longest.Clear();
        var count = 0;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            var more = Math.Max(graph.Heard(agent).Length - longest[agent / Four.Agents], 0);
            longest[agent / Four.Agents] += more;
            count += more;
        }

        rows.Reuse(count).Clear();
        var first = rows.Start;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            var lane = agent % Four.Agents;
            var speakers = graph.Heard(agent);
            var weights = graph.HeardWeights(agent);
            for (var tie = 0; tie < speakers.Length; tie++)
            {
                var weight = weights.IsEmpty ? 1 : weights[tie];
                first[tie].Speakers[lane] = (uint)speakers[tie];
                ((double*)&first[tie].Weights)[lane] = weight;
                ((long*)&first[tie].Units)[lane] = ties.InUnits(weight);
            }

            first += lane == Four.Agents - 1 ? longest[agent / Four.Agents] : 0;
        }
    }

    private struct Row
    {
        public Vector256<double> Weights;
        public Vector256<long> Units;
        public fixed uint Speakers[Four.Agents];
    }
}
