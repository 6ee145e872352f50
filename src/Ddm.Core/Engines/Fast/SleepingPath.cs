using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// The paper's rule, where stances rarely change. This path works at flips: a flip pushes its change to the neighbours,
/// and between flips one vector operation moves 16 agents. Agents that cannot flip sleep; see SleepingPath.Sleep.cs.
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

    // Σ over edges of the product of their stances.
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
        (this.world, this.ledger, graph, agreement) = (world, ledger, world.Graph, 0);
        var all = Buffers.Reuse(ref agents, graph.Nodes);
        all.Clear();
        Buffers.Reuse(ref sleepers, all.Length);
        awake.Reset(all.Length);
        var areAlike = settingsMask == 0;
        for (var agent = 0; agent < all.Length; agent++)
        {
            ref var state = ref all[agent];
            (state.Slot, state.Stance, state.Held) = (agent, (sbyte)ledger.Stance(agent), Holding.Of(world, agent));
            areAlike &= state.Stance == 0 && state.Held == Holding.Free;
            agreement += state.Stance * state.Heard;
            foreach (var neighbour in state.Stance == 0 ? [] : graph.Around(agent))
            {
                all[neighbour].Heard += state.Stance;
            }
        }

        var (confidences, bias, deviation) = (world.States<double>(), world.Settings[AgentSetting.Bias], world.Settings[AgentSetting.Noise]);
        for (var agent = 0; agent < all.Length; agent++)
        {
            var excess = confidences[agent] - bias[agent];
            Seat(agent, excess == 0 ? 0 : (float)(excess / deviation[agent]));
            if (all[agent].Held != Holding.Free && all[agent].Held != all[agent].Stance)
            {
                Summon(agent);
            }
        }

        awake.AreAlike = areAlike;
        if (ledger.Confidences is not null)
        {
            bridges.Open(world.Setup, ledger, step);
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

                agents[agent].Held = Holding.Of(world, agent);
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
            Holding.HandBack(world, agent, state.Held, state.Stance, SettingsOf(agent).StanceAt(level), step);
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
    private void Seat(int agent, float level)
    {
        ref var state = ref agents[agent];
        ref readonly var settings = ref SettingsOf(agent);
        var slot = awake[state.Slot];
        var (low, high) = settings.Bounds(state.Stance, state.Held != Holding.Free);
        slot.Set(agent, level, settings.Keep, settings.Drive(state.Heard), settings.Margin);
        slot.Bound(low, high);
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
        awake.AreAlike = false;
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
        var stance = state.Held != Holding.Free ? state.Held : settings.StanceAt(*slot.Level);
        var (low, high) = settings.Bounds(stance, state.Held != Holding.Free);
        slot.Bound(low, high);
        var change = stance - state.Stance;
        if (change == 0)
        {
            return;
        }

        state.Stance = (sbyte)stance;
        agreement += change * state.Heard;
        ledger.Flip(step, agent, stance);
        foreach (var neighbour in graph.Around(agent))
        {
            ref var other = ref agents[neighbour];
            if (other.Slot == Asleep)
            {
                Disturb(neighbour, change, step);
            }
            else
            {
                *awake[other.Slot].Drive = SettingsOf(neighbour).Drive(other.Heard += change);
            }
        }
    }

    private struct State
    {
        public int Slot;

        /// <summary>The sum of the neighbours' stances.</summary>
        public int Heard;
        public sbyte Stance;

        /// <summary>See <see cref="Holding"/>.</summary>
        public sbyte Held;
    }
}
