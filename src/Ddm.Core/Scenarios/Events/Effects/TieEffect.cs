namespace Ddm.Core;

/// <summary>Adds so many ties, or cuts them.</summary>
internal abstract record TieEffect(bool Adds, int Count) : DirectEffect
{
    public override bool IsForGood => true;

    protected string Verb => Adds ? "add" : "cut";

    public override bool IsIdle(Scenario scenario) => Count == 0;

    public override Effect WithCount(int count) => this with { Count = count };

    public override Effect WithShare(double share) => this;

    public override void Inspect(EventMistakes earlier, long[] sizes) => earlier.TiesMayBeNew |= Adds;

    public override (int, bool) CarryOut(Changes changes, int step, long end) =>
        (changes.SetTies(Pairs(changes, step), Adds), true);

    protected abstract IEnumerable<(int, int)> Pairs(Changes changes, int step);
}

/// <summary>The first so many of a list of ties, given by ids.</summary>
internal sealed record NamedTies(bool Adds, (string From, string To)[] Ties) : TieEffect(Adds, Ties.Length)
{
    public override string Action => Text.Invariant($"{Verb} {Count} named ties");

    public override string Outline => $"{Verb} ties from {Whom(null)} to {Whom(null)}";

    public override IEnumerable<string> Mistakes(Intervention happening, Scenario scenario)
    {
        if ((uint)Count > Ties.Length)
        {
            var most = Text.Of(Ties.Length);
            yield return Mistake($"cannot have so many; the number must be 0 or more, and at most the {most} named");
        }

        foreach (var (id, _) in Ties.Where(tie => tie.From == tie.To))
        {
            yield return Mistake($"ties \"{id}\" to itself; a tie needs two agents");
        }
    }

    public override void Inspect(EventMistakes earlier, long[] sizes)
    {
        base.Inspect(earlier, sizes);
        var network = earlier.Network;
        foreach (var (from, to) in Ties)
        {
            var (tail, head) = (network.NodeOf(from), network.NodeOf(to));
            if (earlier.AllTies?.Weight(tail, head) == 0)
            {
                throw Refusal(
                    $"names a tie from \"{from}\" to \"{to}\", which {network.Name} does not have; leave it out"
                );
            }
        }
    }

    protected override IEnumerable<(int, int)> Pairs(Changes changes, int step) =>
        Ties.Take(Count).Select(tie => (changes.Network.NodeOf(tie.From), changes.Network.NodeOf(tie.To)));
}

/// <summary>Ties from one group to another, drawn at random.</summary>
internal sealed record DrawnTies(bool Adds, int Count, Placement From, Placement To) : TieEffect(Adds, Count)
{
    public override string Action => Text.Invariant($"{Verb} {Count} ties from {From} to {To}");

    public override string Outline => $"{Verb} ties from {Whom(From)} to {Whom(To)}";

    public override Placement[] Placements => [From, To];

    public override Effect WithAgents(Func<Placement, Placement> change) => this with { From = change(From) };

    public override IEnumerable<string> Mistakes(Intervention happening, Scenario scenario) =>
        Count < 0 ? [Mistake("cannot have so many; the number must be 0 or more")] : [];

    public override void Inspect(EventMistakes earlier, long[] sizes)
    {
        base.Inspect(earlier, sizes);
        if (Count > sizes[0] * sizes[1])
        {
            throw Refusal($"asks for more ties than the {sizes[0] * sizes[1]} pairs there; ask for fewer");
        }

        if (earlier.AllTies is { } ties && Count > ties.Edges)
        {
            throw Refusal($"asks for more than the {ties.Edges} ties of {earlier.Network.Name}; ask for fewer");
        }
    }

    protected override IEnumerable<(int, int)> Pairs(Changes changes, int step) =>
        changes.DrawPairs(changes.Choose(From, step), changes.Choose(To, step), Count, tied: !Adds);
}
