using System.Globalization;

namespace Ddm.Core;

public abstract partial class Network
{
    /// <summary>The file that gives the nodes their ids and attributes.</summary>
    internal virtual NetworkFile? File => Original?.File;

    /// <summary>A network file, which is read once, when first needed.</summary>
    public static Network FromFile(string path, ReadOptions? options = null) => new FileNetwork(path, options ?? new());

    internal string Id(int node) => File?.Id(node) ?? Text.Of(node);

    internal int NodeOf(string id)
    {
        var node = File?.NodeOf(id) ?? (int.TryParse(id, CultureInfo.InvariantCulture, out var index) ? index : -1);
        return (uint)node < Agents
            ? node
            : throw new BadInputException(
                $"the network {Name} has no node \"{id}\"; its ids run from {Id(0)} to {Id(Agents - 1)}."
            );
    }
}
