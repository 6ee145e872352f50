namespace Ddm.Core;

// The numbers, labels and counts that the run's rule names.
public sealed partial class Run
{
    /// <summary>Whether its rule names this number, label or count. In a sweep over rules, only some may.</summary>
    public bool HasReading(string name) => Array.Exists(Scenario.Dynamics.Readings, reading => reading.Name == name);

    /// <summary>A number that the rule names, for an agent at a step. A count is of its events so far.</summary>
    /// <exception cref="BadInputException">The rule has no such number.</exception>
    public double ReadingAt(string name, int step, int agent)
    {
        var reading = Scenario.Dynamics.Require(name, ReadingKind.Number);
        return ReadingsAt(step).At(reading, step, Known(agent));
    }

    /// <summary>A label that the rule names, for an agent at a step.</summary>
    /// <exception cref="BadInputException">The rule has no such label.</exception>
    public string LabelAt(string name, int step, int agent)
    {
        var reading = Scenario.Dynamics.Require(name, ReadingKind.Label);
        return Scenario.Dynamics.Readings[reading].Labels[(int)ReadingsAt(step).At(reading, step, Known(agent))];
    }

    /// <summary>How often the rule counted each key, in the order of their first counts.</summary>
    /// <exception cref="BadInputException">The rule has no such count, or its keys have another type.</exception>
    public IReadOnlyDictionary<TKey, int> CountsOf<TKey>(string name)
        where TKey : notnull =>
        Ledger
            .Readings.Counts.OfKeys(Scenario.Dynamics.Require(name, ReadingKind.Count))
            .ToDictionary(
                pair =>
                    pair.Key is TKey key
                        ? key
                        : throw new BadInputException(
                            $"the keys of \"{name}\" have another type; "
                                + $"write `run.CountsOf<{StateReading.InWords(pair.Key.GetType())}>`."
                        ),
                pair => pair.Value
            );

    /// <summary>Each agent's value at a step, or NaN if the rule has no such reading.</summary>
    internal Func<int, double> ReadingsAt(string name, ReadingKind kind, int step) =>
        Scenario.Dynamics.Find(name, kind) is >= 0 and var reading && ReadingsAt(step) is var log
            ? agent => log.At(reading, step, agent)
            : _ => double.NaN;

    internal bool ReadingsChangeAt(int step) =>
        Scenario.Dynamics.Readings.Length > 0 && workspace.With(Detail.Readings).Readings.ChangesAt(step);

    // The last step alone is much cheaper to keep than all.
    private ReadingLog ReadingsAt(int step) =>
        workspace.With(Within(step) == Scenario.Steps ? Detail.LastReadings : Detail.Readings).Readings;
}
