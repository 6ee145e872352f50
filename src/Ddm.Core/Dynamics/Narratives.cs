using System.Globalization;

namespace Ddm.Core;

/// <summary>
/// The stances besides silence. The first narrative is the stance 1 and the second −1. Any further one is the stance
/// of its own number, from 3 on.
/// </summary>
public sealed class Narratives : IFingerprinted
{
    /// <summary>A stance is a byte, and replays keep their marks above this.</summary>
    internal const int Most = 64;

    private const int LongestName = 40;

    private readonly string[] names;

    /// <summary>So many narratives, from 2 to 64, of which the first may have names.</summary>
    /// <exception cref="BadInputException">They are too few or too many, or a name cannot be told apart.</exception>
    public Narratives(int count, params IEnumerable<string> names)
    {
        Count = count is >= 2 and <= Most
            ? count
            : throw new BadInputException(Text.Invariant($"narratives is {count}; it must be from 2 to {Most}."));
        Stances = [.. Enumerable.Range(1, count).Select(StanceIn)];
        this.names = [.. names];
        foreach (var (index, name) in this.names.Index())
        {
            var isOwn = Usual(name) is 0 && name is not ("silent" or "0") && Array.IndexOf(this.names, name) == index;
            if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName || name.Any(char.IsControl))
            {
                throw new BadInputException(
                    Text.Invariant(
                        $"the name of narrative {index + 1} must be a line of 1 to {LongestName} characters."
                    )
                );
            }

            if (!isOwn && Usual(name) != StanceIn(index + 1))
            {
                throw new BadInputException(
                    Text.Invariant($"narrative {index + 1} is named \"{name}\", which means another stance; rename it.")
                );
            }
        }
    }

    /// <summary>K.</summary>
    public int Count { get; }

    /// <summary>Their stances, in order: 1, −1, 3, 4 and so on.</summary>
    public IReadOnlyList<int> Stances { get; }

    internal static Narratives Two { get; } = new(2);

    /// <summary>Whether there are more than the paper's two.</summary>
    internal bool AreMany => Count > 2;

    /// <summary>They may go beyond the count, so that a sweep of it keeps them.</summary>
    internal IReadOnlyList<string> Names => names;

    /// <summary>The share of sources of each further narrative that has no campaign of its own.</summary>
    internal double Others { get; init; }

    /// <summary>Whether they are the paper's: two, without names.</summary>
    internal bool AreUsual => !AreMany && names.Length == 0;

    bool IFingerprinted.IsIdle => AreUsual;

    /// <summary>The stance of a narrative, by its name, by its number, or as "plus" or "minus".</summary>
    /// <exception cref="BadInputException">None has this name.</exception>
    public int StanceOf(string name) =>
        Find(name) is not 0 and var stance ? stance : throw new BadInputException(Lacks(name));

    /// <summary>The name that a stance was given, or else "plus", "minus", "silent" or its number.</summary>
    public string NameOf(int stance) => Given(stance) ?? UsualName(stance);

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", Stances.Select(NameOf));

    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending) =>
        Text.Invariant($"{Count} {Others} {string.Join('\n', names)}");

    /// <summary>A stance's place in an array: 0 for silence, and k for narrative k.</summary>
    internal static int Slot(int stance) => stance < 0 ? 2 : stance;

    internal static int StanceIn(int slot) => slot == 2 ? -1 : slot;

    /// <summary>1 for one narrative, −1 for two, and 0 if either is silent. For ±1 it is their product.</summary>
    internal static int Accord(int stance, int other) =>
        ((stance == other ? 2 : 0) - 1) * (stance == 0 ? 0 : 1) * (other == 0 ? 0 : 1);

    /// <summary>The stance that a name means in every scenario, or 0.</summary>
    internal static int Usual(string name) =>
        name switch
        {
            "plus" or "+1" => 1,
            "minus" or "-1" or "−1" => -1,
            _ => int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var slot) ? StanceIn(slot) : 0,
        };

    internal static string UsualName(int stance) =>
        stance switch
        {
            1 => "plus",
            -1 => "minus",
            0 => "silent",
            _ => Text.Of(stance),
        };

    /// <summary>The stance that a name means, which may lie beyond the count, or 0.</summary>
    internal int Find(string name) => Array.IndexOf(names, name) is >= 0 and var at ? StanceIn(at + 1) : Usual(name);

    /// <summary>Whether an agent can have this stance. Silence is one.</summary>
    internal bool Has(int stance) => stance >= -1 && stance != 2 && stance <= Count;

    /// <summary>For legends: "satire", or else "+1", "−1" or "narrative 3".</summary>
    internal string LabelOf(int stance) =>
        Given(stance)
        ?? stance switch
        {
            1 => "+1",
            -1 => "−1",
            0 => "silent",
            _ => Text.Invariant($"narrative {stance}"),
        };

    /// <summary>The stances for a message: "-1, 0 or 1".</summary>
    internal string Allowed =>
        Count switch
        {
            2 => "-1, 0 or 1",
            3 => "-1, 0, 1 or 3",
            _ => Text.Invariant($"-1, 0, 1 or 3 to {Count}"),
        };

    internal string Lacks(string name) =>
        $"there is no narrative \"{name}\" among {this}; take one of those, or "
        + (Find(name) == 0 ? "first name it in `NarrativeNames`." : "raise the number of narratives.");

    internal int Known(int stance) =>
        Has(stance)
            ? stance
            : throw new BadInputException(Text.Invariant($"there is no stance {stance}; it must be {Allowed}."));

    internal Narratives WithCount(int count) => new(count, names) { Others = Others };

    internal Narratives WithNames(IReadOnlyCollection<string> all) => new(all.Count, all) { Others = Others };

    internal Narratives WithOthers(double share) => share == Others ? this : new(Count, names) { Others = share };

    private string? Given(int stance) => names.ElementAtOrDefault(Slot(stance) - 1);
}
