using System.Text;
using System.Text.Unicode;

namespace Ddm.Core;

/// <summary>An open file or part of an archive, unpacked, with wide text turned to UTF-8, and its notes.</summary>
internal sealed class InputFile : IDisposable
{
    public const string TooLarge = "the file holds more than the limit of 8 GiB; use a part of it.";

    private readonly List<Stream> streams = [];
    private readonly List<InputFile> parts = [];
    private readonly InputFile? parent;
    private Encoding? legacy;

    private InputFile(string name, InputFile? parent)
    {
        (Name, this.parent) = (name, parent);
        Path = parent is null ? name : $"{parent.Path} ({Wording.Printable(name)})";
    }

    /// <summary>The file's path, or the part's name in its archive.</summary>
    public string Name { get; }

    /// <summary>The place that messages give.</summary>
    public string Path { get; }

    public List<Note> Notes { get; } = [];

    public Misreadings Misreadings { get; private set; }

    /// <summary>The parts, if this file is not text itself.</summary>
    public Archive? Archive { get; private set; }

    public bool IsPart => parent is not null;

    public bool IsSheet => parent?.Archive is Workbook;

    /// <summary>The names of the other parts in this one's archive and folder.</summary>
    public IEnumerable<string> Siblings =>
        parent?.Archive!.Names.Where(name =>
            name != Name && System.IO.Path.GetDirectoryName(name) == System.IO.Path.GetDirectoryName(Name)
        )
        ?? [];

    public PeekedStream Content => (PeekedStream)streams[^1];

    /// <summary>Whether a byte-order mark or wide characters settled the encoding, whatever is declared.</summary>
    public bool KnownUnicode { get; private set; }

    /// <summary>Opens a file's text: of an archive, the part that is chosen or whose name promises most.</summary>
    public static T Read<T>(string path, string? part, Wanted wanted, Func<InputFile, T> read) =>
        ReadWhole(path, file =>
        {
            while (file.Archive is { } archive)
            {
                // In an archive of one workbook, the choice is among the sheets.
                var passes = archive is ZipFolder { Names: [var only] } && PartNames.Extension(only) is "xlsx" or "xls";
                var chosen = passes || (file.IsPart && file.parent!.Archive!.Names.Count > 1) ? null : part;
                file = file.OpenPart(archive.Choose(chosen, wanted));
                file.Notes.InsertRange(0, file.parent!.Notes);
                file.Misread(file.parent.Misreadings);
            }

            return read(file);
        });

    /// <summary>Opens a file for <paramref name="read"/>, and reports every failure of the disk as bad input.</summary>
    public static T ReadWhole<T>(string path, Func<InputFile, T> read)
    {
        using var file = new InputFile(path, null);
        try
        {
            file.Open();
            return read(file);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw file.Bad($"there is no such file; relative paths start from {Environment.CurrentDirectory}.");
        }
        catch (InvalidDataException e)
        {
            throw file.Bad(e.Message);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw file.Bad($"the file cannot be read: {e.Message}");
        }
    }

    public InputFile Sibling(string name) =>
        parent!.OpenPart(name) is { Archive: null } text
            ? text
            : throw Bad($"{Wording.Quoted(name)} is an archive itself; unpack it first.");

    /// <summary>Reads the rest of the content into memory.</summary>
    public MemoryStream Hold()
    {
        var (held, buffer) = (new MemoryStream(), new byte[1 << 16]);
        for (int count; (count = Content.Read(buffer)) > 0; )
        {
            if (held.Length + count > FileLimits.HeldBytes)
            {
                throw Bad(
                    $"this kind of file is held whole, and it is over the limit of {FileLimits.HeldBytes >> 20} MiB; "
                        + "export it as CSV."
                );
            }

            held.Write(buffer, 0, count);
        }

        held.Position = 0;
        return held;
    }

    /// <summary>Records that an earlier release got this file wrong, if it did.</summary>
    public void Misread(Misreadings how, bool did = true) => Misreadings |= did ? how : Misreadings.None;

    public BadInputException Bad(Note cause) => new([cause.About(Path)]);

    public BadInputException Bad(long line, Note cause) => new([cause.About($"{Path}, line {line}")]);

    /// <summary>Decodes UTF-8, or else Windows-1252, which holds Latin-1.</summary>
    public string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        if (legacy is null)
        {
            legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            Notes.Add(
                "Text that is not UTF-8 was read as Windows-1252 (Latin-1); if names look wrong, save it as UTF-8."
            );
        }

        return legacy.GetString(bytes);
    }

    public void Dispose()
    {
        parts.ForEach(part => part.Dispose());
        streams.ForEach(stream => stream.Dispose());
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> head)
    {
        using var marked = new StreamReader(new MemoryStream(head[..Math.Min(head.Length, 4)].ToArray()));
        marked.Peek();
        if (marked.CurrentEncoding is not UTF8Encoding)
        {
            return marked.CurrentEncoding;
        }

        // Without a mark, the zero halves of digits, separators and line ends give UTF-16 away.
        var (even, odd) = (0, 0);
        for (var i = 0; i + 1 < head.Length; i += 2)
        {
            even += head[i] == 0 ? 1 : 0;
            odd += head[i + 1] == 0 ? 1 : 0;
        }

        return head is [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] ? Encoding.UTF32
            : odd > head.Length / 16 && odd > 8 * even ? Encoding.Unicode
            : even > head.Length / 16 && even > 8 * odd ? Encoding.BigEndianUnicode
            : null;
    }

    private void Open()
    {
        if (string.IsNullOrWhiteSpace(Path) || Path.Contains('\0'))
        {
            throw new BadInputException("the name of a file is empty or not valid; give a path.");
        }

        if (Directory.Exists(Path))
        {
            throw Bad("this is a folder; name a file in it.");
        }

        var disk = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        Push(disk);
        if (disk.CanSeek && disk.Length > FileLimits.Bytes)
        {
            throw Bad(TooLarge);
        }

        Unpack();
    }

    private InputFile OpenPart(string name)
    {
        var part = new InputFile(name, this);
        parts.Add(part);
        part.Push(Archive!.Open(name));
        part.Unpack();
        return part;
    }

    private void Unpack()
    {
        // Some web servers pack a .gz file once more.
        for (var layer = 0; layer < 2 && Content.Head is [0x1F, 0x8B, ..]; layer++)
        {
            Push(new CheckedGzipStream(Content));
        }

        if (Archive.Starts(Content.Head))
        {
            var whole = parent is null && streams is [{ CanSeek: true } disk, _] ? disk : Hold();
            whole.Position = 0;
            Archive = Archive.Of(this, whole);
            if (parent is not null && (Archive is not Workbook || parent.IsPart))
            {
                throw Bad("this is an archive within an archive; unpack it first.");
            }

            return;
        }

        if (IsPart && Content.Head.StartsWith(PairsReader.Mark))
        {
            return;
        }

        if (ForeignFiles.Binary(Content.Head) is { } binary)
        {
            throw Bad(binary);
        }

        if (WideEncoding(Content.Head) is { } wide)
        {
            var strict = (Encoding)wide.Clone();
            strict.DecoderFallback = DecoderFallback.ExceptionFallback;
            Push(new WideTextStream(Content, strict));
            KnownUnicode = true;
        }

        while (Content.Head is [0xEF, 0xBB, 0xBF, ..])
        {
            Content.Skip(3);
            KnownUnicode = true;
        }

        if (ForeignFiles.FirstControlByte(Content.Head) is >= 0 and var at)
        {
            throw Bad(
                1 + Content.Head[..at].Count((byte)'\n'),
                "the file holds binary data; export it as CSV or GraphML, or get it again if it is damaged."
            );
        }
    }

    private void Push(Stream stream)
    {
        streams.Add(stream);
        streams.Add(new PeekedStream(stream));
    }

    private sealed class WideTextStream(Stream wide, Encoding encoding) : ForwardStream
    {
        private readonly Stream utf8 = Encoding.CreateTranscodingStream(wide, encoding, Encoding.UTF8);

        public override int Read(Span<byte> buffer)
        {
            try
            {
                return utf8.Read(buffer);
            }
            catch (DecoderFallbackException)
            {
                throw new InvalidDataException($"the {encoding.WebName} text is damaged or cut off; save it again.");
            }
        }
    }
}
