using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>Who takes part in a step: those whose draw is below their activity. All paths draw it here.</summary>
internal readonly struct Participation(World world)
{
    private readonly ulong key = world.Setup.KeyFor(Purpose.Activity);

    public SettingValues Activity { get; } = world.Settings[AgentSetting.Activity];

    public bool IsOfAll => Activity.IsAlways(1);

    public StepDraws DrawsAt(int step) => StepDraws.At(key, step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Includes(int agent, uint drawn) => drawn * StepDraws.Unit < Activity[agent];
}
