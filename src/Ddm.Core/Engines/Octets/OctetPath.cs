using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// A discrete rule on a graph without weights. It moves eight agents at once, and only the words of 64 in which something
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
        return world.Broadcast is null && !activity.Varies && activity[0] > 0 && TOctets.Suits(world) && stances.Suits(world) ? this : null;
    }

    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger) = (world, ledger);
        stances.Resume(world, ledger);
        octets.Resume(rule, world, step, stances.MostSpeakers);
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

    /// <summary>Moves the stirred words, and says whether there were any. A word stays stirred while a member changes or may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Move(StepDraws moves, StepDraws turns, uint activity)
    {
        var (own, any) = (stances.Own, false);
        for (var word = 0; word < own.Words; word++)
        {
            if (!stances.Stirred[word])
            {
                continue;
            }

            ulong plus = own.Plus[word], minus = own.Minus[word], free = ~(forced.Plus[word] | forced.Minus[word]);
            var next = octets.Step(word, plus, minus, stances.Counts + (word * Octet.Word), moves);
            var takePart = activity == uint.MaxValue ? ulong.MaxValue : OctetDraws.Within(turns, word, activity);
            var toPlus = own.Plus[word] = (((next.Plus & takePart) | (plus & ~takePart)) & free) | forced.Plus[word];
            var toMinus = own.Minus[word] = (((next.Minus & takePart) | (minus & ~takePart)) & free) | forced.Minus[word];
            var restless = (next.Restless | (next.Plus ^ plus) | (next.Minus ^ minus)) & free;
            (stances.Stirred[word], any) = ((restless | (toPlus ^ plus) | (toMinus ^ minus)) != 0, true);
        }

        return any;
    }
}
