namespace Ddm.Core;

/// <summary>A set of sources, which are forced to one stance from step Start to Start + Duration inclusive.</summary>
/// <param name="Stance">+1, −1, or the number of a further narrative.</param>
/// <param name="Share">ζ, the share of the agents that are its sources. ζN is rounded, with ties to even.</param>
public sealed record Campaign(int Stance, double Share)
{
    private const string Narrowing = "`among`";

    [AddedLater]
    private readonly string? narrative;

    /// <summary>A number of sources, in place of the share.</summary>
    public int? Count { get; init; }

    /// <summary>Where its sources sit. It takes agents who serve no other campaign, while there are enough.</summary>
    public Placement Placement { get; init; } = Placement.Random;

    /// <summary>The first forced step.</summary>
    public int Start { get; init; }

    /// <summary>Its own τ, in place of the scenario's commitment. 0 means no sources at all.</summary>
    public int? Duration { get; init; }

    /// <summary>Whether its sources stay forced to the end, as zealots.</summary>
    public bool Permanent { get; init; }

    /// <summary>The number of pulses.</summary>
    public int Times { get; init; } = 1;

    /// <summary>The steps from the start of one pulse to the start of the next.</summary>
    public int Every { get; init; }

    /// <summary>Its narrative's name, if a script gave that. The scenario then gives the stance.</summary>
    internal string? Narrative
    {
        get => narrative;
        init => narrative = value;
    }

    internal string Word =>
        Narrative
        ?? (
            Stance > 2 ? Text.Invariant($"narrative {Stance}")
            : Stance > 0 ? "plus"
            : "minus"
        );

    /// <summary>Whether something other than its share gives its size.</summary>
    internal bool IsCounted => Count is not null || Placement.HasSize;

    /// <summary>The words of the script that made it.</summary>
    internal ScriptLines Lines { get; private init; }

    /// <summary>For people to read, once its count and duration are filled in.</summary>
    internal string InWords =>
        Text.Invariant($"{Count} {Word} at {Placement}, from step {Start} ")
        + (
            Permanent
                ? "to the end"
                : Text.Invariant($"to {(long)Start + Duration}")
                    + (Times > 1 ? Text.Invariant($", {Times} times, every {Every} steps") : "")
        );

    /// <summary>Whether a script has narrowed it to a group.</summary>
    internal bool WasNarrowed => Lines.Has(Narrowing);

    internal static Campaign Backing(string name, double share) =>
        Narratives.Usual(name) is not 0 and var stance ? new(stance, share) : new(0, share) { Narrative = name };

    /// <summary>With the stance that its narrative's name has among these, or 0.</summary>
    internal Campaign In(Narratives narratives) =>
        Narrative is null ? this : this with { Stance = narratives.Find(Narrative) };

    internal Campaign Within(Placement group) =>
        this with
        {
            Placement = Placement.Within(group),
            Lines = WasNarrowed ? Lines : Lines.Setting(Narrowing),
        };

    // F# has no `with` for C# records, so the language changes them through these.
    internal Campaign WithShare(double share) =>
        this with
        {
            Share = share,
            Count = null,
            Placement = Placement.WithoutSize(),
        };

    internal Campaign WithLines(ScriptLines lines) => this with { Lines = lines };

    internal Campaign WithPlacement(Placement placement) => this with { Placement = placement.WithSizeOf(Placement) };

    internal Campaign WithStart(int step) => this with { Start = step };

    internal Campaign WithDuration(int steps) => this with { Duration = steps, Permanent = false };

    internal Campaign WithoutEnd() => this with { Permanent = true };

    internal Campaign WithPulses(int times, int every) => this with { Times = times, Every = every };

    /// <summary>With the members of its group listed, if it takes them all.</summary>
    internal Campaign On(Network network) =>
        Placement.Share == 1 ? this with { Placement = Placement.ListedOn(network) } : this;

    internal int CountAmong(int agents, bool tiesDown = false) =>
        Placement.SizeAmong(agents, tiesDown) ?? Count ?? Placement.Rounded(Share, agents, tiesDown);

    internal bool IsOn(int step) => step >= Start && (Permanent || step - LastPulse(step) <= Duration);

    /// <summary>The first step after this one at which a pulse begins or has ended.</summary>
    internal long NextSwitch(int step) =>
        step < Start ? Start
        : Permanent ? long.MaxValue
        : IsOn(step) ? LastPulse(step) + Duration.GetValueOrDefault() + 1
        : LastPulse(step) < Start + ((Times - 1L) * Every) ? LastPulse(step) + Every
        : long.MaxValue;

    internal IEnumerable<string> Mistakes(Scenario scenario)
    {
        foreach (var mistake in SizeMistakes(Word, scenario.Narratives))
        {
            yield return mistake;
        }

        if (Start != 0 && (uint)Start > scenario.Steps)
        {
            yield return Text.Invariant($"the {Word} campaign starts at {Start}; ")
                + Text.Invariant($"it must be from 0 to steps ({scenario.Steps}).");
        }

        if (Duration < 0 || Duration >= scenario.Steps)
        {
            yield return Text.Invariant($"the {Word} campaign lasts {Duration}; ")
                + Text.Invariant($"it must be 0 or more and below steps ({scenario.Steps}), or permanent.");
        }

        if (Times < 1 || (Times > 1 && Every <= (Duration ?? scenario.Commitment)))
        {
            yield return Text.Invariant($"the {Word} campaign repeats {Times} times every {Every} steps; ")
                + "it needs 1 pulse or more, further apart than they last.";
        }
    }

    internal IEnumerable<string> MistakesAsInitial(Narratives narratives) =>
        Start != 0 || Duration is not null || Permanent || Times != 1
            ?
            [
                $"the starting stance {Word} has a start or a duration, but it holds at step 0 alone; "
                    + "leave that out, or make its agents sources.",
            ]
            : SizeMistakes($"initial {Word}", narratives);

    private IEnumerable<string> SizeMistakes(string word, Narratives narratives)
    {
        if (Narrative is null && Stance is 0 or 2 or < -1)
        {
            yield return Text.Invariant($"a campaign's stance is {Stance}; it must be 1 or -1")
                + (narratives.AreMany ? ", or a further narrative's number." : ".");
        }
        else if (In(narratives).Stance == 0 || (Stance > narratives.Count && (Share != 0 || IsCounted)))
        {
            yield return narratives.Lacks(Narrative ?? Text.Of(Stance));
        }

        if (Share is not (>= 0 and <= 1))
        {
            yield return Text.Invariant($"{word} is {Share}; it must be a share from 0 to 1.");
        }

        if (Count < 0)
        {
            yield return Text.Invariant($"the {word} campaign has {Count} sources; it needs 0 or more.");
        }

        foreach (var mistake in Placement.Mistakes())
        {
            yield return mistake;
        }
    }

    private long LastPulse(int step) =>
        Times == 1 ? Start : Start + ((long)Math.Min((step - Start) / Every, Times - 1) * Every);
}
