using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// As <see cref="ShownStances"/>, where weights or broadcasts make P and M sums whose order counts. They are the plain
/// stepper's, in columns.
/// </summary>
internal sealed unsafe class WeighedStances(StanceBits own)
{
    private readonly HeardSums sums = new();
    private readonly Heard<double> heard = new();
    private readonly StanceBits shown = new(),
        silenced = new();
    private Aligned<double> columns;
    private Aligned<int> flipped;
    private World world = null!;
    private nint stride;

    /// <summary>P, M, W or the broadcast of each agent.</summary>
    public double* Column(Operation operation) => columns.Start + ((operation - Operation.Plus) * stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, stride) = (world, StanceBits.Padded(world.Agents));
        own.Read(world.Stances.AsSpan(0, world.Agents));
        shown.Read(ledger.Stances);
        silenced.Read(MemoryMarshal.Cast<bool, sbyte>(world.Silenced.AsSpan(0, world.Agents)));
        columns.Reuse(checked((int)stride * (Operation.Broadcast - Operation.Plus + 1)));
        flipped.Reuse(world.Agents + SetBits.Slack);
        sums.Resume(world, ledger, step);
        sums.Connect(heard);
        for (var agent = 0; agent < world.Agents; agent++)
        {
            Tell(agent);
            Column(Operation.Weight)[agent] = heard.Weight;
            Column(Operation.Broadcast)[agent] = heard.Broadcast;
        }
    }

    /// <summary>Ends a step, with the agents' own stances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Show(int step)
    {
        var end = flipped.Start;
        for (var word = 0; word < own.Words; word++)
        {
            var (plus, minus) = (own.Plus[word] & ~silenced.Plus[word], own.Minus[word] & ~silenced.Plus[word]);
            var changed = (plus ^ shown.Plus[word]) | (minus ^ shown.Minus[word]);
            end = changed == 0 ? end : SetBits.Append(end, changed, word * Word.Agents);
            (shown.Plus[word], shown.Minus[word]) = (plus, minus);
        }

        var flips = new ReadOnlySpan<int>(flipped.Start, (int)(end - flipped.Start));
        foreach (var agent in flips)
        {
            world.Stances[agent] = (sbyte)own[agent];
        }

        sums.Show(step, flips);
        foreach (var agent in flips)
        {
            foreach (var listener in world.Graph.Around(agent))
            {
                Tell(listener);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Tell(int agent)
    {
        sums.Tell(agent, heard);
        (Column(Operation.Plus)[agent], Column(Operation.Minus)[agent]) = (heard.Plus, heard.Minus);
    }
}
