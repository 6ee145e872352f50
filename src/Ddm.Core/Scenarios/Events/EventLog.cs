namespace Ddm.Core;

/// <summary>What events, policies and campaigns did in one run, as far as it was asked to keep that.</summary>
internal sealed class EventLog
{
    /// <summary>The events that acted, in order of time, each with the policy that chose it.</summary>
    public List<(Intervention Event, PolicyEffect? Policy)> Happenings { get; } = [];

    /// <summary>Whether each event, choice and campaign that came up ever changed anything.</summary>
    public Dictionary<Act, bool> Acts { get; } = [];
}

/// <summary>An event, a campaign, or the choices of the named policy that share an outline.</summary>
internal readonly record struct Act(string Name, string? Policy = null)
{
    public static Act Of(Intervention happening) =>
        happening.Launched is { } campaign ? Of(campaign) : new(KeyV1.Of(happening));

    public static Act Of(Campaign campaign) => new(Text.Invariant($"{campaign.Word} from {campaign.Start}"));
}
