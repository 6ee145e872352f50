namespace Ddm.Core;

/// <summary>All that is drawn before a run's first step: its graph, its agents' traits and its sources.</summary>
internal sealed class RunSetup
{
    private readonly Rng random = new();
    private readonly EdgeBuffer edges = new();
    private readonly Graph drawn = new();
    private (string? Network, long Seed, int Run) drawnFor;

    public Cell Cell { get; private set; } = null!;

    public long Seed { get; private set; }

    public int Run { get; private set; }

    public Graph Graph { get; private set; } = null!;

    public TraitValues Threshold { get; } = new(TraitRange.Threshold);

    public TraitValues Decay { get; } = new(TraitRange.Decay);

    public TraitValues Noise { get; } = new(TraitRange.Noise);

    public TraitValues Bias { get; } = new(TraitRange.Bias);

    public Sources Sources { get; } = new();

    public bool AgentsDiffer => Threshold.Varies || Decay.Varies || Noise.Varies || Bias.Varies;

    public void Prepare(Cell cell, long seed, int run)
    {
        (Cell, Seed, Run) = (cell, seed, run);
        var (scenario, network) = (cell.Scenario, cell.Network);
        Graph = network.Fixed ?? DrawGraph();
        if (cell.Threshold is null)
        {
            Threshold.Share((2.0 * Graph.Edges / Graph.Nodes) + 1);
        }
        else
        {
            Threshold.Draw(cell.Threshold, network, Graph, random, seed, run);
        }

        Decay.Draw(scenario.Decay, network, Graph, random, seed, run);
        Noise.Draw(scenario.Noise, network, Graph, random, seed, run);
        Bias.Draw(scenario.Bias, network, Graph, random, seed, run);
        Sources.Place(cell, Graph, random.Start(seed, run, Purpose.Sources));
    }

    public void AddTo(Fingerprint fingerprint)
    {
        fingerprint.Add(Threshold.All).Add(Decay.All).Add(Noise.All).Add(Bias.All);
        Sources.AddTo(fingerprint);
    }

    // Cells of a sweep take turns at one run, and so share its graph.
    private Graph DrawGraph()
    {
        if (drawnFor != (Cell.NetworkKey, Seed, Run))
        {
            drawnFor = default;
            edges.Length = 0;
            Cell.Network.Draw(random.Start(Seed, Run, Purpose.Graph), edges);
            drawn.Rebuild(Cell.Agents, edges.From(0));
            drawnFor = (Cell.NetworkKey, Seed, Run);
        }

        return drawn;
    }
}
