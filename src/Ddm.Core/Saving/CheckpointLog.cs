using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// The format of a checkpoint file: a series of records, each a header, a payload and an XXH3 checksum of both,
/// all little-endian. Every record starts with the format's name and version, so a reader can pick up after damage.
/// </summary>
internal static class CheckpointLog
{
    private static readonly int HeaderLength = Unsafe.SizeOf<Header>();

    /// <summary>The last byte is the format's version.</summary>
    private static ReadOnlySpan<byte> Marker => "ddmsave\u0001"u8;

    /// <summary>Returns the record's length.</summary>
    public static int Write(Stream log, UInt128 job, int firstRun, int runs, ReadOnlySpan<byte> payload)
    {
        var header = new Header(MemoryMarshal.Read<ulong>(Marker), job, firstRun, runs, payload.Length);
        var start = MemoryMarshal.AsBytes(new ReadOnlySpan<Header>(in header));
        var checksum = Checksum(start, payload);
        log.Write(start);
        log.Write(payload);
        log.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<ulong>(in checksum)));
        return HeaderLength + payload.Length + sizeof(ulong);
    }

    /// <summary>Reads the record at a position. Unless it is whole and sound, gives null and no true header.</summary>
    public static byte[]? Read(Stream log, long position, long length, out Header header)
    {
        header = default;
        var start = MemoryMarshal.AsBytes(new Span<Header>(ref header));
        log.Position = position;
        if (!Fills(log, start) || !start.StartsWith(Marker) || (uint)header.Length > length - log.Position)
        {
            return null;
        }

        var payload = new byte[header.Length];
        Span<byte> checksum = stackalloc byte[sizeof(ulong)];
        return
            Fills(log, payload)
            && Fills(log, checksum)
            && MemoryMarshal.Read<ulong>(checksum) == Checksum(start, payload)
            ? payload
            : null;
    }

    /// <summary>Visits each sound record. Returns whether anything else was found, a cut-off end included.</summary>
    public static bool Scan(Stream log, Action<Header, long> visit)
    {
        var damaged = false;
        for (long position = 0, length = log.Length; position < length; )
        {
            if (Read(log, position, length, out var header) is not null)
            {
                visit(header, position);
                position = log.Position;
                continue;
            }

            damaged = true;
            log.Position = position + 1;
            int next;
            while ((next = log.ReadByte()) >= 0 && next != Marker[0]) { }

            position = next < 0 ? length : log.Position - 1;
        }

        return damaged;
    }

    private static bool Fills(Stream log, Span<byte> bytes) =>
        log.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;

    private static ulong Checksum(ReadOnlySpan<byte> header, ReadOnlySpan<byte> payload) =>
        XxHash3.HashToUInt64(payload, seed: (long)XxHash3.HashToUInt64(header));

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    public readonly record struct Header(ulong Marker, UInt128 Job, int FirstRun, int Runs, int Length);
}
