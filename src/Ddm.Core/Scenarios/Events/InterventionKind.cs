namespace Ddm.Core;

/// <summary>The kinds that the language's cautions and controls ask about.</summary>
internal enum InterventionKind
{
    Other,
    Mute,
    Broadcast,
    Launch,
}

public sealed partial record Intervention
{
    internal InterventionKind Kind =>
        Effect switch
        {
            MuteEffect => InterventionKind.Mute,
            BroadcastEffect => InterventionKind.Broadcast,
            LaunchEffect => InterventionKind.Launch,
            _ => InterventionKind.Other,
        };

    internal Campaign? Campaign => Launched;
}
