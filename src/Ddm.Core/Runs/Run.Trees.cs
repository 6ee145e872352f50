namespace Ddm.Core;

public sealed partial class Run
{
    // A copy, since asking for another detail fills the ledger anew.
    private TreeNode[]? trees;

    /// <summary>Who moved whom: each first time that an agent showed a stance, in order of time.</summary>
    /// <exception cref="BadInputException">The rule is a meeting, which has no trees of influence.</exception>
    public IReadOnlyList<TreeNode> Trees => trees ??= [.. Forest.Nodes];

    /// <summary>The greatest depth of any of the <see cref="Trees"/>.</summary>
    public int TreeDepth => Forest.Depth;

    /// <summary>The mean distance between two nodes of the largest of the <see cref="Trees"/>, or else 0.</summary>
    public double Virality => Forest.Virality();

    private Forest Forest => workspace.With(Detail.Trees).Forest;

    /// <summary>The number of times that an agent moved another to a stance.</summary>
    public int OffspringOf(int agent) => Forest.OffspringOf(Known(agent));
}
