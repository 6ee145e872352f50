namespace Ddm.Core;

/// <summary>Another network, with each agent's incoming weights divided by its W.</summary>
internal sealed class NormalisedNetwork(Network original) : Network
{
    private readonly Lazy<Graph?> graph = new(() => original.Fixed?.Normalised());

    public override string Name => $"normalised {original.Name}";

    public override int Agents => original.Agents;

    public override double Degree => Fixed?.MeanHearing ?? original.Degree;

    /// <summary>W is 1, or 0 for an agent who hears nobody, so only a graph can tell its mean.</summary>
    internal override double MeanHearing => Fixed?.MeanHearing ?? double.NaN;

    internal override bool IsPlain => false;

    internal override bool IsNormalised => true;

    internal override string Key => $"normalised({original.Key})";

    internal override Graph? Fixed => graph.Value;

    internal override Network Original => original;

    internal override IReadOnlyList<Network> Parts => [original];

    internal override Network WithDirection() => new NormalisedNetwork(original.WithDirection());

    internal override Network WithArcsReversed() => new NormalisedNetwork(original.WithArcsReversed());

    internal override Network WithWeightsNormalised() => this;

    internal override Network Resized(int agents, double degree) =>
        new NormalisedNetwork(original.Resized(agents, degree));

    internal override IEnumerable<string> Mistakes() => original.Mistakes();

    internal override int BlockOf(int node) => original.BlockOf(node);

    internal override void Draw(Rng random, EdgeBuffer edges) => original.Draw(random, edges);

    internal override Graph DrawGraph(Rng random, EdgeBuffer edges, Graph reused) =>
        original.DrawGraph(random, edges, reused).Normalised();
}
