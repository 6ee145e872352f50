using MathNet.Numerics.Distributions;

namespace Ddm.Core;

/// <summary>The closed forms of the paper's appendix, for one agent.</summary>
public static class Appendix
{
    /// <summary>(N⁺ − N⁻) / δ + β: where the mean confidence tends, while the neighbours keep their stances.</summary>
    public static double EquilibriumConfidence(int plusNeighbours, int minusNeighbours, double decay, double bias) =>
        plusNeighbours == minusNeighbours ? bias : ((plusNeighbours - minusNeighbours) / decay) + bias;

    /// <summary>σ² / (1 − (1 − δ)²): the variance of the confidence around that mean. Infinite without decay.</summary>
    public static double StationaryVariance(double decay, double noise) =>
        noise == 0 ? 0 : noise * noise / (decay * (2 - decay));

    /// <summary>2 Φ((degree + |β| − ρ) / σ), at most 1: a bound on the chance of changing sign in one step.</summary>
    public static double SignJumpBound(int degree, double threshold, double noise, double bias)
    {
        var excess = degree + Math.Abs(bias) - threshold;
        return excess >= 0 ? 1
            : noise == 0 ? 0
            : 2 * Normal.CDF(0, noise, excess);
    }
}
