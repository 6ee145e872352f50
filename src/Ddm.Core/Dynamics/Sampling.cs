using MathNet.Numerics.Distributions;

namespace Ddm.Core;

/// <summary>Draws from MathNet's distributions, and goes round the wrong samplers of its version 5.</summary>
internal static class Sampling
{
    public static bool Mends(IUnivariateDistribution distribution) =>
        distribution is NegativeBinomial or StudentT { DegreesOfFreedom: double.PositiveInfinity }
        || (distribution is Chi chi && !double.IsInteger(chi.DegreesOfFreedom));

    /// <summary>What to do instead, for a distribution that we do not draw.</summary>
    public static string? Refusal(IUnivariateDistribution distribution) =>
        distribution is Stable { Alpha: 1, Beta: not 0 } ? "take a stability other than 1, or no skew" : null;

    public static double Draw(IUnivariateDistribution distribution)
    {
        var random = distribution.RandomSource;
        return distribution switch
        {
            // MathNet gives the gamma mixture the wrong rate.
            NegativeBinomial counts => counts.P < 1
            && counts.R > 0
            && Gamma.Sample(random, counts.R, counts.P / (1 - counts.P)) is > 0 and var rate
                ? Poisson.Sample(random, rate)
                : 0,

            // MathNet drops the fraction of the degrees of freedom.
            Chi chi when Mends(chi) => Math.Sqrt(ChiSquared.Sample(random, chi.DegreesOfFreedom)),

            // MathNet gives NaN for this limit.
            StudentT student when Mends(student) => Normal.Sample(random, student.Location, student.Scale),
            IContinuousDistribution continuous => continuous.Sample(),
            _ => ((IDiscreteDistribution)distribution).Sample(),
        };
    }
}
