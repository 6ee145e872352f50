using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>How one stance fared among free agents, those whom no campaign is forcing.</summary>
/// <param name="Final">Its holders in the audience at the end.</param>
/// <param name="Peak">The most holders that it ever had.</param>
/// <param name="HalfStep">The first step at which it had as many as half the audience, or 0 if it never did.</param>
internal readonly record struct Side(int Final, int Peak, int HalfStep);

/// <summary>How the two stances stand at the end of a run.</summary>
/// <param name="Free">The agents whom no campaign is forcing.</param>
/// <param name="Audience">The free agents who hear someone, and who share or can be reached from one who does.</param>
/// <param name="Plus">The stance +1.</param>
/// <param name="Minus">The stance −1.</param>
internal readonly record struct Standing(int Free, int Audience, Side Plus, Side Minus)
{
    /// <summary>The narrative beyond the second that has the most holders in the audience, and their number.</summary>
    public (int Stance, int Final) Further { get; init; }
}

/// <summary>Follows both stances among free agents, for the classifier: a source has not been persuaded.</summary>
internal sealed class Contest
{
    private readonly Distances distances = new();
    private readonly Growth plus = new(),
        minus = new();
    private RunSetup setup = null!;
    private int[] sharers = [];
    private int forcedFurther;
    private sbyte[] forcedAtEnd = [];
    private (GraphKey Graph, bool? IsConnected) lastMet;

    /// <summary>The next step at which sources may be forced or released.</summary>
    public long NextSwitch { get; private set; }

    public void Begin(RunSetup setup)
    {
        this.setup = setup;
        NextSwitch = 0;
        plus.Begin(setup.Graph.Nodes);
        minus.Begin(setup.Graph.Nodes);
    }

    /// <summary>An event may silence a source, or let it speak again.</summary>
    public void RecountAt(int step) => NextSwitch = Math.Min(NextSwitch, step);

    /// <summary>
    /// Takes stances that have held from the last call up to this step. Sources can be released without a flip.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(int step, ReadOnlySpan<sbyte> stances, int atPlus, int atMinus)
    {
        if (NextSwitch <= step)
        {
            PassSwitches(step, stances, atPlus, atMinus);
        }

        plus.Observe(step, atPlus);
        minus.Observe(step, atMinus);
    }

    /// <summary>
    /// The standing, given the last step's graph and stances, and the step of each agent's removal if there were any.
    /// </summary>
    public Standing Finish(
        Graph graph,
        ReadOnlySpan<sbyte> stances,
        int atPlus,
        int atMinus,
        ReadOnlySpan<int> removals
    )
    {
        if (
            plus.Forced + minus.Forced > 0
            || !removals.IsEmpty
            || setup.Cell.Narratives.AreMany
            || (atPlus + atMinus > 0 && !IsKnownToBeConnected(graph))
        )
        {
            return SearchAudience(graph, stances, removals);
        }

        var audience = atPlus + atMinus > 0 ? graph.Nodes : 0;
        return new Standing(graph.Nodes, audience, plus.Finish(atPlus, audience), minus.Finish(atMinus, audience));
    }

    /// <summary>A graph that comes again is searched once, which spares its later runs their searches.</summary>
    private bool IsKnownToBeConnected(Graph graph)
    {
        if (GraphKey.Of(setup, graph) is var key && key != lastMet.Graph)
        {
            lastMet = (key, graph.IsDirected || graph.Nodes == 1 ? false : null);
            return false;
        }

        if (lastMet.IsConnected is null)
        {
            distances.Measure(graph, [0]);
            lastMet.IsConnected = distances.Reached.Length == graph.Nodes;
        }

        return lastMet.IsConnected.Value;
    }

    private Standing SearchAudience(Graph graph, ReadOnlySpan<sbyte> stances, ReadOnlySpan<int> removals)
    {
        var origins = Buffers.Reuse(ref sharers, graph.Nodes);
        var count = 0;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            origins[count] = agent;
            count += stances[agent] == 0 ? 0 : 1;
        }

        distances.Measure(graph, origins[..count]);

        // Where everyone is forced, there is nobody else to describe.
        var forced = plus.Forced + minus.Forced + forcedFurther;
        var skipsForced = forced > 0 && forced < graph.Nodes;
        Buffers.Reuse(ref forcedAtEnd, graph.Nodes).Clear();
        setup.Sources.Force(setup.Cell.Steps, forcedAtEnd);
        int free = 0,
            audience = 0;
        Span<int> holders = stackalloc int[setup.Cell.Narratives.Count + 1];
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            if ((skipsForced && forcedAtEnd[agent] != 0) || (!removals.IsEmpty && removals[agent] != int.MaxValue))
            {
                continue;
            }

            free++;
            if (distances[agent] != Distances.Unreachable && !graph.Heard(agent).IsEmpty)
            {
                audience++;
                holders[Narratives.Slot(stances[agent])]++;
            }
        }

        (int Stance, int Final) further = default;
        for (var stance = 3; stance < holders.Length; stance++)
        {
            further = holders[stance] > further.Final ? (stance, holders[stance]) : further;
        }

        return new(free, audience, plus.Finish(holders[1], audience), minus.Finish(holders[2], audience))
        {
            Further = further,
        };
    }

    private void PassSwitches(int step, ReadOnlySpan<sbyte> stances, int atPlus, int atMinus)
    {
        for (; NextSwitch <= step; NextSwitch = setup.Cell.NextSwitch((int)NextSwitch))
        {
            CountForced((int)NextSwitch, stances);
            plus.Observe((int)NextSwitch, atPlus);
            minus.Observe((int)NextSwitch, atMinus);
        }
    }

    private void CountForced(int step, ReadOnlySpan<sbyte> stances)
    {
        (plus.Forced, minus.Forced, forcedFurther) = (0, 0, 0);
        var campaigns = setup.Cell.Campaigns;
        for (var index = 0; index < campaigns.Length; index++)
        {
            var stance = campaigns[index].Stance;
            ref var forced = ref stance > 1 ? ref forcedFurther : ref (stance > 0 ? plus : minus).Forced;
            foreach (var agent in campaigns[index].IsOn(step) ? setup.Sources.Of(index) : default)
            {
                forced += stances[agent] == stance ? 1 : 0;
            }
        }
    }

    /// <summary>When a stance first had each number of free holders: the audience is known only later.</summary>
    private sealed class Growth
    {
        // Each new peak, in order of time.
        private (int Holders, int Step)[] peaks = [];
        private int peak,
            count,
            forced;

        /// <summary>The holders who are forced.</summary>
        public ref int Forced => ref forced;

        public void Begin(int agents)
        {
            peak = 0;
            count = 1;
            Forced = 0;
            Buffers.Reuse(ref peaks, agents + 1)[0] = (0, 0);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Observe(int step, int holders)
        {
            if (holders - Forced > peak)
            {
                peak = holders - Forced;
                peaks[count++] = (peak, step);
            }
        }

        public Side Finish(int final, int audience)
        {
            var first = 0;
            while (first < count && 2 * peaks[first].Holders < audience)
            {
                first++;
            }

            return new(final, peak, first < count ? peaks[first].Step : 0);
        }
    }
}
