using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary><see cref="Majority"/> in integers: a quorum becomes the most speakers who fall short of it.</summary>
internal unsafe struct MajorityBlocks : IBlockRule<Majority>
{
    private static readonly PathScope Scope = new(
        OneWayTies | Silencing | Policies,
        Majority.Quorum,
        AgentSetting.Activity
    );

    private Aligned<int> mostInVain;
    private ShownStances shown;

    // A bit for each agent if a stance, once taken, is kept.
    private ulong lasts;

    public static bool Suits(Majority rule, World world) =>
        rule == new Majority(rule.OnlySilentMove) && Scope.Covers(world);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(Majority rule, World world, int step, ShownStances stances)
    {
        shown = stances;
        lasts = rule.OnlySilentMove ? ulong.MaxValue : 0;
        var quorum = world.Settings[Majority.Quorum];
        var all = mostInVain.Reuse(StanceBits.Padded(world.Agents));
        var agent = 0;
        for (; agent + Vector256<float>.Count <= world.Agents; agent += Vector256<float>.Count)
        {
            // Counts of up to 16 bits pass through floats unchanged, and those conversions are quick everywhere.
            var (ties, quorums) = (
                Vector256.ConvertToSingle(Vector256.Load(stances.Ties + agent)),
                quorum.Eight(agent)
            );
            var fewest = Vector512.Ceiling(Majority.Needed(Vector512.WidenLower(ties.ToVector512Unsafe()), quorums));
            (
                Vector256.ConvertToInt32Native(Vector256.Narrow(fewest.GetLower(), fewest.GetUpper()))
                - Vector256<int>.One
            ).CopyTo(all[agent..]);
        }

        for (; agent < world.Agents; agent++)
        {
            all[agent] = (int)Math.Ceiling(Majority.Needed(stances.Ties[agent], quorum[agent])) - 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void Step(Block block, BlockStances* stances, int* counts, StepDraws draws)
    {
        Vector512<ulong> toPlus = default,
            toMinus = default;
        var anyMinus = shown.AnyMinus;
        var tooFew = (Vector512<int>*)(mostInVain.Start + block.First);
        for (nint quarter = 0; quarter < block.Quarters; quarter++, counts += Word.Quarter, tooFew++)
        {
            var heard = new HeardCounts(counts);
            Vector512<int> plus = heard.Plus,
                minus = heard.Minus;
            ((ushort*)&toPlus)[quarter] = (ushort)
                Vector512.GreaterThan(plus, Vector512.Max(minus, *tooFew)).ExtractMostSignificantBits();
            if (anyMinus)
            {
                ((ushort*)&toMinus)[quarter] = (ushort)
                    Vector512.GreaterThan(minus, Vector512.Max(plus, *tooFew)).ExtractMostSignificantBits();
            }
        }

        var keep = (stances->Plus | stances->Minus) & Vector512.Create(lasts);
        stances->Plus = Vector512.ConditionalSelect(keep, stances->Plus, toPlus);
        stances->Minus = Vector512.ConditionalSelect(keep, stances->Minus, toMinus);
        stances->Restless = default;
    }

    public readonly void Suspend(World world) { }
}
