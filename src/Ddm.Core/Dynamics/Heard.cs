using System.Collections;
using System.Runtime.CompilerServices;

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
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Over(index, Graph.Heard(Listener)[index]);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public IEnumerator<Neighbour<TState>> GetEnumerator() => new Enumerator(this);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The stance that it hears over one tie, from that tie's speaker.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Neighbour<TState> Over(int tie, int speaker) =>
        new(speaker, StanceOver(tie, speaker), Graph.IsWeighted ? WeightOf(tie) : 1, States[speaker])
        {
            IsMuted = ((uint)speaker < (uint)Muted.Length && Muted[speaker]) | (Unheard is { } unheard && unheard[tie]),
            IsForced = (uint)speaker < (uint)Forced.Length && Forced[speaker] != 0,
        };

    private double WeightOf(int tie) => Graph.HeardWeights(Listener)[tie];

    /// <summary>
    /// Compiled programs and the keys of saved work hold the interface. So this is a class, but one that the runtime
    /// can inline into a rule's loop and keep off the heap, which it cannot do with an iterator.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private sealed class Enumerator(Heard<TState> heard) : IEnumerator<Neighbour<TState>>
    {
        private readonly int[] speakers = heard.Graph.HeardSources;
        private readonly int first = heard.Graph.HeardOffsets[heard.Listener],
            end = heard.Graph.HeardOffsets[heard.Listener + 1];
        private int tie = -1;

        public Neighbour<TState> Current
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => heard.Over(tie, speakers[first + tie]);
        }

        object IEnumerator.Current => Current;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext() => first + ++tie < end;

        public void Reset() => tie = -1;

        public void Dispose() { }
    }
}
