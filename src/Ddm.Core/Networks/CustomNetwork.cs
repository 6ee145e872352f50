namespace Ddm.Core;

/// <summary>A user's generator. <paramref name="code"/> is their function, by which saved work is known.</summary>
internal sealed class CustomNetwork(
    string name,
    int agents,
    object code,
    Func<Random, IEnumerable<(int From, int To, double Weight)>> draw,
    bool weighted,
    bool directed = false,
    bool reversed = false
) : GeneratedNetwork(name, agents, double.NaN)
{
    public object Code => code;

    internal override bool IsPlain => !weighted && !directed;

    internal override string Key =>
        Text.Invariant($"{Name}({Agents}")
        + $"{(weighted ? ", weighted" : "")}{(directed ? ", directed" : "")}{(reversed ? ", reversed" : "")})";

    internal override Network WithDirection() => new CustomNetwork(Name, Agents, code, draw, weighted, true, reversed);

    internal override Network WithArcsReversed() =>
        new CustomNetwork(Name, Agents, code, draw, weighted, directed, !reversed);

    internal override IEnumerable<string> Mistakes() =>
        reversed && !directed
            ? [$"the network {Name} is reversed but has no direction; make it directed too."]
            : new ErdosRenyiNetwork(Agents, 1).Mistakes();

    internal override void Draw(Rng random, EdgeBuffer edges) => edges.Add(Drawn(random));

    internal override Graph DrawGraph(Rng random, EdgeBuffer edges, Graph reused) =>
        IsPlain ? base.DrawGraph(random, edges, reused) : Drawn(random);

    private Graph Drawn(Rng random)
    {
        try
        {
            return Graph.Checked(Agents, draw(random), directed, weighted) is { Edges: > 0 } graph
                ? reversed
                    ? graph.Reversed()
                    : graph
                : throw new BadInputException($"the network {Name} has no edges; its function must give at least one.");
        }
        catch (Exception failure) when (Culprit.Name(failure, $"the generator \"{Name}\""))
        {
            throw;
        }
    }
}
