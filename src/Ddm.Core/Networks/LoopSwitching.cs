using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// Takes the loops out of a regular graph without repeated edges, and keeps it exactly uniform: the switching of McKay
/// and Wormald, with the local count of Arman, Gao and Wormald. A loop at v and edges a-x, b-y become a-v-b and x-y.
/// </summary>
/// <remarks>
/// Every graph with as many loops has the same number of choices, so each result with its a-v-b and x-y is equally
/// likely. Every result has the same number of paths a-v-b too, but the number of edges x-y that could go with a path
/// varies. Keeping a result with the chance (the least possible number) / (its number) evens that out.
/// </remarks>
internal readonly ref struct LoopSwitching(Span<int> ends, int degree)
{
    private readonly Span<int> ends = ends;

    /// <summary>False if the graph must be drawn again from the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRemoveAll(Rng random)
    {
        // Loops go to the back, and become edges one by one.
        var simple = ends.Length;
        for (var end = simple - 2; end >= 0; end -= 2)
        {
            if (ends[end] == ends[end + 1])
            {
                Swap(end, simple -= 2);
            }
        }

        for (; simple < ends.Length; simple += 2)
        {
            Swap(simple, simple + (2 * random.Below((ends.Length - simple) / 2)));
            if (!TrySwitch(random, simple))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The first <paramref name="simple"/> ends are those of proper edges; the loop follows them.</summary>
    private bool TrySwitch(Rng random, int simple)
    {
        // Each end of x-y is barred from at most K + 2 nodes.
        var least = simple + 2 - (2 * degree * (degree + 2));
        if (least <= 0)
        {
            return false;
        }

        var (i, j) = (random.Below(simple), random.Below(simple));
        var (v, a, x, b, y) = (ends[simple], ends[i], ends[i ^ 1], ends[j], ends[j ^ 1]);
        var distinct = a != b && a != y && x != b && x != y && v != a && v != b && v != x && v != y;
        if (!distinct || Joined(v, a) || Joined(v, b) || Joined(x, y))
        {
            return false;
        }

        (ends[i ^ 1], ends[j ^ 1], ends[simple], ends[simple + 1]) = (v, v, x, y);
        return random.Below(simple + 2 - BarredEdges(a, b)) < least;
    }

    /// <summary>The edges x-y, taken both ways, in which x is a, b or next to a, or y is a, b or next to b.</summary>
    private int BarredEdges(int a, int b)
    {
        var barredX = Barred(a, b, stackalloc int[degree + 2]);
        Span<int> room = stackalloc int[degree];
        var count = 0;
        foreach (var x in barredX)
        {
            count += Around(x, room).Length;
        }

        foreach (var y in Barred(b, a, stackalloc int[degree + 2]))
        {
            foreach (var x in Around(y, room))
            {
                count += barredX.Contains(x) ? 0 : 1;
            }
        }

        return count;
    }

    private Span<int> Barred(int node, int other, Span<int> room)
    {
        var count = Around(node, room).Length;
        (room[count], room[count + 1]) = (node, other);
        return room[..(room[..count].Contains(other) ? count + 1 : count + 2)];
    }

    private bool Joined(int node, int other) => Around(node, stackalloc int[degree]).Contains(other);

    // A switching asks for some twenty nodes' neighbours. Searching for them is quicker than listing everyone's.
    private Span<int> Around(int node, Span<int> room)
    {
        var count = 0;
        for (var end = 0; ends[end..].IndexOf(node) is >= 0 and var skipped; end++)
        {
            end += skipped;
            if (ends[end ^ 1] != node)
            {
                room[count++] = ends[end ^ 1];
            }
        }

        return room[..count];
    }

    private void Swap(int edge, int other)
    {
        (ends[edge], ends[other]) = (ends[other], ends[edge]);
        (ends[edge + 1], ends[other + 1]) = (ends[other + 1], ends[edge + 1]);
    }
}
