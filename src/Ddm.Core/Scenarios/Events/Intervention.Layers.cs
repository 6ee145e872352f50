namespace Ddm.Core;

public sealed partial record Intervention
{
    /// <summary>The one layer whose ties it changes. Null for all.</summary>
    internal string? Layer { get; private init; }

    /// <summary>What its words end with.</summary>
    internal string InLayerText => Layer is null ? "" : $" in the layer {Layer}";

    /// <summary>Gives a layer another weight. Thresholds stay.</summary>
    public static Intervention ChangeLayer(string layer, double weight) => new(new LayerEffect(layer, weight));

    /// <summary>A removal, a cut or an addition of ties, in one layer only. Agents are ranked by that layer.</summary>
    public Intervention InLayer(string layer) => this with { Layer = layer };

    internal IEnumerable<string> LayerMistakes(Network network) =>
        Layer is null
            ? network is LayeredNetwork && Effect is TieEffect { Adds: true }
                ? [Effect.Mistake("does not say which layer gets the ties; name it with `inLayer`")]
                : []
            : Effect is not (RemoveEffect or TieEffect)
                ?
                [
                    Effect.Mistake(
                        "cannot act on one layer; `inLayer` is for removing agents, and for cutting or adding ties. "
                            + "To silence a layer for a time, use `changeLayer`"
                    ),
                ]
                : LayeredNetwork.Lacks(network, Layer) is { } mistake
                    ? [mistake]
                    : [];
}
