using System.Collections;

namespace Ddm.Core;

/// <summary>One of those whom an agent hears.</summary>
/// <param name="Index">Its node, from 0.</param>
/// <param name="Stance">The stance that it shows.</param>
/// <param name="Weight">The weight of the tie, which is 1 in a network without weights.</param>
/// <param name="State">Its state at this step.</param>
public readonly record struct Neighbour<TState>(int Index, int Stance, double Weight, TState State)
{
    /// <summary>Whether an event, or the limit of attention, makes it seem silent. Its state moves on.</summary>
    public bool IsMuted { get; internal init; }

    /// <summary>Whether it is a source at this step. Its stance is then its campaign's, whatever its state.</summary>
    public bool IsForced { get; internal init; }
}

/// <summary>What an agent hears at one step: three sums, and its neighbours. Valid until the rule returns.</summary>
public sealed partial class Heard<TState> : IReadOnlyList<Neighbour<TState>>
{
    internal Heard() { }

    /// <summary>P: the evidence for +1.</summary>
    public double Plus { get; internal set; }

    /// <summary>M: the evidence for −1.</summary>
    public double Minus { get; internal set; }

    /// <summary>W: the total weight of its ties, whatever their sign.</summary>
    public double Weight { get; internal set; }

    /// <summary>The part of P − M that comes from broadcasts, and so from no neighbour.</summary>
    public double Broadcast => Broadcasts is { } all ? all[Listener].Plus - all[Listener].Minus : 0;

    /// <summary>The number of those whom it hears.</summary>
    public int Count => Graph.Heard(Listener).Length;

    internal int Listener { get; set; }

    internal Graph Graph { get; set; } = null!;

    internal sbyte[] Stances { get; set; } = [];

    internal TState[] States { get; set; } = [];

    internal (double Plus, double Minus)[]? Broadcasts { get; set; }

    /// <summary>Who was silenced in the move to this step. It may be empty.</summary>
    internal bool[] Muted { get; set; } = [];

    /// <summary>The stances that were forced in the move to this step. It may be empty.</summary>
    internal sbyte[] Forced { get; set; } = [];

    /// <summary>For each tie, whether the agent has no attention left for it. Null if it hears all.</summary>
    internal bool[]? Unheard { get; set; }

    /// <summary>One of them, from 0.</summary>
    public Neighbour<TState> this[int index]
    {
        get
        {
            var other = Graph.Heard(Listener)[index];
            var weight = Graph.IsWeighted ? Graph.HeardWeights(Listener)[index] : 1;
            return new(other, StanceOver(index, other), weight, States[other])
            {
                IsMuted = (other < Muted.Length && Muted[other]) || Unheard?[index] == true,
                IsForced = other < Forced.Length && Forced[other] != 0,
            };
        }
    }

    /// <inheritdoc/>
    public IEnumerator<Neighbour<TState>> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The stance that it hears over one tie, from that tie's speaker.</summary>
    internal int StanceOver(int tie, int speaker) => Unheard?[tie] == true ? 0 : Stances[speaker];

    /// <summary>P and M anew, from the ties that are heard.</summary>
    internal void AddUp()
    {
        if (Narratives.AreMany)
        {
            AddUpEach();
            return;
        }

        (Plus, Minus) = Broadcasts?[Listener] ?? default;
        var speakers = Graph.Heard(Listener);
        var weights = Graph.HeardWeights(Listener);
        for (var tie = 0; tie < speakers.Length; tie++)
        {
            var evidence = (weights.IsEmpty ? 1 : weights[tie]) * StanceOver(tie, speakers[tie]);
            Plus += Math.Max(evidence, 0);
            Minus += Math.Max(-evidence, 0);
        }
    }
}
