namespace Ddm.Core;

internal sealed class ErdosRenyiNetwork(int agents, double degree) : Network
{
    public override string Name => "er";

    public override int Agents => agents;

    public override double Degree => degree;

    internal override Network Resized(int agents, double degree) => new ErdosRenyiNetwork(agents, degree);

    internal override IEnumerable<string> Mistakes() =>
        agents < 2 || (agents * degree >= 2 && degree <= agents - 1)
            ? SizeMistakes(agents)
            :
            [
                Text.Invariant(
                    $"degree is {degree}; on the network er it must be from 2 / agents to agents − 1 ({agents - 1})."
                ),
            ];

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        var chance = degree / (agents - 1);

        // Disagreement needs an edge, so an empty graph is drawn again.
        for (var first = edges.Length; edges.Length == first; )
        {
            var other = random.Failures(chance);
            for (var node = 1; node < agents; other -= node++)
            {
                for (; other < node; other += 1 + random.Failures(chance))
                {
                    edges.Add(node, (int)other);
                }
            }
        }
    }
}
