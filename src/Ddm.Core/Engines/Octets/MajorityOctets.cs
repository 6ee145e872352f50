using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary><see cref="Majority"/> in integers: each agent's quorum becomes the fewest speakers who meet it.</summary>
internal unsafe struct MajorityOctets : IOctetRule<Majority>
{
    private Aligned<int> fewest;

    // A bit for each agent if a stance, once taken, is kept.
    private ulong lasts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(Majority rule, World world, int step, int mostSpeakers)
    {
        lasts = rule.OnlySilentMove ? ulong.MaxValue : 0;
        var quorum = world.Settings[Majority.Quorum];
        var all = fewest.Reuse(StanceBits.Padded(world.Agents));
        var offsets = world.Graph.HeardOffsets.AsSpan(0, world.Agents + 1);
        for (var agent = 0; agent < offsets.Length - 1; agent++)
        {
            all[agent] = double.ConvertToIntegerNative<int>(Math.Ceiling(Majority.Needed(offsets[agent + 1] - offsets[agent], quorum[agent])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly WordStances Step(int word, ulong plus, ulong minus, int* counts, StepDraws draws)
    {
        var needed = fewest.Start + (word * Octet.Word);
        ulong toPlus = 0, toMinus = 0, keep = (plus | minus) & lasts;
        for (nint first = 0; first < Octet.Word; first += Octet.Size)
        {
            var heard = new HeardCounts(counts + first);
            Vector256<int> forPlus = heard.Plus, forMinus = heard.Minus, tooFew = Vector256.Load(needed + first) - Vector256<int>.One;
            toPlus = toPlus.Then(Vector256.GreaterThan(forPlus, Vector256.Max(forMinus, tooFew)));
            toMinus = toMinus.Then(Vector256.GreaterThan(forMinus, Vector256.Max(forPlus, tooFew)));
        }

        return new((plus & keep) | (toPlus & ~keep), (minus & keep) | (toMinus & ~keep));
    }

    public readonly void Suspend(World world)
    {
    }
}
