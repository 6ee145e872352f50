namespace Ddm

open System.Numerics

module private Numeric =
    /// The trait's overloads alone would leave `k + 1.0` without a type.
    let number<'N when 'N :> INumber<'N>> (parameter: Parameter<float>) (value: 'N) : Setting =
        perAgent parameter => constant (System.Double.CreateChecked value)

/// The keywords of `scenario { }`. Whatever is left out has the paper's value.
[<Sealed>]
type ScenarioBuilder internal () =
    static let paper = Scenario()

    /// The lines that each of these replaces, beside its own kind.
    static let replaced =
        Map
            [ "network", [ "agents"; "degree"; "rewiring"; "crossing" ]
              "sources", [ "plus"; "minus"; "others"; "start"; "duration"; "placement"; "distance" ]
              "narrative names", [ "narratives" ]
              "initial stances", [ "initial_plus"; "initial_minus" ] ]

    /// Remembers the line, to say so if it overrides an earlier one.
    static let line (word: string) (scenario: Scenario) : Scenario =
        let remedy =
            if word = "sources" then
                "put all campaigns in one list"
            else
                "delete one"

        replaced.TryFind word
        |> Option.defaultValue []
        |> List.filter (fun earlier -> scenario.Lines.Has $"`{earlier}`")
        |> List.fold
            (fun (lines: Core.ScriptLines) earlier ->
                lines.Noting $"`{word}` overrides the line above it that sets {earlier}; put `{word}` first.")
            (scenario.Lines.Setting($"`{word}`", remedy))
        |> scenario.WithLines

    static let apply (setting: Setting) (scenario: Scenario) : Scenario =
        (setting.Apply scenario).WithLines scenario.Lines |> line setting.Naming.Word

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
            other.WithLines other.Lines.Inherited
        else
            refuse "`start` would discard the settings above it; make it the scenario's first line."

    /// The network. Default: `regular 100 4`.
    [<CustomOperation "network">]
    member _.Network(current: Scenario, network: Network) : Scenario =
        apply (Parameters.Network => network) current

    /// N, the size of a generated network. Default 100.
    [<CustomOperation "agents">]
    member _.Agents(current: Scenario, agents: int) : Scenario = apply (Agents => agents) current

    /// K, the degree of a generated network, below N. Default 4.
    [<CustomOperation "degree">]
    member _.Degree(current: Scenario, degree: float) : Scenario = apply (Degree => degree) current

    /// The campaigns: `opposing 0.3`, or a list such as `[ plus 0.02 ]`. Default: none.
    [<CustomOperation "sources">]
    member _.Sources(current: Scenario, campaigns: Campaign list) : Scenario =
        current.WithOnlyCampaigns campaigns |> line "sources"

    /// One campaign, such as `(plus 0.02)`.
    [<CustomOperation "sources">]
    member _.Sources(current: Scenario, campaign: Campaign) : Scenario =
        current.WithOnlyCampaigns [ campaign ] |> line "sources"

    /// τ: sources are forced at steps 0 to τ, and 0 means no sources. Below T. Default 0.
    [<CustomOperation "commitment">]
    member _.Commitment(current: Scenario, steps: int) : Scenario = apply (Commitment => steps) current

    /// ρ, above 0: a number, or a trait such as `degreePlusOne`. Default: the network's degree + 1.
    [<CustomOperation "threshold">]
    member _.Threshold(current: Scenario, threshold: Trait) : Scenario =
        apply (perAgent Threshold => threshold) current

    /// ρ, from any expression that gives a number.
    [<CustomOperation "threshold">]
    member _.Threshold<'N when 'N :> INumber<'N>>(current: Scenario, threshold: 'N) : Scenario =
        apply (Numeric.number Threshold threshold) current

    /// δ, from 0 to 1: a number, or a trait such as `uniform 0.0 0.02`. Default 0.01.
    [<CustomOperation "decay">]
    member _.Decay(current: Scenario, decay: Trait) : Scenario = apply (perAgent Decay => decay) current

    /// δ, from any expression that gives a number.
    [<CustomOperation "decay">]
    member _.Decay<'N when 'N :> INumber<'N>>(current: Scenario, decay: 'N) : Scenario =
        apply (Numeric.number Decay decay) current

    /// σ, 0 or more: a number, or a trait. Default 0.2.
    [<CustomOperation "noise">]
    member _.Noise(current: Scenario, noise: Trait) : Scenario = apply (perAgent Noise => noise) current

    /// σ, from any expression that gives a number.
    [<CustomOperation "noise">]
    member _.Noise<'N when 'N :> INumber<'N>>(current: Scenario, noise: 'N) : Scenario =
        apply (Numeric.number Noise noise) current

    /// β, of either sign: a number, or a trait such as `normal 0.0 1.0`. Default 0.
    [<CustomOperation "bias">]
    member _.Bias(current: Scenario, bias: Trait) : Scenario = apply (perAgent Bias => bias) current

    /// β, from any expression that gives a number.
    [<CustomOperation "bias">]
    member _.Bias<'N when 'N :> INumber<'N>>(current: Scenario, bias: 'N) : Scenario =
        apply (Numeric.number Bias bias) current

    /// T, the horizon, 1 or more. Default 3000.
    [<CustomOperation "steps">]
    member _.Steps(current: Scenario, steps: int) : Scenario = apply (Steps => steps) current

    /// Sets any parameter: `set Rewiring 0.3`.
    [<CustomOperation "set">]
    member _.Set(current: Scenario, parameter: Parameter<'T>, value: 'T) : Scenario = apply (parameter => value) current

/// Holds `scenario { }`.
[<AutoOpen>]
module ScenarioWords =
    /// Declares the network, the agents, the sources and the horizon.
    let scenario: ScenarioBuilder = ScenarioBuilder()
