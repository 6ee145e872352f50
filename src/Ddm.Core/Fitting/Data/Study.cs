namespace Ddm.Core.Fitting;

/// <summary>One fitted person's occasions.</summary>
internal sealed record FittedPerson(Trial Trial, Occasion[] Occasions);

/// <summary>All trials of a study, and the way in which an inner stance becomes an answer.</summary>
internal sealed class Study
{
    private readonly TrialRecord[] records;
    private readonly bool isDeaf;

    public Study(TrialRecord[] records, Protocol protocol, bool isDeaf = false)
    {
        this.records = records;
        Protocol = protocol;
        this.isDeaf = isDeaf;
        var ofBots = records.Sum(record =>
            record.Answers.Where(answer => record.IsBot[answer.Person]).Sum(answer => (long?)answer.Stance)
        );
        var seen = records
            .SelectMany(record => record.Answers)
            .Select(answer => answer.Stance ?? 0)
            .Append(0)
            .Distinct()
            .Order();
        Options = protocol.ForcedChoice ? [-1, 1] : [.. seen];
        Favoured = ofBots < 0 || Options[^1] == 0 ? -1 : 1;
        Trials = Array.ConvertAll(records, record => new Trial(record, protocol, Favoured, isDeaf));

        var byTrial = Trials
            .Select(trial => trial.FittedPeople.Select(occasions => new FittedPerson(trial, occasions)).ToArray())
            .Where(people => people.Length > 0)
            .ToArray();
        HoldsOutPeople = byTrial.Length == 1;
        Units = HoldsOutPeople ? [.. byTrial[0].Chunk(1)] : byTrial;
        InOrder = Histories.InOrder(Units);
        ScoredIn = [.. Enumerable.Range(0, Units.Length).Select(unit => Scored(unit).Count())];

        var weights = Units
            .SelectMany(unit => unit)
            .SelectMany(person => person.Occasions.Skip(1))
            .Select(occasion => occasion.Weight)
            .ToArray();
        MeanHearing = weights.DefaultIfEmpty().Average();
        EvidenceScale = weights.Where(weight => weight > 0).DefaultIfEmpty(1).Average();
        MostEvidence = weights.DefaultIfEmpty().Max();
        MostOccasions = Units.SelectMany(unit => unit).Select(person => person.Occasions.Length).DefaultIfEmpty().Max();
    }

    public Protocol Protocol { get; }

    public Trial[] Trials { get; }

    /// <summary>The answers that people could give, in rising order.</summary>
    public int[] Options { get; }

    /// <summary>The bots' stance. Without bots it is +1, unless nobody shows that.</summary>
    public int Favoured { get; }

    /// <summary>The parts that are held out as independent: trials, or the people of the only trial.</summary>
    public FittedPerson[][] Units { get; }

    public bool HoldsOutPeople { get; }

    public History[] InOrder { get; }

    /// <summary>For each unit, the number of answers that the likelihood counts.</summary>
    public int[] ScoredIn { get; }

    /// <summary>The mean of W over the fitted occasions.</summary>
    public double MeanHearing { get; }

    /// <summary>The same, of the occasions with a tie: the likely size of a threshold or a noise.</summary>
    public double EvidenceScale { get; }

    /// <summary>The largest W of a fitted occasion.</summary>
    public double MostEvidence { get; }

    /// <summary>The most occasions of one fitted person.</summary>
    public int MostOccasions { get; }

    public Study WithoutHearing() => new(records, Protocol, isDeaf: true);

    /// <summary>The study as version 0.2 saw it, where a rule read ids and attributes from the ties.</summary>
    public Study WithoutRosters() =>
        new(
            Array.ConvertAll(records, record =>
                record with
                {
                    Rosters = [.. record.Nodes.Select(_ => record.Network)],
                }
            ),
            Protocol,
            isDeaf
        );

    public Fingerprint AddTo(Fingerprint fingerprint)
    {
        Array.ForEach(Trials, trial => trial.AddTo(fingerprint));
        return fingerprint.Add(Text.Invariant($"{Protocol}")).Add<int>(Options);
    }

    public IEnumerable<Occasion> Scored(int unit) =>
        Units[unit].SelectMany(person => person.Occasions).Where(occasion => occasion.Use == OccasionUse.Scored);

    /// <summary>
    /// The answer of a person with an inner stance, but for lapses. A stance that was no option counts as silence. One
    /// who must choose, and would rather be silent, repeats their last answer; without one it is null, and they guess.
    /// </summary>
    public int? Intended(int inner, int previous) =>
        !Protocol.ForcedChoice ? (Options.Contains(inner) ? inner : 0)
        : inner != 0 ? inner
        : previous != 0 ? previous
        : null;

    /// <summary>The chance of an answer, given the inner stance. A lapse is a guess among the options.</summary>
    public double ChanceOf(Occasion occasion, int inner, double lapse) =>
        Intended(inner, occasion.Previous) is { } intended
            ? (intended == occasion.Stance ? 1 - lapse : 0) + (lapse / Options.Length)
            : 1.0 / Options.Length;
}
