using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>What can be measured in a group. Any stance, as a number, stands for its share.</summary>
internal enum GroupQuantity
{
    Plus = 1,
    Minus = -1,
    Silent = 0,
    Reach = -2,

    /// <summary>D over the arcs into the group's members: along all that they hear.</summary>
    Disagreement = -3,
}

/// <summary>The agents who have one value of an attribute or of a label, or who are in one block.</summary>
internal sealed partial class Group(string attribute, string value)
{
    /// <summary>Stands for an attribute where the network has none of this name.</summary>
    public const string Block = "block";

    private readonly ConditionalWeakTable<Network, Members> known = [];

    public string Attribute => attribute;

    public string Value => value;

    /// <summary>The agents' values, numbers first and in order. An agent without a value is in no group.</summary>
    /// <exception cref="BadInputException">A network has no such attribute.</exception>
    public static string[] ValuesOf(IEnumerable<Network> networks, string attribute) =>
        [
            .. networks
                .SelectMany(network => Enumerable.Range(0, network.Agents).Select(ValueOfAgent(network, attribute)))
                .Where(text => text != "")
                .Distinct()
                .OrderBy(text =>
                    double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                        ? number
                        : double.PositiveInfinity
                )
                .ThenBy(text => text, StringComparer.Ordinal),
        ];

    /// <summary>Equal where the same agents are in the group.</summary>
    public string KeyIn(Network network) => IsFixedIn(network) ? MembersIn(network).Key : "label";

    /// <summary>A quantity at steps 0, 1 and so on. NaN while the group is empty, or hears nobody.</summary>
    public void Write(GroupQuantity quantity, Run run, Span<double> values)
    {
        using var census = new GroupCensus(quantity, run, MembersAt(run, 0));
        census.Write(this, values);
    }

    public double At(GroupQuantity quantity, Run run, int step)
    {
        using var census = new GroupCensus(quantity, run, MembersAt(run, step));
        return census.At(step);
    }

    /// <summary>D̄, over those of the steps 1 to T that have a value.</summary>
    public double MeanDisagreement(Run run)
    {
        var buffer = ArrayPool<double>.Shared.Rent(run.Scenario.Steps + 1);
        var values = buffer.AsSpan(0, run.Scenario.Steps + 1);
        Write(GroupQuantity.Disagreement, run, values);
        var (sum, steps) = (0.0, 0);
        foreach (var disagreement in values[1..])
        {
            (sum, steps) = double.IsNaN(disagreement) ? (sum, steps) : (sum + disagreement, steps + 1);
        }

        ArrayPool<double>.Shared.Return(buffer);
        return sum / steps;
    }

    private static Func<int, string> ValueOfAgent(Network network, string attribute)
    {
        var names = network.File?.AttributeNames ?? [];
        return names.Contains(attribute) ? agent => network.File!.Attribute(attribute, agent) ?? ""
            : attribute == Block ? agent => Text.Of(network.BlockOf(agent))
            : throw new BadInputException(
                $"the network {network.Name} has no attribute \"{attribute}\" to group by; choose "
                    + (
                        names.Count > 0
                            ? $"{string.Join(", ", names)} or \"{Block}\"."
                            : $"\"{Block}\", or join a table of attributes to a network file."
                    )
            );
    }

    private Members MembersIn(Network network) =>
        known.TryGetValue(network, out var members) ? members : known.GetValue(network, Find);

    private Members Find(Network network)
    {
        var valueOf = ValueOfAgent(network, attribute);
        bool[] includes = [.. Enumerable.Range(0, network.Agents).Select(agent => valueOf(agent) == value)];
        int[] agents = [.. Enumerable.Range(0, network.Agents).Where(agent => includes[agent])];
        return new Members(agents, includes, new Fingerprint().Add<int>(agents).ToString());
    }

    internal sealed record Members(int[] Agents, bool[] Includes, string Key);
}
