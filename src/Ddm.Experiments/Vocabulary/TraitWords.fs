namespace Ddm

open MathNet.Numerics.Distributions

/// Agents that differ. Each of these can stand after `threshold`, `decay`, `noise` or `bias`, in place of a number.
[<AutoOpen>]
module TraitWords =
    /// The same value for all agents, for a list of traits: `[ constant 5.0; degreePlusOne ]`.
    let constant (value: float) : Trait = Trait.op_Implicit value

    /// An independent draw from any MathNet distribution, for each agent and each run.
    let drawn (distribution: IUnivariateDistribution) : Trait = Trait.Drawn distribution

    /// Normal draws. With a deviation of 0, all agents have the mean.
    let normal (mean: float) (deviation: float) : Trait =
        if deviation = 0.0 then
            constant mean
        elif deviation > 0.0 && System.Double.IsFinite(mean + deviation) then
            drawn (Normal(mean, deviation))
        else
            refuse
                $"normal has mean {mean} and deviation {deviation}; both must be finite, and the deviation 0 or more."

    /// Uniform draws from `low` to `high`.
    let uniform (low: float) (high: float) : Trait =
        if low = high then
            constant low
        elif low < high && System.Double.IsFinite(high - low) then
            drawn (ContinuousUniform(low, high))
        else
            refuse $"uniform runs from {low} to {high}; both must be finite, with the lower first."

    /// Draws again whenever a draw is invalid, such as a negative threshold.
    let truncated (distribution: Trait) : Trait = distribution.Truncated()

    /// Draws again whenever a draw is outside these limits, or invalid.
    let between (low: float) (high: float) (distribution: Trait) : Trait = distribution.Truncated(low, high)

    /// A function of the agent: `byAgent (fun agent -> if agent.Block = 0 then 1.0 else -1.0)`.
    let byAgent (value: Agent -> float) : Trait = Trait.Computed value

    /// A numeric node attribute of the network's file.
    let attribute (name: string) : Trait = Trait.Attribute name

    /// Each agent's own degree + 1: the threshold that keeps hubs from jumping between signs.
    let degreePlusOne: Trait = Trait.DegreePlusOne
