namespace Ddm.Core;

/// <summary>
/// All that the theories know of a cell: the paper's rule without a bias, and at most one campaign of each stance.
/// <c>Plus</c> and <c>Minus</c> are numbers of sources.
/// </summary>
internal sealed record Premises(
    int Agents,
    int Degree,
    double Threshold,
    double Decay,
    double Noise,
    int Commitment,
    int Plus,
    int Minus,
    int Steps
)
{
    /// <summary>The mean number of steps in which one sharing neighbour carries an agent from 0 past ρ.</summary>
    public double Generation => (PortableMath.Log(1 - (Decay * Threshold)) / PortableMath.Log(1 - Decay)) + 0.5;

    /// <summary>A young cascade grows K − 1 times in each generation.</summary>
    public double GrowthRate => PortableMath.Log(Degree - 1) / Generation;

    public bool HasOneCampaign => Plus > 0 != Minus > 0;

    public bool HasTwoCampaigns => Plus > 0 && Minus > 0;

    /// <summary>
    /// Builds the cell again from what the theories know. Cells with equal keys have equal runs, so the keys differ by
    /// whatever else plays a part, even if it was added after the theories were. That is <paramref name="unknown"/>.
    /// </summary>
    public static Premises Of(Cell cell, out string? unknown)
    {
        Campaign[] campaigns =
        [
            .. cell.Campaigns.Where(each => each.Stance is 1 or -1).DistinctBy(each => each.Stance),
        ];
        var known = new Scenario
        {
            Network = cell.Network,
            Steps = cell.Steps,
            Commitment = campaigns.FirstOrDefault()?.Duration ?? cell.Scenario.Commitment,
            Campaigns = Array.ConvertAll(campaigns, each => new Campaign(each.Stance, 0)
            {
                Count = each.Count,
                Placement = IsNamed(each) ? each.Placement : Placement.Random,
            }),
        };
        AgentSetting[] settings = [AgentSetting.Threshold, AgentSetting.Decay, AgentSetting.Noise];
        var values = Array.ConvertAll(settings, setting => cell.Resolved(setting)?.Shared ?? double.NaN);
        foreach (var (setting, value) in settings.Zip(values).Where(pair => pair.First.Holds(pair.Second)))
        {
            known = known.With(setting, value);
        }

        var rebuilt = Cell.Check(known);
        var others = string.Join("; ", cell.Description.Split("; ").Except(rebuilt.Description.Split("; ")));
        unknown =
            !cell.Network.IsPlain ? "weights, directions, layers or ties that come and go"
            : rebuilt.Key == cell.Key ? null
            : others.Length > 0 ? $"\"{others}\""
            : "all of these settings";
        return new(
            cell.Agents,
            (int)cell.Network.Degree,
            values[0],
            values[1],
            values[2],
            known.Commitment,
            Count(1),
            Count(-1),
            cell.Steps
        );

        int Count(int stance) => Array.Find(campaigns, each => each.Stance == stance)?.Count ?? 0;
    }

    /// <summary>Whether a campaign's sources are known by their ids.</summary>
    public static bool IsNamed(Campaign campaign) => campaign.Placement is { Kind: PlacementKind.Ids, Groups: [] };

    /// <summary>The same, with the stances exchanged.</summary>
    public Premises Mirrored() => this with { Plus = Minus, Minus = Plus };

    /// <summary>Whether the sources show their role at a step, and not the stance of their confidence.</summary>
    public bool IsForcing(int step) => step <= Commitment;

    /// <summary>S(t): what one source has added to a neighbour's confidence.</summary>
    public double EvidenceAt(int step) =>
        Kept(Math.Max(step - Commitment - 1, 0)) * (1 - Kept(Math.Min(step, Commitment + 1))) / Decay;

    /// <summary>The deviation that noise has given a confidence.</summary>
    public double DeviationAt(int step) => Noise * Math.Sqrt((1 - Kept(2 * step)) / (1 - Kept(2)));

    /// <summary>The number of sources of a stance, or for 0 of the free agents.</summary>
    public int CountOf(int role) =>
        role switch
        {
            > 0 => Plus,
            < 0 => Minus,
            _ => Agents - Plus - Minus,
        };

    private double Kept(int steps) => PortableMath.Power(1 - Decay, steps);
}
