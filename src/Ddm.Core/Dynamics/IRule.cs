namespace Ddm.Core;

/// <summary>What one agent does. Rules are structs, so that the loops around them are compiled for each.</summary>
internal interface IRule<TState>
{
    /// <summary>The agent's state at step 0.</summary>
    TState Start(Self me);

    /// <summary>Whether <see cref="Start"/> gives every agent the same state, so that one call serves all.</summary>
    bool StartsAlike(AgentSettings settings, bool anyStartingStances);

    /// <summary>The agent's next stance. It may set the agent's state.</summary>
    int Step(Self<TState> me, Heard<TState> heard);
}

internal sealed class InvalidStanceException(int stance, Narratives? among = null)
    : Exception(Text.Invariant($"gave the stance {stance}, and not {(among ?? Narratives.Two).Allowed},"));

internal interface IRuleVisitor<out TResult>
{
    TResult Visit<TRule, TState>(TRule rule)
        where TRule : struct, IRule<TState>;
}
