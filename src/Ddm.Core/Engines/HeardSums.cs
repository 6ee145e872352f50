using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// P, M and W of each agent, added up as they are defined. An agent's are added up again only after a neighbour's flip.
/// </summary>
internal sealed class HeardSums
{
    private readonly FlipReport report = new();
    private Sums[] sums = [];
    private sbyte[] shown = [],
        flippedTo = [];
    private int[] sharers = [];
    private World world = null!;
    private Ledger ledger = null!;
    private Graph graph = null!;
    private long agreement;

    /// <summary>The stance that each agent shows.</summary>
    public sbyte[] Shown => shown;

    /// <summary>Tells the ledger of the stances at step 0.</summary>
    public void Start(World world, Ledger ledger)
    {
        var stances = world.Stances.AsSpan(0, world.Agents);
        var next = Buffers.Reuse(ref flippedTo, world.Agents);
        var agents = Buffers.Reuse(ref sharers, world.Agents);
        var count = 0;
        foreach (var agent in new Sharers(stances))
        {
            agents[count] = agent;
            next[count++] = stances[agent];
        }

        ledger.FlipEach(0, agents[..count], next);
    }

    public void Resume(World world, Ledger ledger, int step)
    {
        this.world = world;
        this.ledger = ledger;
        graph = world.Graph;
        agreement = ledger.Ties.Agreement(ledger.Stances);
        ledger.Stances.CopyTo(Buffers.Reuse(ref shown, world.Agents));
        Buffers.Reuse(ref sums, world.Agents).Clear();
        ledger.Close(step, agreement);
    }

    /// <summary>Lets a rule see the ties and broadcasts behind the sums, until the next <see cref="Resume"/>.</summary>
    public void Connect<TState>(Heard<TState> heard)
    {
        (heard.Graph, heard.Stances, heard.Broadcasts) = (graph, shown, world.Broadcast);
        heard.Narratives = world.Setup.Cell.Narratives;
        heard.FurtherBroadcasts = world.FurtherBroadcast;
        heard.Further = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tell<TState>(int agent, Heard<TState> heard)
    {
        ref var known = ref sums[agent];
        if (!known.AreCurrent)
        {
            AddUp(agent, heard);
        }

        (heard.Listener, heard.Plus, heard.Minus, heard.Weight) = (agent, known.Plus, known.Minus, known.Weight);
    }

    /// <summary>Ends a step at which these agents flip, to what the world now holds for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Show(int step, ReadOnlySpan<int> flipped)
    {
        var next = Buffers.Reuse(ref flippedTo, world.Agents);
        var count = 0;
        foreach (var agent in flipped)
        {
            Show(agent);
            next[count++] = shown[agent];
        }

        ledger.FlipEach(step, flipped, next);
        ledger.Close(step, agreement);
    }

    /// <summary>Lets others hear what the world now holds for an agent. The ledger is not told.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Show(int agent)
    {
        var stance = world.Silenced[agent] ? default : world.Stances[agent];
        if (stance != shown[agent])
        {
            agreement += ledger.Ties.Gain(agent, stance, shown);
            shown[agent] = stance;
            foreach (var listener in graph.Around(agent))
            {
                sums[listener].AreCurrent = false;
            }
        }
    }

    /// <summary>Ends a step in which agents were shown one by one. It may leave the ledger's window open.</summary>
    /// <param name="step">The step.</param>
    /// <param name="gained">What the agreement gained by flips that were written straight into <see cref="Shown"/>.</param>
    public void Report(int step, long gained)
    {
        report.Tell(world, ledger, step, shown.AsSpan(0, world.Agents));
        agreement += gained;
        ledger.Close(step, agreement);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddUp<TState>(int agent, Heard<TState> heard)
    {
        if (heard.Narratives.AreMany)
        {
            // To keep a sum for each narrative would cost as much as to add them up anew.
            (heard.Listener, heard.Unheard) = (agent, null);
            heard.AddUp();
            sums[agent] = new Sums(heard.Plus, heard.Minus, graph.Hearing(agent), AreCurrent: false);
            return;
        }

        var (plus, minus) = world.Broadcast?[agent] ?? default;
        var speakers = graph.Heard(agent);
        var weights = graph.HeardWeights(agent);
        for (var i = 0; i < speakers.Length; i++)
        {
            var evidence = (weights.IsEmpty ? 1 : weights[i]) * shown[speakers[i]];
            (plus, minus) = (plus + double.MaxNative(evidence, 0), minus + double.MaxNative(-evidence, 0));
        }

        sums[agent] = new Sums(plus, minus, graph.Hearing(agent), AreCurrent: true);
    }

    private record struct Sums(double Plus, double Minus, double Weight, bool AreCurrent);
}
