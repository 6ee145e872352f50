namespace Ddm.Core;

/// <summary>
/// Where each theory was checked against simulation. Each function gives the reason why a cell is outside, or null.
/// </summary>
internal static class Coverage
{
    /// <summary>
    /// The steps for which the star equation holds. Later it goes on coarsening where a network has frozen.
    /// </summary>
    public const int CourseSteps = 60;

    public static string? OfSettings(Premises premises) =>
        Outside("thresholds", premises.Threshold, 4, 10)
        ?? Outside("decays", premises.Decay, 0.005, 0.02)
        ?? Outside("noise", premises.Noise, 0.1, 0.3);

    public static bool HasKnownSources(Cell cell) =>
        cell.Network is { Fixed: not null } or LatticeNetwork
        && cell.Campaigns.Length > 0
        && cell.Campaigns.All(Premises.IsNamed);

    public static string? OfIgnition(Cell cell, Premises premises) =>
        HasKnownSources(cell) ? "for known sources, theory gives only the steady state"
        : cell.Network is not (RegularNetwork or UndrawnNetwork) || cell.Campaigns.Any(Premises.IsNamed)
            ? "the theory needs random sources on a random regular graph (rr), or sources named by id on a given graph"
        : Outside("degrees", premises.Degree, 3, 8)
            ?? Outside("agents", premises.Agents, 40, 1e9)
            ?? Outside("steps", premises.Steps, 1, 10_000);

    /// <summary>
    /// The theory knows the time of a sweep to about a generation, so much must not hang on that. Two campaigns hinder
    /// each other, and it does not know how far they get in a time that is too short for a sweep.
    /// </summary>
    public static string? OfHorizon(Premises premises, Race race)
    {
        const double Tolerance = 0.08;
        var most = premises.HasTwoCampaigns ? double.NegativeInfinity : -premises.Generation;
        return Math.Max(Swept(most) - Swept(0), Swept(0) - Swept(premises.Generation)) > Tolerance
            ? "the last step comes while cascades are still spreading; take more steps"
            : null;

        double Swept(double spare) => race.Ahead(1, spare: spare) + race.Ahead(-1, spare: spare);
    }

    /// <summary>
    /// Against one campaign, noise may raise a rival. The higher the degree, the sooner a small camp is worn away.
    /// </summary>
    public static bool IsFirstToWin(Premises premises, Race race) =>
        !premises.HasTwoCampaigns && race.Close(3 * premises.Generation / (premises.Degree - 2)) <= 0.1;

    /// <summary>
    /// A lag of one generation decides whether the second stance takes hold, but only for equal campaigns at degree 4.
    /// Elsewhere the chance must be much the same from half a generation to the lag that leaves it a twentieth.
    /// At high degrees, even the smallest lead may decide.
    /// </summary>
    public static string? OfBoth(Premises premises, Race race)
    {
        var areEqual = premises.Plus == premises.Minus;
        var least = premises.Degree <= (areEqual ? 6 : 4) ? race.Close(premises.Generation / 2) : 0;
        return
            (areEqual && premises.Degree == 4) || race.Close(PortableMath.Log(20) / premises.GrowthRate) - least <= 0.1
            ? null
            : "the race is close, and a close race was checked only for equal campaigns at degree 4";
    }

    public static string? OfCourse(Premises premises) =>
        Outside("agents", premises.Agents, 100, 1e9)
        ?? (
            premises.HasOneCampaign
                ? Outside("one campaign at degrees", premises.Degree, 3, 5)
                : Outside("two campaigns, or none, at degrees", premises.Degree, 3, 4)
        );

    /// <summary>
    /// A mean over runs lags behind the infinite network, by about half the variance of the cascades' size until they
    /// meet. So they must be many, or still small.
    /// </summary>
    public static bool IsRegular(double scatter, Shares shares) =>
        scatter * PortableMath.Power(Math.Min(1, 2 * (shares.Plus + shares.Minus)), 2) <= 0.04;

    /// <summary>
    /// Noise moves a confidence by about its deviation, so the state must not hang on so much of the threshold.
    /// </summary>
    public static string? OfSteadyState(Cell cell, Premises premises, SteadyState state)
    {
        var deviation = premises.DeviationAt(premises.Commitment + 1);
        // On the border between two camps, a few agents may waver for ever.
        var stable = Enumerable.Range(0, premises.Agents).Count(state.IsStableAt);
        return Outside("mean degrees", cell.Network.Degree, 1.5, 10.5) is { } dense ? dense
            : stable < 0.9 * premises.Agents || premises.Steps * premises.Decay < 1
                ? "the run without noise has not settled by the last step; take more steps"
            : state.Shares is { Plus: 0, Minus: 0 } ? "without noise these sources start nothing, so chance decides"
            : new[] { -deviation, deviation }.Min(shift => state.Likeness(SteadyState.Reached(cell, premises, shift)))
            < 0.5
                ? "a little noise leads these sources to another state, so chance decides"
            : null;
    }

    private static string? Outside(string what, double value, double least, double most) =>
        value >= least && value <= most
            ? null
            : Text.Invariant($"the theory was checked for {what} from {least:#,0.###} to {most:#,0.###}");
}
