using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary><see cref="Voter"/> in integers: u W &lt; P exactly if the whole part of u W is below P.</summary>
internal unsafe struct VoterOctets : IOctetRule<Voter>
{
    private Aligned<int> ties;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(Voter rule, World world, int step, int mostSpeakers)
    {
        var all = ties.Reuse(StanceBits.Padded(world.Agents));
        var offsets = world.Graph.HeardOffsets.AsSpan(0, world.Agents + 1);
        all[world.Agents..].Clear();
        for (var agent = 0; agent < offsets.Length - 1; agent++)
        {
            all[agent] = offsets[agent + 1] - offsets[agent];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly WordStances Step(int word, ulong plus, ulong minus, int* counts, StepDraws draws)
    {
        var octets = new OctetDraws(draws, word);
        var wholes = ties.Start + (word * Octet.Word);
        ulong toPlus = 0, toShare = 0, sure = 0, alone = 0;
        for (nint first = 0; first < Octet.Word; first += Octet.Size)
        {
            // W has 16 bits, so its products with the two halves of a draw fit their lanes.
            Vector256<int> whole = Vector256.Load(wholes + first), bits = octets.Next().AsInt32();
            var drawn = (((bits >>> 16) * whole) + (((bits & Vector256.Create(0xFFFF)) * whole) >>> 16)) >>> 16;
            var heard = new HeardCounts(counts + first);
            Vector256<int> forPlus = heard.Plus, forMinus = heard.Minus, sharing = forPlus + forMinus;
            toPlus = toPlus.Then(Vector256.GreaterThan(forPlus, drawn));
            toShare = toShare.Then(Vector256.GreaterThan(sharing, drawn));
            sure = sure.Then(Vector256.IsZero(sharing) | Vector256.Equals(Vector256.Max(forPlus, forMinus), whole));
            alone = alone.Then(Vector256.IsZero(whole));
        }

        return new(toPlus | (plus & alone), (toShare ^ toPlus) | (minus & alone), ~sure);
    }

    public readonly void Suspend(World world)
    {
    }
}
