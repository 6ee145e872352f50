using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// What all agents hear, as a column for each stance. It finds the flips, tells the ledger, and keeps the columns up.
/// Each sum has the bits of <see cref="HeardSums"/>: unless it is a count, it is added up anew in the order of the ties.
/// </summary>
internal sealed unsafe class EvidenceColumns
{
    private readonly FlipReport report = new();
    private readonly TieRows rows = new();

    // The listener of each arc, so that one loop can go over all arcs, with no branch on a degree.
    private Aligned<uint> listeners;
    private GraphKey listed;
    private Aligned<double> columns;
    private Aligned<sbyte> shown,
        next,
        forced,
        silenced;
    private Aligned<int> stale;
    private Aligned<bool> isStale;
    private World world = null!;
    private Ledger ledger = null!;
    private Graph graph = null!;
    private long agreement;
    private int narratives,
        padded;

    /// <summary>
    /// The column of a stance lies so many times <see cref="Stride"/> from here. Silence's is kept up only where many
    /// narratives are counted, and is otherwise scrap.
    /// </summary>
    public double* Origin
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => columns.Start + Stride;
    }

    public nint Stride { get; private set; }

    /// <summary>Whether each sum is a number of speakers.</summary>
    public static bool AreCounts(World world) =>
        !world.Graph.IsWeighted && world.Broadcast is null && world.FurtherBroadcast is null;

    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger, graph) = (world, ledger, world.Graph);
        narratives = world.Setup.Cell.Narratives.Count;
        padded = Word.CountFor(world.Agents) * Word.Agents;
        Stride = Four.ColumnLength(world.Agents);
        columns.Reuse(checked((int)Stride * (narratives + 2)));
        next.Reuse(padded);
        stale.Reuse(padded + 1);
        isStale.Reuse(padded).Clear();
        Pad(ledger.Stances, ref shown, 0);
        Pad(MemoryMarshal.Cast<bool, sbyte>(world.Silenced), ref silenced, 1);
        ReadSources();
        AddUpAll();
        ledger.Close(step, agreement);
    }

    public void ReadSources() => Pad(world.Forced, ref forced, 0);

    /// <summary>Ends a step, with the agents' own stances, among which it forces the sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Show(int step, sbyte* own)
    {
        Force(own);
        var flips = report.Tell(world, ledger, step, new(next.Start, graph.Nodes));

        // As measured. Without counts, a flip costs the ties of all its listeners.
        var flipCost = AreCounts(world) ? 4L : 4 + (2L * graph.Arcs / graph.Nodes);
        if (flips * flipCost > graph.Nodes)
        {
            (shown, next) = (next, shown);
            AddUpAll();
        }
        else
        {
            Push(report.Flipped);
        }

        ledger.Close(step, agreement);
    }

    private void Pad(ReadOnlySpan<sbyte> values, ref Aligned<sbyte> room, sbyte padding)
    {
        var all = room.Reuse(padded);
        values[..world.Agents].CopyTo(all);
        all[world.Agents..].Fill(padding);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Force(sbyte* own)
    {
        sbyte* held = forced.Start,
            mute = silenced.Start,
            coming = next.Start;
        for (nint first = 0, end = padded; first < end; first += Vector256<sbyte>.Count)
        {
            var sources = Vector256.Load(held + first);
            var stances = sources | (Vector256.Load(own + first) & Vector256.IsZero(sources));
            stances.Store(own + first);
            (stances & Vector256.IsZero(Vector256.Load(mute + first))).Store(coming + first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Push(ReadOnlySpan<int> flips)
    {
        var (areCounts, staleCount) = (AreCounts(world), 0);
        var countsTellAccord = areCounts && narratives > 2 && graph.IsPlain;
        foreach (var agent in flips)
        {
            double* from = Origin + (shown.Start[agent] * Stride),
                to = Origin + (next.Start[agent] * Stride);
            agreement += countsTellAccord
                ? 2 * (Accord(agent, next.Start[agent]) - Accord(agent, shown.Start[agent]))
                : ledger.Ties.Gain(agent, next.Start[agent], new(shown.Start, graph.Nodes));
            shown.Start[agent] = next.Start[agent];
            foreach (var listener in graph.Around(agent))
            {
                if (areCounts)
                {
                    from[listener]--;
                    to[listener]++;
                }
                else
                {
                    stale.Start[staleCount] = listener;
                    staleCount += isStale.Start[listener] ? 0 : 1;
                    isStale.Start[listener] = true;
                }
            }
        }

        foreach (var listener in new Span<int>(stale.Start, staleCount))
        {
            isStale.Start[listener] = false;
            AddUp(listener);
        }
    }

    /// <summary>Σ of <see cref="Narratives.Accord"/> over an agent's speakers, from the counts of many narratives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Accord(int agent, int stance)
    {
        var sharing = graph.HeardOffsets[agent + 1] - graph.HeardOffsets[agent] - Origin[agent];
        return double.ConvertToIntegerNative<long>((2 * Origin[(stance * Stride) + agent]) - sharing)
            * (stance == 0 ? 0 : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUp(int listener)
    {
        HearBroadcasts(listener);
        var speakers = graph.Heard(listener);
        var weights = graph.HeardWeights(listener);
        for (var tie = 0; tie < speakers.Length; tie++)
        {
            Hear(listener, shown.Start[speakers[tie]], weights.IsEmpty ? 1 : weights[tie]);
        }
    }

    /// <summary>Distrust, which needs two narratives, turns a stance round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Hear(int listener, int stance, double weight) =>
        Origin[(stance * ((BitConverter.DoubleToInt64Bits(weight) >> 63) | 1) * Stride) + listener] += Math.Abs(weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HearBroadcasts(int listener)
    {
        (Origin[Stride + listener], Origin[listener - Stride]) = world.Broadcast?[listener] ?? default;
        for (var stance = 3; stance <= narratives; stance++)
        {
            Origin[(stance * Stride) + listener] = world.FurtherBroadcast?[(listener * (narratives + 1)) + stance] ?? 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUpAll()
    {
        new Span<double>(columns.Start, (int)Stride * (narratives > 2 ? narratives + 2 : 3)).Clear();
        var anyBroadcast = world.Broadcast is not null || world.FurtherBroadcast is not null;
        for (var agent = 0; anyBroadcast && agent < graph.Nodes; agent++)
        {
            HearBroadcasts(agent);
        }

        if (TieRows.Suit(world))
        {
            rows.Show(world, ledger.Ties, shown.Start);
            agreement = rows.AddUp((Vector256<double>*)(Origin + Stride), (Vector256<double>*)(Origin - Stride));
            return;
        }

        if (GraphKey.Of(world.Setup, graph) is var key && key != listed)
        {
            listed = key;
            ListListeners(graph.HeardOffsets.AsSpan(0, graph.Nodes), listeners.Reuse(graph.Arcs + 1));
        }

        var speakers = graph.HeardSources.AsSpan(0, graph.Arcs);
        if (narratives > 2 && AreCounts(world))
        {
            Count(speakers);
            agreement = 0;
            for (var agent = 0; agent < graph.Nodes; agent++)
            {
                agreement += Accord(agent, shown.Start[agent]);
            }
        }
        else
        {
            agreement = narratives > 2 || graph.IsWeighted ? Weigh(speakers, graph.HeardWeightsFlat) : Count(speakers);
        }
    }

    /// <summary>Of all whose arcs begin at one place, only the last has any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ListListeners(ReadOnlySpan<int> offsets, Span<uint> listeners)
    {
        listeners.Clear();
        for (var agent = 0; agent < offsets.Length; agent++)
        {
            listeners[offsets[agent]] = (uint)agent;
        }

        var latest = 0u;
        foreach (ref var listener in listeners)
        {
            listener = latest = listener | (latest & (uint)((int)(listener - 1) >> 31));
        }
    }

    // Each of these two adds all arcs to the columns, and gives the agreement. The first gives that of two narratives.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private long Count(ReadOnlySpan<int> speakers)
    {
        var (sum, stride) = (0L, Stride);
        var origin = Origin;
        var stances = shown.Start;
        var listener = listeners.Start;
        foreach (nint speaker in speakers)
        {
            origin[(stances[speaker] * stride) + *listener]++;
            sum += stances[speaker] * stances[*listener++];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private long Weigh(ReadOnlySpan<int> speakers, ReadOnlySpan<double> weights)
    {
        var (sum, ties) = (0L, ledger.Ties);
        for (var arc = 0; arc < speakers.Length; arc++)
        {
            var (stance, listener) = (shown.Start[speakers[arc]], (int)listeners.Start[arc]);
            var weight = weights.IsEmpty ? 1 : weights[arc];
            Hear(listener, stance, weight);
            sum += ties.InUnits(weight) * Narratives.Accord(stance, shown.Start[listener]);
        }

        return sum;
    }
}
