using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// Reads the edges that Python hands over where ids are whole numbers, which spares both sides the text. After the mark,
/// each is two unsigned 32-bit integers, little-endian.
/// </summary>
internal static class PairsReader
{
    public static ReadOnlySpan<byte> Mark => "\0ddm pairs 1"u8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(NetworkDraft draft)
    {
        var (file, buffer) = (draft.File, new byte[1 << 16]);
        if (draft.Options.WeightColumn is not null)
        {
            throw file.Bad("this graph was handed over without its weights; ask for them in Python, by ddm.weighted.");
        }

        draft.Ids.FromTable = true;
        file.Content.Skip(Mark.Length);
        for (int count; (count = file.Content.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0; )
        {
            if (count % 8 != 0)
            {
                throw file.Bad("the file is cut off; hand the graph over again.");
            }

            for (var at = 0; at < count; at += 8)
            {
                var pair = BinaryPrimitives.ReadUInt64LittleEndian(buffer.AsSpan(at));
                draft.Add(draft.Ids.Key((uint)pair), draft.Ids.Key((uint)(pair >> 32)));
            }
        }
    }
}
