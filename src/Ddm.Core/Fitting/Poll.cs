using MathNet.Numerics.Distributions;

namespace Ddm.Core.Fitting;

/// <summary>The sampling error of a poll, whose respondents are drawn independently from a population.</summary>
internal static class Poll
{
    // With this many expected on the rarer side, a rounded normal count is as good as a binomial one.
    private const double ManyExpected = 50;

    /// <summary>The shares that a poll finds at −1, 0, +1 and any further narratives, given the population's.</summary>
    public static double[] Shares(Rng random, int respondents, double minus, double plus, params double[] further)
    {
        double[] shares = [plus, minus, .. further];
        var (left, rest) = (respondents, 1.0);
        foreach (ref var share in shares.AsSpan())
        {
            var count = rest > 0 ? Count(random, left, Math.Min(1, share / rest)) : 0;
            left -= count;
            rest -= share;
            share = (double)count / respondents;
        }

        return [shares[1], (double)left / respondents, shares[0], .. shares[2..]];
    }

    // MathNet's binomial sampler tosses a coin for each respondent, which is too slow for every step of every draw.
    private static int Count(Rng random, int tries, double chance)
    {
        if (chance > 0.5)
        {
            return tries - Count(random, tries, 1 - chance);
        }

        if (tries * chance >= ManyExpected)
        {
            return (int)
                Math.Clamp(
                    Math.Round(Normal.Sample(random, tries * chance, Math.Sqrt(tries * chance * (1 - chance)))),
                    0,
                    tries
                );
        }

        var count = 0;
        for (var used = random.Failures(chance) + 1; used <= tries; used += random.Failures(chance) + 1)
        {
            count++;
        }

        return count;
    }
}
