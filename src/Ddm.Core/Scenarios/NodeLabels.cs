using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The nodes' ids and attributes, which a network's key leaves out: no built-in rule reads them.</summary>
internal static class NodeLabels
{
    private static readonly ConditionalWeakTable<NetworkFile, string> Known = [];

    public static string Key(Network network) => network.File is { } file ? Known.GetValue(file, Hash) : "";

    private static string Hash(NetworkFile file)
    {
        var fingerprint = new Fingerprint().Add(string.Join('\n', file.AttributeNames));
        for (var node = 0; node < file.Graph.Nodes; node++)
        {
            fingerprint.Add(file.Id(node));
            foreach (var name in file.AttributeNames)
            {
                fingerprint.Add(file.Attribute(name, node) ?? "");
            }
        }

        return $"; nodes {fingerprint}";
    }
}
