namespace Ddm.Core.Fitting;

/// <summary>One group of people who could hear each other, as a list of occasions in the order of time.</summary>
internal sealed class Trial
{
    // Each occasion takes about 100 bytes, and a fit goes through all of them thousands of times.
    public const long MostOccasions = 5_000_000;

    private readonly TrialRecord record;
    private readonly Protocol protocol;
    private readonly List<Occasion> occasions = [];
    private readonly List<int>[] occasionsOf;
    private readonly int[] personAt;
    private readonly int onset;
    private readonly bool isDeaf;

    /// <param name="record">Its answers and ties.</param>
    /// <param name="protocol">How they came about.</param>
    /// <param name="favoured">The bots' stance.</param>
    /// <param name="isDeaf">Whether all neighbours are taken as silent, for a control.</param>
    public Trial(TrialRecord record, Protocol protocol, int favoured, bool isDeaf)
    {
        (this.record, this.protocol, this.isDeaf) = (record, protocol, isDeaf);
        occasionsOf = Array.ConvertAll(record.Nodes, _ => new List<int>());
        personAt = new int[record.Network.Agents];
        Array.Fill(personAt, -1);
        foreach (var (person, node) in record.Nodes.Index().Where(pair => pair.Item >= 0))
        {
            personAt[node] = person;
        }

        LastObserved = record.Answers.Max(answer => answer.Step);
        onset = protocol.FromOnset
            ? record
                .Answers.Where(answer => IsBot[answer.Person] && answer.Stance == favoured)
                .Min(answer => (int?)answer.Step)
                ?? 0
            : 0;
        var held = new int[IsBot.Length];
        foreach (var answer in InOrder())
        {
            var occasion = OccasionOf(answer, held[answer.Person]);
            held[answer.Person] = occasion.IsHeld ? occasion.Stance : occasion.Previous;
            occasionsOf[answer.Person].Add(occasions.Count);
            occasions.Add(occasion);
        }

        Stances = [.. occasions.Select(occasion => (sbyte)occasion.Stance)];
        occasions.ForEach(occasion => occasion.Evidence = occasion.EvidenceFrom(Stances));
    }

    public string Name => record.Name;

    public Network Network => record.Network;

    public bool[] IsBot => record.IsBot;

    public double CommittedShare => (double)IsBot.Count(isBot => isBot) / IsBot.Length;

    /// <summary>Later occasions exist for simulations alone.</summary>
    public int LastObserved { get; }

    public IReadOnlyList<Occasion> Occasions => occasions;

    /// <summary>The observed stance of each occasion.</summary>
    public sbyte[] Stances { get; }

    /// <summary>For each person with an answer to fit, their occasions up to the last such.</summary>
    public IEnumerable<Occasion[]> FittedPeople =>
        occasionsOf
            .Select(own =>
                own.Take(own.FindLastIndex(occasion => occasions[occasion].Use == OccasionUse.Scored) + 1)
                    .Select(occasion => occasions[occasion])
                    .ToArray()
            )
            .Where(own => own.Length > 0);

    private Graph WithoutTies => field ??= Graph.FromEdges(Network.Agents, []);

    public Agent AgentOf(int person) =>
        new(record.Rosters[person], record.Rosters[person].Fixed!, Math.Max(record.Nodes[person], 0));

    /// <summary>Adds all that a rule can learn of the trial.</summary>
    public void AddTo(Fingerprint fingerprint)
    {
        fingerprint.Add(Network.Key);
        foreach (var (person, roster) in record.Rosters.Index())
        {
            var agent = AgentOf(person);
            fingerprint.Add(agent.Id).Add<int>([agent.Block]);
            foreach (var name in roster.File?.AttributeNames ?? [])
            {
                fingerprint.Add(name).Add(agent.Attribute(name));
            }
        }

        foreach (var each in occasions)
        {
            fingerprint
                .Add<int>([each.Person, each.Step, (int)each.Use, each.Stance, each.Previous, each.Node])
                .Add<int>(each.Sources)
                .Add(each.Graph.Heard(each.Node))
                .Add(each.Graph.HeardWeights(each.Node));
        }
    }

    private IEnumerable<Answer> InOrder()
    {
        if (protocol.TakingTurns)
        {
            return record.Answers.OrderBy(answer => (answer.Step, answer.Person));
        }

        var first = record.Answers.Min(answer => answer.Step);
        var steps = Math.Max(LastObserved, protocol.LastStep) - first + 1;
        if ((long)steps * IsBot.Length > MostOccasions)
        {
            throw new BadInputException(
                Text.Invariant($"trial {Wording.Quoted(Name)} has {IsBot.Length:N0} people and {steps:N0} steps, ")
                    + Text.Invariant($"and the limit is {MostOccasions:N0} of both together; ")
                    + "number its steps 0, 1, 2 and so on, or say that people took turns."
            );
        }

        var given = record.Answers.ToDictionary(answer => (answer.Step, answer.Person));
        return from step in Enumerable.Range(first, steps)
            from person in Enumerable.Range(0, IsBot.Length)
            select given.GetValueOrDefault((step, person), new(person, step, null, false));
    }

    private Occasion OccasionOf(Answer answer, int previous)
    {
        var (own, node) = (occasionsOf[answer.Person], record.Nodes[answer.Person]);
        var isSettled = protocol.ForGood && previous != 0;
        var isHeld = answer.Stance is { } stance
            ? stance != 0 || !protocol.ForcedChoice
            : !protocol.MissingUnheard || answer.Step > LastObserved;
        var isGiven = own.Count == 0 || IsBot[answer.Person] || answer.Step < onset || !isHeld;

        // What was shown at a meeting is heard as it was then, however long the person waits for the next turn.
        var heardAt = record.Meetings is null || own.Count == 0 ? answer.Step - 1 : occasions[own[^1]].Step;
        var graph = node < 0 || own.Count == 0 ? WithoutTies : record.Meetings?.Invoke(heardAt) ?? Network.Fixed!;
        return new Occasion
        {
            Person = answer.Person,
            Step = answer.Step,
            Use =
                isGiven ? OccasionUse.Given
                : answer is { Stance: not null, IsFitted: true } && !isSettled ? OccasionUse.Scored
                : OccasionUse.Simulated,
            IsHeld = isHeld,
            Stance = isHeld ? answer.Stance ?? previous : 0,
            Previous = previous,
            Before = own.Count == 0 ? -1 : own[^1],
            Roster = record.Rosters[answer.Person],
            Graph = graph,
            Node = Math.Max(node, 0),
            Sources = Array.ConvertAll(graph.Heard(Math.Max(node, 0)).ToArray(), other =>
                LatestOccasion(personAt[other], heardAt)
            ),
        };
    }

    private int LatestOccasion(int person, int step)
    {
        var place =
            person < 0 || isDeaf ? -1 : occasionsOf[person].FindLastIndex(occasion => occasions[occasion].Step <= step);
        return place < 0 ? -1 : occasionsOf[person][place];
    }
}
