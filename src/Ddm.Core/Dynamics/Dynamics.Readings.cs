namespace Ddm.Core;

// The numbers, labels and counts that a rule names.
public abstract partial class Dynamics
{
    // As many as there may be groups.
    private const int MostLabels = 200;

    internal StateReading[] Readings { get; set; } = [];

    /// <summary>Up to 0.2, a state had a confidence only if it was a double.</summary>
    internal bool GainedConfidence => Code is not null && HasConfidence && StateType != typeof(double);

    private protected abstract Type StateType { get; }

    /// <summary>The same rule of your own, with a name for a number that follows from an agent's state.</summary>
    /// <exception cref="BadInputException">The name is taken, or the function takes another type.</exception>
    public Dynamics WithReading<TState>(string name, Func<TState, double> read)
    {
        var stateOf = StateFor<TState>(name);
        return With(new(name, ReadingKind.Number, [], (states, agent, _) => read(stateOf(states, agent))), read);
    }

    /// <summary>The same rule of your own, with a name for which of some labels an agent's state has.</summary>
    /// <exception cref="BadInputException">The name is taken, or the function takes another type.</exception>
    public Dynamics WithLabel<TState, TLabel>(string name, IEnumerable<TLabel> labels, Func<TState, TLabel> read)
    {
        var stateOf = StateFor<TState>(name);
        TLabel[] all = [.. labels.Take(MostLabels + 1)];
        var texts = Array.ConvertAll(all, label => Text.Invariant($"{label}"));
        if (all.Length is 0 or > MostLabels || texts.Contains("") || texts.Distinct().Count() < all.Length)
        {
            throw new BadInputException(
                $"the label \"{name}\" needs from 1 to {MostLabels} different values, none of them empty; "
                    + "for more, take a number with `withReading`."
            );
        }

        double PlaceOf(TLabel label) =>
            Array.IndexOf(all, label) is >= 0 and var place
                ? place
                : throw new BadInputException(
                    Text.Invariant($"\"{label}\" is not among its values, {string.Join(", ", texts)}; add it to them.")
                );

        return With(
            new(name, ReadingKind.Label, texts, (states, agent, _) => PlaceOf(read(stateOf(states, agent)))),
            new object[] { read, all }
        );
    }

    /// <summary>The same rule of your own, with a name for <see cref="Self.Count(string)"/> to count under.</summary>
    /// <exception cref="BadInputException">The name is taken.</exception>
    public Dynamics WithCount(string name) => With(new(name, ReadingKind.Count, [], null), code: null);

    /// <summary>A reading's place, or −1.</summary>
    internal int Find(string name, ReadingKind kind)
    {
        var place = Readings.Length - 1;
        while (place >= 0 && !Readings[place].Is(name, kind))
        {
            place--;
        }

        return place;
    }

    /// <exception cref="BadInputException">The rule has no such reading.</exception>
    internal int Require(string name, ReadingKind kind) =>
        Find(name, kind) is >= 0 and var place ? place : throw StateReading.Unknown([this], name, kind);

    private Func<Array, int, TState> StateFor<TState>(string name)
    {
        RefuseIfBuiltIn(name);
        return StateReading.StateAs<TState>(StateType)
            ?? throw new BadInputException(
                $"the function of \"{name}\" takes {StateReading.InWords(typeof(TState))}, and the rule {Name} has "
                    + $"another state; write `fun (state: {StateReading.InWords(StateType)}) -> …`."
            );
    }

    private void RefuseIfBuiltIn(string name)
    {
        if (Code is null)
        {
            throw new BadInputException(
                $"the built-in rule {Name} cannot take the reading \"{name}\"; "
                    + "use `Confidence` or `agentMetric`, or write a rule of your own."
            );
        }
    }

    private Dynamics With(StateReading reading, object? code)
    {
        RefuseIfBuiltIn(reading.Name);
        if (string.IsNullOrWhiteSpace(reading.Name) || Array.Exists(Readings, known => known.Name == reading.Name))
        {
            throw new BadInputException(
                $"the rule {Name} cannot name a reading \"{reading.Name}\"; give each a name of its own."
            );
        }

        var copy = (Dynamics)MemberwiseClone();
        copy.Readings = [.. Readings, reading];

        // A policy may act on it, so it is part of what determines a run.
        copy.Code = new[] { Code, reading.Name, reading.Labels, code };
        return copy;
    }
}
