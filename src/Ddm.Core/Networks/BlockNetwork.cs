namespace Ddm.Core;

internal class BlockNetwork(Network[] blocks, double crossing) : Network
{
    public override string Name => "blocks";

    public override int Agents => (int)Math.Min(Size(), int.MaxValue);

    /// <summary>The mean degree within the blocks, as the paper's K leaves out the edges across.</summary>
    public override double Degree => blocks.Sum(block => block.Agents * block.Degree) / Agents;

    public double Crossing => crossing;

    internal override string Key =>
        Text.Invariant($"blocks({string.Join(", ", blocks.Select(block => block.Key))}; {crossing})");

    internal override IReadOnlyList<Network> Parts => blocks;

    public virtual BlockNetwork Crossed(double chance) => new(blocks, chance);

    internal override IEnumerable<string> Mistakes()
    {
        List<string> mistakes =
        [
            .. blocks.SelectMany(
                (block, index) => block.Mistakes().Select(mistake => $"in block {index} of {Name}, {mistake}")
            ),
            .. ChanceMistakes("crossing", crossing),
        ];
        return blocks.Length == 0 ? ["blocks is given no networks; it needs at least one."]
            : mistakes.Count > 0 ? mistakes
            : Array.Find(blocks, block => !block.IsPlain) is { } other
                ?
                [
                    $"blocks joins networks without direction, weights or times, and {other.Name} has some; "
                        + "leave them out.",
                ]
            : Size() > Agents ? SizeMistakes(Size())
            : new ErdosRenyiNetwork(Agents, Math.Max(1, crossing * (Agents - 1))).Mistakes();
    }

    internal override int BlockOf(int node)
    {
        var block = 0;
        while ((node -= blocks[block].Agents) >= 0)
        {
            block++;
        }

        return block;
    }

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        var before = 0;
        foreach (var block in blocks)
        {
            var first = edges.Length;
            block.Draw(random, edges);
            foreach (ref var end in edges.From(first))
            {
                end += before;
            }

            var pairs = (long)before * block.Agents;
            for (var pair = random.Failures(crossing); pair < pairs; pair += 1 + random.Failures(crossing))
            {
                edges.Add((int)(pair % before), before + (int)(pair / before));
            }

            before += block.Agents;
        }
    }

    // A loop, since runs ask for this and must not allocate.
    private long Size()
    {
        var size = 0L;
        foreach (var block in blocks)
        {
            size += block.Agents;
        }

        return size;
    }
}

/// <summary>The paper's block model. Unless it is given, λ = (K/N + K/N) / 20.</summary>
internal sealed class TwoBlockNetwork(int agents, double degree, double? crossing)
    : BlockNetwork(
        [new RegularNetwork(agents / 2, degree), new ScaleFreeNetwork(agents - (agents / 2), degree)],
        crossing ?? degree / (10.0 * agents)
    )
{
    public override string Name => "sbm";

    public override int Agents => agents;

    public override double Degree => degree;

    public override BlockNetwork Crossed(double chance) => new TwoBlockNetwork(agents, degree, chance);

    internal override Network Resized(int agents, double degree) => new TwoBlockNetwork(agents, degree, crossing);

    internal override IEnumerable<string> Mistakes() =>
        EvenDegreeMistakes().Any() ? EvenDegreeMistakes()
        : degree >= agents / 2
            ? [Text.Invariant($"degree is {degree}; on the network sbm it must be below half of agents ({agents}).")]
        : base.Mistakes();
}
