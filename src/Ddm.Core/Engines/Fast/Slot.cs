using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// An awake agent's numbers. Sixteen slots share a group, in which each field is one cache line, so that the same
/// pointer serves for one agent and for a vector of them.
/// </summary>
internal readonly unsafe struct Slot
{
    public const int PerGroup = 16;
    public const int GroupLength = 7 * PerGroup;

    /// <summary>Stands in for an infinite bound, and survives multiplication by 0.</summary>
    public const float Unbounded = 1e30f;

    private readonly float* first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Slot(float* groups, nint index) => first = groups + (((index >> 4) * (GroupLength - PerGroup)) + index);

    /// <summary>y = (c − β) / σ, so that a step is y ← keep × y + drive + a standard normal value.</summary>
    public float* Level => first;

    /// <summary>1 − δ.</summary>
    public float* Keep => first + PerGroup;

    /// <summary>The sum of the neighbours' stances, over σ.</summary>
    public float* Drive => first + (2 * PerGroup);

    /// <summary>The stance stays as it is while the level is from Low to High.</summary>
    public float* Low => first + (3 * PerGroup);

    public float* High => first + (4 * PerGroup);

    /// <summary>How far inside those bounds the agent must be to sleep.</summary>
    public float* Margin => first + (5 * PerGroup);

    public ref int Agent => ref *(int*)(first + (6 * PerGroup));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bound(float low, float high)
    {
        *Low = low;
        *High = high;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int agent, float level, float keep, float drive, float margin)
    {
        Agent = agent;
        *Level = level;
        *Keep = keep;
        *Drive = drive;
        *Margin = margin;
    }

    /// <summary>An empty slot still takes part in its vector, where it must never be noticed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Empty()
    {
        Set(agent: -1, level: 0, keep: 0, drive: 0, margin: 2 * Unbounded);
        Bound(-Unbounded, Unbounded);
    }
}
