using System.Runtime.CompilerServices;

namespace Ddm.Core;

// In a long silence or a stalemate, few agents are awake and none flips, and a step is mostly the wait for its own
// loads and stores. A stride takes each vector through several steps in registers, and keeps the outcome only if no
// level left its bounds. The arithmetic and the noise are those of single steps, so the result is too.
internal sealed unsafe partial class AwakeAgents
{
    private const int LongestStride = 16;
    private const int MostStriding = NoiseTape.Longest / LongestStride;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryStride<T>(int steps, NoiseTape noise)
        where T : struct, ILanes<T>
    {
        var count = Count;
        var draws = noise.Take(steps * count);
        var levels = stackalloc float[MostStriding];
        for (var index = 0; index < count; index += T.Count)
        {
            var slots = this[index];
            T level = T.Load(slots.Level),
                keep = T.Load(slots.Keep),
                drive = T.Load(slots.Drive);
            T least = T.Load(slots.High),
                most = T.Load(slots.Low);
            for (float* draw = draws + index, end = draw + (steps * count); draw < end; draw += count)
            {
                level = T.Fma(keep, level, drive + T.Load(draw));
                least = T.Min(least, level);
                most = T.Max(most, level);
            }

            if (T.Outside(least, most, T.Load(slots.Low), T.Load(slots.High)) != 0)
            {
                noise.PutBack(steps * count);
                return false;
            }

            T.Store(level, levels + index);
        }

        for (var index = 0; index < count; index += T.Count)
        {
            T.Store(T.Load(levels + index), this[index].Level);
        }

        return true;
    }
}
