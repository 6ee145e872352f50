namespace Ddm.Core;

public sealed partial class NetworkFile
{
    /// <summary>Whether version 0.1 misread the file, so that its stored results are expected to differ.</summary>
    internal bool WasMisread => history.HasFlag(Misreadings.InFirstRelease);

    /// <summary>What version 0.2 misread. Dates count only if something can use them.</summary>
    internal Misreadings Misreadings =>
        history
        & ~Misreadings.InFirstRelease
        & ~(Contacts is null && attributes.Names.Count == 0 ? Misreadings.SheetDates : Misreadings.None);
}
