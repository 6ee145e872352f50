namespace Ddm.Core;

/// <summary>In the order in which campaigns that start together choose sources: the most particular first.</summary>
internal enum PlacementKind
{
    Ids,
    Hubs,
    Periphery,
    Ranked,
    Attribute,
    Block,
    Cluster,
    Random,
    Distance,
}

/// <summary>
/// A way to choose agents: as sources, for starting stances, or for an event. It has a group to choose from, an order,
/// and perhaps a size. Ties are broken at random, anew in each run.
/// </summary>
public sealed class Placement
{
    private readonly string name;

    private Placement(PlacementKind kind, string name) => (Kind, this.name) = (kind, name);

    /// <summary>Uniformly among all agents, as in the paper.</summary>
    public static Placement Random { get; } = new(PlacementKind.Random, "random");

    /// <summary>All agents, for an event.</summary>
    public static Placement Everyone { get; } = new(PlacementKind.Random, "everyone");

    /// <summary>The highest degrees. Campaigns that want hubs from the same step share them out at random.</summary>
    public static Placement Hubs { get; } = new(PlacementKind.Hubs, "hubs");

    /// <summary>The lowest degrees, leaving out isolated agents while there are others.</summary>
    public static Placement Periphery { get; } = new(PlacementKind.Periphery, "periphery");

    /// <summary>A random agent and those nearest to it.</summary>
    public static Placement Cluster { get; } = new(PlacementKind.Cluster, "cluster");

    /// <summary>Those on the most shortest paths, which follow the arcs and count ties, not weights.</summary>
    public static Placement Betweenness { get; } =
        Ranked("betweenness", new((_, graph) => Centrality.Betweenness(graph)));

    /// <summary>The highest PageRank, which passes from each agent to those whom it hears.</summary>
    public static Placement PageRank { get; } = Ranked("pagerank", new((_, graph) => Centrality.PageRank(graph)));

    /// <summary>The highest core numbers: the deepest in the network's dense heart.</summary>
    public static Placement CoreNumber { get; } =
        Ranked("core number", new((_, graph) => Centrality.CoreNumbers(graph)));

    internal PlacementKind Kind { get; }

    /// <summary>The block or the distance. For an attribute, 1 says that its value is a number.</summary>
    internal int Number { get; private init; }

    internal string[]? Ids { get; private init; }

    internal (string Name, string Value) Attribute { get; private init; }

    internal Ranking? Ranking { get; private init; }

    /// <summary>An agent must also belong to each of these.</summary>
    internal Placement[] Groups { get; private set; } = [];

    internal int? Count { get; private set; }

    internal double? Share { get; private set; }

    /// <summary>Whether it prefers some of its agents to others, and so needs a size.</summary>
    internal bool HasOrder =>
        Kind is PlacementKind.Hubs or PlacementKind.Periphery or PlacementKind.Ranked or PlacementKind.Cluster;

    /// <summary>Whether it depends on where sources sit.</summary>
    internal bool IsRelative => Kind == PlacementKind.Distance || Array.Exists(Groups, group => group.IsRelative);

    internal bool HasSize => Ids is not null || Count is not null || Share is not null;

    /// <summary>Its name without its size.</summary>
    internal string Place => name + string.Concat(Groups.Select(group => $" among {group.name}"));

    /// <summary>The same choice within a group, as <see cref="Within"/>.</summary>
    public static Placement operator *(Placement placement, Placement group) => placement.Within(group);

    /// <summary>The same campaign, with its sources chosen within a group.</summary>
    public static Campaign operator *(Campaign campaign, Placement group) => campaign.Within(group);

    /// <summary>Uniformly within one block, counted from 0.</summary>
    public static Placement InBlock(int block) =>
        new(PlacementKind.Block, Text.Invariant($"block {block}")) { Number = block };

    /// <summary>Uniformly among the nodes whose attribute has this value.</summary>
    public static Placement Having(string attribute, string value) =>
        new(PlacementKind.Attribute, $"{attribute} = {value}") { Attribute = (attribute, value) };

    /// <summary>Exactly these nodes, whatever the share. On a generator, the ids are 0 to N − 1.</summary>
    public static Placement AtIds(params IEnumerable<string> ids)
    {
        string[] chosen = [.. ids];
        return new(PlacementKind.Ids, $"ids {string.Join(' ', chosen)}") { Ids = chosen };
    }

    /// <summary>Uniformly among the agents this many edges from the nearest source of the other campaigns.</summary>
    public static Placement AtDistance(int distance) =>
        new(PlacementKind.Distance, Text.Invariant($"distance {distance}")) { Number = distance };

    /// <summary>The highest values of your own score. It must give the same value whenever it is asked.</summary>
    public static Placement RankedBy(string name, Func<Agent, double> score) => Ranked(name, Ranking.Own(name, score));

    /// <summary>The same choice within a group: a block, an attribute's value, some ids, or a distance.</summary>
    /// <exception cref="BadInputException">The group is an order or has a size, or this is a list of ids.</exception>
    public Placement Within(Placement group)
    {
        if (group.HasOrder || group.Count is not null || group.Share is not null || Ids is not null)
        {
            throw new BadInputException(
                $"\"{this}\" cannot be chosen within \"{group}\"; "
                    + "choose by an order or at random, within a block, an attribute's value or some ids."
            );
        }

        return Kind == PlacementKind.Random && group.Ids is null
            ? group.Copy([.. group.Groups, .. Groups], Count, Share)
            : Copy([.. Groups, group, .. group.Groups], Count, Share);
    }

    /// <summary>The first so many agents, whatever a campaign's share. Without an order, random ones.</summary>
    public Placement Top(int count) => Sized(count, null);

    /// <summary>As <see cref="Top"/>, for a share of all agents. A share of 1 takes all of a group.</summary>
    public Placement TopShare(double share) => Sized(null, share);

    /// <inheritdoc/>
    public override string ToString() =>
        Count is { } count ? Text.Invariant($"{count} at {Place}")
        : Share is { } share ? Text.Invariant($"a share of {share} at {Place}")
        : Place;

    /// <summary>As <see cref="Having"/>, for a number: 1 is also "1.0".</summary>
    internal static Placement HavingNumber(string attribute, double value) =>
        new(PlacementKind.Attribute, $"{attribute} = {Text.Of(value)}")
        {
            Attribute = (attribute, Text.Of(value)),
            Number = 1,
        };

    /// <summary>In decimal, so that 0.35 × 10 is a true tie.</summary>
    internal static int Rounded(double share, int agents, bool tiesDown) =>
        (int)(
            tiesDown
                ? Math.Ceiling(((decimal)share * agents) - 0.5m)
                : Math.Round((decimal)share * agents, MidpointRounding.ToEven)
        );

    internal int? SizeAmong(int agents, bool tiesDown = false) =>
        Ids?.Length ?? Count ?? (Share is >= 0 and <= 1 ? Rounded(Share.Value, agents, tiesDown) : null);

    /// <summary>The test of its own block, attribute or ids. Its other groups and distances play no part.</summary>
    internal Func<int, bool> Membership(Network network)
    {
        var (name, value) = Attribute;
        switch (Kind)
        {
            case PlacementKind.Ids:
                return Ids!.Select(network.NodeOf).ToHashSet().Contains;
            case PlacementKind.Block:
                return node => network.BlockOf(node) == Number;
            case PlacementKind.Attribute when Number == 1:
                // To 15 digits, as a script's own numbers are. Adding 0 clears the sign of a zero.
                static string Digits(double? number) => Text.Invariant($"{number + 0:G15}");
                var sought = Digits(double.Parse(value, System.Globalization.CultureInfo.InvariantCulture));
                return node =>
                    Agent.AttributeOf(network, name, node) != "" && Digits(network.File!.Number(name, node)) == sought;
            case PlacementKind.Attribute:
                return node => Agent.AttributeOf(network, name, node) == value;
            default:
                return _ => true;
        }
    }

    /// <summary>
    /// All the members of its groups, as a list of ids that keeps those groups. Where that is nobody or everybody, or
    /// depends on the run, it stays as it is.
    /// </summary>
    internal Placement ListedOn(Network network)
    {
        Placement[] groups =
        [
            .. Groups.Prepend(WithoutSize()).Where(part => !part.HasOrder && part.Kind != PlacementKind.Random),
        ];
        if (IsRelative || groups is [])
        {
            return this;
        }

        var tests = Array.ConvertAll(groups, group => group.Membership(network));
        string[] members =
        [
            .. Enumerable.Range(0, network.Agents).Where(node => tests.All(test => test(node))).Select(network.Id),
        ];
        return members.Length == 0 || members.Length == network.Agents
            ? this
            : new(PlacementKind.Ids, "all") { Ids = members, Groups = groups };
    }

    internal Placement WithoutSize() => Count is null && Share is null ? this : Copy(Groups, null, null);

    /// <summary>Takes over another's number or share, if it has no size of its own.</summary>
    internal Placement WithSizeOf(Placement other) =>
        HasSize || (other.Count is null && other.Share is null) ? this : Sized(other.Count, other.Share);

    /// <summary>Whether both choose alike, whatever their sizes.</summary>
    internal bool ChoosesAs(Placement other) =>
        this == other || (Kind == other.Kind && Ranking == other.Ranking && Place == other.Place);

    internal IEnumerable<string> Mistakes()
    {
        if (Count < 0)
        {
            yield return Text.Invariant($"{Count} agents are to be chosen at \"{Place}\"; ")
                + "the number must be 0 or more.";
        }

        if (Share is not (null or (>= 0 and <= 1)))
        {
            yield return Text.Invariant($"a share of {Share} is to be chosen at \"{Place}\"; it must be from 0 to 1.");
        }
    }

    private static Placement Ranked(string name, Ranking ranking) =>
        new(PlacementKind.Ranked, name) { Ranking = ranking };

    // Some of a list of ids are a random choice within that list.
    private Placement Sized(int? count, double? share) =>
        Ids is null ? Copy(Groups, count, share) : Random.Copy([this], count, share);

    private Placement Copy(Placement[] groups, int? count, double? share)
    {
        var copy = (Placement)MemberwiseClone();
        (copy.Groups, copy.Count, copy.Share) = (groups, count, share);
        return copy;
    }
}
