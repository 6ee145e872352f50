using System.IO.Compression;

namespace Ddm.Core;

/// <summary>Unpacks gzip, and throws InvalidDataException for a bomb or for a damaged or cut-off file.</summary>
internal sealed class CheckedGzipStream(PeekedStream packed) : ForwardStream
{
    private readonly GZipStream gzip = new(packed, CompressionMode.Decompress);
    private long unpacked;
    private bool ended;

    public override int Read(Span<byte> buffer)
    {
        if (ended || buffer.IsEmpty)
        {
            return 0;
        }

        int count;
        try
        {
            count = gzip.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("the gzip data are damaged; download or pack the file again.");
        }

        unpacked += count;
        if (FileLimits.IsBomb(unpacked, packed.BytesRead))
        {
            throw new InvalidDataException(
                $"the gzip data grow more than {FileLimits.UnpackRatio} times; if you trust the file, unpack it first."
            );
        }

        ended = count == 0;
        return ended && packed.Ended && !StoppedBetweenMembers()
            ? throw new InvalidDataException("the gzip data are cut off; download or pack the file again.")
            : count;
    }

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        base.Dispose(disposing);
    }

    // GZipStream takes a cut for the end. Only after a true end does a further member unpack to what went in.
    private bool StoppedBetweenMembers()
    {
        var probe = "the end of the file"u8;
        using var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Fastest))
        {
            packer.Write(probe);
        }

        packed.Feed(member.ToArray());
        var back = new byte[probe.Length + 1];
        try
        {
            return probe.SequenceEqual(back.AsSpan(0, gzip.ReadAtLeast(back, back.Length, throwOnEndOfStream: false)));
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
