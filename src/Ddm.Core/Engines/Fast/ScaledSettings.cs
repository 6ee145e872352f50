using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>An agent's settings in the sleeping path's units, where the level is y = (c − β) / σ.</summary>
internal readonly struct ScaledSettings
{
    // A normal value passes 9 deviations with a chance of 1.1e-19.
    private const double SafeDeviations = 9;

    // With thresholds and drives below 2¹⁴, float32 rounds a level near them by under 0.001 of one step's noise.
    private const double LargestLevel = 1 << 14;

    // Rounding 1 − δ errs by up to 3e-8 a step. Over a memory of 8192 steps, that is 0.025% of a level.
    private const double LongestMemory = 8192;

    // That error also moves a level that lingers at a far threshold. This is the most allowed, in its deviations.
    private const double LargestShift = 0.001;

    // The levels that part the three stances, with no bound at either end. Indexing them needs no branch.
    private readonly InlineArray4<float> edges;

    public ScaledSettings(World world, int agent, Relaxations relaxations)
    {
        var (threshold, decay) = (
            world.Settings[AgentSetting.Threshold][agent],
            world.Settings[AgentSetting.Decay][agent]
        );
        var (noise, bias) = (world.Settings[AgentSetting.Noise][agent], world.Settings[AgentSetting.Bias][agent]);
        var evidence = world.Broadcast is { } all ? all[agent].Plus - all[agent].Minus : 0;
        (edges[0], edges[3]) = (-Slot.Unbounded, Slot.Unbounded);
        (edges[1], edges[2]) = ((float)((-threshold - bias) / noise), (float)((threshold - bias) / noise));
        Keep = (float)(1 - decay);
        Gain = (float)(1 / noise);
        Broadcast = (float)(evidence / noise);
        var horizon = relaxations.Over(world.Setup.Cell.Steps, Keep);
        var (farthest, deviation) = (threshold + Math.Abs(bias), Math.Sqrt(horizon.Variance));
        Margin = (float)(SafeDeviations * deviation);
        var tie = world.Graph.Arcs == 0 ? 1 : world.Graph.TotalWeight / world.Graph.Arcs;
        FitsFloat =
            farthest + tie + Math.Abs(evidence) <= LargestLevel * noise
            && noise < LargestLevel
            && (decay * LongestMemory >= 1 || world.Setup.Cell.Steps <= LongestMemory)
            && Math.Abs(Keep - (1 - decay)) * horizon.Gain * farthest <= LargestShift * deviation * noise;
    }

    public bool FitsFloat { get; }

    public float Keep { get; }

    /// <summary>The drive from one unit of evidence, which is 1 / σ.</summary>
    public float Gain { get; }

    /// <summary>The drive from broadcasts.</summary>
    public float Broadcast { get; }

    /// <summary>Nine times the largest deviation that noise can build up within the horizon.</summary>
    public float Margin { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Drive(int heard) => (heard * Gain) + Broadcast;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StanceAt(float level) => (level > edges[2] ? 1 : 0) - (level < edges[1] ? 1 : 0);

    /// <summary>The levels at which a stance stays as it is. For a source, that is all of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Low, float High) Bounds(int stance, int forced)
    {
        nint held = -(forced & 1);
        ref var first = ref Unsafe.AsRef(in edges[0]);
        return (Unsafe.Add(ref first, (stance + 1) & ~held), Unsafe.Add(ref first, (stance + 2) | (3 & held)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bound(Slot slot, int stance, int forced)
    {
        var (low, high) = Bounds(stance, forced);
        slot.Bound(low, high);
    }

    /// <summary>Whether a level is a margin inside its bounds, with a drive that keeps it there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanSleep(int stance, int forced, float level, float drive)
    {
        var (low, high) = Bounds(stance, forced);
        (low, high) = (low + Margin, high - Margin);
        return level >= low && level <= high && StaysWithin(low, high, drive);
    }

    /// <summary>Whether any stance could hold an agent who is no source, and has at most so many speakers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayEverSettle(int speakers)
    {
        var (low, high) = Bounds(stance: 0, forced: 0);
        return low + Margin <= high - Margin
            || MathF.FusedMultiplyAdd(Keep, high + Margin, Drive(speakers)) >= high + Margin
            || MathF.FusedMultiplyAdd(Keep, low - Margin, Drive(-speakers)) <= low - Margin;
    }

    /// <summary>What <see cref="CanSleep"/> asks of an agent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SleepLimits LimitsOfSleep(int stance, int forced)
    {
        var bounds = Bounds(stance, forced);
        double low = bounds.Low + Margin,
            high = bounds.High - Margin;
        return new(Vector256.Create(0, Keep * low, 0, Keep * high), Vector256.Create(low, low, -high, -high));
    }

    /// <summary>Whether a mean level that is a margin inside its bounds stays so, under this drive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int stance, int forced, double drive)
    {
        var (low, high) = Bounds(stance, forced);
        return StaysWithin(low + Margin, high - Margin, drive);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StaysWithin(double low, double high, double drive) =>
        (Keep * low) + drive >= low && (Keep * high) + drive <= high;
}

/// <summary>Four tests in one: of the level and of the drive, against the lower bound and against the upper.</summary>
internal readonly record struct SleepLimits(Vector256<double> Kept, Vector256<double> Least)
{
    /// <summary>0 if the agent can sleep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Broken(double level, double drive)
    {
        var reached =
            (Kept + Vector256.Create(Vector128.Create(level, drive))) ^ Vector256.Create(0.0, 0.0, -0.0, -0.0);
        return (int)Vector256.GreaterThanOrEqual(reached, Least).ExtractMostSignificantBits() ^ 0b1111;
    }
}
