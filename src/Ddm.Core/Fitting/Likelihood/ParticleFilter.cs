namespace Ddm.Core.Fitting;

/// <summary>Makes the filter for any rule without an exact one. It only runs the rule.</summary>
internal static class ParticleFilter
{
    private const int UsualParticles = 256;

    public static PersonFilter For(Study study, PersonModel model, long seed, int particles = UsualParticles) =>
        model.Dynamics.Accept(new Maker(study, model, seed, particles, false));

    /// <summary>Whether the likelihood changes with what the rule is told of the neighbours' hidden states.</summary>
    public static bool ReadsOthersStates(Study study, PersonModel model)
    {
        const int Particles = 8;
        var (plain, other) = (
            For(study, model, 0, Particles),
            model.Dynamics.Accept(new Maker(study, model, 0, Particles, true))
        );
        return !plain.LogLikelihoods(_ => true).SequenceEqual(other.LogLikelihoods(_ => true));
    }

    private sealed class Maker(Study study, PersonModel model, long seed, int particles, bool lendsOwnState)
        : IRuleVisitor<PersonFilter>
    {
        public PersonFilter Visit<TRule, TState>(TRule rule)
            where TRule : struct, IRule<TState> =>
            new Of<TRule, TState>(study, model, rule, seed, particles, lendsOwnState);
    }

    /// <summary>
    /// Simulates many copies of a person, and after each answer keeps copies in proportion to its chance. An occasion
    /// has the same random numbers at any settings, and the copies are kept in order, so that near settings give near
    /// likelihoods.
    /// </summary>
    private sealed class Of<TRule, TState> : PersonFilter
        where TRule : struct, IRule<TState>
    {
        private readonly Rng random = new();
        private readonly Mover<TRule, TState> mover;
        private readonly long seed;
        private readonly bool lendsOwnState;
        private readonly double[] order;
        private Mind<TState>[] copies,
            kept;
        private sbyte[] stances = [];
        private TState startingState = default!;
        private long stream;

        public Of(Study study, PersonModel model, TRule rule, long seed, int particles, bool lendsOwnState)
            : base(study, model)
        {
            mover = new(rule, model, random);
            this.seed = seed;
            this.lendsOwnState = lendsOwnState;
            copies = new Mind<TState>[particles];
            kept = new Mind<TState>[particles];
            order = new double[particles];
        }

        protected override void Start(FittedPerson person, long number)
        {
            stream = seed ^ (number << 20);
            stances = person.Trial.Stances;
            random.Start(stream, person.Occasions[0].Step, Purpose.Design);
            foreach (ref var copy in copies.AsSpan())
            {
                copy = mover.Start(person.Occasions[0]);
            }

            startingState = copies[0].State;
        }

        protected override void Move(Occasion occasion)
        {
            random.Start(stream, occasion.Step, Purpose.Design);
            mover.Listen(occasion, stances, lendsOwnState ? Unusual(copies[0].State) : startingState);
            foreach (ref var copy in copies.AsSpan())
            {
                copy = mover.Move(copy);
            }
        }

        protected override double Observe(ReadOnlySpan<double> chances)
        {
            var total = 0.0;
            for (var index = 0; index < copies.Length; index++)
            {
                var (stance, state) = copies[index];
                order[index] =
                    (4 * stance)
                    + (state is double number && double.IsFinite(number) ? number / (1 + Math.Abs(number)) : 0);
                total += chances[stance + 1];
            }

            Array.Sort(order, copies);
            var (gap, source, reached) = (total / copies.Length, 0, chances[copies[0].Stance + 1]);
            var offset = random.NextDouble();
            for (var index = 0; index < kept.Length; index++)
            {
                while (reached < (index + offset) * gap && source < copies.Length - 1)
                {
                    reached += chances[copies[++source].Stance + 1];
                }

                kept[index] = copies[source];
            }

            (copies, kept) = (kept, copies);
            return gap;
        }

        private static TState Unusual(TState state) => state is double number ? (TState)(object)(number + 1) : state;
    }
}
