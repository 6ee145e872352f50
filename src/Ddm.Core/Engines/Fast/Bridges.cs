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
    private int firstStep, firstFlip;

    /// <summary>Notes where a stretch of the run begins.</summary>
    public void Open(RunSetup setup, Ledger ledger, int step)
    {
        random.Start(setup.Seed + step, setup.Run, Purpose.Bridge);
        (firstStep, firstFlip, firstStances) = (step, ledger.Flips.Count, ledger.Stances.ToArray());
    }

    /// <summary>Fills the gaps from there up to this step.</summary>
    public void Fill(World world, Graph graph, Ledger ledger, int lastStep)
    {
        var flips = ledger.Flips.Skip(firstFlip).ToLookup(flip => flip.Agent);
        var heard = new double[lastStep - firstStep + 1];
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            if (!ledger.Confidences!.Has(agent))
            {
                continue;
            }

            Array.Clear(heard);
            heard[0] = world.Broadcast is { } all ? all[agent].Plus - all[agent].Minus : 0;
            foreach (var neighbour in graph.Heard(agent))
            {
                int former = firstStances[neighbour];
                heard[0] += former;
                foreach (var (step, _, stance) in flips[neighbour])
                {
                    (heard[step - firstStep], former) = (heard[step - firstStep] + stance - former, stance);
                }
            }

            for (var step = 1; step < heard.Length; step++)
            {
                heard[step] += heard[step - 1];
            }

            var settings = world.Settings;
            var path = ledger.Confidences.Of(agent)[firstStep..(lastStep + 1)];
            Bridge(path, heard, settings[AgentSetting.Decay][agent], settings[AgentSetting.Noise][agent], settings[AgentSetting.Bias][agent]);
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

            var free = path[step - 1] + heard[step - 1] - (decay * (path[step - 1] - bias)) + Normal.Sample(random, 0, noise);
            if (double.IsNaN(path[step]))
            {
                path[step] = free;
                continue;
            }

            var miss = (path[step] - free) / Relaxation.Over(step - known, 1 - decay).Variance;
            for (var gap = step - 1; gap > known; gap--)
            {
                path[gap] += (miss *= 1 - decay) * Relaxation.Over(gap - known, 1 - decay).Variance;
            }

            known = step;
        }
    }
}
