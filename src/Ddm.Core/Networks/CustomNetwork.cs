namespace Ddm.Core;

/// <summary>A user's generator. <paramref name="code"/> is the user's own function, by which saved work is known.</summary>
internal sealed class CustomNetwork(
    string name,
    int agents,
    object code,
    Func<Random, IEnumerable<(int From, int To, double Weight)>> draw,
    bool weighted,
    bool directed = false,
    bool reversed = false
) : Network
{
    public override string Name => name;

    public override int Agents => agents;

    public override double Degree => double.NaN;

    public object Code => code;

    internal override bool IsPlain => !weighted && !directed;

    internal override string Key =>
        Text.Invariant(
            $"{name}({agents}{(weighted ? ", weighted" : "")}{(directed ? ", directed" : "")}{(reversed ? ", reversed" : "")})"
        );

    internal override Network WithDirection() => new CustomNetwork(name, agents, code, draw, weighted, true, reversed);

    internal override Network WithArcsReversed() =>
        new CustomNetwork(name, agents, code, draw, weighted, directed, !reversed);

    internal override IEnumerable<string> Mistakes() =>
        reversed && !directed
            ? [$"the network {name} is reversed but has no direction; make it directed too."]
            : new ErdosRenyiNetwork(agents, 1).Mistakes();

    internal override void Draw(Rng random, EdgeBuffer edges) => edges.Add(Drawn(random));

    internal override Graph DrawGraph(Rng random, EdgeBuffer edges, Graph reused) =>
        IsPlain ? base.DrawGraph(random, edges, reused) : Drawn(random);

    private Graph Drawn(Rng random)
    {
        try
        {
            return Graph.Checked(agents, draw(random), directed, weighted) is { Edges: > 0 } graph
                ? reversed
                    ? graph.Reversed()
                    : graph
                : throw new BadInputException($"the network {name} has no edges; its function must give at least one.");
        }
        catch (Exception failure) when (Culprit.Name(failure, $"the generator \"{name}\""))
        {
            throw;
        }
    }
}
