namespace Ddm.Core;

/// <summary>One trait of every agent in one run. A constant takes one number, however many agents there are.</summary>
internal sealed class TraitValues(TraitRange range)
{
    private double[] values = [0];
    private int count = 1;

    public bool Varies => count > 1;

    public ReadOnlySpan<double> All => values.AsSpan(0, count);

    public double this[int agent] => values[Varies ? agent : 0];

    public void Share(double value) => (values[0], count) = (value, 1);

    public void Draw(Trait trait, Network network, Graph graph, Rng random, long seed, int run)
    {
        if (trait is ConstantTrait)
        {
            Share(trait.Shared);
            return;
        }

        count = graph.Nodes;
        trait.Fill(Buffers.Reuse(ref values, count), range, network, graph, random.Start(seed, run, range.Purpose));
    }
}
