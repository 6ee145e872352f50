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
    private (double Mean, float Drive, int MeanAt, int SleptAt)[] sleepers = [];

    private static int NextRest(int step) => step - (step % StepsBetweenRests) + StepsBetweenRests;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rest(int step)
    {
        // From the back, so that filling a hole never moves an agent that is still to be handled.
        var settled = awake.Settled();
        for (var i = settled.Length - 1; i >= 0; i--)
        {
            var slot = awake[settled[i]];
            ref var state = ref agents[slot.Agent];
            sleepers[slot.Agent] = (*slot.Level, *slot.Drive, step, step);
            agents[awake.Remove(settled[i])].Slot = settled[i];
            state.Slot = Asleep;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Disturb(int agent, float drive, int step)
    {
        ref var state = ref agents[agent];
        UpdateMean(agent, step);
        sleepers[agent].Drive = drive;
        if (!SettingsOf(agent).Holds(state.Stance, state.Forced != 0, drive))
        {
            Wake(agent, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateMean(int agent, int step)
    {
        ref var sleeper = ref sleepers[agent];
        if (step > sleeper.MeanAt)
        {
            ref readonly var since = ref relaxations.Over(step - sleeper.MeanAt, SettingsOf(agent).Keep);
            sleeper.Mean = (since.Kept * sleeper.Mean) + (since.Gain * sleeper.Drive);
            sleeper.MeanAt = step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Wake(int agent, int step)
    {
        var level = WakingLevel(agent, step);
        agents[agent].Slot = awake.Add();
        Seat(agent, level, sleepers[agent].Drive);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float WakingLevel(int agent, int step)
    {
        UpdateMean(agent, step);
        var (mean, _, _, sleptAt) = sleepers[agent];
        var variance = step > sleptAt ? relaxations.Over(step - sleptAt, SettingsOf(agent).Keep).Variance : 0;
        var level = (float)(mean + (Math.Sqrt(variance) * noise.Next()));
        ledger.Confidences?.Set(step, agent, Confidence(agent, level));
        return level;
    }

    private void Record(Confidences confidences, int step)
    {
        for (var index = 0; index < awake.Count; index++)
        {
            confidences.Set(step, awake[index].Agent, Confidence(awake[index].Agent, *awake[index].Level));
        }
    }

    private double Confidence(int agent, float level) =>
        world.Settings[AgentSetting.Bias][agent] + (world.Settings[AgentSetting.Noise][agent] * level);
}
