using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// The paper's rule, where stances rarely change. This path works at flips: a flip pushes its change to the neighbours,
/// and between flips one vector operation moves 16 agents. Its other files let agents sleep, weigh ties, and hand
/// busy stretches over.
/// </summary>
internal sealed unsafe partial class SleepingPath(NoiseTape noise) : IPath
{
    private readonly AwakeAgents awake = new();
    private readonly Relaxations relaxations = new();
    private readonly Bridges bridges = new();
    private State[] agents = [];
    private ScaledSettings[] scaled = [];

    // All bits set where agents differ, and none where they share the first settings.
    private int settingsMask;
    private World world = null!;
    private Graph graph = null!;
    private Ledger ledger = null!;

    // Σ over arcs of w s s′, in the ledger's units.
    private long agreement;

    /// <summary>Whether float32 is precise enough for every agent. It readies the settings for <see cref="Resume"/>.</summary>
    public bool Suits(World world)
    {
        var settings = world.Settings;
        var differ = world.Broadcast is not null || settings[AgentSetting.Threshold].Varies || settings[AgentSetting.Decay].Varies ||
            settings[AgentSetting.Noise].Varies || settings[AgentSetting.Bias].Varies;
        settingsMask = differ ? -1 : 0;
        var all = Buffers.Reuse(ref scaled, differ ? world.Agents : 1);
        for (var agent = 0; agent < all.Length; agent++)
        {
            if (!(all[agent] = new(world, agent, relaxations)).FitsFloat)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger, graph, agreement, recentFlips) = (world, ledger, world.Graph, 0, 0);
        isPlain = graph.IsPlain && world.Settings[AgentSetting.Discount].IsAlways(0);
        var all = Buffers.Reuse(ref agents, graph.Nodes);
        Buffers.Reuse(ref sleepers, all.Length);
        awake.Reset(all.Length);
        ReadOnlySpan<sbyte> shown = ledger.Stances, stances = world.Stances, forced = world.Forced;
        var silenced = world.Silenced;
        for (var agent = 0; agent < all.Length; agent++)
        {
            all[agent] = new() { Slot = agent, Stance = stances[agent], Shown = shown[agent], Forced = forced[agent], IsSilenced = silenced[agent] };
        }

        if (isPlain)
        {
            CountStances(shown);
        }
        else
        {
            WeighStances(shown);
        }

        var (confidences, bias, deviation) = (world.States<double>(), world.Settings[AgentSetting.Bias], world.Settings[AgentSetting.Noise]);
        var areAlike = settingsMask == 0;
        for (var agent = 0; agent < all.Length; agent++)
        {
            ref var state = ref all[agent];
            var excess = confidences[agent] - bias[agent];
            Seat(agent, excess == 0 ? 0 : (float)(excess / deviation[agent]), isPlain ? SettingsOf(agent).Drive(state.Heard) : WeighedDrive(agent));
            areAlike &= (state.Stance == 0) & (state.Shown == 0);

            // After an event, an agent may have to show another stance although its level stays within its bounds.
            if (state.Shown != (state.IsSilenced ? 0 : state.Stance))
            {
                Summon(agent);
            }
        }

        awake.AreAlike = areAlike;
        if (ledger.Confidences is not null)
        {
            bridges.Open(world, ledger, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        while (step < until && awake.Count > 0)
        {
            var pause = Math.Min(until, ledger.Confidences is null ? NextRest(step) : step + 1);
            Settle(awake.Advance(ref step, pause, noise), step);
            if (ledger.Confidences is { } confidences)
            {
                Record(confidences, step);
            }

            if (step % StepsBetweenRests == 0)
            {
                Rest(step);
                step = IsBusy(until - step) ? AdvanceBusily(step, until) : step;
                recentFlips = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SwitchSources(int step)
    {
        awake.AreAlike = false;
        var campaigns = world.Setup.Cell.Campaigns;
        for (var index = 0; index < campaigns.Length; index++)
        {
            foreach (var agent in campaigns[index].IsOn(step + 1) != campaigns[index].IsOn(step) ? world.Setup.Sources.Of(index) : default)
            {
                if (agents[agent].Slot == Asleep)
                {
                    Wake(agent, step);
                }

                agents[agent].Forced = world.Forced[agent];
                Summon(agent);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Suspend(int step)
    {
        var confidences = world.States<double>();
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            ref var state = ref agents[agent];
            var level = state.Slot == Asleep ? WakingLevel(agent, step) : *awake[state.Slot].Level;
            confidences[agent] = Confidence(agent, level);
            world.Stances[agent] = state.Stance;
        }

        Finish(step);
    }

    public void Finish(int step)
    {
        if (ledger.Confidences is not null)
        {
            bridges.Fill(world, graph, ledger, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly ScaledSettings SettingsOf(int agent) => ref scaled[agent & settingsMask];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Seat(int agent, float level, float drive)
    {
        ref var state = ref agents[agent];
        ref readonly var settings = ref SettingsOf(agent);
        var slot = awake[state.Slot];
        var (low, high) = settings.Bounds(state.Stance, state.Forced != 0);
        slot.Set(agent, level, settings.Keep, drive, settings.Margin);
        slot.Bound(low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountStances(ReadOnlySpan<sbyte> shown)
    {
        var (all, gained) = (agents, 0L);
        foreach (var agent in new Sharers(shown))
        {
            gained += shown[agent] * all[agent].Heard;
            foreach (var neighbour in graph.Around(agent))
            {
                all[neighbour].Heard += shown[agent];
            }
        }

        agreement = 2 * gained;
    }

    /// <summary>Gives an agent bounds that no level can meet, so that the next step finds it.</summary>
    private void Summon(int agent) => awake[agents[agent].Slot].Bound(Slot.Unbounded, -Slot.Unbounded);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(ReadOnlySpan<int> crossed, int step)
    {
        if (!crossed.IsEmpty)
        {
            TakeStances(crossed, step);
            ledger.Close(step, agreement);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeStances(ReadOnlySpan<int> slots, int step)
    {
        var prefetches = Prefetches;
        (awake.AreAlike, recentFlips) = (false, recentFlips + slots.Length);
        for (var i = 0; i < slots.Length; i++)
        {
            if (prefetches)
            {
                Prefetch(slots[i..]);
            }

            TakeStance(awake[slots[i]].Agent, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeStance(int agent, int step)
    {
        ref var state = ref agents[agent];
        ref readonly var settings = ref SettingsOf(agent);
        var slot = awake[state.Slot];
        var stance = state.Forced != 0 ? state.Forced : settings.StanceAt(*slot.Level);
        var (low, high) = settings.Bounds(stance, state.Forced != 0);
        slot.Bound(low, high);
        int former = state.Shown, shown = state.IsSilenced ? 0 : stance;
        (state.Stance, state.Shown) = ((sbyte)stance, (sbyte)shown);
        if (!isPlain)
        {
            *slot.Drive = WeighedDrive(agent);
        }

        if (shown == former)
        {
            return;
        }

        ledger.Flip(step, agent, shown);
        if (!isPlain)
        {
            PushWeighed(agent, former, shown, step);
            return;
        }

        agreement += 2 * (shown - former) * state.Heard;
        foreach (var neighbour in graph.Around(agent))
        {
            ref var other = ref agents[neighbour];
            Redrive(neighbour, other.Slot, SettingsOf(neighbour).Drive(other.Heard += shown - former), step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Redrive(int agent, int slot, float drive, int step)
    {
        if (slot == Asleep)
        {
            Disturb(agent, drive, step);
        }
        else
        {
            *awake[slot].Drive = drive;
        }
    }

    private struct State
    {
        public int Slot;

        /// <summary>The sum of the neighbours' stances, where that is all the evidence.</summary>
        public int Heard;

        /// <summary>Its own stance, the one that it shows, and the one that it is forced to or 0.</summary>
        public sbyte Stance, Shown, Forced;
        public bool IsSilenced;
    }
}
