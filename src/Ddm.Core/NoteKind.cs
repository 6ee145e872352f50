namespace Ddm.Core;

/// <summary>What a note or a mistake says, where other code has to know.</summary>
internal enum NoteKind
{
    Plain,

    /// <summary>A mark in a table's numbers was read as grouping thousands.</summary>
    ThousandsMark,

    /// <summary>A column of observations was passed over, since it only numbers the rows.</summary>
    RowNumberColumn,

    /// <summary>A column of observations was read as each poll's size.</summary>
    PollSize,
}
