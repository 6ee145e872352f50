using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

// The sums over agents at the end of a run. An agent who never shared adds exactly 0, so a small cascade visits few.
internal sealed unsafe partial class Ledger
{
    private double[] oneSided = [];
    private int oneSidedFor;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double TemporalEntropy, int Reached) SumUpAgents()
    {
        var (entropy, counted, count, ofRun) = (0.0, 0, 0, new Entropy(steps));
        var words = new ReadOnlySpan<ulong>(reached.Start, Word.CountFor(graph.Nodes));
        foreach (var word in words)
        {
            count += BitOperations.PopCount(word);
        }

        if (Many is null && present == graph.Nodes && ofRun.IsTabulated)
        {
            return (
                SumEntropies(words, records.Start, ofRun, graph.Nodes >= steps ? OneSided(ofRun) : []) / graph.Nodes,
                count
            );
        }

        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            var own =
                Many is null && RemovedAt(agent) >= steps
                    ? ofRun.Of(records.Start[agent].Plus, records.Start[agent].Minus)
                    : TemporalEntropy(agent);
            (entropy, counted) = double.IsNaN(own) ? (entropy, counted) : (entropy + own, counted + 1);
        }

        return (entropy / counted, count);
    }

    // Apart, since a call anywhere in a method would keep its sum out of a register.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double SumEntropies(
        ReadOnlySpan<ulong> agents,
        AgentRecord* records,
        Entropy ofRun,
        ReadOnlySpan<double> oneSided
    )
    {
        var sum = 0.0;
        foreach (var word in agents)
        {
            for (var left = word; left != 0; left &= left - 1)
            {
                var record = records + (nint)ulong.TrailingZeroCount(left);
                var shared = record->Plus + record->Minus;
                sum +=
                    (uint)shared < (uint)oneSided.Length && record->Plus * record->Minus == 0
                        ? oneSided[shared]
                        : ofRun.LookUp(record->Plus, record->Minus);
            }

            records += Word.Agents;
        }

        return sum;
    }

    /// <summary>
    /// The entropy of an agent who shared one stance for so many steps. It spares a short run a division for each
    /// agent.
    /// </summary>
    private ReadOnlySpan<double> OneSided(Entropy ofRun)
    {
        var table = Buffers.Reuse(ref oneSided, steps + 1);
        for (var shared = 0; oneSidedFor != steps && shared <= steps; shared++)
        {
            table[shared] = ofRun.LookUp(shared, 0);
        }

        oneSidedFor = steps;
        return table;
    }

    /// <summary>It is written as one vector.</summary>
    /// <param name="Plus">The steps spent at +1.</param>
    /// <param name="Minus">The steps spent at −1.</param>
    /// <param name="StepsSinceFirstFlip">The steps from its first flip to T, both included, or 0 if none.</param>
    /// <param name="LastFlip">The step of its last flip.</param>
    private readonly record struct AgentRecord(int Plus, int Minus, int StepsSinceFirstFlip, int LastFlip);
}
