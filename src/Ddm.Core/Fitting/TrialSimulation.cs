namespace Ddm.Core.Fitting;

/// <summary>
/// Plays a trial again: its ties, bots and first answers are as they were, and people follow a model and hear each
/// other.
/// </summary>
internal sealed class TrialSimulation(Study study, Trial trial, Population population, Rng random)
    : IRuleVisitor<sbyte[]>
{
    /// <summary>The stance of each occasion.</summary>
    public sbyte[] Play() => population.Dynamics.Accept(this);

    /// <summary>
    /// At each of some rising steps, the share of those who are no bots whose latest stance is the favoured one.
    /// </summary>
    public static double[] Shares(Study study, Trial trial, sbyte[] stances, int[] steps)
    {
        var (held, people, next) = (new bool[trial.IsBot.Length], trial.IsBot.Count(isBot => !isBot), 0);
        return Array.ConvertAll(steps, step =>
        {
            for (; next < stances.Length && trial.Occasions[next] is var occasion && occasion.Step <= step; next++)
            {
                held[occasion.Person] = occasion.IsHeld
                    ? stances[next] == study.Favoured && !trial.IsBot[occasion.Person]
                    : held[occasion.Person];
            }

            return (double)held.AsSpan().Count(true) / people;
        });
    }

    sbyte[] IRuleVisitor<sbyte[]>.Visit<TRule, TState>(TRule rule)
    {
        var movers = Array.ConvertAll(population.Models, model => new Mover<TRule, TState>(rule, model, random));
        var kinds = trial.IsBot.Select((_, person) => population.KindOf(trial, person)).ToArray();
        var (stances, held, minds) = (
            new sbyte[trial.Occasions.Count],
            new int[trial.IsBot.Length],
            new Mind<TState>?[trial.IsBot.Length]
        );
        var (step, isOver) = (-1, false);
        for (var index = 0; index < stances.Length; index++)
        {
            var occasion = trial.Occasions[index];
            var person = occasion.Person;
            var (model, mover) = (population.Models[kinds[person]], movers[kinds[person]]);
            isOver |=
                study.Protocol.LastStep > 0 && occasion.Step > step && !held.AsSpan().ContainsAnyExcept(study.Favoured);
            step = occasion.Step;
            if (minds[person] is not { } mind)
            {
                minds[person] = mover.Start(occasion);
            }
            else if (!trial.IsBot[person])
            {
                mover.Listen(occasion, stances, mind.State);
                minds[person] = mover.Move(mind);
            }

            stances[index] = (sbyte)(
                isOver || (study.Protocol.ForGood && held[person] != 0) ? held[person]
                : occasion.Use == OccasionUse.Given ? occasion.Stance
                : Answer(model, minds[person]!.Value.Stance, held[person])
            );
            held[person] = occasion.IsHeld ? stances[index] : held[person];
        }

        return stances;
    }

    private int Answer(PersonModel model, int inner, int previous) =>
        random.NextDouble() >= model.LapseChance && study.Intended(inner, previous) is { } intended
            ? intended
            : study.Options[random.Below(study.Options.Length)];
}
