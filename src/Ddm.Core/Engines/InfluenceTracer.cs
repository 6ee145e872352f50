using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// Finds who moved whom, beside any path and without touching the run. For each agent and stance it keeps the evidence
/// so far and one speaker, whom new evidence replaces in proportion. So a parent is drawn fairly from all that the agent
/// has heard, and none of that is stored.
/// </summary>
internal sealed class InfluenceTracer
{
    // For each stance that has been shown, in the order of its first showing.
    private readonly List<sbyte> stances = [];
    private readonly Credit[][] credits = [.. Enumerable.Repeat<Credit[]>([], byte.MaxValue + 1)];
    private sbyte[] shown = [];

    // The step up to which each agent's moves are in its credits.
    private int[] countedTo = [];
    private World world = null!;
    private Ledger ledger = null!;
    private Participation participation;
    private SettingValues? decay;
    private ulong key;
    private int flipsRead;

    // In turns, and with limited attention, only the stepper knows what was heard. Otherwise the flips say it all.
    private bool isTold;

    // Whether an agent's new stance may rest on a move before the last step.
    private bool looksBack;

    /// <exception cref="BadInputException">The rule has no trees.</exception>
    public static void Check(Dynamics rule)
    {
        if (rule.IsMeeting)
        {
            throw new BadInputException(
                $"the rule {rule} is a meeting, in which nobody hears evidence, and so has no trees of influence; "
                    + "leave out TreeDepth, Virality, Offspring and `trees`."
            );
        }
    }

    /// <summary>Step 0, of which the ledger has been told.</summary>
    public void Begin(World world, Ledger ledger)
    {
        Check(world.Setup.Cell.Dynamics);
        this.world = world;
        this.ledger = ledger;
        key = world.Setup.KeyFor(Purpose.Influence);
        flipsRead = 0;
        stances.Clear();
        Buffers.Reuse(ref shown, world.Agents).Clear();
        Buffers.Reuse(ref countedTo, world.Agents).Clear();
        ledger.Forest.Begin(world.Agents);
        Resume();
        Follow(0);
    }

    /// <summary>The world is about to change.</summary>
    public void Suspend(int step)
    {
        for (var agent = 0; looksBack && agent < world.Agents; agent++)
        {
            CatchUp(agent, step);
        }

        countedTo.AsSpan(0, world.Agents).Fill(step);
    }

    public void Resume()
    {
        var cell = world.Setup.Cell;
        participation = new(world);
        decay = cell.Dynamics.SharesRuleWith(Dynamics.DriftDiffusion) ? world.Settings[AgentSetting.Decay] : null;
        isTold = cell.TakesTurns || !world.Settings[AgentSetting.Attention].IsAlways(double.PositiveInfinity);
        looksBack = !isTold && (decay is not null || world.Silenced.AsSpan(0, world.Agents).Contains(true));
    }

    /// <summary>Those whom the world now forces will be roots, whatever they have heard.</summary>
    public void SwitchSources()
    {
        for (var agent = 0; agent < world.Agents; agent++)
        {
            if (world.Forced[agent] != 0)
            {
                CreditOf(agent, world.Forced[agent]).IsSource = true;
            }
        }
    }

    /// <summary>Takes in the flips to this step, which must be the only ones that it has not seen.</summary>
    public void Follow(int step)
    {
        // Paths list the flips of a step in any order.
        (int Step, int Agent, int Stance)[] flips = [.. CollectionsMarshal.AsSpan(ledger.Flips)[flipsRead..]];
        Array.Sort(flips);
        foreach (var (_, agent, stance) in flips)
        {
            if (!isTold && stance != 0 && CreditOf(agent, (sbyte)stance).Node == Forest.None)
            {
                CatchUp(agent, step);
            }

            foreach (var listener in looksBack ? world.Graph.Around(agent) : [])
            {
                CatchUp(listener, step);
            }
        }

        foreach (var (_, agent, stance) in flips)
        {
            Show(step, agent, (sbyte)stance);
        }

        if (!ledger.Keeps(Detail.Flips))
        {
            ledger.Flips.Clear();
        }

        flipsRead = ledger.Flips.Count;
    }

    /// <summary>An agent shows a stance, at a step or in a turn that leads to it.</summary>
    public void Show(int step, int agent, sbyte stance)
    {
        shown[agent] = stance;
        if (stance != 0 && CreditOf(agent, stance) is { Node: Forest.None } credit)
        {
            var parent = credit.IsSource ? Forest.None : credit.Speaker;
            CreditOf(agent, stance).Node = ledger.Forest.Add(agent, stance, step, parent);
        }
    }

    /// <summary>An agent has moved, from what is shown now.</summary>
    /// <param name="step">The step that the last move leads to.</param>
    /// <param name="move">Its number within the step: the agent's own, or that of its turn.</param>
    /// <param name="agent">The agent.</param>
    /// <param name="unheard">For each tie, whether there was no attention left for it. Null if all were heard.</param>
    /// <param name="moves">The number of moves in a row at which it heard just this.</param>
    public void Hear(int step, int move, int agent, bool[]? unheard, int moves = 1)
    {
        var keeps = decay is null ? 0 : 1 - decay[agent];
        var faded = PortableMath.Power(keeps, moves);
        var gain = keeps == 1 ? moves : (1 - faded) / (1 - keeps);
        foreach (var stance in stances)
        {
            ref var credit = ref credits[(byte)stance][agent];
            credit.Evidence *= faded;
            credit.Speaker = keeps == 0 ? Forest.None : credit.Speaker;
        }

        var luck = Rng.Nth(Rng.Nth(key, step), move);
        var speakers = world.Graph.Heard(agent);
        var weights = world.Graph.HeardWeights(agent);
        for (var tie = 0; tie < speakers.Length; tie++)
        {
            var speaker = speakers[tie];
            var brought = gain * (weights.IsEmpty ? 1 : weights[tie]);
            var all = credits[(byte)shown[speaker]];
            if (shown[speaker] != 0 && brought > 0 && unheard?[tie] != true && all[agent].Node == Forest.None)
            {
                all[agent].Evidence += brought;
                if ((Rng.Nth(luck, speaker) >> 32) * StepDraws.Unit * all[agent].Evidence < brought)
                {
                    all[agent].Speaker = all[speaker].Node;
                }
            }
        }
    }

    /// <summary>Counts an agent's moves up to a step at once, since it has heard the same at all of them.</summary>
    private void CatchUp(int agent, int step)
    {
        var moves = step - countedTo[agent];
        for (var from = countedTo[agent]; !participation.IsOfAll && from < step; from++)
        {
            moves -= participation.Includes(agent, participation.DrawsAt(from).Bits(agent)) ? 0 : 1;
        }

        countedTo[agent] = step;
        if (moves > 0)
        {
            Hear(step, agent, agent, unheard: null, moves);
        }
    }

    private ref Credit CreditOf(int agent, sbyte stance)
    {
        if (!stances.Contains(stance))
        {
            stances.Add(stance);
            Buffers.Reuse(ref credits[(byte)stance], world.Agents).Fill(new(0, Forest.None, Forest.None, false));
        }

        return ref credits[(byte)stance][agent];
    }

    /// <summary>What an agent has heard for one stance.</summary>
    /// <param name="Evidence">From all speakers together.</param>
    /// <param name="Speaker">The node that would be its parent, were it to show the stance now.</param>
    /// <param name="Node">Its own node, once it has shown the stance.</param>
    /// <param name="IsSource">Whether a campaign has forced the stance on it.</param>
    private record struct Credit(double Evidence, int Speaker, int Node, bool IsSource);
}
