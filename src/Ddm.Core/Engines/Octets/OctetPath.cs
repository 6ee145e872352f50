using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// A discrete rule on a graph without weights. It moves eight agents at once, and only the octets in which something
/// can change: so a cascade costs little more than its frontier, and a run ends as soon as nothing can.
/// </summary>
internal sealed unsafe class OctetPath<TRule, TOctets> : IPath
    where TRule : struct
    where TOctets : struct, IOctetRule<TRule>
{
    private readonly ShownStances stances = new();
    private readonly StanceBits forced = new();
    private TRule rule;
    private TOctets octets = new();
    private World world = null!;
    private Ledger ledger = null!;

    /// <summary>This path, if it suits the world.</summary>
    public IPath? For(World world, TRule rule)
    {
        this.rule = rule;
        var activity = world.Settings[AgentSetting.Activity];
        return world.Broadcast is null && !activity.Varies && activity[0] > 0 && TOctets.Suits(world) && ShownStances.Suits(world.Graph) ? this : null;
    }

    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger) = (world, ledger);
        stances.Resume(world, ledger);
        octets.Resume(rule, world, step);
        SwitchSources(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        var setup = world.Setup;
        ulong moves = Rng.Key(setup.Seed, setup.Run, Purpose.Dynamics), turns = Rng.Key(setup.Seed, setup.Run, Purpose.Activity);
        var activity = OctetDraws.Limit(world.Settings[AgentSetting.Activity][0]);
        for (; step < until && Move(StepDraws.At(moves, step), StepDraws.At(turns, step), activity); step++)
        {
            stances.Show(step + 1);
        }

        ledger.CloseWindow();
    }

    public void SwitchSources(int step)
    {
        forced.Read(world.Forced.AsSpan(0, world.Agents));
        stances.StirAll();
    }

    public void Suspend(int step)
    {
        stances.Own.Write(world.Stances.AsSpan(0, world.Agents));
        octets.Suspend(world);
    }

    /// <summary>Moves the stirred octets, and says whether there were any. An octet stays stirred while a member changes or may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Move(StepDraws moves, StepDraws turns, uint activity)
    {
        OctetDraws draws = new(moves), turnDraws = new(turns);
        byte* plus = (byte*)stances.Own.Plus, minus = (byte*)stances.Own.Minus, stirred = stances.Stirred;
        byte* forcedPlus = (byte*)forced.Plus, forcedMinus = (byte*)forced.Minus;
        var counts = stances.Counts;
        var any = 0u;
        for (int first = 0, count = stances.Octets; first < count; first += Vector256<byte>.Count)
        {
            var left = Vector256.Load(stirred + first).ExtractMostSignificantBits();
            for (any |= left; left != 0; left &= left - 1)
            {
                nint octet = first + BitOperations.TrailingZeroCount(left);
                var now = new OctetStances(plus[octet], minus[octet]);
                var next = octets.Step((int)octet, now, new(counts + (octet * Octet.Size)), draws);
                uint toPlus = next.Plus, toMinus = next.Minus, restless = next.Restless | (toPlus ^ now.Plus) | (toMinus ^ now.Minus);
                if (activity != uint.MaxValue)
                {
                    var takePart = OctetDraws.Within(turnDraws.Bits((int)octet), Vector256.Create(activity));
                    (toPlus, toMinus) = ((toPlus & takePart) | (now.Plus & ~takePart), (toMinus & takePart) | (now.Minus & ~takePart));
                }

                if ((uint)(forcedPlus[octet] | forcedMinus[octet]) is not 0 and var held)
                {
                    (toPlus, toMinus) = ((toPlus & ~held) | forcedPlus[octet], (toMinus & ~held) | forcedMinus[octet]);
                    restless = (restless & ~held) | (toPlus ^ now.Plus) | (toMinus ^ now.Minus);
                }

                (plus[octet], minus[octet], stirred[octet]) = ((byte)toPlus, (byte)toMinus, (byte)(-(int)restless >> 31));
            }
        }

        return any != 0;
    }
}
