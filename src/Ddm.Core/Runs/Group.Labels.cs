namespace Ddm.Core;

// A name that is no attribute of the network is a label of the rule. Agents then enter and leave the group in a run.
internal sealed partial class Group
{
    /// <summary>All values of the rules' label, or else of the networks' attribute.</summary>
    /// <exception cref="BadInputException">The name is neither, or both.</exception>
    public static string[] ValuesOf(Network[] networks, Dynamics[] rules, string name)
    {
        var readings = rules.SelectMany(rule => rule.Readings).Where(reading => reading.Kind == ReadingKind.Label);
        var isAttribute = Array.Exists(networks, network => IsAttribute(network, name));
        if (isAttribute && Array.Find(rules, rule => rule.Code is not null && HasLabel(rule, name)) is { } namer)
        {
            throw new BadInputException(
                $"\"{name}\" is both a label of the rule {namer} and an attribute of the network; rename the label."
            );
        }

        string[] labels = [.. readings.Where(label => label.Name == name).SelectMany(label => label.Labels).Distinct()];
        try
        {
            return labels.Length > 0 && !isAttribute ? labels : ValuesOf(networks, name);
        }
        catch (BadInputException unknown) when (!isAttribute && readings.Any())
        {
            var names = readings.Select(label => $"\"{label.Name}\"").Distinct();
            throw new BadInputException($"{unknown.Message} Or take a label of the rule: {string.Join(", ", names)}.");
        }
    }

    /// <summary>Whether its members follow from the network, and so stay the same.</summary>
    public bool IsFixedIn(Network network) => IsAttribute(network, attribute);

    /// <summary>Whether it can have members in this run: a sweep's other rules may lack its label.</summary>
    public bool ExistsIn(Run run) => IsFixedIn(run.Scenario.Network) || HasLabel(run.Scenario.Dynamics, attribute);

    public bool MayChangeAt(Run run, int step) => !IsFixedIn(run.Scenario.Network) && run.ReadingsChangeAt(step);

    public Members MembersAt(Run run, int step)
    {
        if (IsFixedIn(run.Scenario.Network))
        {
            return MembersIn(run.Scenario.Network);
        }

        var label = Array.Find(run.Scenario.Dynamics.Readings, reading => reading.Is(attribute, ReadingKind.Label));
        var place = Array.IndexOf(label?.Labels ?? [], value);
        var placeOf = run.ReadingsAt(attribute, ReadingKind.Label, step);
        var (agents, includes) = (new List<int>(), new bool[run.Graph.Nodes]);
        for (var agent = 0; agent < includes.Length; agent++)
        {
            if (placeOf(agent) == place)
            {
                includes[agent] = true;
                agents.Add(agent);
            }
        }

        return new([.. agents], includes, Key: "");
    }

    private static bool IsAttribute(Network network, string name) =>
        name == Block || network.File?.AttributeNames.Contains(name) == true;

    private static bool HasLabel(Dynamics rule, string name) => rule.Find(name, ReadingKind.Label) >= 0;
}
