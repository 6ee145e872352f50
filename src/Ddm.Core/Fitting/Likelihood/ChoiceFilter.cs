namespace Ddm.Core.Fitting;

/// <summary>
/// The exact filter for a rule that gives its chances. Its state follows from what the person heard and answered, so
/// nothing is hidden.
/// </summary>
internal static class ChoiceFilter
{
    /// <summary>Null for any other rule, and where people may idle.</summary>
    public static PersonFilter? For(Study study, PersonModel model) =>
        model[AgentSetting.Activity] == 1 ? model.Dynamics.Accept(new Maker(study, model)) : null;

    private sealed class Maker(Study study, PersonModel model) : IRuleVisitor<PersonFilter?>
    {
        public PersonFilter? Visit<TRule, TState>(TRule rule)
            where TRule : struct, IRule<TState> =>
            ChoiceRule<TState>.Behind(rule) is null ? null : new Of<TRule, TState>(study, model, rule);
    }

    private sealed class Of<TRule, TState> : PersonFilter
        where TRule : struct, IRule<TState>
    {
        // The two stay in step for as long as the rule draws nothing.
        private readonly Rng lent = new Rng().Start(0, 0, Purpose.Design),
            kept = new Rng().Start(0, 0, Purpose.Design);
        private readonly Mover<TRule, TState> mover;
        private readonly string name;
        private Mind<TState> mind;
        private TState startingState = default!;
        private sbyte[] stances = [];
        private double chanceOfPlus;

        public Of(Study study, PersonModel model, TRule rule)
            : base(study, model) => (mover, name) = (new(rule, model, lent), model.Dynamics.Name);

        protected override void Start(FittedPerson person, long number)
        {
            mind = mover.Start(person.Occasions[0]);
            (stances, startingState) = (person.Trial.Stances, mind.State);
        }

        protected override void Move(Occasion occasion)
        {
            mover.Listen(occasion, stances, startingState);
            (chanceOfPlus, mind) = mover.Weigh(mind);
            if (lent.NextBits() != kept.NextBits())
            {
                throw new BadInputException(
                    $"the rule {name} gives a chance, and draws random numbers too; leave out the draws, "
                        + "or write it with `ruleFrom`."
                );
            }
        }

        protected override double Observe(ReadOnlySpan<double> chances) =>
            (chanceOfPlus * chances[2]) + ((1 - chanceOfPlus) * chances[0]);
    }
}
