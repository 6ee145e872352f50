namespace Ddm.Core;

/// <summary>An agent in a meeting: the one whose turn it is, or one whom it meets. Valid until the turn ends.</summary>
public sealed class Party<TState> : Self
{
    private readonly Crowd<TState> crowd;

    internal Party(Crowd<TState> crowd) => this.crowd = crowd;

    /// <summary>What it remembers. A new value holds at once.</summary>
    public TState State
    {
        get => crowd.States[Index];
        set => crowd.States[Index] = value;
    }

    /// <summary>Its stance. A new value holds at once, but a forced source keeps its own.</summary>
    public new int Stance
    {
        get => base.Stance;
        set
        {
            if (!Narratives.Has(value))
            {
                throw new InvalidStanceException(value, Narratives);
            }

            base.Stance = IsForced ? base.Stance : value;
            crowd.Stances[Index] = (sbyte)base.Stance;
        }
    }

    /// <summary>Whether an event makes it show silence, whatever its stance.</summary>
    public bool IsMuted => crowd.Muted[Index];

    /// <summary>All who hear it.</summary>
    public Party<TState>[] Listeners => crowd.All(Graph.Around(Index));

    /// <summary>Draws so many different agents from those whom it hears, by weight, or all if they are fewer.</summary>
    public Party<TState>[] Neighbours(int count) => crowd.DrawNeighbours(Index, count);

    /// <summary>Draws so many different agents from all the others, or all if they are fewer.</summary>
    public Party<TState>[] Anyone(int count) => crowd.DrawOthers(Index, count);

    /// <summary>As <see cref="Anyone(int)"/>, each in turn by its weight. A weight of 0 is never drawn.</summary>
    public Party<TState>[] Anyone(int count, Func<Party<TState>, double> weight) =>
        crowd.DrawOthers(Index, count, weight);
}
