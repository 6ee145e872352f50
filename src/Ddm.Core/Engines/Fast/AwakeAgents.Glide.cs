using System.Runtime.CompilerServices;

namespace Ddm.Core;

// In a stalemate, only the agents on the fronts are awake. If they fit one vector, all their numbers stay in registers
// from one flip to the next, and a step costs little more than one multiply-add.
internal sealed unsafe partial class AwakeAgents
{
    private const int LongestGlide = NoiseTape.Longest / Slot.PerGroup;

    /// <summary>Takes up to so many steps, and returns how many. It stops once it has marked a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Glide<T>(int steps, NoiseTape noise)
        where T : struct, ILanes<T>
    {
        nint count = Count,
            left = steps;
        var draws = noise.Take(steps * (int)count);
        var slots = this[0];
        T level = T.Load(slots.Level),
            keep = T.Load(slots.Keep),
            drive = T.Load(slots.Drive),
            low = T.Load(slots.Low),
            high = T.Load(slots.High);
        uint outside;
        do
        {
            level = T.Fma(level, keep, drive + T.Load(draws));
            outside = T.Outside(level, level, low, high);
            draws += count;
        } while (--left > 0 && outside == 0);

        T.Store(level, slots.Level);
        noise.PutBack((int)(left * count));
        *marks.Start = outside;
        return steps - (int)left;
    }
}
