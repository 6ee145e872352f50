namespace Ddm.Core;

/// <summary>Its degree is that of a node away from the border.</summary>
internal sealed class LatticeNetwork(int rows, int columns, bool wrap)
    : GeneratedNetwork(wrap ? "torus" : "lattice", rows * columns, Math.Min(rows - 1, 2) + Math.Min(columns - 1, 2))
{
    internal override string Key => Text.Invariant($"{Name}({rows} x {columns})");

    /// <summary>The lattice nearest to a square that has exactly this many nodes.</summary>
    public static LatticeNetwork Holding(int agents, bool wrap)
    {
        var rows = (int)Math.Sqrt(Math.Max(agents, 1));
        while (agents % rows != 0)
        {
            rows--;
        }

        return new LatticeNetwork(rows, agents / rows, wrap);
    }

    internal override Network Resized(int agents, double degree) =>
        degree == Degree
            ? Holding(agents, wrap)
            : throw new BadInputException($"the degree of the network {Name} is fixed; leave it out.");

    internal override IEnumerable<string> Mistakes() =>
        rows < 1 || columns < 1
            ? [Text.Invariant($"the {Name} is {rows} × {columns}; it needs at least one row and one column.")]
            : SizeMistakes((double)rows * columns);

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        for (var node = 0; node < Agents; node++)
        {
            var (row, column) = Math.DivRem(node, columns);
            if (HasNext(column, columns))
            {
                edges.Add(node, (row * columns) + ((column + 1) % columns));
            }

            if (HasNext(row, rows))
            {
                edges.Add(node, ((row + 1) % rows * columns) + column);
            }
        }
    }

    // Wrapping a side of one or two nodes would make a loop or a repeat.
    private bool HasNext(int position, int side) => position + 1 < side || (wrap && side > 2);
}
