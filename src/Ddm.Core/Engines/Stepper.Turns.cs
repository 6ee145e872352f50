using System.Runtime.CompilerServices;

namespace Ddm.Core;

// The schedule of turns. States change in place, and the ledger hears only of what stands at the end of a step.
internal sealed partial class Stepper<TRule, TState>
{
    // The sources who are forced at both ends of the move. One who is new first shows at its end.
    private sbyte[] held = [];

    /// <summary>If set, it takes the turns in place of the rule.</summary>
    public VoterTurns? VoterTurns { get; set; }

    private bool TakesTurns => world.Setup.Cell.TakesTurns;

    private Crowd<TState> Crowd => field ??= new(me, random);

    private void MoveInTurns(int step)
    {
        me.Step = step;
        HoldSources();
        if (rule is Meeting<TState> meeting)
        {
            Meet(meeting, step);
            sums.Show(step + 1, FindFlips());
            return;
        }

        heard.States = states;
        heard.Muted = world.Silenced;
        heard.Forced = held;
        ShowAll();
        var gained = 0L;
        if (VoterTurns is { } voters)
        {
            gained = voters.Take(world, held, sums.Shown, KeyOf(Purpose.Turns, step), KeyOf(Purpose.Dynamics, step));
        }
        else
        {
            TakeTurns(step);
        }

        ForceSources();
        ShowAll();
        sums.Report(step + 1, gained);
    }

    private void HoldSources()
    {
        Buffers.Reuse(ref held, world.Agents).Clear();
        foreach (var agent in new Sharers(forced.AsSpan(0, world.Agents)))
        {
            held[agent] = forced[agent] == world.Forced[agent] ? forced[agent] : default;
        }

        me.Forced = held;
    }

    private void ShowAll()
    {
        if (
            Tracer is null
            && !anySilenced
            && world.Stances.AsSpan(0, world.Agents).SequenceEqual(sums.Shown.AsSpan(0, world.Agents))
        )
        {
            return;
        }

        for (var agent = 0; agent < world.Agents; agent++)
        {
            Show(agent);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Show(int agent)
    {
        sums.Show(agent);
        Tracer?.Show(me.Step + 1, agent, sums.Shown[agent]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeTurns(int step)
    {
        var (stances, order, luck) = (world.Stances, KeyOf(Purpose.Turns, step), KeyOf(Purpose.Dynamics, step));
        var activity = participation.DrawsAt(step);
        for (var turn = 0; turn < world.Agents; turn++)
        {
            if (Mover(order, activity, turn) is { } agent)
            {
                me.Draws = StepDraws.At(luck, turn);
                var chosen = Step(me, heard, agent, stances[agent], states[agent], attention.IsLimited ? turn : null);
                states[agent] = me.State;
                stances[agent] = held[agent] != 0 ? held[agent] : chosen;
                Tracer?.Hear(step + 1, turn, agent, heard.Unheard);
                Show(agent);
            }
        }
    }

    private void Meet(Meeting<TState> meeting, int step)
    {
        var (order, activity) = (KeyOf(Purpose.Turns, step), participation.DrawsAt(step));
        Crowd.Refresh();
        for (var turn = 0; turn < world.Agents; turn++)
        {
            if (Mover(order, activity, turn) is { } agent && ledger.RemovedAt(agent) > step)
            {
                me.Index = agent;
                meeting.Meet(Crowd[agent]);
            }
        }
    }

    private void GatherCrowd(int step)
    {
        Crowd.Gather(states, world.Stances, world.Silenced);
        Crowd.Present.Clear();
        Crowd.Present.AddRange(Enumerable.Range(0, world.Agents).Where(agent => ledger.RemovedAt(agent) > step));
    }

    /// <summary>Whose turn it is, unless they let it pass. The removed are drawn too, so all keep their pace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int? Mover(ulong order, StepDraws activity, int turn)
    {
        var agent = (int)Math.BigMul(Rng.Nth(order, turn), (uint)world.Agents, out _);
        return participation.IsOfAll || participation.Includes(agent, activity.Bits(turn)) ? agent : null;
    }

    private ulong KeyOf(Purpose purpose, int step) => Rng.Nth(world.Setup.KeyFor(purpose), step);
}
