namespace Ddm.Core;

/// <summary>What happens to a run's world, and when: events, policies, and the windows of a contact list.</summary>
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
        this.world = world;
        this.ledger = ledger;
        cell = world.Setup.Cell;
        ledger.Log.Happenings.Clear();
        ledger.Log.Acts.Clear();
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

    /// <summary>Lets happen what is due before the move from this step, and says if the world is to change.</summary>
    public bool Happen(int step, IPath path)
    {
        if (IsStill)
        {
            return false;
        }

        var changed = false;
        while (ends.TryPeek(out var end, out _) && end == step)
        {
            ends.Dequeue();
            changed = true;
        }

        changes.Layers?.Expire(step);
        if (cell.Network.Contacts is { } contacts)
        {
            changes.Open(contacts.At(step));
        }

        for (var index = 0; index < cell.Events.Length; index++)
        {
            if (cell.Events[index] is var happening && NextTurn(happening, step) == step)
            {
                changed |=
                    (happening.AsPolicy is null ? CarryOut(happening, policy: null) : Consult(index, step, path)) > 0;
                changed |= happening.AsPolicy is not null && path.IsOutdated;
            }
        }

        changed |= changes.Graph != world.Graph;
        if (changed)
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
                    ledger.Log.Acts[Act.Of(campaign)] = true;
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
            : happening.AsPolicy is { Every: var every } ? step + every - 1 - ((step - happening.Step - 1) % every)
            : long.MaxValue;
        return turn < happening.End ? turn : long.MaxValue;
    }

    /// <summary>The number of agents or ties that it acted on.</summary>
    private int CarryOut(Intervention happening, Intervention? policy)
    {
        var (count, alters) = changes.CarryOut(happening);
        NoteAct(happening, policy, acted: alters && count > 0);
        while (changes.Leaving.TryDequeue(out var agent))
        {
            ledger.Remove(happening.Step, agent);
        }

        if (count > 0 && happening.End < cell.Steps)
        {
            ends.Enqueue(happening.End, happening.End);
        }

        if (count > 0 && ledger.Keeps(Detail.Flips))
        {
            ledger.Log.Happenings.Add((happening, policy?.AsPolicy));
        }

        return count;
    }

    private void NoteAct(Intervention happening, Intervention? policy, bool acted)
    {
        Act[] acts =
            !ledger.Keeps(Detail.Acts) ? []
            : policy is null ? [Act.Of(happening)]
            : [Act.Of(policy), new(((DirectEffect)happening.Effect).Outline, policy.AsPolicy!.Name)];
        foreach (var act in acts)
        {
            ledger.Log.Acts[act] = acted || ledger.Log.Acts.GetValueOrDefault(act);
        }
    }

    private int Consult(int index, int step, IPath path)
    {
        var (policy, setup, before) = (cell.Events[index], world.Setup, spent[index]);
        var (name, _, decide) = policy.AsPolicy!;

        // Keyed by its name, so that its draws do not depend on what else the scenario lists.
        policyDraws[index] ??= new Rng().Start(setup.Seed, setup.Run, Rng.PurposeNamed($"policy {name}"));
        (int, int) Shown(int agent) => (ledger.Stance(agent), ledger.LastFlip(agent));
        var hasStates = false;
        double Read(int reading, int agent)
        {
            if (!hasStates)
            {
                path.Suspend(step);
                hasStates = true;
            }

            return ledger.Readings.Now(reading, agent);
        }

        try
        {
            Situation now = new(changes, Shown, policyDraws[index], step, before) { Rule = cell.Dynamics, Read = Read };
            List<Intervention> decided = [.. decide(now)];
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
            var place = Text.Invariant($"at step {step} of run {setup.Run}, in the cell ({cell.Description})");
            throw new BadInputException(
                $"the policy \"{name}\" failed with \"{failure.Message}\" {place}; mend the policy."
            );
        }

        return spent[index] - before;
    }

    private Intervention Checked(Intervention decided, int step)
    {
        var now = decided.WithStep(step);
        var mistake =
            decided.Effect is DirectEffect && (decided.Step == 0 || decided.Step == step)
                ? EventMistakes.Of(now, cell.Scenario).FirstOrDefault()
                : $"a policy's events happen at once, and are neither campaigns nor policies; it cannot {decided}";
        return mistake is null ? now : throw new BadInputException(mistake);
    }
}
