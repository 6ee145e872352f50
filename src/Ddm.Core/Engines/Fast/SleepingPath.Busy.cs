using System.Runtime.CompilerServices;

namespace Ddm.Core;

// While flips are frequent and nobody sleeps, BusyAgents takes the steps. It has the same arithmetic and reads the same
// noise, so handing over and back changes no bit.
internal sealed unsafe partial class SleepingPath
{
    // Handing over and back costs about as much as a flip for every fifth agent.
    private const int AgentsForEachFlip = 5;

    private BusyAgents? busy;

    // Since the last rest.
    private long recentFlips;

    // Sources fall asleep at a rest, so where all are awake after one, nobody is forced.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBusy(int stepsLeft) =>
        awake.Count == graph.Nodes && recentFlips * AgentsForEachFlip >= graph.Nodes && stepsLeft >= StepsBetweenRests &&
        isPlain && ledger.Confidences is null && ShownStances.Suits(graph);

    /// <summary>Returns the step reached: the one asked for, or a rest at which flips have become rare or someone can sleep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int AdvanceBusily(int step, int until)
    {
        var all = agents.AsSpan(0, graph.Nodes);
        for (var agent = 0; agent < all.Length; agent++)
        {
            world.Stances[agent] = all[agent].Stance;
        }

        (busy ??= new(noise)).TakeOver(world, ledger, awake, scaled.AsSpan(0, settingsMask == 0 ? 1 : all.Length));
        bool goesOn;
        do
        {
            var pause = Math.Min(until, NextRest(step));

            // It stays down to half the rate of flips at which it came, so that chance does not hand it to and fro.
            goesOn = 2 * busy.Advance(step, pause) * AgentsForEachFlip >= all.Length && pause < until && !busy.AnyCanSleep();
            step = pause;
        }
        while (goesOn);

        ledger.CloseWindow();
        for (var agent = 0; agent < all.Length; agent++)
        {
            ref var state = ref all[agent];
            (state.Stance, state.Shown, state.Heard) = ((sbyte)busy.Stances.Own[agent], (sbyte)ledger.Stance(agent), busy.Stances.Net(agent));
            Seat(agent, busy.Level(agent), SettingsOf(agent).Drive(state.Heard));
        }

        agreement = busy.Stances.Agreement;
        if (step % StepsBetweenRests == 0)
        {
            Rest(step);
        }

        return step;
    }
}
