using System.Runtime.CompilerServices;

namespace Ddm.Core;

// A level is its mean path, which the neighbours decide, plus noise whose deviation has a known ceiling. While the
// mean stays nine such deviations inside the bounds, the chance of a flip is below 1e-18 a step, and the agent
// sleeps: only its mean is kept up. It wakes with one exact draw for all the noise that it missed.
internal sealed unsafe partial class SleepingPath
{
    private const int Asleep = -1;

    // Looking for sleepers costs about as much as two steps.
    private const int StepsBetweenRests = 16;

    // Apart from the agents' states, which every flip touches and which should fill as little cache as they can.
    private Aligned<Sleeper> sleepers;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextRest(int step) => step - (step % StepsBetweenRests) + StepsBetweenRests;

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
