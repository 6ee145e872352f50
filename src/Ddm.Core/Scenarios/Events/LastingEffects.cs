namespace Ddm.Core;

/// <summary>
/// The changes of settings and the broadcasts that hold in one run. Those that hold to its end are applied once, so
/// that a policy which acts at every step does not pay for all its earlier acts each time.
/// </summary>
internal sealed class LastingEffects
{
    // In order of time. A broadcast has no setting.
    private readonly List<(Intervention Event, int[] Agents)> passing = [];

    // The settings that some agent has had another value of.
    private readonly HashSet<AgentSetting> altered = [];
    private readonly AgentSettings settled = new(),
        settings = new();
    private (double Plus, double Minus)[] settledEvidence = [],
        evidence = [];
    private RunSetup setup = null!;
    private bool hasOwnSettings,
        hasSettledEvidence;

    private int Agents => setup.Graph.Nodes;

    public void Begin(RunSetup setup)
    {
        this.setup = setup;
        (hasOwnSettings, hasSettledEvidence) = (false, false);
        passing.Clear();
        altered.Clear();
    }

    /// <summary>Whether a change can give any of these agents another value than it would have.</summary>
    public bool Alters(Intervention change, int[] agents) =>
        altered.Contains(change.Setting!)
        || Array.Exists(agents, agent => setup.Settings[change.Setting!][agent] != change.Value);

    public void Add(Intervention happening, int[] agents)
    {
        if (happening.Setting is not null && !hasOwnSettings)
        {
            settled.CopyFrom(setup.Settings);
            hasOwnSettings = true;
        }

        if (happening.Setting is { } setting && Alters(happening, agents))
        {
            altered.Add(setting);
        }

        var hidesEarlier = happening.Setting is not null && agents.Length == Agents;
        passing.RemoveAll(earlier =>
            earlier.Event.End <= happening.Step
            || (hidesEarlier && earlier.Event.Setting == happening.Setting && earlier.Event.End <= happening.End)
        );
        passing.Add((happening, agents));
    }

    /// <summary>Gives the world its settings and its broadcasts for the move from this step.</summary>
    public void Apply(World world, int step)
    {
        passing.RemoveAll(effect => effect.Event.End <= step);
        Settle();
        world.Settings = setup.Settings;
        world.Broadcast = null;
        if (hasOwnSettings)
        {
            settings.CopyFrom(settled);
            world.Settings = settings;
        }

        if (hasSettledEvidence || passing.Exists(effect => effect.Event.Setting is null))
        {
            Buffers.Reuse(ref evidence, Agents).Clear();
            settledEvidence.AsSpan(0, hasSettledEvidence ? Agents : 0).CopyTo(evidence);
            world.Broadcast = evidence;
        }

        foreach (var (happening, agents) in passing)
        {
            Impose(happening, agents, settings, evidence);
        }
    }

    /// <summary>An effect that outlasts the run is settled once no earlier one of its setting can end.</summary>
    private void Settle()
    {
        HashSet<AgentSetting?>? waiting = null;
        var kept = 0;
        for (var index = 0; index < passing.Count; index++)
        {
            var (happening, agents) = passing[index];
            if (happening.End < setup.Cell.Steps || waiting?.Contains(happening.Setting) == true)
            {
                waiting ??= [];
                waiting.Add(happening.Setting);
                passing[kept++] = passing[index];
                continue;
            }

            if (happening.Setting is null && !hasSettledEvidence)
            {
                Buffers.Reuse(ref settledEvidence, Agents).Clear();
                hasSettledEvidence = true;
            }

            Impose(happening, agents, settled, settledEvidence);
        }

        passing.RemoveRange(kept, passing.Count - kept);
    }

    private void Impose(Intervention happening, int[] agents, AgentSettings values, (double Plus, double Minus)[] sums)
    {
        if (happening.Setting is { } setting)
        {
            values[setting].Set(agents, Agents, happening.Value);
            return;
        }

        foreach (var agent in agents)
        {
            sums[agent].Plus += Math.Max(happening.Value, 0);
            sums[agent].Minus += Math.Max(-happening.Value, 0);
        }
    }
}
