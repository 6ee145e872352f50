namespace Ddm.Core;

/// <summary>Another network, with each agent's incoming weights divided by its W.</summary>
internal sealed class NormalisedNetwork(Network original)
    : DerivedNetwork("normalised", original, other => new NormalisedNetwork(other))
{
    private readonly Lazy<Graph?> graph = new(() => original.Fixed?.Normalised());

    public override double Degree => Fixed?.MeanHearing ?? Original.Degree;

    /// <summary>W is 1, or 0 for an agent who hears nobody, so only a graph can tell its mean.</summary>
    internal override double MeanHearing => Fixed?.MeanHearing ?? double.NaN;

    internal override bool IsPlain => false;

    internal override bool IsNormalised => true;

    internal override Graph? Fixed => graph.Value;

    internal override Network WithWeightsNormalised() => this;

    internal override IEnumerable<string> Mistakes() => Original.Mistakes();

    internal override void Draw(Rng random, EdgeBuffer edges) => Original.Draw(random, edges);

    internal override Graph DrawGraph(Rng random, EdgeBuffer edges, Graph reused) =>
        Original.DrawGraph(random, edges, reused).Normalised();
}
