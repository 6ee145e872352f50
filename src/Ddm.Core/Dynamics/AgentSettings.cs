using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The values of a rule's settings for every agent of one run.</summary>
internal sealed class AgentSettings
{
    private SettingValues?[] bySlot = [];
    private AgentSetting[] listed = [];

    public ReadOnlySpan<AgentSetting> Listed => listed;

    public SettingValues this[AgentSetting setting]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var (all, slot) = (bySlot, setting.Slot);
            return (uint)slot < (uint)all.Length && all[slot] is { } values ? values : throw Unlisted(setting);
        }
    }

    /// <summary>Makes room for these settings and no others. Their values are then leftovers.</summary>
    public void List(AgentSetting[] settings)
    {
        if (settings != listed)
        {
            var known = bySlot;
            bySlot = new SettingValues?[settings.Max(setting => setting.Slot) + 1];
            listed = settings;
            foreach (var setting in settings)
            {
                bySlot[setting.Slot] = known.ElementAtOrDefault(setting.Slot) ?? new(setting);
            }
        }
    }

    public void CopyFrom(AgentSettings other)
    {
        List(other.listed);
        foreach (var setting in listed)
        {
            this[setting].CopyFrom(other[setting]);
        }
    }

    private static BadInputException Unlisted(AgentSetting setting) =>
        new($"{setting.Name} is not among the rule's settings; add it to their list.");
}
