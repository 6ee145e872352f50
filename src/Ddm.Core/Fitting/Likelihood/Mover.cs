namespace Ddm.Core.Fitting;

/// <summary>A person's inner stance, with all else that their rule remembers.</summary>
internal readonly record struct Mind<TState>(int Stance, TState State);

/// <summary>Moves one person at a time by a rule, on what an occasion hears.</summary>
internal sealed class Mover<TRule, TState>(TRule rule, PersonModel model, Rng random)
    where TRule : struct, IRule<TState>
{
    private readonly double activity = model[AgentSetting.Activity];
    private readonly Self<TState> me = new() { Settings = model.Settings, Random = random, Normals = new PlainNormals(random) };
    private readonly Heard<TState> heard = new();

    public Mind<TState> Start(Trial trial, Occasion first)
    {
        (me.Network, me.Graph, me.Index, me.Step, me.Stance) = (trial.Network, trial.Network.Fixed!, first.Node, first.Step, first.Stance);
        if (heard.Stances.Length < me.Graph.Nodes)
        {
            (heard.Stances, heard.States) = (new sbyte[me.Graph.Nodes], new TState[me.Graph.Nodes]);
        }

        return new(first.Stance, rule.Start(me));
    }

    /// <param name="occasion">The occasion that the next moves lead to.</param>
    /// <param name="stances">The stance of each occasion of its trial.</param>
    /// <param name="othersState">What the rule is told of each neighbour's state, which nobody observed.</param>
    public void Listen(Occasion occasion, ReadOnlySpan<sbyte> stances, TState othersState)
    {
        (me.Graph, me.Index, me.Step) = (occasion.Graph, occasion.Node, occasion.Step - 1);
        (heard.Graph, heard.Listener, heard.Weight) = (occasion.Graph, occasion.Node, occasion.Weight);
        (heard.Plus, heard.Minus) = occasion.EvidenceFrom(stances);
        var neighbours = occasion.Graph.Heard(occasion.Node);
        for (var tie = 0; tie < neighbours.Length && model.Dynamics.Code is not null; tie++)
        {
            heard.Stances[neighbours[tie]] = occasion.Sources[tie] < 0 ? (sbyte)0 : stances[occasion.Sources[tie]];
            heard.States[neighbours[tie]] = othersState;
        }
    }

    public Mind<TState> Move(Mind<TState> mind)
    {
        var isActive = random.NextDouble() < activity;
        (me.Stance, me.State, me.Draws) = (mind.Stance, mind.State, StepDraws.At(random.NextBits(), 0));

        // The rule runs even for one who idles, so that later draws do not shift when the activity changes.
        var stance = rule.Step(me, heard);
        return stance is < -1 or > 1
            ? throw new BadInputException(Text.Invariant($"the rule {model.Dynamics.Name} gave the stance {stance}; it must give -1, 0 or 1."))
            : isActive ? new(stance, me.State) : mind;
    }
}
