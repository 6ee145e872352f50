namespace Ddm.Core;

/// <summary>A user's rule that gives the chance of +1 in a choice of two, so that a fit need not simulate it.</summary>
internal sealed class ChoiceRule<TState>(string name, Func<Self<TState>, Heard<TState>, double> chance)
{
    public static ChoiceRule<TState>? Behind<TRule>(TRule rule) =>
        rule is OwnRule<TState> own ? own.Function.Target as ChoiceRule<TState> : null;

    public Dynamics ToDynamics(Func<Self, TState> start, IEnumerable<AgentSetting> settings) =>
        Dynamics.Custom(name, start, Step, settings);

    /// <summary>It may set the agent's state.</summary>
    public double ChanceOfPlus(Self<TState> me, Heard<TState> heard)
    {
        var given = chance(me, heard);
        return given is >= 0 and <= 1
            ? given
            : throw new BadInputException(
                Text.Invariant($"the rule {name} gave the chance {given}; it must give a number from 0 to 1.")
            );
    }

    private int Step(Self<TState> me, Heard<TState> heard) => ChanceOfPlus(me, heard) > me.Random.NextDouble() ? 1 : -1;
}
