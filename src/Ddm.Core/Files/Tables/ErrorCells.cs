namespace Ddm.Core;

/// <summary>Notes a spreadsheet's errors in columns that may never be used, and so do not stop the reading.</summary>
internal sealed class ErrorCells(InputFile file)
{
    private const int MostNoted = 8;

    private readonly HashSet<string> noted = [];

    /// <summary>Whether a cell has a value. In a text file, even an error is kept as the text that it is.</summary>
    public static bool HasValue(InputFile file, string cell) => cell != "" && !(file.IsSheet && SheetErrors.Is(cell));

    /// <summary>Notes the first error in each column.</summary>
    public void Check(string cell, string column, long line)
    {
        if (
            SheetErrors.Is(cell)
            && (file.IsSheet || !Numerals.IsMissing(cell))
            && noted.Count < MostNoted
            && noted.Add(column)
        )
        {
            file.Notes.Add($"On line {line}, column {Wording.Quoted(column)} {SheetErrors.Fault(cell)}");
        }
    }
}
