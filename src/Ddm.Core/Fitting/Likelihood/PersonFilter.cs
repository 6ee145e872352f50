using System.Runtime.InteropServices;

namespace Ddm.Core.Fitting;

/// <summary>
/// Follows what can be known of one person's hidden state, occasion by occasion. What the person heard was observed, so
/// nobody else's state matters, and the likelihood of a study is a product over people.
/// </summary>
internal abstract class PersonFilter(Study study, PersonModel model)
{
    // With no lapses at all, one answer that a rule rules out would leave nothing to compare.
    public const double LeastLapse = 1e-9;

    // A product of chances is turned into a logarithm before it can underflow.
    private const double LeastProduct = 1e-200;

    /// <summary>An exact filter for the rule and all its settings in force, or else one that simulates.</summary>
    public static PersonFilter For(Study study, PersonModel model, long seed) =>
        GridFilter.For(study, model)
        ?? StanceFilter.For(study, model)
        ?? ChoiceFilter.For(study, model)
        ?? ParticleFilter.For(study, model, seed);

    /// <summary>The log-likelihood of each unit's scored answers, or 0 for a unit that is not counted.</summary>
    public double[] LogLikelihoods(
        Func<int, bool> isCounted,
        double leastLapse = LeastLapse,
        Func<FittedPerson, bool>? only = null
    )
    {
        var (lapse, heights) = (Math.Max(model.LapseChance, leastLapse), new double[study.Units.Length]);

        // The state after each of the occasions that the last person shares with the next.
        List<(Action Restore, double Sum, double Product)> shared = [];
        foreach (var history in study.InOrder)
        {
            if (isCounted(history.Unit) && only?.Invoke(history.Person) != false)
            {
                heights[history.Unit] += Follow(history, lapse, shared);
            }

            CollectionsMarshal.SetCount(shared, Math.Min(shared.Count, history.SharedWithNext));
        }

        return heights;
    }

    /// <summary>
    /// A way back to the present state. Null unless the filter reads no more of an occasion than
    /// <see cref="Histories"/> compares.
    /// </summary>
    protected virtual Action? Saved() => null;

    /// <param name="person">Their first occasion gives the stance to start from.</param>
    /// <param name="number">Tells people apart, for random numbers.</param>
    protected abstract void Start(FittedPerson person, long number);

    /// <summary>One step of the rule, on what was heard before this occasion.</summary>
    protected abstract void Move(Occasion occasion);

    /// <summary>
    /// Weighs the states by the answer's chance at the inner stances −1, 0 and +1, and gives its chance in all.
    /// </summary>
    protected abstract double Observe(ReadOnlySpan<double> chances);

    private double Follow(History history, double lapse, List<(Action Restore, double Sum, double Product)> shared)
    {
        var (restore, sum, product) = shared.Count > 0 ? shared[^1] : (null, 0.0, 1.0);
        restore?.Invoke();
        for (var index = shared.Count; index < history.Person.Occasions.Length; index++)
        {
            var occasion = history.Person.Occasions[index];
            if (index == 0)
            {
                Start(history.Person, (history.Unit * 65_536L) + history.Place);
            }
            else
            {
                Move(occasion);
            }

            if (occasion.Use == OccasionUse.Scored)
            {
                product *= Observe([
                    study.ChanceOf(occasion, -1, lapse),
                    study.ChanceOf(occasion, 0, lapse),
                    study.ChanceOf(occasion, 1, lapse),
                ]);
                (sum, product) = product < LeastProduct ? (sum + PortableMath.Log(product), 1) : (sum, product);
            }

            if (index < history.SharedWithNext && Saved() is { } saved)
            {
                shared.Add((saved, sum, product));
            }
        }

        return sum + PortableMath.Log(product);
    }
}
