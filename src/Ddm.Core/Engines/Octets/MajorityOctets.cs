using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary><see cref="Majority"/> in integers: each agent's quorum becomes the fewest speakers who meet it.</summary>
internal unsafe struct MajorityOctets : IOctetRule<Majority>
{
    private Aligned<int> fewest;

    // A bit for each lane if a stance, once taken, is kept.
    private uint lasts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(Majority rule, World world, int step)
    {
        lasts = rule.OnlySilentMove ? Octet.Everyone : 0;
        var quorum = world.Settings[Majority.Quorum];
        var all = fewest.Reuse(StanceBits.Padded(world.Agents));
        var offsets = world.Graph.HeardOffsets.AsSpan(0, world.Agents + 1);
        for (var agent = 0; agent < offsets.Length - 1; agent++)
        {
            all[agent] = double.ConvertToIntegerNative<int>(Math.Ceiling(Majority.Needed(offsets[agent + 1] - offsets[agent], quorum[agent])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly OctetStances Step(int octet, OctetStances now, HeardCounts heard, OctetDraws draws)
    {
        Vector256<int> plus = heard.Plus, minus = heard.Minus;
        var keep = (now.Plus | now.Minus) & lasts;
        var move = ~(keep | Octet.Greater(Vector256.Load(fewest.Start + (octet * Octet.Size)), Vector256.Max(plus, minus)));
        return new((now.Plus & keep) | (Octet.Greater(plus, minus) & move), (now.Minus & keep) | (Octet.Greater(minus, plus) & move));
    }

    public readonly void Suspend(World world)
    {
    }
}
