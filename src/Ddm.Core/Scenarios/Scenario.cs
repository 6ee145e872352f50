namespace Ddm.Core;

/// <summary>All settings of the model. The defaults are the paper's.</summary>
public sealed record Scenario
{
    /// <summary>The network. By default, 100 agents on a random regular graph of degree 4.</summary>
    public Network Network { get; init; } = Network.Regular(100, 4);

    /// <summary>ρ, above 0. Without one, the network's degree + 1.</summary>
    public Trait? Threshold { get; init; }

    /// <summary>δ, from 0 to 1.</summary>
    public Trait Decay { get; init; } = 0.01;

    /// <summary>σ, 0 or more.</summary>
    public Trait Noise { get; init; } = 0.2;

    /// <summary>β, any number.</summary>
    public Trait Bias { get; init; } = 0.0;

    /// <summary>The sources. By default there are none.</summary>
    public IReadOnlyList<Campaign> Campaigns { get; init; } = [];

    /// <summary>τ: the duration of campaigns that have none of their own. From 0, which means no sources, to T − 1.</summary>
    public int Commitment { get; init; }

    /// <summary>T, the horizon.</summary>
    public int Steps { get; init; } = 3000;

    // F# has no `with` for C# records, so the language changes them through these.
    internal Scenario WithNetwork(Network network) => this with { Network = network };

    internal Scenario WithThreshold(Trait threshold) => this with { Threshold = threshold };

    internal Scenario WithDecay(Trait decay) => this with { Decay = decay };

    internal Scenario WithNoise(Trait noise) => this with { Noise = noise };

    internal Scenario WithBias(Trait bias) => this with { Bias = bias };

    internal Scenario WithCampaigns(IEnumerable<Campaign> all) => this with { Campaigns = [.. all] };

    internal Scenario WithCommitment(int steps) => this with { Commitment = steps };

    internal Scenario WithSteps(int steps) => this with { Steps = steps };
}
