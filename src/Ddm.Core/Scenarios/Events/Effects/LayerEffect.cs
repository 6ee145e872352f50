namespace Ddm.Core;

/// <summary>Gives a layer another weight.</summary>
internal sealed record LayerEffect(string Layer, double Weight) : DirectEffect
{
    public override string Action => Text.Invariant($"change the weight of {Layer} to {Weight}");

    public override string Outline => $"change the weight of {Layer}";

    public override Effect WithValue(double value) => this with { Weight = value };

    public override bool IsIdle(Scenario scenario) =>
        LayeredNetwork.With(scenario.Network, Layer).WeightOf(Layer) == Weight
        && scenario.Events.All(other =>
            other.AsPolicy is null && (other.Effect is not LayerEffect rival || rival.Layer != Layer || rival == this)
        );

    public override IEnumerable<string> Mistakes(Intervention happening, Scenario scenario) =>
        LayeredNetwork.Lacks(scenario.Network, Layer) is { } mistake ? [mistake]
        : !(Math.Abs(Weight) <= LayeredNetwork.Heaviest) ? [Mistake("needs a finite number as its weight")]
        : Weight < 0 && !scenario.Dynamics.TakesNegativeWeights
            ? [Mistake($"gives distrust, which means nothing under the rule {scenario.Dynamics}; give 0 or more")]
        : [];

    public override (int, bool) CarryOut(Changes changes, int step, long end) =>
        (1, changes.Layers!.Weigh(Layer, Weight, end));
}
