namespace Ddm.Core;

internal sealed class SmallWorldNetwork(int agents, double degree, double rewiring) : Network
{
    public const double PaperRewiring = 0.1;

    public override string Name => "ws";

    public override int Agents => agents;

    public override double Degree => degree;

    public double Rewiring => rewiring;

    internal override string Key => Text.Invariant($"ws({agents}, {degree}, {rewiring})");

    internal override Network Resized(int agents, double degree) => new SmallWorldNetwork(agents, degree, rewiring);

    internal override IEnumerable<string> Mistakes() =>
        EvenDegreeMistakes().Concat(ChanceMistakes("rewiring", rewiring));

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        // Each node owns the K / 2 edges to its right, so two nodes are joined only if one's own edges say so.
        var half = (int)degree / 2;
        var scratch = edges.Scratch(agents + (agents * half));
        var gained = scratch[..agents];
        var far = scratch[agents..];
        for (var edge = 0; edge < far.Length; edge++)
        {
            far[edge] = ((edge / half) + (edge % half) + 1) % agents;
        }

        for (var edge = 0; edge < far.Length; edge++)
        {
            var node = edge / half;
            if (random.NextDouble() < rewiring && degree + gained[node] < agents - 1)
            {
                int other;
                do
                {
                    other = random.Below(agents);
                } while (
                    other == node
                    || far.Slice(node * half, half).Contains(other)
                    || far.Slice(other * half, half).Contains(node)
                );

                gained[far[edge]]--;
                gained[far[edge] = other]++;
            }

            edges.Add(node, far[edge]);
        }
    }
}
