using System.Runtime.CompilerServices;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary>
/// The paper's rule, where stances rarely change. This path works at flips: a flip pushes its change to the neighbours,
/// and between flips one vector operation moves 16 agents. Its other files push flips, let agents sleep, weigh ties,
/// and hand busy stretches over.
/// </summary>
internal sealed unsafe partial class SleepingPath(NoiseTape noise) : IPath
{
    private static readonly PathScope Scope = new(
        OneWayTies | Weights | Silencing | Broadcasts | Policies,
        AgentSetting.Threshold,
        AgentSetting.Decay,
        AgentSetting.Noise,
        AgentSetting.Bias,
        AgentSetting.Discount,
        AgentSetting.Conviction
    );

    private readonly AwakeAgents awake = new();
    private readonly Relaxations relaxations = new();
    private readonly Bridges bridges = new();
    private Aligned<State> agents;
    private Aligned<ScaledSettings> scaled;

    // All bits set where agents differ, and none where they share the first settings.
    private nint settingsMask;
    private World world = null!;
    private Graph graph = null!;
    private Ledger ledger = null!;
    private SettingValues bias = null!,
        deviation = null!;

    // Σ over arcs of w s s′, in the ledger's units.
    private long agreement;

    /// <summary>This path, if it suits the world.</summary>
    public IPath? For(World world) => Scope.Covers(world) && FitsFloat(world) ? this : null;

    /// <summary>Whether float32 will do for every agent. It readies the settings for <see cref="Resume"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FitsFloat(World world)
    {
        SettingValues threshold = world.Settings[AgentSetting.Threshold],
            decay = world.Settings[AgentSetting.Decay];
        SettingValues sigma = world.Settings[AgentSetting.Noise],
            beta = world.Settings[AgentSetting.Bias];
        var differ = world.Broadcast is not null || threshold.Varies || decay.Varies || sigma.Varies || beta.Varies;
        settingsMask = differ ? -1 : 0;
        var all = scaled.Reuse(differ ? world.Agents : 1);

        // Events leave a few kinds of agent, so the last two kinds are remembered, each by one of its agents.
        var broadcast = world.Broadcast;
        Span<SettingValues> varying = [threshold, decay, sigma, beta];
        var count = 0;
        foreach (var setting in varying)
        {
            varying[count] = setting;
            count += setting.Varies ? 1 : 0;
        }

        for (int agent = 0, last = 0, other = 0; agent < all.Length; agent++)
        {
            // Without branches, since an agent's kind is hard to predict.
            bool isLast = true,
                isOther = true;
            foreach (var setting in varying[..count])
            {
                var values = setting.All;
                isLast = isLast & (values[agent] == values[last]);
                isOther = isOther & (values[agent] == values[other]);
            }

            if (broadcast is not null)
            {
                isLast = isLast & (Net(agent) == Net(last));
                isOther = isOther & (Net(agent) == Net(other));
            }

            if (agent > 0 & (isLast | isOther))
            {
                all[agent] = all[other + ((last - other) * (isLast ? 1 : 0))];
                continue;
            }

            all[agent] = new(world, agent, relaxations);
            (last, other) = (agent, last);
            if (!all[agent].FitsFloat)
            {
                return false;
            }
        }

        return true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Net(int agent) => broadcast[agent].Plus - broadcast[agent].Minus;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger, int step)
    {
        this.world = world;
        this.ledger = ledger;
        graph = world.Graph;
        agreement = 0;
        isPlain = IsPlain(world);
        Enrol(agents.Reuse(graph.Nodes), world.Stances, ledger.Stances, world.Forced);
        sleepers.Reuse(graph.Nodes);
        disturbances.Reuse(MostDisturbances + graph.Nodes);
        flipped.Reuse(graph.Nodes + SetBits.Slack);
        flippedTo.Reuse(graph.Nodes + 1);
        if (isPlain)
        {
            CountStances(ledger.Stances);
        }
        else
        {
            WeighStances(ledger.Stances);
        }

        ledger.Close(step, agreement);
        Reopen(step);
    }

    // Most events leave the ties alone, and so what each agent hears.
    public void Continue(World world, Ledger ledger, int step)
    {
        if (isPlain && IsPlain(world) && graph == world.Graph)
        {
            Reopen(step);
        }
        else
        {
            Resume(world, ledger, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        while (step < until && awake.Count > 0)
        {
            var pause = Math.Min(
                until,
                ledger.Confidences is not null ? step + 1
                    : awake.MaySettle ? NextRest(step)
                    : until
            );
            Settle(awake.Advance(ref step, pause, noise), step);
            if (ledger.Confidences is { } confidences)
            {
                Record(confidences, step);
            }

            if (step % StepsBetweenRests == 0)
            {
                if (awake.MaySettle && awake.Settled() is { IsEmpty: false } settled)
                {
                    Rest(settled, step);
                }

                surplusFlips = Math.Max(surplusFlips - BreakEven, 0);
                step = HasBecomeBusy() && until - step >= StepsBetweenRests ? AdvanceBusily(step, until) : step;
            }
        }

        // After an event this step is due even without a flip, and the sum is at hand here.
        ledger.Close(until, agreement);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SwitchSources(int step)
    {
        (awake.AreAlike, awake.MaySettle) = (false, true);
        var campaigns = world.Setup.Cell.Campaigns;
        for (var index = 0; index < campaigns.Length; index++)
        {
            foreach (
                var agent in campaigns[index].IsOn(step + 1) != campaigns[index].IsOn(step)
                    ? world.Setup.Sources.Of(index)
                    : default
            )
            {
                if (agents.Start[agent].Slot == Asleep)
                {
                    Wake(agent, step);
                }

                agents.Start[agent].Forced = world.Forced[agent];
                Summon(agent);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Suspend(int step)
    {
        var all = agents.Reuse(graph.Nodes);
        var confidences = world.States<double>();
        var stances = world.Stances.AsSpan(0, all.Length);
        var woken = settingsMask == 0 && ledger.Confidences is null ? WakeAfterOneStep(step) : 0;
        for (var slot = 0; slot < awake.Count; slot++)
        {
            confidences[awake[slot].Agent] = Confidence(awake[slot].Agent, *awake[slot].Level);
        }

        // Sleepers are listed first, since who is asleep is hard to predict.
        var last = flipped.Start;
        for (var agent = woken; agent < all.Length; agent++)
        {
            *last = agent;
            stances[agent] = all[agent].Stance;
            last += all[agent].Slot >>> 31;
        }

        for (var first = flipped.Start; first < last; first += NoiseTape.Longest)
        {
            WakeAll(new(first, (int)Math.Min(last - first, NoiseTape.Longest)), confidences, step);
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

    private static bool IsPlain(World world) =>
        world.Graph.IsPlain && world.Settings[AgentSetting.Discount].IsAlways(0);

    /// <summary>Takes the agents' levels and settings from the world, once it is known what they hear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reopen(int step)
    {
        bias = world.Settings[AgentSetting.Bias];
        deviation = world.Settings[AgentSetting.Noise];
        surplusFlips = 0;
        awake.Reset(graph.Nodes);
        SeatAll(step);
        var areAlike =
            awake.Count == graph.Nodes
            && settingsMask == 0
            && !world.Stances.AsSpan(0, graph.Nodes).ContainsAnyExcept(default(sbyte))
            && !ledger.Stances.ContainsAnyExcept(default(sbyte));
        (awake.AreAlike, awake.MaySettle) = (areAlike, true);
        if (ledger.Confidences is not null)
        {
            bridges.Open(world, ledger, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ScaledSettings* SettingsOf(int agent) => scaled.Start + (agent & settingsMask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Seat(int agent, float level, float drive)
    {
        var state = agents.Start + agent;
        var settings = SettingsOf(agent);
        var slot = awake[state->Slot];
        slot.Set(agent, level, settings->Keep, drive, settings->Margin);
        settings->Bound(slot, state->Stance, state->Forced);
    }

    /// <summary>Seats the agents in order. After an event, those who can sleep do so at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SeatAll(int step)
    {
        var (shared, beta, sigma) = (!bias.Varies && !deviation.Varies, bias[0], deviation[0]);
        fixed (bool* silenced = world.Silenced)
        fixed (double* confidences = world.States<double>())
        {
            var (sifts, count) = (step > 0 && isPlain && settingsMask == 0, graph.Nodes);
            for (
                int index = 0, listed = sifts ? PutToSleep(confidences, silenced, step) : count;
                index < listed;
                index++
            )
            {
                var agent = sifts ? flipped.Start[index] : index;
                var state = agents.Start + agent;
                state->IsSilenced = silenced[agent];
                var settings = SettingsOf(agent);
                var level = (float)(
                    shared ? (confidences[agent] - beta) / sigma : (confidences[agent] - bias[agent]) / deviation[agent]
                );
                var drive = isPlain ? settings->Drive(state->Heard) : WeighedDrive(agent);

                // After an event, an agent may have to show another stance although its level stays within its bounds.
                var mustFlip = state->Shown != (state->IsSilenced ? 0 : state->Stance);
                if (!sifts && step > 0 && !mustFlip && settings->CanSleep(state->Stance, state->Forced, level, drive))
                {
                    state->Slot = Asleep;
                    sleepers.Start[agent] = new(level, drive, step, step);
                    continue;
                }

                state->Slot = awake.Add();
                Seat(agent, level, drive);
                if (mustFlip)
                {
                    Summon(agent);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Enrol(Span<State> all, sbyte[] stances, ReadOnlySpan<sbyte> shown, sbyte[] forced)
    {
        all.Clear();
        for (var agent = 0; agent < all.Length; agent++)
        {
            ref var state = ref all[agent];
            state.Stance = stances[agent];
            state.Shown = shown[agent];
            state.Forced = forced[agent];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountStances(ReadOnlySpan<sbyte> shown)
    {
        var gained = 0L;
        fixed (
            int* offsets = graph.Offsets,
                targets = graph.Targets
        )
        {
            var states = agents.Start;
            foreach (var agent in new Sharers(shown))
            {
                int stance = shown[agent];
                gained += stance * states[agent].Heard;
                for (int* arc = targets + offsets[agent], end = targets + offsets[agent + 1]; arc < end; arc++)
                {
                    states[*arc].Heard += stance;
                }
            }
        }

        agreement = 2 * gained;
    }

    /// <summary>Gives an agent bounds that no level can meet, so that the next step finds it.</summary>
    private void Summon(int agent) => awake[agents.Start[agent].Slot].Bound(Slot.Unbounded, -Slot.Unbounded);

    private struct State
    {
        public int Slot;

        /// <summary>The sum of the neighbours' stances, where that is all the evidence.</summary>
        public int Heard;

        /// <summary>Its own stance, the one that it shows, and the one that it is forced to or 0.</summary>
        public sbyte Stance,
            Shown,
            Forced;
        public bool IsSilenced;
    }
}
