using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

// Text ids are looked up many at a time, since one by one each would wait for memory.
internal sealed partial class IdKeys
{
    private const int MostWaiting = 256;

    private readonly UInt128[] waitingHashes = new UInt128[MostWaiting];
    private readonly (int End, long Line, int BytesEnd)[] waiting = new (int, long, int)[MostWaiting];
    private readonly List<byte> waitingBytes = [];
    private int waitingCount;

    /// <summary>Gives one end of a tie the key of an id: now, or at the latest in <see cref="Settle"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(TieList ties, int end, ReadOnlySpan<byte> id, long line)
    {
        if (Numerals.TryPlain(id, out var number) && (ulong)number < SmallBelow)
        {
            ties.Ends[end] = Key(number);
        }
        else
        {
            Wait(ties, end, id, line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(TieList ties)
    {
        keys.Touch(waitingHashes.AsSpan(0, waitingCount));
        for (int i = 0, start = 0; i < waitingCount; start = waiting[i++].BytesEnd)
        {
            var key = keys.Find(waitingHashes[i]);
            ties.Ends[waiting[i].End] =
                key != 0
                    ? key
                    : FirstSeen(
                        CollectionsMarshal.AsSpan(waitingBytes)[start..waiting[i].BytesEnd],
                        waitingHashes[i],
                        waiting[i].Line
                    );
        }

        waitingCount = 0;
        waitingBytes.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Wait(TieList ties, int end, ReadOnlySpan<byte> id, long line)
    {
        waitingBytes.AddRange(id);
        waitingHashes[waitingCount] = keys.Hash(id);
        waiting[waitingCount++] = (end, line, waitingBytes.Count);
        if (waitingCount == MostWaiting)
        {
            Settle(ties);
        }
    }

    private int FirstSeen(ReadOnlySpan<byte> id, UInt128 hash, long line)
    {
        var text = file.Decode(id);
        return id.Contains((byte)'\n')
                ? throw file.Bad(line, "an id in quotes runs over several lines; close the quote.")
            : Numerals.TryPlain(id, out var wide) ? Listed(hash, wide, null)
            : Rows.Tidy(text) is var tidy && tidy.Length == text.Length && System.Text.Unicode.Utf8.IsValid(id)
                ? ListedText(hash, text, line)
            : Key(tidy, line);
    }
}
