namespace Ddm.Core;

/// <summary>
/// For more than two narratives: how many agents show each stance, and for how many steps each agent shows each. All
/// rows go by <see cref="Narratives.Slot"/>.
/// </summary>
internal sealed class NarrativeCounts
{
    private int[] holders = [],
        counted = [],
        spent = [],
        history = [];
    private int width;

    /// <summary>The agents who show a narrative beyond the second.</summary>
    public int Further { get; private set; }

    /// <summary>The holders of each narrative at the last census.</summary>
    public ReadOnlySpan<int> Counted => counted.AsSpan(0, width);

    public void Begin(Narratives narratives, int agents, int stepsKept)
    {
        width = narratives.Count + 1;
        Further = 0;
        Buffers.Reuse(ref holders, width).Clear();
        Buffers.Reuse(ref counted, width).Clear();
        Buffers.Reuse(ref spent, agents * width).Clear();
        Buffers.Reuse(ref history, stepsKept * width);
    }

    public int Holding(int stance) => holders[Narratives.Slot(stance)];

    public int HoldingAt(int step, int stance) => history[(step * width) + Narratives.Slot(stance)];

    /// <summary>The new stance is credited with all the steps that are left, which the former loses.</summary>
    public void Flip(int agent, int former, int stance, int left)
    {
        var (from, to) = (Narratives.Slot(former), Narratives.Slot(stance));
        holders[from]--;
        holders[to]++;
        spent[(agent * width) + from] -= left;
        spent[(agent * width) + to] += left;
        Further += (to > 2 ? 1 : 0) - (from > 2 ? 1 : 0);
    }

    /// <summary>Takes a census, and gives its entropy and the stance that all show, or 0.</summary>
    public (double Entropy, int United) Count(int present)
    {
        holders.AsSpan(0, width).CopyTo(counted);
        var sharing = Counted[1..];
        return present > 0
            ? (Entropy.Among(sharing, present), Narratives.StanceIn(sharing.IndexOf(present) + 1))
            : (double.NaN, 0);
    }

    /// <summary>Notes the last census for each step that it held.</summary>
    public void Keep(int since, int until)
    {
        for (var step = since; step < until; step++)
        {
            Counted.CopyTo(history.AsSpan(step * width));
        }
    }

    public double TemporalEntropy(int agent, int lived) =>
        Entropy.Among(spent.AsSpan((agent * width) + 1, width - 1), lived);
}
