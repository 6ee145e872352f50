namespace Ddm.Core;

/// <summary>The same graph in every run. It is known by its content, wherever that came from.</summary>
internal abstract class FixedNetwork : Network
{
    public override int Agents => Fixed.Nodes;

    public override double Degree => Contacts?.MeanHearing ?? Fixed.MeanHearing;

    internal override bool IsPlain => Fixed.IsPlain && Contacts is null;

    internal override string Key => field ??= $"graph({Fixed.AddTo(Contacts?.AddTo(new()) ?? new())})";

    internal abstract override Graph Fixed { get; }

    internal override IEnumerable<string> Mistakes()
    {
        try
        {
            return Fixed.Edges > 0 ? [] : [$"the network {Name} has no edges; the model needs at least one."];
        }
        catch (BadInputException unreadable)
        {
            return [unreadable.Message];
        }
    }

    internal override void Draw(Rng random, EdgeBuffer edges) => edges.Add(Fixed);

    internal override Graph DrawGraph(Rng random, EdgeBuffer edges, Graph reused) => Fixed;
}

internal sealed class GivenNetwork(string name, Graph graph) : FixedNetwork
{
    public override string Name => name;

    internal override Graph Fixed => graph;

    internal override bool IsNormalised => !graph.IsDirected && !graph.SharesArrays;

    internal override Network WithDirection() => graph.IsDirected ? this : throw WithoutDirection();

    internal override Network WithArcsReversed() =>
        graph.IsDirected ? new GivenNetwork(name, graph.Reversed()) : throw WithoutDirection();
}
