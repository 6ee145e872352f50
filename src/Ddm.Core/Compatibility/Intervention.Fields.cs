namespace Ddm.Core;

// A function that holds an event is keyed by the fields that events had in version 0.2, in their order.
// An effect of a later kind stands for itself.
public sealed partial record Intervention : IFingerprinted
{
    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending)
    {
        object kind = Effect switch
        {
            RemoveEffect => "Remove",
            MuteEffect => "Mute",
            ChangeEffect => "Change",
            BroadcastEffect { Narrative: null } => "Broadcast",
            NamedTies or DrawnTies => ((TieEffect)Effect).Adds ? "Add" : "Cut",
            LaunchEffect => "Launch",
            PolicyEffect => "Policy",
            var later => later,
        };
        var (targets, others) = (Effect.Placements.ElementAtOrDefault(0), Effect.Placements.ElementAtOrDefault(1));
        object?[] whom = [targets, others, (Effect as NamedTies)?.Ties, (Effect as TieEffect)?.Count ?? 0];
        object?[] values = [(Effect as ChangeEffect)?.Setting, (Effect as ValueEffect)?.Value ?? 0];
        object?[] rest = [(Effect as LaunchEffect)?.Campaign, AsPolicy?.Name, AsPolicy?.Every ?? 0, AsPolicy?.Decide];
        Array.ForEach<object?>([Step, Duration, kind, .. whom, .. values, .. rest], pending.Push);
        return "Ddm.Core.Intervention" + InLayerText;
    }
}
