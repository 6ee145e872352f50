using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

// A level is its mean path, which the neighbours decide, plus noise whose deviation has a known ceiling. While the
// mean stays nine such deviations inside the bounds, the chance of a flip is below 1e-18 a step, and the agent
// sleeps: only its mean is kept up. It wakes with one exact draw for all the noise that it missed.
internal sealed unsafe partial class SleepingPath
{
    private const int Asleep = -1;

    // Looking for sleepers costs about as much as two steps.
    public const int StepsBetweenRests = 16;

    // Apart from the agents' states, which every flip touches and which should fill as little cache as they can.
    private Aligned<Sleeper> sleepers;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextRest(int step) => step - (step % StepsBetweenRests) + StepsBetweenRests;

    // A plain cast from memory keeps the rest of its register, and so waits for the loop's last round.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Widened(float value) => Vector128.WidenLower(Vector128.CreateScalar(value)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rest(ReadOnlySpan<int> settled, int step)
    {
        // From the back, so that filling a hole never moves an agent that is still to be handled.
        var slots = awake;
        var all = agents.Start;
        var asleep = sleepers.Start;
        for (var i = settled.Length - 1; i >= 0; i--)
        {
            var (index, slot) = (settled[i], slots[settled[i]]);
            var agent = slot.Agent;
            asleep[agent] = new(*slot.Level, *slot.Drive, step, step);
            all[slots.Remove(index)].Slot = index;
            all[agent].Slot = Asleep;
        }
    }

    /// <summary>
    /// After an event, for agents who are alike on plain ties. It puts all to sleep without a branch, lists those who
    /// must be seated after all, and returns their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int PutToSleep(double* confidences, bool* silenced, int step)
    {
        // For each stance, and last for a source.
        var limits = stackalloc SleepLimits[4];
        for (var kind = 0; kind < 4; kind++)
        {
            limits[kind] = scaled.Start->LimitsOfSleep(stance: (kind % 3) - 1, forced: kind / 3);
        }

        var levels = stackalloc float[Word.Agents];
        var (gain, broadcast) = (scaled.Start->Gain, scaled.Start->Broadcast);
        var sleeper = sleepers.Start;
        var state = agents.Start;
        var end = flipped.Start;
        for (var first = 0; first < graph.Nodes; first += Word.Agents)
        {
            var lanes = Math.Min(graph.Nodes - first, Word.Agents);
            Scale(new(confidences + first, lanes), levels);

            // As bits first: a store whose place hangs on so long a test would hold up the loads behind it.
            var restless = 0UL;
            for (var lane = 0; lane < lanes; lane++, state++)
            {
                var (level, drive) = (Widened(levels[lane]), (state->Heard * gain) + broadcast);
                state->Slot = Asleep;
                state->IsSilenced = *silenced;
                *sleeper++ = new(level, drive, step, step);
                nint stance = state->Stance,
                    kind = (stance + 1) | (3 * (state->Forced & 1));
                var mustFlip = state->Shown ^ (int)(stance & (*(byte*)silenced++ - 1));
                restless |= ((mustFlip | limits[kind].Broken(level, drive)) == 0 ? 0UL : 1UL) << lane;
            }

            end = SetBits.Append(end, restless, first);
        }

        return (int)(end - flipped.Start);
    }

    /// <summary>The levels of agents who are alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scale(ReadOnlySpan<double> confidences, float* levels)
    {
        var (beta, sigma) = (bias[0], deviation[0]);
        foreach (var four in MemoryMarshal.Cast<double, Vector256<double>>(confidences))
        {
            var scaledFour = (four - Vector256.Create(beta)) / sigma;
            Vector128.Narrow(scaledFour.GetLower(), scaledFour.GetUpper()).Store(levels);
            levels += Four.Agents;
        }

        foreach (var confidence in confidences[(confidences.Length & -Four.Agents)..])
        {
            *levels++ = (float)((confidence - beta) / sigma);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Disturb(int agent, float drive, int step)
    {
        ref var state = ref agents.Start[agent];
        ref var sleeper = ref sleepers.Start[agent];
        var settings = SettingsOf(agent);
        UpdateMean(ref sleeper, settings->Keep, step);
        sleeper.Drive = drive;
        if (!settings->Holds(state.Stance, state.Forced, drive))
        {
            Wake(agent, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateMean(ref Sleeper sleeper, float keep, int step)
    {
        if (step > sleeper.MeanAt)
        {
            ref readonly var since = ref relaxations.Over(step - sleeper.MeanAt, keep);
            sleeper.Mean = (since.Kept * sleeper.Mean) + (since.Gain * sleeper.Drive);
            sleeper.MeanAt = step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Wake(int agent, int step)
    {
        var level = WakingLevel(agent, step, *noise.Take(1));
        ledger.Confidences?.Set(step, agent, Confidence(agent, level));
        agents.Start[agent].Slot = awake.Add();
        Seat(agent, level, sleepers.Start[agent].Drive);
    }

    /// <summary>Writes some sleepers' confidences, for whoever takes them over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void WakeAll(ReadOnlySpan<int> asleep, double[] confidences, int step)
    {
        var draws = noise.Take(asleep.Length);
        var (shared, beta, sigma) = (!bias.Varies && !deviation.Varies, bias[0], deviation[0]);
        foreach (var agent in asleep)
        {
            var level = WakingLevel(agent, step, *draws++);
            confidences[agent] = shared ? beta + (sigma * level) : Confidence(agent, level);
        }

        foreach (var agent in ledger.Confidences is null ? [] : asleep)
        {
            ledger.Confidences!.Set(step, agent, confidences[agent]);
        }
    }

    /// <summary>
    /// As <see cref="Suspend"/> for agents who are alike, under a policy that acts at every step. It returns the first
    /// who has slept for another time. Those who are awake get a confidence that is scrap, and use no draw.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WakeAfterOneStep(int step)
    {
        var woken = 0;
        fixed (double* confidences = world.States<double>())
        fixed (sbyte* stances = world.Stances)
        {
            for (var end = 0; woken == end && end < graph.Nodes; )
            {
                end = Math.Min(graph.Nodes, end + NoiseTape.Longest);
                var draws = noise.Take(end - woken);
                var taken = draws + (end - woken);
                woken = (int)WakeAfterOneStep(woken, end, confidences, stances, ref draws, step);
                noise.PutBack((int)(taken - draws));
            }
        }

        return woken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private nint WakeAfterOneStep(
        nint agent,
        nint end,
        double* confidences,
        sbyte* stances,
        ref float* unused,
        int step
    )
    {
        var (keep, beta, sigma) = ((double)scaled.Start->Keep, bias[0], deviation[0]);
        var draws = unused;
        var sleeper = sleepers.Start + agent;
        for (var state = agents.Start + agent; agent < end; agent++, state++, sleeper++)
        {
            nint sleeps = state->Slot >> 31;
            if ((sleeps & (sleeper->SleptAt + 1 - step)) != 0)
            {
                break;
            }

            var mean = sleeper->MeanAt == step ? sleeper->Mean : (keep * sleeper->Mean) + Widened(sleeper->Drive);
            confidences[agent] = beta + (sigma * (float)(mean + Widened(*draws)));
            stances[agent] = state->Stance;
            draws -= sleeps;
        }

        unused = draws;
        return agent;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float WakingLevel(int agent, int step, float drawn)
    {
        ref var sleeper = ref sleepers.Start[agent];
        var keep = SettingsOf(agent)->Keep;
        UpdateMean(ref sleeper, keep, step);
        var spread = step > sleeper.SleptAt ? relaxations.Deviation(step - sleeper.SleptAt, keep) : 0;
        return (float)(sleeper.Mean + (spread * drawn));
    }

    private void Record(Confidences confidences, int step)
    {
        for (var index = 0; index < awake.Count; index++)
        {
            confidences.Set(step, awake[index].Agent, Confidence(awake[index].Agent, *awake[index].Level));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Confidence(int agent, float level) => bias[agent] + (deviation[agent] * level);

    /// <summary>
    /// The mean level as it was at one step, the drive since then, and the step at which the agent fell asleep.
    /// </summary>
    private record struct Sleeper(double Mean, float Drive, int MeanAt, int SleptAt);
}
