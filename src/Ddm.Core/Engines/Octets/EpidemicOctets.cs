using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary><see cref="Epidemic"/> in integers: each chance becomes a limit on the bits of a draw.</summary>
internal unsafe struct EpidemicOctets : IOctetRule<Epidemic>
{
    // A bit for each agent who has shared, under SIR.
    private Aligned<byte> immune;

    // The limits for 0 to 7 sharing speakers. Those who hear more, or both stances, are decided one by one.
    private Vector256<uint> catchLimits, recoveryLimit;
    private double transmission;

    // A bit for each lane, or none.
    private uint immunises, spreads, recovers;

    public static bool Suits(World world) => !world.Settings[Epidemic.Transmission].Varies && !world.Settings[Epidemic.Recovery].Varies;

    public void Resume(Epidemic rule, World world, int step)
    {
        (transmission, var recovery) = (world.Settings[Epidemic.Transmission][0], world.Settings[Epidemic.Recovery][0]);
        (immunises, spreads, recovers) = (All(rule.Immunises), All(Epidemic.ChanceToShare(transmission, 1) > 0), All(recovery > 0));
        recoveryLimit = Vector256.Create(recovery > 0 ? OctetDraws.Limit(recovery) : 0);
        for (var speakers = 1; spreads != 0 && speakers < Octet.Size; speakers++)
        {
            catchLimits = catchLimits.WithElement(speakers, OctetDraws.Limit(Epidemic.ChanceToShare(transmission, speakers)));
        }

        immune.Reuse(StanceBits.Padded(world.Agents) / Octet.Size).Clear();
        var states = world.States<double>();
        for (var agent = 0; step > 0 && rule.Immunises && agent < world.Agents; agent++)
        {
            immune.Start[agent / Octet.Size] |= (byte)(states[agent] == 0 ? 0 : 1 << (agent % Octet.Size));
        }

        static uint All(bool holds) => holds ? Octet.Everyone : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly OctetStances Step(int octet, OctetStances now, HeardCounts heard, OctetDraws draws)
    {
        var sharing = now.Plus | now.Minus;
        uint barred = immune.Start[octet] |= (byte)(sharing & immunises);
        Vector256<int> plus = heard.Plus, minus = heard.Minus, speakers = plus + minus;
        uint hearPlus = Octet.Greater(plus, default), hearMinus = Octet.Greater(minus, default);
        var exposed = (hearPlus | hearMinus) & spreads & ~(sharing | barred);

        var bits = draws.Bits(octet);
        var stay = ~(OctetDraws.Within(bits, recoveryLimit) & recovers);
        var caught = exposed & OctetDraws.Within(bits, Vector256.ShuffleNative(catchLimits, speakers.AsUInt32() & Vector256.Create(Octet.Size - 1u)));
        var open = (exposed & Octet.Greater(speakers, Vector256.Create(Octet.Size - 1))) | (caught & hearPlus & hearMinus);
        uint toPlus = (now.Plus & stay) | (caught & ~open & hearPlus), toMinus = (now.Minus & stay) | (caught & ~open & hearMinus);
        if (open != 0)
        {
            var decided = Decide(open, plus, minus, bits, transmission);
            (toPlus, toMinus) = (toPlus | (decided & Octet.Everyone), toMinus | (decided >> Octet.Size));
        }

        return new(toPlus, toMinus, exposed | (sharing & recovers));
    }

    public readonly void Suspend(World world)
    {
        var states = world.States<double>();
        for (var agent = 0; agent < world.Agents; agent++)
        {
            states[agent] = (immune.Start[agent / Octet.Size] >> (agent % Octet.Size)) & 1;
        }
    }

    /// <summary>Of these lanes, those that take +1 in the low byte, and those that take −1 in the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static uint Decide(uint lanes, Vector256<int> plus, Vector256<int> minus, Vector256<uint> bits, double transmission)
    {
        var decided = 0u;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            var stance = Epidemic.Caught(bits[lane] * StepDraws.Unit, transmission, plus[lane], minus[lane]);
            decided |= (uint)(stance & 1) << (lane + (stance & Octet.Size));
        }

        return decided;
    }
}
