namespace Ddm.Core;

internal sealed class CompleteNetwork(int agents) : GeneratedNetwork("complete", agents, agents - 1.0)
{
    public static void Join(int nodes, EdgeBuffer edges)
    {
        for (var node = 0; node < nodes; node++)
        {
            for (var other = 0; other < node; other++)
            {
                edges.Add(node, other);
            }
        }
    }

    internal override Network Resized(int agents, double degree) =>
        degree == Degree
            ? new CompleteNetwork(agents)
            : throw new BadInputException("the degree of the network complete is agents − 1; set agents instead.");

    internal override IEnumerable<string> Mistakes() => SizeMistakes(Agents);

    internal override void Draw(Rng random, EdgeBuffer edges) => Join(Agents, edges);
}
