namespace Ddm.Core;

/// <summary>The agents' settings, feeds, and broadcast evidence. What it begins with is never edited.</summary>
internal sealed class Conditions
{
    private readonly AgentSettings own = new();
    private (double Plus, double Minus)[] sums = [];
    private Feed?[] feeds = [];
    private double[] further = [];
    private Narratives narratives = Narratives.Two;
    private int population;

    public AgentSettings Settings { get; private set; } = null!;

    /// <summary>Null while nothing is broadcast.</summary>
    public (double Plus, double Minus)[]? Evidence { get; private set; }

    /// <summary>A row of slots for each agent. Null while nothing is broadcast for a further narrative.</summary>
    public double[]? FurtherEvidence { get; private set; }

    /// <summary>Null while no event has given a feed.</summary>
    public Feed?[]? Feeds { get; private set; }

    private int Width => narratives.Count + 1;

    /// <summary>From other conditions, or else from the run's own.</summary>
    public void Begin(RunSetup setup, Conditions? from)
    {
        population = setup.Graph.Nodes;
        narratives = setup.Cell.Narratives;
        Settings = from?.Settings ?? setup.Settings;
        Evidence = null;
        from?.Evidence?.AsSpan(0, population).CopyTo(OwnEvidence());
        FurtherEvidence = null;
        from?.FurtherEvidence?.AsSpan(0, population * Width).CopyTo(OwnFurtherEvidence());
        Feeds = null;
        from?.Feeds?.AsSpan(0, population).CopyTo(OwnFeeds());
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

    /// <summary>For a narrative, or without one for the side of the value's sign.</summary>
    public void AddEvidence(int[] agents, double value, string? narrative)
    {
        var stance = narrative is null ? 1 : narratives.StanceOf(narrative);
        if (stance > 1)
        {
            var rows = OwnFurtherEvidence();
            foreach (var agent in agents)
            {
                rows[(agent * Width) + stance] += value;
            }

            return;
        }

        var evidence = OwnEvidence();
        foreach (var agent in agents)
        {
            evidence[agent].Plus += Math.Max(stance * value, 0);
            evidence[agent].Minus += Math.Max(-stance * value, 0);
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

    private double[] OwnFurtherEvidence()
    {
        if (FurtherEvidence is null)
        {
            Buffers.Reuse(ref further, population * Width).Clear();
            FurtherEvidence = further;
        }

        return FurtherEvidence;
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
