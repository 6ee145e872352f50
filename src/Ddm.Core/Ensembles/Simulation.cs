namespace Ddm.Core;

/// <summary>Runs the model. A run depends on its scenario, its seed and its index, and on nothing else.</summary>
public static class Simulation
{
    /// <summary>One run, which stays valid.</summary>
    /// <exception cref="BadInputException">The scenario has mistakes.</exception>
    public static Run One(Scenario scenario, long seed = 1, int index = 0, Engine engine = Engine.Fast) =>
        new Run().Perform(Cell.Check(scenario), seed, index, engine);

    /// <summary>What <paramref name="measure"/> gives for so many runs, from run 0. All cores call it.</summary>
    /// <exception cref="BadInputException">The scenario has mistakes.</exception>
    public static T[] Many<T>(
        Scenario scenario,
        int runs,
        Func<Run, T> measure,
        long seed = 1,
        Engine engine = Engine.Fast
    )
    {
        var cell = Cell.Check(scenario);
        var results =
            runs >= 0
                ? new T[runs]
                : throw new BadInputException(Text.Invariant($"runs is {runs}; it must be 0 or more."));
        Workers.Share(runs, Workers.Available, (run, index) =>
            results[index] = measure(run.Perform(cell, seed, (int)index, engine, run.Wanted))
        );
        return results;
    }
}
