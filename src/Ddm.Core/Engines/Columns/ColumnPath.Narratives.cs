using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

// More than two narratives: each four agents have a vector for each accumulator.
internal sealed unsafe partial class ColumnPath
{
    private Aligned<Narrative> narratives;
    private Aligned<double> discounted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Accumulator(int agent, int index) =>
        ref ((double*)(states.Start + (agent / Four.Agents * width) + index))[agent % Four.Agents];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadAccumulators()
    {
        var all = narratives.Reuse(width);
        for (var index = 0; index < width; index++)
        {
            all[index] = new(Four.At(me.Narratives.Stances[index]), me.Narratives.Stances[index] * heard.Stride);
        }

        for (var agent = 0; agent < world.Agents; agent++)
        {
            var accumulators = me.AccumulatorsOf(agent);
            for (var index = 0; index < width; index++)
            {
                Accumulator(agent, index) = accumulators[index];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteAccumulators(double[] confidences)
    {
        for (var agent = 0; agent < world.Agents; agent++)
        {
            var accumulators = me.AccumulatorsOf(agent);
            for (var index = 0; index < width; index++)
            {
                accumulators[index] = Accumulator(agent, index);
            }

            confidences[agent] = Accumulators.Confidence(accumulators, Leader.Of(accumulators));
        }
    }

    /// <summary>Columns like those of the evidence, in which some agents discount all narratives but their own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double* Discounted(nint first, nint end, double* evidence)
    {
        discounted.Reuse(checked((int)heard.Stride * (width + 2)));
        var origin = discounted.Start + heard.Stride;
        for (var four = first; four < end; four++)
        {
            var former = Four.Load(own.Start + (four * Four.Agents));
            var lost = Vector256.AndNot(
                settings.Start[four & settingsMask].Discount,
                Vector256.IsZero(former).AsDouble()
            );
            foreach (ref var narrative in new Span<Narrative>(narratives.Start, width))
            {
                var place = narrative.Column + (four * Four.Agents);
                var kept =
                    Vector256<double>.One
                    - Vector256.AndNot(lost, Vector256.Equals(former, narrative.Stance).AsDouble());
                (kept * Vector256.Load(evidence + place)).Store(origin + place);
            }
        }

        return origin;
    }

    /// <summary>As <see cref="Accumulators.Move"/>, in which an agent takes all its draws in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MoveAccumulators(nint first, nint end, double* evidence, float* draws)
    {
        var (each, noiseOfOne) = ((nint)width, Vector256.Create(Accumulators.NoiseOfOne));
        var state = states.Start + (first * each);
        Narrative* all = narratives.Start,
            last = all + each;
        evidence += first * Four.Agents;
        for (var four = first; four < end; four++, state++, draws += (3 * each) + 1, evidence += Four.Agents)
        {
            var mine = settings.Start + (four & settingsMask);
            Vector256<double> decay = mine->Decay,
                deviation = mine->Noise * noiseOfOne;

            // Only the first has a bias.
            *state +=
                Vector256.Load(evidence + all->Column)
                - (decay * (*state - mine->Bias))
                + (deviation * Drawn(draws, each));
            var narrative = all + 1;
            do
            {
                state++;
                draws++;
                *state +=
                    Vector256.Load(evidence + narrative->Column) - (decay * *state) + (deviation * Drawn(draws, each));
            } while (++narrative < last);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<double> Drawn(float* draws, nint each) =>
            Four.Widen(Vector128.Create(*draws, draws[each], draws[2 * each], draws[3 * each]));
    }

    /// <summary>As <see cref="Leader.Of"/>. Each agent takes the narrative that leads by its threshold, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindLeaders(nint first, nint end)
    {
        var state = states.Start + (first * width);
        Narrative* all = narratives.Start,
            last = all + width;
        var stances = own.Start;
        var mask = settingsMask;
        var limits = settings.Start;
        for (var four = first; four < end; four++)
        {
            Vector256<double> most = Vector256.MaxNative(state[0], state[1]),
                next = Vector256.MinNative(state[0], state[1]);
            var best = Vector256.ConditionalSelect(
                Vector256.GreaterThan(state[1], state[0]),
                all[1].Stance.AsDouble(),
                all[0].Stance.AsDouble()
            );
            state += 2;
            var narrative = all + 2;
            do
            {
                var value = *state++;
                next = Vector256.MaxNative(next, Vector256.MinNative(value, most));
                best = Vector256.ConditionalSelect(
                    Vector256.GreaterThan(value, most),
                    narrative->Stance.AsDouble(),
                    best
                );
                most = Vector256.MaxNative(most, value);
            } while (++narrative < last);

            var leads = Vector256.GreaterThan(most - next, limits[four & mask].Threshold);
            Four.Store((best & leads).AsInt64(), stances + (four * Four.Agents));
        }
    }

    /// <param name="Stance">For four agents.</param>
    /// <param name="Column">Where its evidence lies.</param>
    private readonly record struct Narrative(Vector256<long> Stance, nint Column);
}
