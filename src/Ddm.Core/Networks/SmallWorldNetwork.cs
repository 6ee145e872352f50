namespace Ddm.Core;

internal sealed class SmallWorldNetwork(int agents, double degree, double rewiring)
    : GeneratedNetwork("ws", agents, degree)
{
    public const double PaperRewiring = 0.1;

    public double Rewiring => rewiring;

    internal override string Key => Text.Invariant($"ws({Agents}, {Degree}, {rewiring})");

    internal override Network Resized(int agents, double degree) => new SmallWorldNetwork(agents, degree, rewiring);

    internal override IEnumerable<string> Mistakes() =>
        EvenDegreeMistakes().Concat(ChanceMistakes("rewiring", rewiring));

    internal override void Draw(Rng random, EdgeBuffer edges)
    {
        // Each node owns the K / 2 edges to its right, so two nodes are joined only if one's own edges say so.
        var half = (int)Degree / 2;
        var scratch = edges.Scratch(Agents + (Agents * half));
        var gained = scratch[..Agents];
        var far = scratch[Agents..];
        for (var edge = 0; edge < far.Length; edge++)
        {
            far[edge] = ((edge / half) + (edge % half) + 1) % Agents;
        }

        for (var edge = 0; edge < far.Length; edge++)
        {
            var node = edge / half;
            if (random.NextDouble() < rewiring && Degree + gained[node] < Agents - 1)
            {
                int other;
                do
                {
                    other = random.Below(Agents);
                } while (
                    other == node
                    || far.Slice(node * half, half).Contains(other)
                    || far.Slice(other * half, half).Contains(node)
                );

                gained[far[edge]]--;
                gained[other]++;
                far[edge] = other;
            }

            edges.Add(node, far[edge]);
        }
    }
}
