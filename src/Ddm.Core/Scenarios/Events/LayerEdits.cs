namespace Ddm.Core;

/// <summary>What events have done to the layers of one run: to their ties, their members and their weights.</summary>
internal sealed class LayerEdits
{
    private readonly Graph first;
    private readonly TieEdits[] ties;
    private readonly bool[][] absent;

    // In order of time. The last for a layer holds.
    private readonly List<(int Layer, double Weight, long End)> weights = [];
    private Graph sum;
    private bool mayDiffer;

    public LayerEdits(Graph first)
    {
        this.first = first;
        sum = first;
        absent = Array.ConvertAll(first.Layers, _ => new bool[first.Nodes]);
        ties = Array.ConvertAll(first.Layers, layer =>
        {
            var edits = new TieEdits();
            edits.Begin(layer.Ties, keepsEdits: false);
            return edits;
        });
    }

    /// <summary>The same object for as long as nothing changes.</summary>
    public Graph Sum
    {
        get
        {
            if (mayDiffer)
            {
                GraphLayer[] now = [.. sum.Layers.Select(AsItIs)];
                sum = now.SequenceEqual(sum.Layers) ? sum : Graph.Sum(now);
                mayDiffer = false;
            }

            return sum;
        }
    }

    public Graph TiesOf(string layer) => TiesAt(first.PlaceOfLayer(layer));

    /// <summary>Those who were removed from a layer, or altogether.</summary>
    public bool[] AbsentFrom(string layer) => absent[first.PlaceOfLayer(layer)];

    /// <summary>From one layer, or without one from all.</summary>
    public void Remove(int[] agents, string? layer)
    {
        foreach (var place in Places(layer))
        {
            Array.ForEach(agents, agent => absent[place][agent] = true);
            ties[place].NoteRemoval();
        }

        mayDiffer = true;
    }

    /// <summary>Adds or cuts a tie in one layer, or without one in all. Says whether that changes anything.</summary>
    public bool Set(int from, int to, bool isThere, string? layer)
    {
        var alters = false;
        foreach (var place in Places(layer))
        {
            alters |= !absent[place][from] && !absent[place][to] && ties[place].Set(from, to, isThere);
        }

        mayDiffer |= alters;
        return alters;
    }

    /// <summary>Says whether the layer would otherwise have another weight at some time up to the end.</summary>
    public bool Weigh(string layer, double weight, long end)
    {
        var place = first.PlaceOfLayer(layer);
        var alters = WeightAt(place) != weight || weights.Exists(held => held.Layer == place && held.End < end);
        weights.RemoveAll(held => held.Layer == place && held.End <= end);
        weights.Add((place, weight, end));
        mayDiffer = true;
        return alters;
    }

    /// <summary>Ends the weights that held up to this step.</summary>
    public void Expire(int step) => mayDiffer |= weights.RemoveAll(held => held.End <= step) > 0;

    private IEnumerable<int> Places(string? layer) =>
        layer is null ? Enumerable.Range(0, ties.Length) : [first.PlaceOfLayer(layer)];

    private Graph TiesAt(int place) => ties[place].Current(absent[place]);

    private double WeightAt(int place) =>
        weights.FindLastIndex(held => held.Layer == place) is >= 0 and var last
            ? weights[last].Weight
            : first.Layers[place].Weight;

    private GraphLayer AsItIs(GraphLayer was, int place) =>
        was.Weight == WeightAt(place) && was.Ties == TiesAt(place)
            ? was
            : new(was.Name, WeightAt(place), TiesAt(place));
}
