using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Busy agents in any number. <see cref="ShownStances"/> finds their flips and what they hear.</summary>
internal sealed unsafe class ManyBusyAgents(NoiseTape noise, AwakeAgents awake) : BusyAgents(noise, awake)
{
    private readonly ShownStances stances = new();

    public override long Agreement => stances.Agreement;

    public override bool Suits(World world, Ledger ledger) => stances.Suits(world);

    public override int Stance(int agent) => stances.Own[agent];

    public override int Net(int agent) => stances.Net(agent);

    public override int Change(int agent) => stances.Change(agent);

    public override ReadOnlySpan<int> FlipsThatSleepersHear() => stances.Flipped(among: IsHeardBySleeper);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Advance(int step, int until)
    {
        for (var first = 0; SlotsAreInOrder && first < Agents; first += NoiseTape.Longest)
        {
            var count = Math.Min(Agents - first, NoiseTape.Longest);
            Move(first, first + count, Noise.Take(count));
        }

        if (!SlotsAreInOrder)
        {
            Move(0, Agents, SortedDraws());
        }

        Flips += stances.Show(step + 1);
        return step + 1;
    }

    protected override void Resume(World world, Ledger ledger, int step) => stances.Resume(world, ledger, step);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Vector512<int> Nets(int first) => new HeardCounts(stances.Counts + first).Net;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int first, int end, float* draws)
    {
        var own = SettingsOf(first);
        ulong* plus = stances.Own.Plus,
            minus = stances.Own.Minus;
        for (; first < end; first += Word.Agents, draws += Word.Agents)
        {
            var moved = new Moved();
            var counts = stances.Counts + first;
            for (
                int lane = 0, lanes = Math.Min(end - first, Word.Agents);
                lane < lanes;
                lane += Word.Quarter, own += SettingsStride
            )
            {
                moved.Add(lane, own, new HeardCounts(counts + lane).Net, Levels + first, draws);
            }

            Take(first >> 6, moved, plus, minus);
        }
    }

    /// <summary>Gives the awake agents of a word their new stances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int word, Moved moved, ulong* plus, ulong* minus)
    {
        var (toPlus, toMinus, takePart) = (moved.Plus, moved.Minus, IsAwake[word]);
        if (Vector512.EqualsAny(moved.Nearest, Vector512<uint>.Zero))
        {
            takePart &= ~StayingAtTies(word, plus[word], minus[word]);
        }

        plus[word] = (toPlus & takePart) | (plus[word] & ~takePart);
        minus[word] = (toMinus & takePart) | (minus[word] & ~takePart);
    }

    /// <summary>What the quarters of one word come to in a step.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Moved()
    {
        public ulong Plus,
            Minus;

        /// <summary>0 in a lane whose level is exactly on a threshold. No level is −0, since no drive is.</summary>
        public Vector512<uint> Nearest = Vector512<uint>.AllBitsSet;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int lane, Settings* own, Vector512<int> net, float* levels, float* draws)
        {
            var level = Vector512.FusedMultiplyAdd(
                own->Keep,
                Vector512.Load(levels + lane),
                Drive(own, net) + Vector512.Load(draws + lane)
            );
            level.Store(levels + lane);
            Vector512<float> belowHigh = own->High - level,
                aboveLow = level - own->Low;
            Plus |= belowHigh.ExtractMostSignificantBits() << lane;
            Minus |= aboveLow.ExtractMostSignificantBits() << lane;
            Nearest = Vector512.Min(Nearest, Vector512.Min(belowHigh.AsUInt32(), aboveLow.AsUInt32()));
        }
    }
}
