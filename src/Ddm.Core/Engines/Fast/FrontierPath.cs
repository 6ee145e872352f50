using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// A built-in discrete rule as it is written, where whole blocks of agents cannot be moved, as with weights. An agent
/// whose step drew nothing and changed nothing would do the same again, so it is skipped until it hears a flip.
/// </summary>
internal sealed class FrontierPath<TRule> : IPath
    where TRule : struct, IRule<double>
{
    private readonly Self<double> me = new();
    private readonly Heard<double> heard = new();
    private readonly HeardSums sums = new();
    private TRule rule;
    private World world = null!;
    private int[] frontier = [],
        flipped = [];
    private bool[] isListed = [];
    private int count;

    public IPath For(TRule rule)
    {
        this.rule = rule;
        return this;
    }

    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, me.Settings) = (world, world.Settings);
        sums.Resume(world, ledger, step);
        sums.Connect(heard);
        Buffers.Reuse(ref flipped, world.Agents);
        SwitchSources(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        for (; step < until && count > 0; step++)
        {
            var flips = flipped.AsSpan(0, Move(step));
            sums.Show(step + 1, flips);
            foreach (var agent in flips)
            {
                foreach (var listener in world.Graph.Around(agent))
                {
                    frontier[count] = listener;
                    count += isListed[listener] ? 0 : 1;
                    isListed[listener] = true;
                }
            }
        }
    }

    public void SwitchSources(int step)
    {
        Buffers.Reuse(ref isListed, world.Agents).Fill(true);
        Buffers.Reuse(ref frontier, world.Agents + 1);
        for (count = 0; count < world.Agents; count++)
        {
            frontier[count] = count;
        }
    }

    // These rules read no neighbour's state, so the world's own stances and states are kept up in place.
    public void Suspend(int step) { }

    /// <summary>Moves the frontier, keeps those in it who may move again, and lists those who will show another stance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Move(int step)
    {
        var (setup, stances, states, forced, silenced) = (
            world.Setup,
            world.Stances,
            world.States<double>(),
            world.Forced,
            world.Silenced
        );
        var activity = world.Settings[AgentSetting.Activity];
        var turns = StepDraws.At(Rng.Key(setup.Seed, setup.Run, Purpose.Activity), step);
        me.Draws = StepDraws.At(Rng.Key(setup.Seed, setup.Run, Purpose.Dynamics), step);
        var (allTakePart, kept, flips) = (activity.IsAlways(1), 0, 0);
        foreach (var agent in frontier.AsSpan(0, count))
        {
            var stance = me.Stance = stances[agent];
            var takesPart = allTakePart || turns.Uniform(agent) < activity[agent];
            (me.Index, me.State, me.HasDrawn) = (agent, states[agent], !takesPart);
            if (takesPart)
            {
                sums.Tell(agent, heard);
                (stance, states[agent]) = (rule.Step(me, heard), me.State);
            }

            stance = stances[agent] = forced[agent] != 0 ? forced[agent] : (sbyte)stance;
            (frontier[kept], flipped[flips]) = (agent, agent);
            kept += (isListed[agent] = stance != me.Stance || (me.HasDrawn && forced[agent] == 0)) ? 1 : 0;
            flips += (silenced[agent] ? 0 : stance) == sums.Shown[agent] ? 0 : 1;
        }

        count = kept;
        return flips;
    }
}
