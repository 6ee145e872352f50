using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary><see cref="Voter"/> in integers: u W &lt; P exactly if the whole part of u W is below P.</summary>
internal unsafe struct VoterOctets : IOctetRule<Voter>
{
    private Aligned<int> ties;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(Voter rule, World world, int step)
    {
        var all = ties.Reuse(StanceBits.Padded(world.Agents));
        var offsets = world.Graph.HeardOffsets.AsSpan(0, world.Agents + 1);
        all[world.Agents..].Clear();
        for (var agent = 0; agent < offsets.Length - 1; agent++)
        {
            all[agent] = offsets[agent + 1] - offsets[agent];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly OctetStances Step(int octet, OctetStances now, HeardCounts heard, OctetDraws draws)
    {
        // W has 16 bits, so its products with the two halves of a draw fit their lanes.
        var whole = Vector256.Load(ties.Start + (octet * Octet.Size));
        var bits = draws.Bits(octet).AsInt32();
        var drawn = (((bits >>> 16) * whole) + (((bits & Vector256.Create(0xFFFF)) * whole) >>> 16)) >>> 16;
        Vector256<int> plus = heard.Plus, minus = heard.Minus, sharing = plus + minus;
        var (toPlus, alone) = (Octet.Greater(plus, drawn), Vector256.IsZero(whole).ExtractMostSignificantBits());
        var isSure = Vector256.IsZero(sharing) | Vector256.Equals(Vector256.Max(plus, minus), whole);
        return new(toPlus | (now.Plus & alone), (Octet.Greater(sharing, drawn) ^ toPlus) | (now.Minus & alone), isSure.ExtractMostSignificantBits() ^ Octet.Everyone);
    }

    public readonly void Suspend(World world)
    {
    }
}
