namespace Ddm.Core;

/// <summary>The ways in which a release misread a file: version 0.2, unless one says otherwise.</summary>
[Flags]
internal enum Misreadings
{
    None = 0,

    /// <summary>Arcs ran from the head to the tail.</summary>
    TailAndHead = 1,

    /// <summary>An edge's own direction gave way to that of the graph.</summary>
    EdgeDirections = 2,

    /// <summary>Weights were 1, those of another time, or taken from another column.</summary>
    Weights = 4,

    /// <summary>Contacts fell in the wrong windows: spells, a date beside a clock, or times in digits.</summary>
    Times = 8,

    HiddenSheet = 16,

    /// <summary>A sheet's dates in an East Asian or Thai format were numbers of days.</summary>
    SheetDates = 32,

    /// <summary>Nodes got the wrong rows of the table of attributes.</summary>
    Join = 64,

    /// <summary>A survey in which somebody is named twice in a row was not read as one.</summary>
    Survey = 128,

    /// <summary>Whatever version 0.1 misread.</summary>
    InFirstRelease = 256,
}
