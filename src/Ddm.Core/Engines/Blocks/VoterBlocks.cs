using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary><see cref="Voter"/> in integers: u W &lt; P exactly if the whole part of u W is below P.</summary>
internal unsafe struct VoterBlocks() : IBlockRule<Voter>
{
    private static readonly PathScope Scope = new(OneWayTies | Silencing | Policies, AgentSetting.Activity);

    private readonly BlockDraws drawn = new();
    private int* ties;

    public static bool Suits(Voter rule, World world) => Scope.Covers(world);

    public void Resume(Voter rule, World world, int step, ShownStances stances) => ties = stances.Ties;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void Step(Block block, BlockStances* stances, int* counts, StepDraws draws)
    {
        Vector512<ulong> toPlus = default,
            toShare = default,
            unsure = default,
            alone = default;
        var all = (Vector512<int>*)drawn.Of(block, draws);
        var wholes = (Vector512<int>*)(ties + block.First);
        for (nint quarter = 0; quarter < block.Quarters; quarter++, counts += Word.Quarter)
        {
            // W has 16 bits, so its products with the two halves of a draw fit their lanes.
            var (heard, whole, bits) = (new HeardCounts(counts), *wholes++, *all++);
            var part = (((bits >>> 16) * whole) + (((bits & Vector512.Create(0xFFFF)) * whole) >>> 16)) >>> 16;
            Vector512<int> plus = heard.Plus,
                sharing = heard.Sharing;
            ((ushort*)&toPlus)[quarter] = (ushort)Vector512.GreaterThan(plus, part).ExtractMostSignificantBits();
            ((ushort*)&toShare)[quarter] = (ushort)Vector512.GreaterThan(sharing, part).ExtractMostSignificantBits();
            ((ushort*)&alone)[quarter] = (ushort)Vector512.IsZero(whole).ExtractMostSignificantBits();

            // The outcome is sure where all speakers show one stance, or none shares.
            var dissent = Vector512.Min(sharing, whole - Vector512.Max(plus, heard.Minus));
            ((ushort*)&unsure)[quarter] = (ushort)
                Vector512.GreaterThan(dissent, Vector512<int>.Zero).ExtractMostSignificantBits();
        }

        stances->Plus = toPlus | (stances->Plus & alone);
        stances->Minus = (toShare ^ toPlus) | (stances->Minus & alone);
        stances->Restless = unsure;
    }

    public readonly void Suspend(World world) { }
}
