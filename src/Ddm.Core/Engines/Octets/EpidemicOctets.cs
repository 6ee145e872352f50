using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ddm.Core;

/// <summary><see cref="Epidemic"/> in integers: each chance becomes a limit on the bits of a draw.</summary>
internal unsafe struct EpidemicOctets : IOctetRule<Epidemic>
{
    // With more agents who draw, vectors for the whole word are quicker.
    private const int MostDrawnSingly = 10;

    // A bit for each agent who has shared, under SIR.
    private Aligned<ulong> immune;

    // First that of recovery, and then that of catching for each number of sharing speakers. Tables of up to eight fit a register.
    private Aligned<uint> limits;
    private int tableLength;
    private double transmission;

    // A bit for each agent, or none.
    private ulong immunises, spreads, mayRecover, mustRecover;

    public static bool Suits(World world) => !world.Settings[Epidemic.Transmission].Varies && !world.Settings[Epidemic.Recovery].Varies;

    public void Resume(Epidemic rule, World world, int step, int mostSpeakers)
    {
        var (chance, recovery, length) = (world.Settings[Epidemic.Transmission][0], world.Settings[Epidemic.Recovery][0], Math.Max(mostSpeakers + 1, Octet.Size));
        (immunises, spreads) = (All(rule.Immunises), All(Epidemic.ChanceToShare(chance, 1) > 0));
        (mayRecover, mustRecover) = (All(recovery is > 0 and < 1), All(recovery == 1));
        if ((chance, length) != (transmission, tableLength))
        {
            (transmission, tableLength) = (chance, length);
            limits.Reuse(length);
            for (var speakers = 1; spreads != 0 && speakers < length; speakers++)
            {
                limits.Start[speakers] = OctetDraws.Limit(Epidemic.ChanceToShare(chance, speakers));
            }
        }

        *limits.Start = recovery > 0 ? OctetDraws.Limit(recovery) : 0;
        immune.Reuse(StanceBits.Padded(world.Agents) / Octet.Word).Clear();
        var states = world.States<double>();
        for (var agent = 0; step > 0 && rule.Immunises && agent < world.Agents; agent++)
        {
            immune.Start[agent / Octet.Word] |= states[agent] == 0 ? 0 : 1UL << agent;
        }

        static ulong All(bool holds) => holds ? ulong.MaxValue : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly WordStances Step(int word, ulong plus, ulong minus, int* counts, StepDraws draws)
    {
        ulong hearPlus = 0, hearMinus = 0, sharing = plus | minus;
        for (nint first = 0; first < Octet.Word; first += 2 * Octet.Size)
        {
            HeardCounts heard = new(counts + first), next = new(counts + first + Octet.Size);
            (hearPlus, hearMinus) = (hearPlus.Then(-heard.Plus).Then(-next.Plus), hearMinus.Then(-heard.Minus).Then(-next.Minus));
        }

        var exposed = (hearPlus | hearMinus) & spreads & ~(sharing | (immune.Start[word] |= sharing & immunises));
        var drawing = exposed | (sharing & mayRecover);
        var hit = BitOperations.PopCount(drawing) <= MostDrawnSingly
            ? DrawSingly(drawing, sharing, word, counts, draws)
            : drawing & DrawAll(sharing, word, counts, draws);
        ulong caught = hit & exposed, stay = ~(hit | mustRecover), torn = caught & hearPlus & hearMinus;
        var toMinus = (caught & ~hearPlus) | (torn == 0 ? 0 : TakingMinus(torn, word, counts, draws));
        return new((plus & stay) | (caught ^ toMinus), (minus & stay) | toMinus, drawing);
    }

    public readonly void Suspend(World world)
    {
        var states = world.States<double>();
        for (var agent = 0; agent < world.Agents; agent++)
        {
            states[agent] = (immune.Start[agent / Octet.Word] >> agent) & 1;
        }
    }

    /// <summary>Those of some agents whose draws make them recover or start sharing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong DrawSingly(ulong agents, ulong sharing, int word, int* counts, StepDraws draws)
    {
        var hit = 0UL;
        for (var table = limits.Start; agents != 0; agents &= agents - 1)
        {
            var lane = BitOperations.TrailingZeroCount(agents);
            var speakers = (counts[lane] & HeardCounts.Most) + (counts[lane] >>> HeardCounts.Bits);
            long margin = (long)table[speakers & ((int)((sharing >> lane) & 1) - 1)] - draws.Bits((word * Octet.Word) + lane);
            hit |= (ulong)~margin >> 63 << lane;
        }

        return hit;
    }

    /// <summary>As <see cref="DrawSingly"/>, for a whole word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly ulong DrawAll(ulong sharing, int word, int* counts, StepDraws draws)
    {
        var octets = new OctetDraws(draws, word);
        Vector256<uint> recovery = Vector256.Create(*limits.Start), firstLimits = Vector256.Load(limits.Start);
        ulong recover = 0, caught = 0;
        for (nint first = 0; first < Octet.Word; first += Octet.Size)
        {
            var (heard, bits) = (new HeardCounts(counts + first), octets.Next());
            var speakers = heard.Plus + heard.Minus;
            var own = tableLength == Octet.Size ? Vector256.ShuffleNative(firstLimits, speakers.AsUInt32()) : LimitsFor(speakers);
            (recover, caught) = (recover.Then(OctetDraws.Within(bits, recovery)), caught.Then(OctetDraws.Within(bits, own)));
        }

        return (recover & sharing) | (caught & ~sharing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector256<uint> LimitsFor(Vector256<int> speakers)
    {
        var table = limits.Start;
        return Avx2.IsSupported ? Avx2.GatherVector256(table, speakers, sizeof(uint)) : Vector256.Create(
            table[speakers[0]], table[speakers[1]], table[speakers[2]], table[speakers[3]],
            table[speakers[4]], table[speakers[5]], table[speakers[6]], table[speakers[7]]);
    }

    /// <summary>Those who start sharing and hear both stances are decided one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly ulong TakingMinus(ulong torn, int word, int* counts, StepDraws draws)
    {
        var toMinus = 0UL;
        for (; torn != 0; torn &= torn - 1)
        {
            var lane = BitOperations.TrailingZeroCount(torn);
            var stance = Epidemic.Caught(draws.Uniform((word * Octet.Word) + lane), transmission, counts[lane] & HeardCounts.Most, counts[lane] >>> HeardCounts.Bits);
            toMinus |= (ulong)((uint)stance >> 31) << lane;
        }

        return toMinus;
    }
}
