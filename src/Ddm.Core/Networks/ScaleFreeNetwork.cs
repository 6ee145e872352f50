namespace Ddm.Core;

internal sealed class ScaleFreeNetwork(int agents, double degree) : GeneratedNetwork("ba", agents, degree)
{
    internal override Network Resized(int agents, double degree) => new ScaleFreeNetwork(agents, degree);

    internal override IEnumerable<string> Mistakes() => EvenDegreeMistakes();

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        var links = (int)Degree / 2;
        var first = edges.Length;
        CompleteNetwork.Join(links + 1, edges);
        var chosenBy = edges.Scratch(Agents);
        for (var node = links + 1; node < Agents; node++)
        {
            // A uniform end of an older edge is a node drawn in proportion to its degree.
            var older = edges.Length - first;
            while (edges.Length - first < older + (2 * links))
            {
                var other = edges.From(first)[random.Below(older)];
                if (chosenBy[other] != node)
                {
                    chosenBy[other] = node;
                    edges.Add(node, other);
                }
            }
        }
    }
}
