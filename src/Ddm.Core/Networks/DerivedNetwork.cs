namespace Ddm.Core;

/// <summary>Another network's nodes, with its ties changed in the way that a word names.</summary>
internal abstract class DerivedNetwork(string word, Network original, Func<Network, Network> derive) : Network
{
    public override string Name => $"{word} {original.Name}";

    public override int Agents => original.Agents;

    internal override string Key => $"{word}({original.Key})";

    internal override Network Original => original;

    internal override IReadOnlyList<Network> Parts => [original];

    internal override Network Resized(int agents, double degree) => derive(original.Resized(agents, degree));

    internal override Network WithDirection() => derive(original.WithDirection());

    internal override Network WithArcsReversed() => derive(original.WithArcsReversed());

    internal override int BlockOf(int node) => original.BlockOf(node);
}
