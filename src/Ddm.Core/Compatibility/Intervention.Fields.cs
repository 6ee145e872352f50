using System.Globalization;

namespace Ddm.Core;

// A function that holds an event is keyed by the fields that events had in version 0.2, in their order.
public sealed partial record Intervention : IFingerprinted
{
    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending)
    {
        var kind = Effect switch
        {
            AgentEffect agents => CultureInfo.InvariantCulture.TextInfo.ToTitleCase(agents.Verb),
            TieEffect ties => ties.Adds ? "Add" : "Cut",
            LaunchEffect => "Launch",
            _ => "Policy",
        };
        var (targets, others) = (Effect.Placements.ElementAtOrDefault(0), Effect.Placements.ElementAtOrDefault(1));
        object?[] time = [Step, Duration, kind];
        object?[] whom = [targets, others, (Effect as NamedTies)?.Ties, (Effect as TieEffect)?.Count ?? 0];
        object?[] values = [(Effect as ChangeEffect)?.Setting, (Effect as LastingEffect)?.Value ?? 0];
        object?[] rest = [(Effect as LaunchEffect)?.Campaign, AsPolicy?.Name, AsPolicy?.Every ?? 0, AsPolicy?.Decide];

        // A later kind has other fields than these.
        var isReleased = Effect is RemoveEffect or MuteEffect or ChangeEffect or BroadcastEffect;
        isReleased |= Effect is NamedTies or DrawnTies or LaunchEffect or PolicyEffect;
        Array.ForEach<object?>(
            isReleased ? [.. time, .. whom, .. values, .. rest] : [Step, Duration, Effect],
            pending.Push
        );
        return "Ddm.Core.Intervention";
    }
}
