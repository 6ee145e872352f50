using System.IO.Compression;
using System.IO.Hashing;

namespace Ddm.Core;

/// <summary>Unpacks one file of a zip archive, and throws InvalidDataException for a bomb or for damage.</summary>
internal sealed class CheckedZipStream(ZipArchiveEntry entry, long archiveBytes) : ForwardStream
{
    private const string Damaged =
        "the zip data are damaged, or packed by a method other than deflate; get the file again, or unpack it first.";

    private readonly Crc32 checksum = new();
    private Stream? unpacking;
    private long unpacked;

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            unpacking ??= entry.Open();
            count = unpacking.Read(buffer);
        }
        catch (Exception e) when (e is InvalidDataException or NotSupportedException or ArgumentException)
        {
            throw new InvalidDataException(Damaged);
        }

        checksum.Append(buffer[..count]);
        unpacked += count;
        if (FileLimits.IsBomb(unpacked, Math.Min(entry.CompressedLength, archiveBytes)))
        {
            throw new InvalidDataException(
                $"the zip data grow more than {FileLimits.UnpackRatio} times; if you trust the file, unpack it first."
            );
        }

        // ZipArchive itself never compares the checksum.
        var ended = count == 0 && !buffer.IsEmpty;
        return unpacked > entry.Length || (ended && checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            ? throw new InvalidDataException(Damaged)
            : count;
    }

    protected override void Dispose(bool disposing)
    {
        unpacking?.Dispose();
        base.Dispose(disposing);
    }
}
