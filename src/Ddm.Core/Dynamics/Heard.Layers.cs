namespace Ddm.Core;

public sealed partial class Heard<TState>
{
    // One for each layer, so that a rule can hold several at once.
    private Heard<TState>?[] layers = [];
    private bool[] unheardInLayer = [];

    /// <summary>What it hears on one layer, with the layer's weight. Broadcasts belong to no layer.</summary>
    /// <exception cref="BadInputException">The network has no such layer.</exception>
    public Heard<TState> On(string layer)
    {
        var place = Graph.PlaceOfLayer(layer);
        var part = Buffers.Reuse(ref layers, Graph.Layers.Length)[place] ??= new();
        part.Graph = Graph.Layers[place].Heard;
        part.Listener = Listener;
        part.Narratives = Narratives;
        part.Stances = Stances;
        part.States = States;
        part.Muted = Muted;
        part.Forced = Forced;
        part.Unheard = Unheard is null ? null : part.Overlooking(Graph.Heard(Listener), Unheard);
        part.Weight = part.Graph.Hearing(Listener);
        part.AddUp();
        return part;
    }

    /// <summary>Attention goes to a speaker, on all layers at once. A sum lists its speakers in order.</summary>
    private bool[] Overlooking(ReadOnlySpan<int> speakersOfSum, bool[] unheardOfSum)
    {
        var speakers = Graph.Heard(Listener);
        var unheard = Buffers.Reuse(ref unheardInLayer, speakers.Length);
        for (var tie = 0; tie < speakers.Length; tie++)
        {
            unheard[tie] = speakersOfSum.BinarySearch(speakers[tie]) is >= 0 and var place && unheardOfSum[place];
        }

        return unheardInLayer;
    }
}
