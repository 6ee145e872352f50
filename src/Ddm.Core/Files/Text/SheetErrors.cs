using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>What a spreadsheet shows where a formula failed, in a workbook or in the CSV saved from it.</summary>
internal static class SheetErrors
{
    /// <summary>Our own text for a formula whose value was never stored.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    private static readonly string[] All =
    [
        .. Words(
            "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #FIELD! #BLOCKED! #CONNECT! #BUSY! "
                + "#UNKNOWN! #PYTHON! #GETTING_DATA #ERROR!"
        ),
        Uncalculated,
    ];

    public static bool Is(string cell) => cell is ['#', ..] && All.Contains(cell);

    /// <summary>What is wrong with such a cell, to follow "column x".</summary>
    public static string Fault(string cell) =>
        cell == Uncalculated
            ? "holds a formula that was never calculated; open the workbook in Excel or LibreOffice, and save it."
            : $"holds the spreadsheet error {Quoted(cell)}; correct the formula, or put a value in its place.";

    public static void Refuse(Rows rows, int field)
    {
        if (rows[field] is [(byte)'#', ..] && rows.Text(field) is var cell && Is(cell))
        {
            throw rows.Bad($"column {field + 1} {Fault(cell)}");
        }
    }
}
