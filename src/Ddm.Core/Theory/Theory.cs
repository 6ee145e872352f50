using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// What theory predicts for a scenario, with no fitted constant and no random run. A value is NaN wherever no theory
/// was checked against simulation, and <see cref="Notes"/> says why.
/// </summary>
public sealed class Theory
{
    private const string Firsts = "plus_first or minus_first",
        Chances = "plus_first, minus_first or both_ignite",
        Finals = "final shares";

    private static readonly Shares Unknown = new(double.NaN, double.NaN, double.NaN);

    private static readonly ConditionalWeakTable<Cell, Theory> Known = [];

    private readonly Cell cell;
    private readonly Premises premises;

    // Why no theory at all covers the cell, and why those of random regular graphs do not.
    private readonly string? foreign,
        irregular;
    private readonly Lazy<Odds> odds;
    private readonly Lazy<(Shares[] Steps, string Gap)> course;
    private readonly Lazy<(Shares Shares, SteadyState? State, string? Gap)> end;

    private Theory(Cell cell)
    {
        this.cell = cell;
        premises = Premises.Of(cell, out var unknown);
        foreign = unknown is null ? Coverage.OfSettings(premises) : $"the theory does not cover {unknown}";
        irregular = foreign ?? Coverage.OfIgnition(cell, premises);
        odds = new(() => irregular is null ? OddsOf(premises) : new([$"No {Chances}: {irregular}."]));
        course = new(Course);
        end = new(End);
    }

    /// <summary>
    /// The chance that +1 ignites first, in time to sweep the network. With one campaign, that it wins.
    /// </summary>
    public double PlusFirst => odds.Value.PlusFirst;

    /// <summary>The same for −1.</summary>
    public double MinusFirst => odds.Value.MinusFirst;

    /// <summary>The chance that both ignite within one generation of each other, and so both take hold.</summary>
    public double BothIgnite => odds.Value.Both;

    /// <summary>The share at +1 at the last step.</summary>
    public double FinalPlus => end.Value.Shares.Plus;

    /// <summary>The share at −1 at the last step.</summary>
    public double FinalMinus => end.Value.Shares.Minus;

    /// <summary>D*: the disagreement at the last step.</summary>
    public double FinalDisagreement => end.Value.Shares.Disagreement;

    /// <summary>The likely final state, for sources that are named by id on a given graph. Otherwise null.</summary>
    public SteadyState? SteadyState => end.Value.State;

    /// <summary>Why some of the chances and final values are NaN.</summary>
    public IReadOnlyList<string> Notes =>
        irregular is not null && end.Value.Gap == irregular
            ? [$"No prediction: {irregular}."]
            : [.. odds.Value.Notes, .. end.Value.Gap is { } gap ? new[] { $"No {Finals}: {gap}." } : []];

    /// <summary>Why the course over time ends before the last step, or null.</summary>
    internal string? CourseNote =>
        CourseGap is null ? null
        : course.Value.Steps.Length == 0 ? $"No theory over time: {CourseGap}."
        : $"Theory's curves end early: {CourseGap}.";

    private string? CourseGap => course.Value.Steps.Length > premises.Steps ? null : course.Value.Gap;

    /// <summary>The theory of a scenario. On a random regular graph it takes up to 1,000,000,000 agents.</summary>
    /// <exception cref="BadInputException">The scenario has mistakes.</exception>
    public static Theory Of(Scenario scenario) => new(Cell.Check(UndrawnNetwork.In(scenario)));

    /// <summary>
    /// The theory of a run's scenario. All runs of a cell share it, so a metric can ask for it in each.
    /// </summary>
    public static Theory Of(Run run) => Of(run.Setup.Cell);

    /// <summary>The share at +1 at a step, by the star equation.</summary>
    public double PlusAt(int step) => At(step).Plus;

    /// <summary>The share at −1 at a step.</summary>
    public double MinusAt(int step) => At(step).Minus;

    /// <summary>D(t).</summary>
    public double DisagreementAt(int step) => At(step).Disagreement;

    /// <summary>
    /// For each step from 0, the chance that an agent has shared by then, if it hears so many sources of one stance and
    /// its other neighbours stay silent.
    /// </summary>
    public double[] FirstSharing(int sources) =>
        foreign is null
            ? FirstPassage.Law(premises, premises.Commitment > 0 ? sources : 0)
            : [.. Enumerable.Repeat(double.NaN, premises.Steps + 1)];

    /// <summary>
    /// The least share of sources of +1, in place of the scenario's, at which it is first as often as not.
    /// </summary>
    public double Boundary()
    {
        var (few, enough) = (0, premises.Agents - premises.Minus);
        if (irregular is not null || premises.Commitment == 0 || !IsEnough(enough))
        {
            return double.NaN;
        }

        // By ratios, since the boundary may lie many powers of ten below N. Three digits are more than the theory has.
        while (enough - few > Math.Max(1, enough / 1000))
        {
            var middle = Math.Clamp((int)Math.Sqrt((double)few * enough), few + 1, enough - 1);
            (few, enough) = IsEnough(middle) ? (few, middle) : (middle, enough);
        }

        // A share rounds to the nearest number of sources.
        return double.IsNaN(OddsOf(premises with { Plus = enough }).PlusFirst)
            ? double.NaN
            : (enough - 0.5) / premises.Agents;

        bool IsEnough(int sources) => new Race(premises with { Plus = sources }).Ahead(1) >= 0.5;
    }

    internal static Theory Of(Cell cell) => Known.GetValue(cell, own => new(own));

    /// <summary>The chance that a stance wins, where to be first is to win.</summary>
    internal double Wins(int stance) =>
        !odds.Value.IsFirstToWin ? double.NaN
        : stance > 0 ? PlusFirst
        : MinusFirst;

    private static Odds OddsOf(Premises premises)
    {
        var race = new Race(premises);
        if (Coverage.OfHorizon(premises, race) is { } early)
        {
            return new([$"No {Chances}: {early}."]) { Scatter = race.Scatter };
        }

        var (isFirstToWin, close) = (Coverage.IsFirstToWin(premises, race), Coverage.OfBoth(premises, race));
        var contested =
            premises.HasOneCampaign && !isFirstToWin
                ? "noise often ignites the other stance too, so that to be first is not to win"
                : null;
        string?[] notes =
        [
            contested is null ? null : $"No {Firsts}: {contested}.",
            close is null ? null : $"No both_ignite: {close}.",
        ];
        return new([.. notes.OfType<string>()])
        {
            PlusFirst = contested is null ? race.Ahead(1) : double.NaN,
            MinusFirst = contested is null ? race.Ahead(-1) : double.NaN,
            Both =
                close is not null ? double.NaN
                : premises.Plus == premises.Minus ? race.Together()
                : race.Close(premises.Generation),
            IsFirstToWin = isFirstToWin,
            Scatter = race.Scatter,
            Foregone = Foregone(premises, race),
        };
    }

    /// <summary>
    /// The end of a run, if one unopposed stance is all but sure to sweep the network, or none to ignite.
    /// </summary>
    private static Shares? Foregone(Premises premises, Race race)
    {
        const double Doubt = 0.005;
        var (stance, lead) = (
            Math.Sign(premises.Plus - premises.Minus),
            -PortableMath.Log(Doubt) / premises.GrowthRate
        );
        return race.Ahead(1, spare: double.NegativeInfinity) + race.Ahead(-1, spare: double.NegativeInfinity) < Doubt
            && premises.Steps > premises.Commitment + Coverage.CourseSteps
                ? new(0, 0, 0.5)
            : premises.HasOneCampaign && race.Ahead(stance, lead, spare: 2 * premises.Generation) > 1 - Doubt
                ? new(Math.Max(stance, 0), Math.Max(-stance, 0), 0)
            : null;
    }

    private Shares At(int step) => (uint)step < course.Value.Steps.Length ? course.Value.Steps[step] : Unknown;

    private (Shares[] Steps, string Gap) Course()
    {
        if ((irregular ?? Coverage.OfCourse(premises)) is { } gap)
        {
            return ([], gap);
        }

        var (equation, steps) = (new StarEquation(premises, Coverage.CourseSteps), new List<Shares>());
        while (steps.Count <= Math.Min(premises.Steps, Coverage.CourseSteps))
        {
            var shares = equation.Advance();
            if (!premises.IsForcing(steps.Count) && !Coverage.IsRegular(odds.Value.Scatter, shares))
            {
                return ([.. steps], "so few cascades ignite that chance sets the course; take more agents or sources");
            }

            steps.Add(shares);
        }

        return ([.. steps], Late);
    }

    private static string Late => Text.Invariant($"the course over time was checked up to step {Coverage.CourseSteps}");

    private (Shares Shares, SteadyState? State, string? Gap) End()
    {
        if (foreign is null && Coverage.HasKnownSources(cell))
        {
            var state = SteadyState.Reached(cell, premises);
            return Coverage.OfSteadyState(cell, premises, state) is { } gap
                ? (Unknown, null, gap)
                : (state.Shares, state, null);
        }

        return odds.Value.Foregone is { } shares ? (shares, null, null)
            : premises.Steps > Coverage.CourseSteps ? (Unknown, null, irregular ?? Late)
            : (At(premises.Steps), null, CourseGap);
    }

    private sealed record Odds(string[] Notes)
    {
        public double PlusFirst { get; init; } = double.NaN;

        public double MinusFirst { get; init; } = double.NaN;

        public double Both { get; init; } = double.NaN;

        public bool IsFirstToWin { get; init; }

        public double Scatter { get; init; }

        public Shares? Foregone { get; init; }
    }
}
