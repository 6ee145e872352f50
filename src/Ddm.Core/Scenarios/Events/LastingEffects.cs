namespace Ddm.Core;

/// <summary>
/// The lasting effects that hold in one run. Those that hold to its end are imposed once, so that a policy which acts
/// at every step does not pay for all its earlier acts each time.
/// </summary>
internal sealed class LastingEffects
{
    // In order of time.
    private readonly List<(LastingEffect Effect, int[] Agents, long End)> passing = [];

    // The settings that some agent has had another value of.
    private readonly HashSet<AgentSetting> altered = [];
    private readonly HashSet<object> waiting = [];
    private readonly Conditions settled = new(),
        current = new();
    private RunSetup setup = null!;

    public void Begin(RunSetup setup)
    {
        this.setup = setup;
        settled.Begin(setup, from: null);
        passing.Clear();
        altered.Clear();
    }

    /// <summary>Notes a change, and says whether it can give any of these agents another value.</summary>
    public bool Alter(AgentSetting setting, int[] agents, double value) =>
        altered.Contains(setting)
        || (Array.Exists(agents, agent => setup.Settings[setting][agent] != value) && altered.Add(setting));

    /// <summary>One that replaces, rather than adds up, hides the earlier ones on its subject.</summary>
    public void Add(LastingEffect effect, int[] agents, int step, long end, bool replaces)
    {
        var hides = replaces && agents.Length == setup.Graph.Nodes;
        passing.RemoveAll(earlier =>
            earlier.End <= step || (hides && earlier.Effect.Subject == effect.Subject && earlier.End <= end)
        );
        passing.Add((effect, agents, end));
    }

    /// <summary>Gives the world its settings, broadcasts and feeds for the move from this step.</summary>
    public void Apply(World world, int step)
    {
        Settle(step);
        current.Begin(setup, settled);
        foreach (var (effect, agents, _) in passing)
        {
            effect.Impose(current, agents);
        }

        world.Settings = current.Settings;
        world.Broadcast = current.Evidence;
        world.FurtherBroadcast = current.FurtherEvidence;
        world.Feeds = current.Feeds;
    }

    /// <summary>An effect that outlasts the run is settled once no earlier one on its subject can end.</summary>
    private void Settle(int step)
    {
        passing.RemoveAll(held => held.End <= step);
        waiting.Clear();
        var kept = 0;
        for (var index = 0; index < passing.Count; index++)
        {
            var (effect, agents, end) = passing[index];
            if (end < setup.Cell.Steps || waiting.Contains(effect.Subject))
            {
                waiting.Add(effect.Subject);
                passing[kept++] = passing[index];
            }
            else
            {
                effect.Impose(settled, agents);
            }
        }

        passing.RemoveRange(kept, passing.Count - kept);
    }
}
