namespace Ddm.Core;

/// <summary>What a world can have beyond agents and sources on plain ties. Events act only through the world.</summary>
[Flags]
internal enum WorldFeatures
{
    OneWayTies = 1,
    Weights = 2,
    Silencing = 4,
    Broadcasts = 8,
    Policies = 16,
    Contacts = 32,
    Turns = 64,
    Narratives = 128,
}

/// <summary>What a tuned path implements. It declines anything else, which then runs on the plain stepper.</summary>
internal sealed class PathScope(WorldFeatures features, params AgentSetting[] settings)
{
    public bool Covers(World world) => Covers(world, _ => false);

    /// <summary>For a path that implements further settings, depending on the rule.</summary>
    public bool Covers(World world, Predicate<AgentSetting> alsoImplements)
    {
        foreach (var setting in world.Settings.Listed)
        {
            if (IsInForce(world.Settings[setting]) && !settings.Contains(setting) && !alsoImplements(setting))
            {
                return false;
            }
        }

        return (FeaturesOf(world) & ~features) == 0;
    }

    private static bool IsInForce(SettingValues values) =>
        !values.Setting.IsOptional || values.Varies || !values[0].Equals(values.Setting.Default?.Shared ?? double.NaN);

    private static WorldFeatures FeaturesOf(World world) =>
        (world.Graph.IsDirected ? WorldFeatures.OneWayTies : 0)
        | (world.Graph.IsWeighted ? WorldFeatures.Weights : 0)
        | (world.Silenced.AsSpan(0, world.Agents).Contains(true) ? WorldFeatures.Silencing : 0)
        | (world.Broadcast is not null ? WorldFeatures.Broadcasts : 0)
        | (world.Setup.Cell.HasPolicy ? WorldFeatures.Policies : 0)
        | (world.Setup.Cell.Network.Contacts is not null ? WorldFeatures.Contacts : 0)
        | (world.Setup.Cell.Narratives.AreMany ? WorldFeatures.Narratives : 0)
        | (world.Setup.Cell.TakesTurns ? WorldFeatures.Turns : 0);
}
