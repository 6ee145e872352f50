namespace Ddm.Core;

/// <summary>A file's lines as bytes, whether they end in LF, CRLF or CR. It can look ahead and come back.</summary>
internal sealed class Lines(InputFile file)
{
    private const int MostHeld = 8 * FileLimits.LineBytes;
    private byte[] buffer = new byte[1 << 16];
    private int position;
    private int end;
    private int mark = -1;
    private long markedNumber;
    private bool exhausted;

    public InputFile File => file;

    /// <summary>The number of the line last read, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line last read stops without a line end, as that of a cut-off file does.</summary>
    public bool Unfinished { get; private set; }

    public int BytesSinceMark => position - mark;

    public BadInputException Bad(Note cause) => file.Bad(Math.Max(Number, 1), cause);

    public void Mark() => (mark, markedNumber) = (position, Number);

    public void Rewind() => (position, Number, mark) = (mark, markedNumber, -1);

    /// <summary>The next line, which is valid until the next call.</summary>
    public bool Next(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            var rest = buffer.AsSpan(position, end - position);
            var length = rest.IndexOfAny((byte)'\n', (byte)'\r');
            if ((length < 0 ? rest.Length : length) > FileLimits.LineBytes)
            {
                throw file.Bad(Number + 1, "the line is longer than the limit of 4 MiB; break it into lines.");
            }

            // A CR at the buffer's end may have its LF still to come.
            if (!exhausted && (length < 0 || length == rest.Length - 1))
            {
                Fill();
                continue;
            }

            line = length < 0 ? rest : rest[..length];
            if (rest.IsEmpty)
            {
                return false;
            }

            Unfinished = length < 0;
            position += Unfinished ? rest.Length : length + (rest[length..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1);
            Number++;
            return true;
        }
    }

    /// <summary>A line without the blanks around it, nor the Ctrl-Z with which DOS programs end a file.</summary>
    public static ReadOnlySpan<byte> Trimmed(ReadOnlySpan<byte> line) => line.Trim(" \t\f\u001A"u8);

    private void Fill()
    {
        var keep = mark >= 0 ? mark : position;
        if (end - keep > MostHeld)
        {
            throw Bad("no data were found in 32 MiB of blank lines and comments; remove them.");
        }

        var target = end - keep > buffer.Length / 2 ? new byte[buffer.Length * 2] : buffer;
        Buffer.BlockCopy(buffer, keep, target, 0, end - keep);
        (buffer, position, end, mark) = (target, position - keep, end - keep, mark >= 0 ? 0 : -1);
        try
        {
            var count = file.Content.Read(buffer.AsSpan(end));
            exhausted = count == 0;
            end += count;
        }
        catch (InvalidDataException e)
        {
            throw file.Bad(Number + 1, e.Message);
        }
    }
}
