namespace Ddm.Core;

/// <summary>All that is drawn before a run's first step: graph, settings, sources and starting stances.</summary>
internal sealed class RunSetup
{
    private readonly Rng random = new();
    private readonly EdgeBuffer edges = new();
    private readonly Graph reused = new();
    private Graph drawn = null!;
    private (string? Network, long Seed, int Run) drawnFor;

    public Cell Cell { get; private set; } = null!;

    public long Seed { get; private set; }

    public int Run { get; private set; }

    /// <summary>For a contact list, all the ties that ever occur.</summary>
    public Graph Graph { get; private set; } = null!;

    public AgentSettings Settings { get; } = new();

    public SettingValues Threshold => Settings[AgentSetting.Threshold];

    public SettingValues Decay => Settings[AgentSetting.Decay];

    public SettingValues Noise => Settings[AgentSetting.Noise];

    public SettingValues Bias => Settings[AgentSetting.Bias];

    public Sources Sources { get; } = new();

    /// <summary>Placed only if the cell has starting stances.</summary>
    public Sources InitialStances { get; } = new();

    /// <summary>The key of this run's draws for one purpose.</summary>
    public ulong KeyFor(Purpose purpose) => Rng.Key(Seed, Run, purpose);

    public void Prepare(Cell cell, long seed, int run)
    {
        (Cell, Seed, Run) = (cell, seed, run);
        var network = cell.Network;
        Graph = network.Fixed ?? DrawGraph();
        CheckWeights(Graph);
        Settings.List(cell.Dynamics.SettingsInRuns);
        foreach (var (setting, value) in cell.Settings)
        {
            if (value is null)
            {
                Settings[setting].Share(setting.DerivedFrom(Graph.MeanHearing));
            }
            else
            {
                Settings[setting].Draw(value, network, Graph, random, seed, run);
            }
        }

        Sources.Place(cell.Campaigns, cell.CampaignOrder, network, Graph, random.Start(seed, run, Purpose.Sources));
        if (cell.InitialStances.Length > 0)
        {
            random.Start(seed, run, Purpose.InitialStances);
            InitialStances.Place(cell.InitialStances, cell.InitialOrder, network, Graph, random, Sources.StartedBy(0));
        }
    }

    /// <summary>Refuses weights that the rule cannot read. Events on layers can make them later in a run.</summary>
    public void CheckWeights(Graph graph)
    {
        var network = Cell.Network;
        if (!Cell.TakesNegativeWeights && (network.Contacts?.HasNegativeWeights ?? graph.HasNegativeWeights))
        {
            throw new BadInputException(
                $"{network.Name} has negative weights, which mean nothing "
                    + (
                        Cell.Narratives.AreMany
                            ? "among more than two narratives; take two"
                            : $"under the rule {Cell.Dynamics}; use ddm"
                    )
                    + ", or leave the weights out."
            );
        }

        if (Cell.Dynamics.WeighsChances && (network.Contacts?.Heaviest ?? graph.Heaviest) is > 1 and var heaviest)
        {
            throw new BadInputException(
                $"{network.Name} has a tie of weight {Text.Of(heaviest)}, and the rule {Cell.Dynamics} reads "
                    + "weights as chances, from 0 to 1; scale or normalise them. "
                    + "Repeated ties add up, and without direction so do a → b and b → a."
            );
        }
    }

    // Cells of a sweep take turns at one run, and so share its graph.
    private Graph DrawGraph()
    {
        if (drawnFor != (Cell.NetworkKey, Seed, Run))
        {
            drawnFor = default;
            drawn = Cell.Network.DrawGraph(random.Start(Seed, Run, Purpose.Graph), edges, reused);
            drawnFor = (Cell.NetworkKey, Seed, Run);
        }

        return drawn;
    }
}
