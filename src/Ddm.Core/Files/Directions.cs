namespace Ddm.Core;

/// <summary>What a file says about the way that a tie carries.</summary>
internal enum Direction
{
    Unstated,
    OneWay,
    BothWays,

    /// <summary>As the whole graph does, which the file may say only after its edges.</summary>
    OfGraph,
}

/// <summary>The ways in which an edge states its own direction.</summary>
internal static class Directions
{
    /// <summary>What a named value says, as in "directed 0" or "Type: Undirected", or null.</summary>
    public static Direction? Of(string name, string? value)
    {
        var asks = name.Equals("directed", StringComparison.OrdinalIgnoreCase);
        return !asks && !name.Equals("type", StringComparison.OrdinalIgnoreCase)
            ? null
            : (value?.Trim().ToLowerInvariant(), asks) switch
            {
                ("directed", _) or ("1" or "true" or "yes", true) => Direction.OneWay,
                ("undirected" or "mutual", _) or ("0" or "false" or "no", true) => Direction.BothWays,
                _ => null,
            };
    }
}
