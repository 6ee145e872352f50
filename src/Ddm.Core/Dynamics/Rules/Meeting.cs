using System.Diagnostics;

namespace Ddm.Core;

/// <summary>A user's rule by which an agent, in its turn, may change those whom it meets as well as itself.</summary>
internal readonly struct Meeting<TState>(Func<Self, TState> start, Action<Party<TState>> meet) : IRule<TState>
{
    public TState Start(Self me) => start(me);

    public bool StartsAlike(AgentSettings settings, bool anyStartingStances) => false;

    public void Meet(Party<TState> me) => meet(me);

    public int Step(Self<TState> me, Heard<TState> heard) => throw new UnreachableException("A meeting takes turns.");
}
