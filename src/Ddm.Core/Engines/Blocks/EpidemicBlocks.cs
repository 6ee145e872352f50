using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary><see cref="Epidemic"/> in integers: each chance becomes a limit on the bits of a draw.</summary>
internal unsafe struct EpidemicBlocks() : IBlockRule<Epidemic>
{
    // So many limits fit a register.
    private const int ShortTable = 8;

    private static readonly PathScope Scope = new(
        OneWayTies | Silencing | Policies,
        Epidemic.Transmission,
        Epidemic.Recovery,
        AgentSetting.Activity
    );

    private readonly BlockDraws drawn = new();

    // A bit for each agent who has shared, under SIR.
    private Aligned<ulong> immune;

    // The chance of catching and its limit, for each number of sharing speakers.
    private Aligned<uint> limits;
    private Aligned<double> chances;
    private uint recoveryLimit;
    private int tableLength;
    private double transmission;
    private ShownStances shown = null!;

    // A bit for each agent, or none.
    private ulong immunises,
        spreads,
        mayRecover,
        mustRecover;

    // Not by tie, since a product over ties rounds otherwise than a power.
    public static bool Suits(Epidemic rule, World world) =>
        rule == new Epidemic(rule.Immunises)
        && Scope.Covers(world)
        && !world.Settings[Epidemic.Transmission].Varies
        && !world.Settings[Epidemic.Recovery].Varies;

    public void Resume(Epidemic rule, World world, int step, ShownStances stances)
    {
        var (chance, recovery, length) = (
            world.Settings[Epidemic.Transmission][0],
            world.Settings[Epidemic.Recovery][0],
            Math.Max(stances.MostSpeakers + 1, ShortTable)
        );
        shown = stances;
        immunises = All(rule.Immunises);
        spreads = All(Epidemic.ChanceToShare(chance, 1) > 0);
        mayRecover = All(recovery is > 0 and < 1);
        mustRecover = All(recovery == 1);
        if ((chance, length) != (transmission, tableLength))
        {
            (transmission, tableLength) = (chance, length);
            limits.Reuse(length);
            chances.Reuse(length);
            for (var speakers = 1; spreads != 0 && speakers < length; speakers++)
            {
                chances.Start[speakers] = Epidemic.ChanceToShare(chance, speakers);
                limits.Start[speakers] = BlockDraws.Limit(chances.Start[speakers]);
            }
        }

        recoveryLimit = recovery > 0 ? BlockDraws.Limit(recovery) : 0;
        immune.Reuse(StanceBits.Padded(world.Agents) / Word.Agents).Clear();
        var states = world.States<double>();
        for (var agent = 0; step > 0 && rule.Immunises && agent < world.Agents; agent++)
        {
            immune.Start[agent / Word.Agents] |= states[agent] == 0 ? 0 : 1UL << agent;
        }

        static ulong All(bool holds) => holds ? ulong.MaxValue : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void Step(Block block, BlockStances* stances, int* counts, StepDraws draws)
    {
        var bits = drawn.Of(block, draws);
        Vector512<ulong> caught = default,
            unexposed = Vector512<ulong>.AllBitsSet,
            recover = Vector512.Create(mustRecover);
        Catch(block, counts, bits, (ushort*)&caught, (ushort*)&unexposed);
        if (mayRecover != 0)
        {
            BlockDraws.Within(block, bits, recoveryLimit, &recover);
        }

        var sharing = stances->Plus | stances->Minus;
        var isImmune = (Vector512<ulong>*)(immune.Start + block.Word);
        *isImmune |= sharing & Vector512.Create(immunises);
        var exposed = Vector512.AndNot(Vector512.Create(spreads), unexposed | sharing | *isImmune);
        stances->Restless = exposed | (sharing & Vector512.Create(mayRecover));
        caught &= exposed;
        stances->Plus = Vector512.AndNot(stances->Plus, recover) | caught;
        stances->Minus = Vector512.AndNot(stances->Minus, recover);
        if (shown.AnyMinus)
        {
            TurnToMinus(block, (ushort*)&caught, stances, counts, (uint*)bits);
        }
    }

    public readonly void Suspend(World world)
    {
        var states = world.States<double>();
        for (var agent = 0; agent < world.Agents; agent++)
        {
            states[agent] = (immune.Start[agent / Word.Agents] >> agent) & 1;
        }
    }

    /// <summary>Sets a bit for each agent whose draw is within its limit, and for each who hears no sharer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void Catch(Block block, int* counts, Vector512<uint>* bits, ushort* caught, ushort* unexposed)
    {
        var (table, hasCrowds) = (Vector256.Load(limits.Start), tableLength > ShortTable);
        for (nint quarter = 0; quarter < block.Quarters; quarter++, counts += Word.Quarter, bits++)
        {
            var speakers = new HeardCounts(counts).Sharing.AsUInt32();
            var own =
                hasCrowds && Vector512.GreaterThanAny(speakers.AsInt32(), Vector512.Create(ShortTable - 1))
                    ? Vector512.Create(Gathered(speakers.GetLower()), Gathered(speakers.GetUpper()))
                : Avx512F.IsSupported ? Avx512F.PermuteVar16x32(table.ToVector512Unsafe(), speakers)
                : Vector512.Create(
                    Vector256.ShuffleNative(table, speakers.GetLower()),
                    Vector256.ShuffleNative(table, speakers.GetUpper())
                );
            caught[quarter] = BlockDraws.Within(*bits, own);
            unexposed[quarter] = (ushort)Vector512.IsZero(speakers).ExtractMostSignificantBits();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector256<uint> Gathered(Vector256<uint> speakers)
    {
        var table = limits.Start;
        return Avx2.IsSupported
            ? Avx2.GatherVector256(table, speakers.AsInt32(), sizeof(uint))
            : Vector256.Create(
                table[speakers[0]],
                table[speakers[1]],
                table[speakers[2]],
                table[speakers[3]],
                table[speakers[4]],
                table[speakers[5]],
                table[speakers[6]],
                table[speakers[7]]
            );
    }

    /// <summary>
    /// Moves some of those who have just caught +1 to −1. Those who hear both stances are decided one by one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void TurnToMinus(Block block, ushort* caught, BlockStances* stances, int* counts, uint* bits)
    {
        Vector512<ulong> turning = default,
            torn = default;
        for (nint quarter = 0; quarter < block.Quarters; quarter++)
        {
            var heard = new HeardCounts(counts + (quarter * Word.Quarter));
            ulong withoutPlus = Vector512.IsZero(heard.Plus).ExtractMostSignificantBits(),
                withoutMinus = Vector512.IsZero(heard.Minus).ExtractMostSignificantBits();
            ((ushort*)&turning)[quarter] = (ushort)(caught[quarter] & withoutPlus);
            ((ushort*)&torn)[quarter] = (ushort)(caught[quarter] & ~(withoutPlus | withoutMinus));
        }

        for (var word = 0; word < Vector512<ulong>.Count; word++)
        {
            for (var left = ((ulong*)&torn)[word]; left != 0; left &= left - 1)
            {
                var agent = (word * Word.Agents) + BitOperations.TrailingZeroCount(left);
                int plus = counts[agent] & HeardCounts.Most,
                    minus = counts[agent] >>> HeardCounts.Bits;
                ((ulong*)&turning)[word] |=
                    (
                        Epidemic.TakesPlus(bits[agent] * StepDraws.Unit, chances.Start[plus + minus], plus, minus)
                            ? 0UL
                            : 1UL
                    ) << agent;
            }
        }

        (stances->Plus, stances->Minus) = (stances->Plus ^ turning, stances->Minus | turning);
    }
}
