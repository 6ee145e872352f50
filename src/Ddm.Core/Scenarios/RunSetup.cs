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

    public void Prepare(Cell cell, long seed, int run)
    {
        (Cell, Seed, Run) = (cell, seed, run);
        var network = cell.Network;
        Graph = network.Fixed ?? DrawGraph();
        if (!cell.TakesNegativeWeights && (network.Contacts?.HasNegativeWeights ?? Graph.HasNegativeWeights))
        {
            throw new BadInputException(
                $"{network.Name} has negative weights, which mean nothing "
                    + (
                        cell.Narratives.AreMany
                            ? "among more than two narratives; take two"
                            : $"under the rule {cell.Dynamics}; use ddm"
                    )
                    + ", or leave the weights out."
            );
        }

        if (cell.Dynamics.WeighsChances && (network.Contacts?.Heaviest ?? Graph.Heaviest) is > 1 and var heaviest)
        {
            throw new BadInputException(
                $"{network.Name} has a tie of weight {Text.Of(heaviest)}, and the rule {cell.Dynamics} reads "
                    + "weights as chances, from 0 to 1; scale or normalise them. "
                    + "Repeated ties add up, and without direction so do a → b and b → a."
            );
        }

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
