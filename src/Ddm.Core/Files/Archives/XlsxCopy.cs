using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>
/// ExcelDataReader 3.6 finds no sheets in a Strict workbook, and shows errors and uncalculated formulas as empty cells.
/// So it is given a copy in the usual namespaces, in which such cells are text.
/// </summary>
internal static partial class XlsxCopy
{
    public static MemoryStream Of(ZipFolder zip)
    {
        // XlsxWriter stores 0 for every formula, and asks for them to be calculated on opening.
        var awaitsCalculation = CalculateOnLoad().IsMatch(Read(zip, "xl/workbook.xml"));
        var copy = new MemoryStream();
        using var archive = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var name in zip.Names.Where(name => PartNames.Extension(name) is "xml" or "rels"))
        {
            var text = Namespace()
                .Replace(Read(zip, name), found =>
                    found.Groups["cells"].Success
                        ? "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
                        : "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
                );
            text = Formula().Replace(ErrorType().Replace(text, "${start}str"), cell => Marked(cell, awaitsCalculation));
            using var part = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
            part.Write(Encoding.Latin1.GetBytes(text));
        }

        return copy;
    }

    /// <summary>Whether the workbook counts its days from 1904, as old Macs did.</summary>
    public static bool CountsFrom1904(ZipFolder zip) => Date1904().IsMatch(Read(zip, "xl/workbook.xml"));

    // Latin-1 gives every byte back as it was.
    private static string Read(ZipFolder zip, string name)
    {
        using var reader = new StreamReader(zip.Open(name), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        return reader.ReadToEnd();
    }

    private static string Marked(Match cell, bool awaitsCalculation)
    {
        var (prefix, value, type) = (cell.Groups["prefix"], cell.Groups["value"], cell.Groups["type"].Value);
        var isCalculated =
            value.Value == "" ? value.Success && type == "str" : value.Value != "0" || !awaitsCalculation;
        var attributes = string.Concat(cell.Groups["attribute"].Captures);
        return isCalculated
            ? cell.Value
            : $"<{prefix}c{attributes} t='str'><{prefix}v>{SheetErrors.Uncalculated}</{prefix}v></{prefix}c>";
    }

    [GeneratedRegex(@"http://purl\.oclc\.org/ooxml/((?<cells>spreadsheetml/main)|officeDocument/relationships)")]
    private static partial Regex Namespace();

    [GeneratedRegex("""(?<start><(\w+:)?c(\s[^<>]*)?\st=["'])e(?=["'])""")]
    private static partial Regex ErrorType();

    [GeneratedRegex(
        """
            <(?<prefix>(\w+:)?)c (?>\s+t=["'](?<type>\w*)["'] | (?<attribute>\s+[\w:]+=["'][^"'<>]*["']))* \s*>\s*
            <\k<prefix>f\b (?>[^<>]*) ((?<=/)> | >(?>[^<]*)</\k<prefix>f>) \s*
            (<\k<prefix>v\s*/>(?<value>) | <\k<prefix>v>(?<value>0?)</\k<prefix>v>)? \s* </\k<prefix>c>
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Formula();

    [GeneratedRegex("""fullCalcOnLoad=["'](1|true)""")]
    private static partial Regex CalculateOnLoad();

    [GeneratedRegex("""date1904=["'](1|true)""")]
    private static partial Regex Date1904();
}
