namespace Ddm.Core;

/// <summary>The agents' settings, feeds, and broadcast evidence. What it begins with is never edited.</summary>
internal sealed class Conditions
{
    private readonly AgentSettings own = new();
    private (double Plus, double Minus)[] sums = [];
    private Feed?[] feeds = [];
    private int population;

    public AgentSettings Settings { get; private set; } = null!;

    /// <summary>Null while nothing is broadcast.</summary>
    public (double Plus, double Minus)[]? Evidence { get; private set; }

    /// <summary>Null while no event has given a feed.</summary>
    public Feed?[]? Feeds { get; private set; }

    public void Begin(int agents, AgentSettings settings, (double, double)[]? evidence, Feed?[]? given)
    {
        population = agents;
        Settings = settings;
        Evidence = null;
        evidence?.AsSpan(0, agents).CopyTo(OwnEvidence());
        Feeds = null;
        given?.AsSpan(0, agents).CopyTo(OwnFeeds());
    }

    public void Set(AgentSetting setting, int[] agents, double value)
    {
        if (Settings != own)
        {
            own.CopyFrom(Settings);
            Settings = own;
        }

        own[setting].Set(agents, population, value);
    }

    public void AddEvidence(int[] agents, double value)
    {
        var evidence = OwnEvidence();
        foreach (var agent in agents)
        {
            evidence[agent].Plus += Math.Max(value, 0);
            evidence[agent].Minus += Math.Max(-value, 0);
        }
    }

    public void SetFeed(int[] agents, Feed feed)
    {
        var all = OwnFeeds();
        foreach (var agent in agents)
        {
            all[agent] = feed;
        }
    }

    private Feed?[] OwnFeeds()
    {
        if (Feeds is null)
        {
            Buffers.Reuse(ref feeds, population).Clear();
            Feeds = feeds;
        }

        return Feeds;
    }

    private (double Plus, double Minus)[] OwnEvidence()
    {
        if (Evidence is null)
        {
            Buffers.Reuse(ref sums, population).Clear();
            Evidence = sums;
        }

        return Evidence;
    }
}
