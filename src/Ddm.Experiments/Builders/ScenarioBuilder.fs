namespace Ddm

open Ddm.Core

/// The keywords of `scenario { }`. Whatever is left out has the paper's value.
[<Sealed>]
type ScenarioBuilder internal () =
    static let paper = Scenario()

    /// Starts from the paper's values.
    member _.Yield(_: unit) : Scenario = paper

    /// An empty `scenario { }` has the paper's values.
    member _.Zero() : Scenario = paper

    /// Never usable. Without it, the compiler would blame a misspelt keyword on the line above.
    [<CompilerMessage("A line below this one does not start with a keyword of scenario { }.", 10001, IsError = true)>]
    member _.For(current: Scenario, _: unit -> Scenario) : Scenario = current

    /// Derives from another scenario. It comes first, since it replaces all settings.
    [<CustomOperation "start">]
    member _.Start(current: Scenario, other: Scenario) : Scenario =
        if obj.ReferenceEquals(current, paper) then
            other
        else
            refuse "`start` would discard the settings above it; make it the scenario's first line."

    /// The network. Default: `regular 100 4`.
    [<CustomOperation "network">]
    member _.Network(current: Scenario, network: Network) : Scenario = current.WithNetwork network

    /// N, the size of a generated network. Default 100.
    [<CustomOperation "agents">]
    member _.Agents(current: Scenario, agents: int) : Scenario = (Agents => agents).Apply current

    /// K, the degree of a generated network, below N. Default 4.
    [<CustomOperation "degree">]
    member _.Degree(current: Scenario, degree: float) : Scenario = (Degree => degree).Apply current

    /// The campaigns: `opposing 0.3`, or a list such as `[ plus 0.02 ]`. Default: none.
    [<CustomOperation "sources">]
    member _.Sources(current: Scenario, campaigns: Campaign list) : Scenario = current.WithCampaigns campaigns

    /// One campaign, such as `(plus 0.02)`.
    [<CustomOperation "sources">]
    member _.Sources(current: Scenario, campaign: Campaign) : Scenario = current.WithCampaigns [ campaign ]

    /// τ: sources are forced at steps 0 to τ, and 0 means no sources. Below T. Default 0.
    [<CustomOperation "commitment">]
    member _.Commitment(current: Scenario, steps: int) : Scenario = current.WithCommitment steps

    /// ρ, above 0: a number, or a trait such as `degreePlusOne`. Default: the network's degree + 1.
    [<CustomOperation "threshold">]
    member _.Threshold(current: Scenario, threshold: Trait) : Scenario = current.WithThreshold threshold

    /// δ, from 0 to 1: a number, or a trait such as `uniform 0.0 0.02`. Default 0.01.
    [<CustomOperation "decay">]
    member _.Decay(current: Scenario, decay: Trait) : Scenario = current.WithDecay decay

    /// σ, 0 or more: a number, or a trait. Default 0.2.
    [<CustomOperation "noise">]
    member _.Noise(current: Scenario, noise: Trait) : Scenario = current.WithNoise noise

    /// β, of either sign: a number, or a trait such as `normal 0.0 1.0`. Default 0.
    [<CustomOperation "bias">]
    member _.Bias(current: Scenario, bias: Trait) : Scenario = current.WithBias bias

    /// T, the horizon, 1 or more. Default 3000.
    [<CustomOperation "steps">]
    member _.Steps(current: Scenario, steps: int) : Scenario = current.WithSteps steps

    /// Sets any parameter: `set Rewiring 0.3`.
    [<CustomOperation "set">]
    member _.Set(current: Scenario, parameter: Parameter<'T>, value: 'T) : Scenario = (parameter => value).Apply current

/// Holds `scenario { }`.
[<AutoOpen>]
module ScenarioWords =
    /// Declares the network, the agents, the sources and the horizon.
    let scenario: ScenarioBuilder = ScenarioBuilder()
