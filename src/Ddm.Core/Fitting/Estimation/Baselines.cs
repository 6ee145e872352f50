namespace Ddm.Core.Fitting;

/// <summary>
/// Two predictions that ignore what people heard. Each gives every unit's log-likelihood, learnt from the other folds.
/// </summary>
internal static class Baselines
{
    // Added to each count, so that an answer that the other folds lack still has a chance.
    private const double Prior = 0.5;

    /// <summary>Each option has the chance with which it was given.</summary>
    public static double[] OverallRate(Study study) => HeldOut(study, known =>
        {
            var rates = Rates(study, known);
            return occasion => rates[occasion.Stance + 1];
        });

    /// <summary>
    /// People repeat their answer as often as they were seen to, and otherwise take another by its overall rate.
    /// </summary>
    public static double[] AsLastTime(Study study) => HeldOut(study, known =>
        {
            var rates = Rates(study, known);
            var followers = Array.FindAll(known, occasion => rates[occasion.Previous + 1] > 0);
            var repeat =
                (followers.Count(occasion => occasion.Stance == occasion.Previous) + Prior)
                / (followers.Length + (2 * Prior));
            return occasion =>
                rates[occasion.Previous + 1] == 0 ? rates[occasion.Stance + 1]
                : occasion.Stance == occasion.Previous ? repeat
                : (1 - repeat) * rates[occasion.Stance + 1] / (1 - rates[occasion.Previous + 1]);
        });

    /// <summary>By stance + 1. A stance that was no option has 0.</summary>
    private static double[] Rates(Study study, Occasion[] known) =>
        [
            .. Enumerable
                .Range(-1, 3)
                .Select(stance =>
                    study.Options.Contains(stance)
                        ? (known.Count(occasion => occasion.Stance == stance) + Prior)
                            / (known.Length + (Prior * study.Options.Length))
                        : 0
                ),
        ];

    private static double[] HeldOut(Study study, Func<Occasion[], Func<Occasion, double>> learn)
    {
        var units = Enumerable.Range(0, study.Units.Length).ToArray();
        var chances = Enumerable
            .Range(0, Estimator.MostFolds)
            .Select(fold => learn([.. units.Where(unit => Estimator.FoldOf(unit) != fold).SelectMany(study.Scored)]))
            .ToArray();
        return Array.ConvertAll(units, unit =>
            study.Scored(unit).Sum(occasion => PortableMath.Log(chances[Estimator.FoldOf(unit)](occasion)))
        );
    }
}
