namespace Ddm.Core;

/// <summary>
/// Regular graphs of high degree, after Steger and Wormald: pair random stubs, passing over loops and repeats.
/// Where they start again at a dead end, this splices the last stubs into a random edge.
/// </summary>
internal readonly ref struct GreedyPairing
{
    private const int MissesBeforeSplicing = 64;

    private readonly int degree;
    private readonly Span<int> counts;
    private readonly Span<int> neighbours;

    private GreedyPairing(int agents, int degree, Span<int> zeros)
    {
        this.degree = degree;
        counts = zeros[..agents];
        neighbours = zeros[agents..];
    }

    /// <summary>Fills <paramref name="ends"/>, with the edges so far in front and the free stubs behind.</summary>
    public static void Fill(Rng random, int agents, int degree, Span<int> ends, EdgeBuffer buffer)
    {
        var graph = new GreedyPairing(agents, degree, buffer.Scratch(agents + ends.Length));
        for (var stub = 0; stub < ends.Length; stub++)
        {
            ends[stub] = stub / degree;
        }

        for (int next = 0, misses = 0; next < ends.Length; misses++)
        {
            random.ChooseFirst(ends[next..], 2);
            if (graph.CanJoin(ends[next], ends[next + 1]))
            {
                graph.Join(ends[next], ends[next + 1]);
                (next, misses) = (next + 2, 0);
            }
            else if (misses > MissesBeforeSplicing && graph.TrySplice(ends, next, random.Below(next)))
            {
                (next, misses) = (next + 2, 0);
            }
        }
    }

    // The stubs a, b and the edge x-y become the edges a-y and x-b.
    private bool TrySplice(Span<int> ends, int next, int end)
    {
        var (a, b, x, y) = (ends[next], ends[next + 1], ends[end], ends[end ^ 1]);
        if (!CanJoin(a, y) || !CanJoin(x, b))
        {
            return false;
        }

        Forget(x, y);
        Forget(y, x);
        Join(a, y);
        Join(x, b);
        (ends[end], ends[next]) = (a, x);
        return true;
    }

    private Span<int> Around(int node) => neighbours.Slice(node * degree, counts[node]);

    private bool CanJoin(int a, int b) => a != b && !Around(a).Contains(b);

    private void Join(int a, int b)
    {
        neighbours[(a * degree) + counts[a]++] = b;
        neighbours[(b * degree) + counts[b]++] = a;
    }

    private void Forget(int node, int neighbour)
    {
        var around = Around(node);
        around[around.IndexOf(neighbour)] = around[^1];
        counts[node]--;
    }
}
