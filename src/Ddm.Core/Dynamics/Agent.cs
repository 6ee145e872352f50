using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>An agent's place in the network, for settings that depend on it.</summary>
public readonly struct Agent
{
    private readonly Network network;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Agent(Network network, Graph graph, int index)
    {
        this.network = network;
        Index = index;
        Degree = graph.Degree(index);
        Hearing = network.Contacts?.Hearing(index) ?? graph.Hearing(index);
    }

    /// <summary>Its node, from 0.</summary>
    public int Index { get; }

    /// <summary>The number of its neighbours: in a directed network, of those who hear it.</summary>
    public int Degree { get; }

    /// <summary>W: the total weight of the ties by which it hears. In a contact list, the windows' mean.</summary>
    public double Hearing { get; }

    /// <summary>Its block, from 0. A network without blocks is one block.</summary>
    public int Block => network.BlockOf(Index);

    /// <summary>Its id in the network's file, or else its index.</summary>
    public string Id => network.Id(Index);

    /// <summary>A node attribute, or empty text where this node has none.</summary>
    /// <exception cref="BadInputException">No node has this attribute.</exception>
    public string Attribute(string name) => AttributeOf(network, name, Index);

    /// <summary>A node attribute as a number.</summary>
    /// <exception cref="BadInputException">It is missing, or not a number.</exception>
    public double Number(string name) =>
        Attribute(name) is var text && network.File!.Number(name, Index) is { } number
            ? number
            : throw new BadInputException(
                $"node {Id} of {network.Name} has "
                    + (text == "" ? $"no {name}, or no row in the table" : $"\"{text}\" as its {name}")
                    + "; every node needs a number, such as 0.5."
            );

    internal static string AttributeOf(Network network, string name, int node)
    {
        var known = network.File?.AttributeNames ?? [];
        return known.Contains(name)
            ? network.File?.Attribute(name, node) ?? ""
            : throw new BadInputException(
                $"the network {network.Name} has no attribute \"{name}\"; "
                    + (
                        known.Count > 0
                            ? $"it has {string.Join(", ", known)}."
                            : "join a table of attributes to its file."
                    )
            );
    }
}
