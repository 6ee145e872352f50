namespace Ddm.Core.Fitting;

/// <summary>Two predictions that ignore what people heard. Each gives every unit's log-likelihood, learnt from the other folds.</summary>
internal static class Baselines
{
    // Added to each count, so that an answer that the other folds lack still has a chance.
    private const double Prior = 0.5;

    /// <summary>Each option has the chance with which it was given.</summary>
    public static double[] OverallRate(Study study) => HeldOut(study, known =>
    {
        var rates = Rates(study, known);
        return turn => rates[turn.Stance + 1];
    });

    /// <summary>People repeat their answer as often as they were seen to, and otherwise take another by its overall rate.</summary>
    public static double[] AsLastTime(Study study) => HeldOut(study, known =>
    {
        var rates = Rates(study, known);
        var followers = Array.FindAll(known, turn => rates[turn.Previous + 1] > 0);
        var repeat = (followers.Count(turn => turn.Stance == turn.Previous) + Prior) / (followers.Length + (2 * Prior));
        return turn => rates[turn.Previous + 1] == 0 ? rates[turn.Stance + 1]
            : turn.Stance == turn.Previous ? repeat
            : (1 - repeat) * rates[turn.Stance + 1] / (1 - rates[turn.Previous + 1]);
    });

    /// <summary>By stance + 1. A stance that was no option has 0.</summary>
    private static double[] Rates(Study study, Turn[] known) =>
    [
        .. Enumerable.Range(-1, 3).Select(stance => study.Options.Contains(stance)
            ? (known.Count(turn => turn.Stance == stance) + Prior) / (known.Length + (Prior * study.Options.Length))
            : 0),
    ];

    private static double[] HeldOut(Study study, Func<Turn[], Func<Turn, double>> learn)
    {
        var units = Enumerable.Range(0, study.Units.Length).ToArray();
        var chances = Enumerable.Range(0, Estimator.MostFolds)
            .Select(fold => learn([.. units.Where(unit => Estimator.FoldOf(unit) != fold).SelectMany(study.Scored)])).ToArray();
        return Array.ConvertAll(units, unit => study.Scored(unit).Sum(turn => PortableMath.Log(chances[Estimator.FoldOf(unit)](turn))));
    }
}
