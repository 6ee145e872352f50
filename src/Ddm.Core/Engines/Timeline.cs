namespace Ddm.Core;

/// <summary>What happens to the world of one run, and when.</summary>
internal sealed class Timeline
{
    private World world = null!;
    private Ledger ledger = null!;

    public void Begin(World world, Ledger ledger) => (this.world, this.ledger) = (world, ledger);

    /// <summary>The first step after this one at which something may happen.</summary>
    public long Next(int step) => world.Setup.Cell.Network.Contacts is null ? long.MaxValue : step + 1;

    /// <summary>Lets happen what is due before the move from this step, and says whether anything did.</summary>
    public bool Happen(int step)
    {
        if (world.Setup.Cell.Network.Contacts?.At(step) is not { } window || window == world.Graph)
        {
            return false;
        }

        ledger.Change(step, world.Graph = window);
        return true;
    }
}
