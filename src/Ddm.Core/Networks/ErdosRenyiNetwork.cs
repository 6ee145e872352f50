namespace Ddm.Core;

internal sealed class ErdosRenyiNetwork(int agents, double degree) : GeneratedNetwork("er", agents, degree)
{
    internal override Network Resized(int agents, double degree) => new ErdosRenyiNetwork(agents, degree);

    internal override IEnumerable<string> Mistakes() =>
        Agents < 2 || (Agents * Degree >= 2 && Degree <= Agents - 1)
            ? SizeMistakes(Agents)
            :
            [
                Text.Invariant($"degree is {Degree}; ")
                    + Text.Invariant($"on the network er it must be from 2 / agents to agents − 1 ({Agents - 1})."),
            ];

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        var chance = Degree / (Agents - 1);

        // Disagreement needs an edge, so an empty graph is drawn again.
        for (var first = edges.Length; edges.Length == first; )
        {
            var other = random.Failures(chance);
            for (var node = 1; node < Agents; other -= node++)
            {
                for (; other < node; other += 1 + random.Failures(chance))
                {
                    edges.Add(node, (int)other);
                }
            }
        }
    }
}
