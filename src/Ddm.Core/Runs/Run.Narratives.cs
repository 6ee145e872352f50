namespace Ddm.Core;

public sealed partial class Run
{
    /// <summary>The final share of agents at a stance: 1, −1, 0, or a further narrative's number.</summary>
    public double FinalShare(int stance) =>
        Scenario.Narratives.Known(stance) > 1
            ? (double)Ledger.Many!.Counted[stance] / Outcome.Final.Present
            : Outcome.Final.ShareOf(stance);

    /// <summary>The share of agents at a stance: 1, −1, 0, or a further narrative's number.</summary>
    public double ShareAt(int step, int stance)
    {
        ref readonly var census = ref At(step);
        return Scenario.Narratives.Known(stance) > 1
            ? (double)Ledger.Many!.HoldingAt(step, stance) / census.Present
            : census.ShareOf(stance);
    }
}
