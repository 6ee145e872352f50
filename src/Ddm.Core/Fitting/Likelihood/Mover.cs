namespace Ddm.Core.Fitting;

/// <summary>A person's inner stance, with all else that their rule remembers.</summary>
internal readonly record struct Mind<TState>(int Stance, TState State);

/// <summary>Moves one person at a time by a rule, on what an occasion hears.</summary>
internal sealed class Mover<TRule, TState>(TRule rule, PersonModel model, Rng random)
    where TRule : struct, IRule<TState>
{
    private readonly double activity = model[AgentSetting.Activity];
    private readonly Self<TState> me = new()
    {
        Settings = model.Settings,
        Random = random,
        Normals = new PlainNormals(random),
    };
    private readonly Heard<TState> heard = new();
    private readonly ChoiceRule<TState>? choice = ChoiceRule<TState>.Behind(rule);

    // A rule that gives its chances has no inner stance: it starts from what the person last showed.
    private int shown;

    public Mind<TState> Start(Occasion first)
    {
        (me.Network, me.Graph, me.Index) = (first.Roster, first.Roster.Fixed!, first.Node);
        (me.Step, me.Stance) = (first.Step, first.Stance);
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
        (me.Network, me.Graph, me.Index, me.Step) = (occasion.Roster, occasion.Graph, occasion.Node, occasion.Step - 1);
        shown = stances[occasion.Before];
        (heard.Graph, heard.Listener, heard.Weight) = (occasion.Graph, occasion.Node, occasion.Weight);
        (heard.Plus, heard.Minus) = occasion.EvidenceFrom(stances);
        var neighbours = occasion.Graph.Heard(occasion.Node);
        for (var tie = 0; tie < neighbours.Length; tie++)
        {
            heard.Stances[neighbours[tie]] = occasion.Sources[tie] < 0 ? (sbyte)0 : stances[occasion.Sources[tie]];
            heard.States[neighbours[tie]] = othersState;
        }
    }

    /// <summary>For a rule that gives its chances: that of +1, and the mind that follows either answer.</summary>
    public (double ChanceOfPlus, Mind<TState> Next) Weigh(Mind<TState> mind)
    {
        (me.Stance, me.State) = (shown, mind.State);
        var chance = choice!.ChanceOfPlus(me, heard);
        return (chance, new(shown, me.State));
    }

    public Mind<TState> Move(Mind<TState> mind)
    {
        mind = choice is null ? mind : mind with { Stance = shown };
        var isActive = random.NextDouble() < activity;
        (me.Stance, me.State, me.Draws) = (mind.Stance, mind.State, StepDraws.At(random.NextBits(), 0));

        // The rule runs even for one who idles, so that later draws do not shift when the activity changes.
        var stance = rule.Step(me, heard);
        return stance is < -1 or > 1
                ? throw new BadInputException(
                    Text.Invariant($"the rule {model.Dynamics.Name} gave the stance {stance}; it must give -1, 0 or 1.")
                )
            : isActive ? new(stance, me.State)
            : mind;
    }
}
