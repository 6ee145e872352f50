using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// Those of a batch of agents who take part in a step. Only they draw, so a draw's place follows from this list.
/// </summary>
internal sealed unsafe class Participants(int batch)
{
    private readonly BlockDraws draws = new();
    private readonly Aligned<int> lanes = new(batch + 1);
    private readonly Aligned<ulong> bits = new(batch / Word.Agents);
    private Participation participation;

    /// <summary>Their places in the batch, in order.</summary>
    public int* Lanes => lanes.Start;

    /// <summary>The same, as bits. Where all take part, it has bits beyond the batch's end too.</summary>
    public ulong* Bits => bits.Start;

    public bool AreAll => participation.IsOfAll;

    public void Resume(World world)
    {
        participation = new(world);
        new Span<ulong>(Bits, batch / Word.Agents).Fill(ulong.MaxValue);
        for (var lane = 0; lane < batch; lane++)
        {
            Lanes[lane] = lane;
        }
    }

    /// <summary>Lists those of some agents who take part, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int step, int first, int count) => participation.IsOfAll ? count : Draw(step, first, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Draw(int step, int first, int count)
    {
        var drawn = (uint*)draws.Of(new(first, (count + Word.Quarter - 1) / Word.Quarter), participation.DrawsAt(step));
        var taking = 0;
        for (var start = 0; start < count; start += Word.Agents)
        {
            var word = 0UL;
            for (int lane = start, end = Math.Min(count, start + Word.Agents); lane < end; lane++)
            {
                var takesPart = participation.Includes(first + lane, drawn[lane]) ? 1 : 0;
                Lanes[taking] = lane;
                taking += takesPart;
                word |= (ulong)takesPart << lane;
            }

            Bits[start / Word.Agents] = word;
        }

        return taking;
    }
}
