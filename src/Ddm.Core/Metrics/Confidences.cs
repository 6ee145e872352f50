namespace Ddm.Core;

/// <summary>
/// Every agent's confidence at every step, or one agent's if all are too many. NaN under a rule that has none.
/// </summary>
internal sealed class Confidences
{
    /// <summary>Steps × agents, at 8 bytes each.</summary>
    public const long MostValues = 100_000_000;

    private readonly int steps,
        first,
        count;
    private readonly double[] values;

    public Confidences(int steps, int agents, int watched)
    {
        this.steps = steps;
        (first, count) = Fit(steps, agents) ? (0, agents) : (watched, 1);
        values = new double[(steps + 1) * count];
        Array.Fill(values, double.NaN);
    }

    public static void RefuseIfTooLarge(int steps, int agents)
    {
        if (!Fit(steps, agents))
        {
            throw new BadInputException(
                Text.Invariant($"a full trajectory of {agents} agents over {steps} steps is too large; ")
                    + Text.Invariant($"agents × steps may be at most {MostValues:N0}.")
            );
        }
    }

    public bool Has(int agent) => (uint)(agent - first) < count;

    public Span<double> Of(int agent) => values.AsSpan((agent - first) * (steps + 1), steps + 1);

    public void Set(int step, ReadOnlySpan<double> all)
    {
        for (var agent = 0; agent < all.Length; agent++)
        {
            Set(step, agent, all[agent]);
        }
    }

    public void Set(int step, int agent, double confidence)
    {
        if (Has(agent))
        {
            Of(agent)[step] = confidence;
        }
    }

    private static bool Fit(int steps, int agents) => (steps + 1L) * agents <= MostValues;
}
