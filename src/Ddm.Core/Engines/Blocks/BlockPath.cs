using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// A discrete rule on a graph without weights. It moves whole blocks of agents, and only those in which something can
/// change: so a cascade costs little more than its frontier, and a run ends as soon as nothing can.
/// </summary>
internal sealed unsafe class BlockPath<TRule, TBlocks> : IPath
    where TRule : struct
    where TBlocks : struct, IBlockRule<TRule>
{
    private readonly ShownStances stances = new();
    private readonly BlockDraws activityDraws = new();
    private readonly Aligned<BlockStances> next = new(1);
    private TRule rule;
    private TBlocks blocks = new();
    private World world = null!;
    private Ledger ledger = null!;

    public bool IsSettled { get; private set; }

    /// <summary>This path, if it suits the world.</summary>
    public IPath? For(World world, TRule rule)
    {
        this.rule = rule;
        var activity = world.Settings[AgentSetting.Activity];
        return !activity.Varies && activity[0] > 0 && TBlocks.Suits(rule, world) && stances.Suits(world) ? this : null;
    }

    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger) = (world, ledger);
        stances.Resume(world, ledger, step);
        blocks.Resume(rule, world, step, stances);
        SwitchSources(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        var participation = new Participation(world);
        var moves = world.Setup.KeyFor(Purpose.Dynamics);
        var activity = BlockDraws.Limit(participation.Activity[0]);
        for (; step < until && Move(StepDraws.At(moves, step), participation.DrawsAt(step), activity); step++)
        {
            stances.Show(step + 1);
        }

        IsSettled = step < until;
        ledger.CloseWindow();
    }

    public void SwitchSources(int step)
    {
        IsSettled = false;
        stances.ReadSources(world);
    }

    public void Suspend(int step)
    {
        stances.Own.Write(world.Stances.AsSpan(0, world.Agents));
        blocks.Suspend(world);
    }

    /// <summary>
    /// Moves the stirred blocks, and says whether there were any. A block stays stirred while a member changes or may.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Move(StepDraws moves, StepDraws participation, uint activity)
    {
        var (any, forced) = (false, stances.Forced);
        var moved = next.Start;
        for (int first = 0, agents = world.Agents; first < agents; first += Block.Agents)
        {
            if (!stances.Stirred[first >> Block.Shift])
            {
                continue;
            }

            var block = new Block(first, (Math.Min(agents - first, Block.Agents) + Word.Quarter - 1) / Word.Quarter);
            Vector512<ulong>* ownPlus = (Vector512<ulong>*)(stances.Own.Plus + block.Word),
                ownMinus = (Vector512<ulong>*)(stances.Own.Minus + block.Word);
            (moved->Plus, moved->Minus) = (*ownPlus, *ownMinus);
            blocks.Step(block, moved, stances.Counts + first, moves);
            var takePart = Vector512<ulong>.AllBitsSet;
            if (activity != uint.MaxValue)
            {
                BlockDraws.Within(block, activityDraws.Of(block, participation), activity, &takePart);
            }

            Vector512<ulong> plus = *ownPlus,
                minus = *ownMinus,
                toPlus = Vector512.Load(forced.Plus + block.Word),
                toMinus = Vector512.Load(forced.Minus + block.Word);
            var free = ~(toPlus | toMinus);
            toPlus |= Vector512.ConditionalSelect(takePart, moved->Plus, plus) & free;
            toMinus |= Vector512.ConditionalSelect(takePart, moved->Minus, minus) & free;
            *ownPlus = toPlus;
            *ownMinus = toMinus;
            var restless =
                ((moved->Restless | (moved->Plus ^ plus) | (moved->Minus ^ minus)) & free)
                | (toPlus ^ plus)
                | (toMinus ^ minus);
            stances.Stirred[first >> Block.Shift] = restless != Vector512<ulong>.Zero;
            any = true;
        }

        return any;
    }
}
