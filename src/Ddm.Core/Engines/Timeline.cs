namespace Ddm.Core;

/// <summary>What happens to the world of one run, and when: its events, its policies, and the windows of a contact list.</summary>
internal sealed class Timeline
{
    private readonly Changes changes = new();

    // The steps at which something that an event began is over.
    private readonly PriorityQueue<long, long> ends = new();
    private World world = null!;
    private Ledger ledger = null!;
    private Cell cell = null!;
    private int[] spent = [];
    private Rng[] policyDraws = [];

    private bool IsStill => cell.Events.Length == 0 && cell.Network.Contacts is null;

    public void Begin(World world, Ledger ledger)
    {
        (this.world, this.ledger, cell) = (world, ledger, world.Setup.Cell);
        ends.Clear();
        NoteCampaigns(0);
        if (!IsStill)
        {
            changes.Begin(world);
            Buffers.Reuse(ref spent, cell.Events.Length).Clear();
            Buffers.Reuse(ref policyDraws, cell.Events.Length).Clear();
        }
    }

    /// <summary>The first step after this one at which something may happen.</summary>
    public long Next(int step)
    {
        var next =
            cell.Network.Contacts is not null ? step + 1
            : ends.TryPeek(out var end, out _) ? end
            : long.MaxValue;
        foreach (var happening in cell.Events)
        {
            next = Math.Min(next, NextTurn(happening, step + 1));
        }

        return next;
    }

    /// <summary>Lets happen what is due before the move from this step, and says whether the world is to change.</summary>
    public bool Happen(int step)
    {
        if (IsStill)
        {
            return false;
        }

        var changed = false;
        for (; ends.TryPeek(out var end, out _) && end == step; changed = true)
        {
            ends.Dequeue();
        }

        if (cell.Network.Contacts is { } contacts)
        {
            changes.Open(contacts.At(step));
        }

        for (var index = 0; index < cell.Events.Length; index++)
        {
            if (cell.Events[index] is var happening && NextTurn(happening, step) == step)
            {
                changed |= (happening.Decide is null ? CarryOut(happening, policy: null) : Consult(index, step)) > 0;
            }
        }

        if (changed |= changes.Graph != world.Graph)
        {
            ledger.Change(step, changes.Graph);
        }

        return changed;
    }

    /// <summary>Changes the world, once the path has let go of it.</summary>
    public void Refresh(int step) => changes.Apply(world, step);

    /// <summary>Records the campaigns that have a source who shows at this step, in the world as it is.</summary>
    public void NoteCampaigns(int step)
    {
        for (var index = 0; ledger.Keeps(Detail.Acts) && index < cell.Campaigns.Length; index++)
        {
            var campaign = cell.Campaigns[index];
            foreach (var agent in campaign.IsOn(step) ? world.Setup.Sources.Of(index) : default)
            {
                if (!world.Silenced[agent] && world.Forced[agent] == campaign.Stance)
                {
                    ledger.Acts[Acts.Of(campaign)] = true;
                    break;
                }
            }
        }
    }

    /// <summary>The first step from this one on at which an event happens, or a policy looks.</summary>
    private static long NextTurn(Intervention happening, long step)
    {
        var turn =
            step <= happening.Step ? happening.Step
            : happening.Decide is null ? long.MaxValue
            : step + happening.Every - 1 - ((step - happening.Step - 1) % happening.Every);
        return turn < happening.End ? turn : long.MaxValue;
    }

    /// <summary>The number of agents or ties that it acted on.</summary>
    private int CarryOut(Intervention happening, Intervention? policy)
    {
        var alters = true;
        var agents = happening.ActsOnTies ? [] : changes.ActOnAgents(happening, out alters);
        var count = happening.ActsOnTies ? changes.ActOnTies(happening) : agents.Length;
        NoteAct(happening, policy, acted: alters && count > 0);
        foreach (var agent in happening.Kind == InterventionKind.Remove ? agents : [])
        {
            ledger.Remove(happening.Step, agent);
        }

        if (count > 0 && happening.End < cell.Steps)
        {
            ends.Enqueue(happening.End, happening.End);
        }

        if (count > 0 && ledger.Keeps(Detail.Flips))
        {
            var action = policy is null ? happening.Action : $"{policy.Name}: {happening.Action}";
            ledger.Events.Add((happening.Step, action));
        }

        return count;
    }

    private void NoteAct(Intervention happening, Intervention? policy, bool acted)
    {
        if (!ledger.Keeps(Detail.Acts))
        {
            return;
        }

        string[] names = policy is null ? [Acts.Of(happening)] : [Acts.Of(policy), Acts.OfChoice(policy, happening)];
        foreach (var name in names)
        {
            ledger.Acts[name] = acted || ledger.Acts.GetValueOrDefault(name);
        }
    }

    private int Consult(int index, int step)
    {
        var (policy, setup, before) = (cell.Events[index], world.Setup, spent[index]);

        // Keyed by its name, so that its draws do not depend on what else the scenario lists.
        var random = policyDraws[index] ??= new Rng().Start(
            setup.Seed,
            setup.Run,
            Rng.PurposeNamed($"policy {policy.Name}")
        );
        try
        {
            List<Intervention> decided =
            [
                .. policy.Decide!(
                    new(changes, agent => (ledger.Stance(agent), ledger.LastFlip(agent)), random, step, before)
                ),
            ];
            foreach (var happening in decided.Select(happening => Checked(happening, step)))
            {
                if (happening.IsIdle(cell.Scenario))
                {
                    NoteAct(happening, policy, acted: false);
                }
                else
                {
                    spent[index] += CarryOut(happening, policy);
                }
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw new BadInputException(
                Text.Invariant(
                    $"the policy \"{policy.Name}\" failed with \"{failure.Message}\" at step {step} of run {setup.Run}, in the cell ({cell.Description}); mend the policy."
                )
            );
        }

        return spent[index] - before;
    }

    private Intervention Checked(Intervention decided, int step)
    {
        if (
            decided.Kind is InterventionKind.Launch or InterventionKind.Policy
            || (decided.Step != 0 && decided.Step != step)
        )
        {
            throw new BadInputException(
                $"a policy's events happen at once, and are neither campaigns nor policies; it cannot {decided}"
            );
        }

        var now = decided.WithStep(step);
        return EventMistakes.Of(now, cell.Scenario).FirstOrDefault() is { } mistake
            ? throw new BadInputException(mistake)
            : now;
    }
}
