namespace Ddm.Core;

/// <summary>A user's two functions, as one more rule.</summary>
internal readonly struct OwnRule<TState>(Func<Self, TState> start, Func<Self<TState>, Heard<TState>, int> step)
    : IRule<TState>
{
    public Delegate Function => step;

    public TState Start(Self me) => start(me);

    public bool StartsAlike(AgentSettings settings, bool anyStartingStances) => false;

    public int Step(Self<TState> me, Heard<TState> heard) => step(me, heard);
}
