namespace Ddm.Core;

/// <summary>In the order in which campaigns choose their sources: the most particular first.</summary>
internal enum PlacementKind
{
    Ids,
    Hubs,
    Periphery,
    Attribute,
    Block,
    Cluster,
    Random,
    Distance,
}

/// <summary>Where a campaign's sources sit. Ties are broken at random, anew in each run.</summary>
public sealed class Placement
{
    private readonly string name;

    private Placement(PlacementKind kind, string name) => (Kind, this.name) = (kind, name);

    /// <summary>Uniformly among all agents, as in the paper.</summary>
    public static Placement Random { get; } = new(PlacementKind.Random, "random");

    /// <summary>The highest degrees. Campaigns that all want hubs share them out at random.</summary>
    public static Placement Hubs { get; } = new(PlacementKind.Hubs, "hubs");

    /// <summary>The lowest degrees, leaving out isolated agents while there are others.</summary>
    public static Placement Periphery { get; } = new(PlacementKind.Periphery, "periphery");

    /// <summary>A random agent and those nearest to it.</summary>
    public static Placement Cluster { get; } = new(PlacementKind.Cluster, "cluster");

    internal PlacementKind Kind { get; }

    /// <summary>The block or the distance.</summary>
    internal int Number { get; private init; }

    internal string[]? Ids { get; private init; }

    internal (string Name, string Value) Attribute { get; private init; }

    /// <summary>Uniformly within one block, counted from 0.</summary>
    public static Placement InBlock(int block) => new(PlacementKind.Block, Text.Invariant($"block {block}")) { Number = block };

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

    /// <inheritdoc/>
    public override string ToString() => name;
}
