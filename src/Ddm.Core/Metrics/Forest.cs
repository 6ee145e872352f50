namespace Ddm.Core;

/// <summary>A node of a tree of influence: the first time that an agent shows a stance.</summary>
/// <param name="Agent">The agent, from 0.</param>
/// <param name="Stance">The stance, which all of its tree have.</param>
/// <param name="Step">The step at which it first showed it. In turns, the step that the turn leads to.</param>
/// <param name="Parent">The agent who moved it, or −1 for a root.</param>
/// <param name="Root">The agent who began its tree.</param>
/// <param name="Depth">Its distance from the root.</param>
public readonly record struct TreeNode(int Agent, int Stance, int Step, int Parent, int Root, int Depth);

/// <summary>The trees of influence of one run. A parent always comes before its children.</summary>
internal sealed class Forest
{
    /// <summary>In place of a parent.</summary>
    public const int None = -1;

    private readonly List<TreeNode> nodes = [];
    private readonly List<int> parents = [];
    private int[] offspring = [],
        sizes = [];

    public IReadOnlyList<TreeNode> Nodes => nodes;

    public int Depth { get; private set; }

    public void Begin(int agents)
    {
        nodes.Clear();
        parents.Clear();
        Buffers.Reuse(ref offspring, agents).Clear();
        Depth = 0;
    }

    /// <summary>The parent, like the result, is a place in <see cref="Nodes"/>.</summary>
    public int Add(int agent, int stance, int step, int parent)
    {
        var node = new TreeNode(agent, stance, step, Parent: None, Root: agent, Depth: 0);
        if (parent != None)
        {
            var above = nodes[parent];
            node = node with { Parent = above.Agent, Root = above.Root, Depth = above.Depth + 1 };
            offspring[above.Agent]++;
        }

        Depth = Math.Max(Depth, node.Depth);
        nodes.Add(node);
        parents.Add(parent);
        return nodes.Count - 1;
    }

    public int OffspringOf(int agent) => offspring[agent];

    /// <summary>The mean distance between two nodes of the largest tree. Of equal trees, the earliest counts.</summary>
    public double Virality()
    {
        var below = Buffers.Reuse(ref sizes, nodes.Count);
        below.Fill(1);
        var (size, largest) = (1, None);
        for (var node = nodes.Count - 1; node >= 0; node--)
        {
            if (parents[node] != None)
            {
                below[parents[node]] += below[node];
            }
            else if (below[node] >= size)
            {
                (size, largest) = (below[node], node);
            }
        }

        // The link above a node lies on the path of each pair that it parts.
        var distances = 0.0;
        for (var node = largest + 1; node < nodes.Count; node++)
        {
            if (nodes[node].Root == nodes[largest].Agent && nodes[node].Stance == nodes[largest].Stance)
            {
                distances += (double)below[node] * (size - below[node]);
            }
        }

        return size == 1 ? 0 : 2 * distances / size / (size - 1);
    }
}
