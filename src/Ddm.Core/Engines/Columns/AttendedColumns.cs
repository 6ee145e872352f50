using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// What limited attention leaves of counts of speakers, under the random feed. It makes the draws of
/// <see cref="AttentionFilter"/>, and finds only each one's narrative.
/// </summary>
internal sealed unsafe class AttendedColumns
{
    private Aligned<double> columns,
        limits;
    private World world = null!;
    private int[] stances = [];

    public static bool Suits(World world) =>
        EvidenceColumns.AreCounts(world) && world.Feeds is null && world.Setup.Cell.Scenario.Feed == Feed.Random;

    public void Resume(World world)
    {
        this.world = world;
        var narratives = world.Setup.Cell.Narratives;
        stances = stances.Length == narratives.Count ? stances : [.. narratives.Stances];
        columns.Reuse(checked(Four.ColumnLength(world.Agents) * (narratives.Count + 2)));
        var all = limits.Reuse(Four.ColumnLength(world.Agents));
        var attention = world.Settings[AgentSetting.Attention];
        for (var agent = 0; agent < all.Length; agent++)
        {
            all[agent] = agent < world.Agents ? Math.Floor(attention[agent]) : 0;
        }
    }

    /// <summary>Columns in the same layout, for the move from a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public double* Narrow(double* origin, nint stride, int step)
    {
        var luck = Rng.Nth(world.Setup.KeyFor(Purpose.Attention), step);
        var narrowed = columns.Start + stride;
        for (int agent = 0, agents = world.Agents; agent < agents; agent += Four.Agents)
        {
            Vector256<double> limit = Vector256.Load(limits.Start + agent),
                sharing = default,
                most = default;
            foreach (var stance in stances)
            {
                var count = Vector256.Load(origin + (stance * stride) + agent);
                sharing += count;
                most = Vector256.MaxNative(most, count);
                Vector256.MinNative(count, limit).Store(narrowed + (stance * stride) + agent);
            }

            // Chance matters only to those who hear too many, and of several narratives.
            var draws = Vector256.GreaterThan(sharing, Vector256.MaxNative(limit, most));
            if (draws.ExtractMostSignificantBits() != 0)
            {
                Draw(origin + agent, narrowed + agent, stride, agent, luck, sharing, draws);
            }
        }

        return narrowed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Draw(
        double* counts,
        double* heard,
        nint stride,
        int agent,
        ulong luck,
        Vector256<double> sharing,
        Vector256<double> draws
    )
    {
        foreach (var stance in stances)
        {
            Vector256.AndNot(Vector256.Load(heard + (stance * stride)), draws).Store(heard + (stance * stride));
        }

        var (one, limit) = (Vector256<double>.One, Vector256.Load(limits.Start + agent) & draws);
        for (var taken = 0; Vector256.GreaterThanAny(limit, default); taken++, limit -= one, sharing -= one)
        {
            var place = StepDraws.Uniforms(StepDraws.At(luck, taken).BitsFrom(agent).GetLower()) * sharing;
            var unplaced = one & Vector256.GreaterThan(limit, default);
            foreach (var stance in stances)
            {
                var known = Vector256.Load(heard + (stance * stride));
                place -= Vector256.Load(counts + (stance * stride)) - known;
                var found = unplaced & Vector256.LessThan(place, default);
                (known + found).Store(heard + (stance * stride));
                unplaced ^= found;
            }
        }
    }
}
