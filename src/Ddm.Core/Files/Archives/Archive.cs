using System.IO.Compression;
using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>A zip archive or a workbook: named parts, each of which is read as a file of its own.</summary>
internal abstract class Archive(InputFile file)
{
    /// <summary>The parts that may hold data.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    protected InputFile File => file;

    /// <summary>The sheets that the workbook does not show.</summary>
    protected HashSet<string> Hidden { get; } = [];

    public static bool Starts(ReadOnlySpan<byte> head) =>
        head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <param name="file">A file whose content <see cref="Starts"/> as an archive does.</param>
    /// <param name="whole">That content, able to seek.</param>
    public static Archive Of(InputFile file, Stream whole)
    {
        if (whole.ReadByte() != 'P')
        {
            return new Workbook(file, whole);
        }

        var zip = new ZipFolder(file, whole);
        if (zip.Has("mimetype") && zip.Has("content.xml"))
        {
            throw file.Bad("this is an OpenDocument file (ods); save the sheet as xlsx or CSV.");
        }

        if (!zip.Has("xl/workbook.xml") && !zip.Has("xl/workbook.bin"))
        {
            return zip;
        }

        // The library unpacks a workbook itself, and knows no limits.
        zip.CheckWhole(FileLimits.HeldBytes);
        return zip.Has("xl/workbook.xml")
            ? new Workbook(file, XlsxCopy.Of(zip)) { ShowsErrors = true, CountsFrom1904 = XlsxCopy.CountsFrom1904(zip) }
            : new Workbook(file, whole);
    }

    public abstract Stream Open(string name);

    /// <summary>The part that an option names or numbers, or else the one whose name promises most.</summary>
    public string Choose(string? choice, Wanted wanted)
    {
        if (Names.Count == 0)
        {
            throw file.Bad("the file holds no data.");
        }

        if (choice is null)
        {
            // Sheets are in their author's order, whereas that of an archive means nothing.
            var parts = Names
                .Select(
                    (name, place) =>
                        new Reading<string>(
                            name,
                            PartNames.Promise(name, wanted) - (this is Workbook ? 0.1 * place : 0),
                            Quoted(name),
                            wanted == Wanted.Network
                                ? (Note)$"{ReadOption.Sheet.Of(name)}"
                                : "that in a file of its own"
                        )
                )
                .ToList();
            return Readings.Choose(file, "the part with the data", WithoutHidden(parts, wanted));
        }

        return Names.FirstOrDefault(name => name == choice)
            ?? Names.FirstOrDefault(name => name.Split('/')[^1].Equals(choice, StringComparison.OrdinalIgnoreCase))
            ?? (
                Numerals.TryInteger(choice, out var number) && number >= 1 && number <= Names.Count
                    ? Names[(int)number - 1]
                    : null
            )
            ?? throw file.Bad(
                $"{ReadOption.Sheet.Of(choice)} is not in the file; give one of {Listed(Names)}, or its number from 1."
            );
    }

    /// <summary>A hidden sheet is read only if the names of all the others speak against them.</summary>
    private List<Reading<string>> WithoutHidden(List<Reading<string>> parts, Wanted wanted)
    {
        var shown = parts.FindAll(part => !Hidden.Contains(part.Value));
        if (!shown.Exists(part => PartNames.Promise(part.Value, wanted) >= 0))
        {
            return parts;
        }

        if (parts.MaxBy(part => part.Score) is { } best && Hidden.Contains(best.Value))
        {
            file.Notes.Add($"The hidden sheet {best.What} was passed over; if it has the data, give {best.Option}.");
            file.Misread(Misreadings.HiddenSheet);
        }

        return shown;
    }
}

/// <summary>The files of a zip archive. None is ever written to disk.</summary>
internal sealed class ZipFolder : Archive
{
    private readonly Dictionary<string, ZipArchiveEntry> entries = [];
    private readonly long packedBytes;

    public ZipFolder(InputFile file, Stream whole)
        : base(file)
    {
        packedBytes = whole.Length;
        try
        {
            foreach (var entry in new ZipArchive(whole, ZipArchiveMode.Read, leaveOpen: true).Entries)
            {
                entries[entry.FullName.Replace('\\', '/')] =
                    entries.Count < FileLimits.ArchiveParts
                        ? entry
                        : throw file.Bad(
                            $"the archive has more than the limit of {FileLimits.ArchiveParts} files; "
                                + $"unpack the one that you need."
                        );
            }
        }
        catch (InvalidDataException)
        {
            throw file.Bad("this zip archive or workbook (xlsx) is damaged or cut off; get it again.");
        }

        Names = [.. entries.Where(entry => entry.Value.Length > 0 && !IsHidden(entry.Key)).Select(entry => entry.Key)];
    }

    public override IReadOnlyList<string> Names { get; }

    public bool Has(string name) => entries.ContainsKey(name);

    public override Stream Open(string name) =>
        entries[name].IsEncrypted
            ? throw File.Bad($"{Quoted(name)} is locked by a password; unpack it first.")
            : new CheckedZipStream(entries[name], packedBytes);

    /// <summary>Unpacks every file to nowhere, to see that all together keep to the limits.</summary>
    public void CheckWhole(long mostBytes)
    {
        var total = entries.Values.Sum(entry => (double)entry.Length);
        if (total > mostBytes || FileLimits.IsBomb((long)total, packedBytes))
        {
            throw File.Bad(
                $"the workbook unpacks to more than the limit of {mostBytes >> 20} MiB, "
                    + $"or grows more than {FileLimits.UnpackRatio} times; "
                    + "save the sheet as CSV."
            );
        }

        foreach (var name in entries.Keys)
        {
            using var part = Open(name);
            part.CopyTo(Stream.Null);
        }
    }

    private static bool IsHidden(string name) => name.Split('/').Any(part => part is "__MACOSX" or ['.', not '.', ..]);
}
