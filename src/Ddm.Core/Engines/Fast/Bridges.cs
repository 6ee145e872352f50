using MathNet.Numerics.Distributions;

namespace Ddm.Core;

/// <summary>
/// Draws the confidences of the steps that agents slept through, given where they woke. The draws come from a stream
/// of their own, so that watching a run does not change it.
/// </summary>
internal sealed class Bridges
{
    private readonly Rng random = new();
    private sbyte[] firstStances = [];
    private int firstStep,
        firstFlip;

    /// <summary>Notes where a stretch of the run begins.</summary>
    public void Open(World world, Ledger ledger, int step)
    {
        random.Start(world.Setup.Seed + step, world.Setup.Run, Purpose.Bridge);
        firstStep = step;
        firstFlip = ledger.Flips.Count;
        firstStances = ledger.Stances.ToArray();
    }

    /// <summary>Fills the gaps from there up to this step.</summary>
    public void Fill(World world, Graph graph, Ledger ledger, int lastStep)
    {
        var flips = ledger.Flips.Skip(firstFlip).ToLookup(flip => flip.Agent);
        var (settings, length) = (world.Settings, lastStep - firstStep + 1);
        var (heard, loudness) = (new double[length], new double[length]);
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            if (!ledger.Confidences!.Has(agent))
            {
                continue;
            }

            // First the changes of P − M and of P + M at each step, and then their running sums.
            Array.Clear(heard);
            Array.Clear(loudness);
            (heard[0], loudness[0]) = world.Broadcast is { } all
                ? (all[agent].Plus - all[agent].Minus, all[agent].Plus + all[agent].Minus)
                : default;
            for (var i = 0; i < graph.Heard(agent).Length; i++)
            {
                var (neighbour, weight, former) = (
                    graph.Heard(agent)[i],
                    graph.IsWeighted ? graph.HeardWeights(agent)[i] : 1,
                    0
                );
                foreach (
                    var (step, _, stance) in flips[neighbour].Prepend((firstStep, neighbour, firstStances[neighbour]))
                )
                {
                    heard[step - firstStep] += weight * (stance - former);
                    loudness[step - firstStep] += Math.Abs(weight) * (Math.Abs(stance) - Math.Abs(former));
                    former = stance;
                }
            }

            for (var step = 1; step < length; step++)
            {
                heard[step] += heard[step - 1];
                loudness[step] += loudness[step - 1];
            }

            // The discount needs the agent's own stance. If that is not shown, its last known confidence tells it.
            var path = ledger.Confidences.Of(agent)[firstStep..(lastStep + 1)];
            var (own, next) = ((int)firstStances[agent], new Queue<(int Step, int Agent, int Stance)>(flips[agent]));
            for (var step = 0; settings[AgentSetting.Discount][agent] > 0 && step < length; step++)
            {
                own = next.TryPeek(out var flip) && flip.Step == firstStep + step ? next.Dequeue().Stance : own;
                own =
                    world.Silenced[agent] && !double.IsNaN(path[step])
                        ? DriftDiffusion.StanceAt(path[step], settings[AgentSetting.Threshold][agent])
                        : own;
                heard[step] = SleepingPath.Discounted(
                    heard[step],
                    loudness[step],
                    own,
                    settings[AgentSetting.Discount][agent]
                );
            }

            Bridge(
                path,
                heard,
                settings[AgentSetting.Decay][agent],
                settings[AgentSetting.Noise][agent],
                settings[AgentSetting.Bias][agent]
            );
        }
    }

    // A free path through a gap, plus its regression on the miss at the gap's end, has the conditional law exactly.
    private void Bridge(Span<double> path, double[] heard, double decay, double noise, double bias)
    {
        for (int step = 1, known = 0; step < path.Length; step++)
        {
            if (known == step - 1 && !double.IsNaN(path[step]))
            {
                known = step;
                continue;
            }

            var free =
                path[step - 1] + heard[step - 1] - (decay * (path[step - 1] - bias)) + Normal.Sample(random, 0, noise);
            if (double.IsNaN(path[step]))
            {
                path[step] = free;
                continue;
            }

            var miss = (path[step] - free) / Relaxation.Over(step - known, 1 - decay).Variance;
            for (var gap = step - 1; gap > known; gap--)
            {
                miss *= 1 - decay;
                path[gap] += miss * Relaxation.Over(gap - known, 1 - decay).Variance;
            }

            known = step;
        }
    }
}
