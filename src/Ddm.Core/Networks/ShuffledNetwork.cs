namespace Ddm.Core;

/// <summary>Double edge swaps: a-b and c-d become a-d and c-b, unless that makes a loop or a repeat.</summary>
internal sealed class ShuffledNetwork(Network original) : DerivedNetwork("shuffled", original, Shuffled)
{
    // An edge of a sparse graph escapes all these tries with a chance of about exp(−20).
    private const int TriesPerEdge = 10;

    public override double Degree => Original.Degree;

    internal override bool IsPlain => Original.IsPlain;

    internal override IEnumerable<string> Mistakes() =>
        Original.Mistakes().ToList() is [_, ..] mistakes ? mistakes
        : Original.Contacts is not null
            ? [$"the contacts of {Original.Name} cannot be shuffled; leave out their windows, or the shuffling."]
        : Original.IsLayered ? [$"the sum of the layers {Original.Name} cannot be shuffled; shuffle each layer."]
        : Original.IsNormalised ? [$"{Original.Name} is normalised before it is shuffled; shuffle it first."]
        : [];

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        var first = edges.Length;
        Original.Draw(random, edges);
        Swap(random, edges.From(first), edges.Pairs(), directed: false);
    }

    // Each arc is listed from its listener, who keeps its weight and so its W.
    internal override Graph DrawGraph(Rng random, EdgeBuffer edges, Graph reused)
    {
        if (IsPlain)
        {
            return base.DrawGraph(random, edges, reused);
        }

        var graph = Original.DrawGraph(random, edges, reused);
        int[] ends = [.. graph.Ties().SelectMany(tie => new[] { tie.To, tie.From })];
        Swap(random, ends, edges.Pairs(), graph.IsDirected);
        Array.Reverse(ends);
        return Graph.Simplified(
            Agents,
            ends,
            graph.IsDirected,
            graph.IsWeighted ? [.. graph.Ties().Select(tie => tie.Weight).Reverse()] : null
        );
    }

    private static void Swap(Rng random, Span<int> ends, HashSet<long> present, bool directed)
    {
        // A long hashes as the xor of its halves, which would collide often; an odd factor spreads it, one to one.
        long Pair(int a, int b) =>
            (directed || a < b ? ((long)a << 32) | (uint)b : ((long)b << 32) | (uint)a) * 0x2545F4914F6CDD1D;

        var eitherEnd = directed ? ~1 : ~0;
        for (var end = 0; end < ends.Length; end += 2)
        {
            present.Add(Pair(ends[end], ends[end + 1]));
        }

        for (var tries = (long)TriesPerEdge * ends.Length / 2; tries > 0; tries--)
        {
            var (i, j) = (random.Below(ends.Length) & eitherEnd, random.Below(ends.Length) & eitherEnd);
            var (a, b, c, d) = (ends[i], ends[i ^ 1], ends[j], ends[j ^ 1]);
            if (a != d && c != b && !present.Contains(Pair(a, d)) && !present.Contains(Pair(c, b)))
            {
                present.Remove(Pair(a, b));
                present.Remove(Pair(c, d));
                present.Add(Pair(a, d));
                present.Add(Pair(c, b));
                (ends[i ^ 1], ends[j ^ 1]) = (d, b);
            }
        }
    }
}
