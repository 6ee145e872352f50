namespace Ddm.Core;

internal sealed partial class Ledger
{
    public EventLog Log { get; } = new();
}
