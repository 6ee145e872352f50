namespace Ddm.Core;

// With more than two narratives, each has its own sum. P and M are still those of the first two.
public sealed partial class Heard<TState>
{
    private double[] evidence = [];

    internal Narratives Narratives { get; set; } = Narratives.Two;

    /// <summary>What is broadcast for narratives beyond the second: a row of slots for each agent.</summary>
    internal double[]? FurtherBroadcasts { get; set; }

    /// <summary>The evidence for all narratives beyond the second.</summary>
    internal double Further { get; set; }

    /// <summary>The evidence in each slot. Only for more than two narratives.</summary>
    internal ReadOnlySpan<double> Evidence => evidence.AsSpan(0, Narratives.Count + 1);

    /// <summary>This listener's row of <see cref="FurtherBroadcasts"/>, or nothing.</summary>
    internal ReadOnlySpan<double> FurtherBroadcast =>
        FurtherBroadcasts is { } all ? all.AsSpan(Listener * (Narratives.Count + 1), Narratives.Count + 1) : [];

    /// <summary>The evidence for one narrative, by its stance: 1, −1, 3, 4 and so on.</summary>
    /// <exception cref="BadInputException">No narrative has this stance.</exception>
    public double For(int stance) =>
        Narratives.Known(stance) switch
        {
            1 => Plus,
            -1 => Minus,
            0 => throw new BadInputException("nothing is evidence for silence"),
            _ => evidence[stance],
        };

    /// <summary>The narrative at a point, with all their evidence laid end to end. Silence lies beyond.</summary>
    internal int StanceAt(double point)
    {
        for (var slot = 1; slot <= Narratives.Count; slot++)
        {
            point -= evidence[slot];
            if (point < 0)
            {
                return Narratives.StanceIn(slot);
            }
        }

        return 0;
    }

    private void AddUpEach()
    {
        var sums = Buffers.Reuse(ref evidence, Narratives.Count + 1);
        sums.Clear();
        if (FurtherBroadcasts is not null)
        {
            FurtherBroadcast.CopyTo(sums);
        }

        (sums[1], sums[2]) = Broadcasts?[Listener] ?? default;
        var speakers = Graph.Heard(Listener);
        var weights = Graph.HeardWeights(Listener);
        for (var tie = 0; tie < speakers.Length; tie++)
        {
            sums[Narratives.Slot(StanceOver(tie, speakers[tie]))] += weights.IsEmpty ? 1 : weights[tie];
        }

        var further = 0.0;
        foreach (var sum in sums[3..])
        {
            further += sum;
        }

        (Plus, Minus, Further) = (sums[1], sums[2], further);
    }
}
