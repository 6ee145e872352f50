using System.Runtime.CompilerServices;

namespace Ddm.Core;

internal sealed class RegularNetwork(int agents, double degree) : GeneratedNetwork("rr", agents, degree)
{
    // A pairing without repeats takes about exp((K − 1)² / 4) tries: 55 at degree 5, but 520 at degree 6.
    private const int HighestExactDegree = 5;

    internal override Network Resized(int agents, double degree) => new RegularNetwork(agents, degree);

    internal override IEnumerable<string> Mistakes() =>
        Degree % 1 != 0 ? [Text.Invariant($"degree is {Degree}; on the network rr it must be a whole number.")]
        : Degree > 0 && Degree < Agents && Agents * Degree % 2 != 0
            ?
            [
                Text.Invariant($"agents × degree is {Agents} × {Degree}, which is odd; ")
                    + "for a regular graph one of them must be even.",
            ]
        : SizeMistakes(Agents);

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        // Complements pair off the graphs of degree K with those of degree N − 1 − K, and the sparser is easier.
        var sparse = Math.Min((int)Degree, Agents - 1 - (int)Degree);
        var first = edges.Length;
        var ends = edges.Extend(Agents * sparse);
        if (sparse > HighestExactDegree)
        {
            GreedyPairing.Fill(random, Agents, sparse, ends, edges);
        }
        else
        {
            while (
                !TryPairing(random, sparse, ends, edges.Scratch(Agents))
                || !new LoopSwitching(ends, sparse).TryRemoveAll(random)
            ) { }
        }

        if (sparse != Degree)
        {
            Complement(edges, first);
        }
    }

    /// <summary>
    /// Pairs all stubs uniformly and gives up at a repeat, which leaves all graphs with as many loops equally likely.
    /// It finishes one node at a time, so a repeat can only be among that node's new edges.
    /// </summary>
    /// <remarks>A node's mark has a bit for each paired stub and, above, the last node that chose it, from 1.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryPairing(Rng random, int degree, Span<int> ends, Span<int> marks)
    {
        const int Stubs = (1 << HighestExactDegree) - 1;
        var next = 0;
        for (var node = 0; node < marks.Length; node++)
        {
            var chooser = (node + 1) << HighestExactDegree;
            for (var stub = 1; stub < 1 << degree; stub <<= 1)
            {
                if ((marks[node] & stub) != 0)
                {
                    continue;
                }

                marks[node] |= stub;
                int other,
                    otherStub;
                do
                {
                    // The whole part of the product picks the node, and its fraction the stub.
                    var (bits, count) = (random.NextBits(), (uint)(marks.Length - node));
                    other = node + (int)Math.BigMul(bits, count, out _);
                    otherStub = 1 << (int)((((bits * count) >> 8) * (uint)degree) >> 56);
                } while ((marks[other] & otherStub) != 0);

                if ((marks[other] & ~Stubs) == chooser)
                {
                    return false;
                }

                marks[other] = chooser | (marks[other] & Stubs) | otherStub;
                ends[next++] = node;
                ends[next++] = other;
            }
        }

        return true;
    }

    private void Complement(EdgeBuffer edges, int first)
    {
        var joined = edges.Scratch(Agents * Agents);
        var ends = edges.From(first);
        for (var end = 0; end < ends.Length; end++)
        {
            joined[(ends[end] * Agents) + ends[end ^ 1]] = 1;
        }

        edges.Length = first;
        for (var node = 0; node < Agents; node++)
        {
            for (var other = 0; other < node; other++)
            {
                if (joined[(node * Agents) + other] == 0)
                {
                    edges.Add(node, other);
                }
            }
        }
    }
}
