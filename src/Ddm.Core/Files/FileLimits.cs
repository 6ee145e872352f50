namespace Ddm.Core;

/// <summary>What a file may ask for. docs/reference/network-files.md lists the same figures.</summary>
internal static class FileLimits
{
    public const long Bytes = 8L << 30;
    public const int Nodes = 20_000_000;
    public const int Edges = 200_000_000;

    /// <summary>Beyond this many, declared nodes need rows, so that a tiny file cannot take much memory.</summary>
    public const int FreeNodes = 1_000_000;

    public const int NodesPerRow = 100;

    /// <summary>Each window with contacts has a graph on all the nodes.</summary>
    public const int NodeWindows = 100_000_000;

    /// <summary>Holds a row of a 100,000-node matrix in NumPy's 25 characters a cell.</summary>
    public const int LineBytes = 4 << 20;

    public const int Columns = 100_001;
    public const int IdLength = 4096;
    public const int AllIdBytes = 1_000_000_000;
    public const int Nesting = 64;
    public const int AttributeNames = 1000;

    /// <summary>Tables of attributes or observations are held whole, as text.</summary>
    public const int TableCells = 20_000_000;

    /// <summary>JSON, a workbook and an archive that comes through a pipe are held whole.</summary>
    public const int HeldBytes = 512 << 20;

    public const int ArchiveParts = 10_000;

    /// <summary>Edge lists shrink 3 to 5 times and XML about 30 times; a bomb shrinks 1000 times.</summary>
    public const int UnpackRatio = 200;

    /// <summary>Up to here any ratio is harmless, and sparse matrices do reach high ones.</summary>
    private const int FreelyUnpacked = 32 << 20;

    public static bool IsBomb(long unpacked, long packed) =>
        unpacked > FreelyUnpacked && unpacked > packed * UnpackRatio;
}
