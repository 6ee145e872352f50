namespace Ddm.Core;

/// <summary>
/// The names under which a run records whether each event, policy's choice and campaign found anything to act on.
/// </summary>
internal static class Acts
{
    public static string Of(Intervention happening) =>
        happening.Campaign is null ? happening.ToString() : Of(happening.Launched);

    public static string Of(Campaign campaign) => Text.Invariant($"{campaign.Word} from {campaign.Start}");

    /// <summary>Choices that differ only in their numbers, or in the agents that they name, are one.</summary>
    public static string OfChoice(Intervention policy, Intervention choice) =>
        ChoicesOf(policy)
        + choice.Kind switch
        {
            InterventionKind.Remove => $"remove {Whom(choice.Targets)}",
            InterventionKind.Mute => $"mute {Whom(choice.Targets)}",
            InterventionKind.Change => $"change {choice.Setting} for {Whom(choice.Targets)}",
            InterventionKind.Broadcast => $"broadcast to {Whom(choice.Targets)}",
            _ => $"{(choice.Kind == InterventionKind.Cut ? "cut" : "add")} ties "
                + $"from {Whom(choice.Targets)} to {Whom(choice.Others)}",
        };

    /// <summary>What the names of a policy's choices start with.</summary>
    public static string ChoicesOf(Intervention policy) => $"{policy.Name} chose ";

    private static string Whom(Placement? agents) =>
        agents is null || agents.Groups.Prepend(agents).Any(part => part.Ids is not null)
            ? "named agents"
            : agents.Place;
}
