using System.Numerics;
using System.Runtime.CompilerServices;
using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>
/// Gives each id a key while a file is read, and then each key its node. A small integer is its own key, which spares
/// most large files any hashing. Every other id has the complement of its place in a list.
/// </summary>
internal sealed partial class IdKeys(InputFile file)
{
    // A bit for each takes at most 16 MB.
    private const int SmallBelow = 1 << 27;

    private readonly KeyTable keys = new();
    private readonly List<long> others = [];
    private readonly List<string?> otherTexts = [];
    private ulong[] smalls = new ulong[16];
    private int[] smallsBefore = [];
    private int smallCount;
    private long textLength;
    private int[]? nodeOfPlace;

    /// <summary>Whether the ids come from a table, where 1.0 is 1 and a stray word is suspect.</summary>
    public bool FromTable { get; set; }

    /// <summary>The number of ids so far.</summary>
    public int Count => smalls.Sum(BitOperations.PopCount) + others.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Key(long id)
    {
        if ((ulong)id >= SmallBelow)
        {
            return WideKey(id);
        }

        var word = (int)(id >> 6);
        if (word >= smalls.Length)
        {
            Array.Resize(ref smalls, Math.Min(2 * word, SmallBelow >> 6));
        }

        smalls[word] |= 1UL << (int)id;
        return (int)id;
    }

    public int Key(string id, long line)
    {
        if (Numerals.TryPlain(id, out var number))
        {
            return Key(number);
        }

        var hash = Hash(id);
        return keys.Find(hash) is not 0 and var key ? key : ListedText(hash, id, line);
    }

    public bool Knows(string id) =>
        Numerals.TryPlain(id, out var number) && (ulong)number < SmallBelow
            ? Has((int)number)
            : keys.Find(Hash(id)) != 0;

    public bool Has(int small) => small >> 6 < smalls.Length && (smalls[small >> 6] & (1UL << small)) != 0;

    /// <summary>Takes back a small id that turned out to be something else.</summary>
    public void Forget(int key) => smalls[key >> 6] &= ~(1UL << key);

    /// <summary>Puts the ids in order. No key may be asked for afterwards.</summary>
    public NodeIds Number()
    {
        smallsBefore = new int[smalls.Length];
        for (var word = 0; word < smalls.Length; word++)
        {
            smallsBefore[word] = smallCount;
            smallCount += BitOperations.PopCount(smalls[word]);
        }

        if (smallCount + others.Count > FileLimits.Nodes)
        {
            throw TooManyNodes();
        }

        var numbers = new long[smallCount + others.Count];
        for (int word = 0, place = 0; word < smalls.Length; word++)
        {
            for (var bits = smalls[word]; bits != 0; bits &= bits - 1)
            {
                numbers[place++] = (word << 6) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return others.Count == 0 ? new NodeIds(numbers) : NumberMixed(numbers);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Node(int key)
    {
        var place =
            key < 0
                ? smallCount + ~key
                : smallsBefore[key >> 6] + BitOperations.PopCount(smalls[key >> 6] & ((1UL << key) - 1));
        return nodeOfPlace is null ? place : nodeOfPlace[place];
    }

    private UInt128 Hash(string id) => keys.Hash(System.Text.Encoding.UTF8.GetBytes(id));

    private int WideKey(long id) =>
        Hash(Digits(id)) is var hash && keys.Find(hash) is not 0 and var key ? key : Listed(hash, id, null);

    private int ListedText(UInt128 hash, string id, long line)
    {
        textLength += id.Length;
        return id.Length is 0 or > FileLimits.IdLength
                ? throw file.Bad(
                    line,
                    $"an id has {id.Length} characters; it must have from 1 to {FileLimits.IdLength}."
                )
            : id.AsSpan().ContainsAnyInRange('\0', '\b')
                ? throw file.Bad(line, $"the id {Quoted(id)} holds binary data; the file is damaged, so get it again.")
            : textLength > FileLimits.AllIdBytes
                ? throw file.Bad(line, "the ids take more than the limit of 1 GB; use shorter ones.")
            : Listed(hash, line, id);
    }

    /// <summary>Lists a wide id's value, or a text id and the line on which it first stands.</summary>
    private int Listed(UInt128 hash, long value, string? text)
    {
        keys.Add(hash, ~others.Count);
        others.Add(value);
        otherTexts.Add(text);
        return others.Count <= FileLimits.Nodes ? ~(others.Count - 1) : throw TooManyNodes();
    }

    private BadInputException TooManyNodes() =>
        file.Bad($"the network has more than the limit of {FileLimits.Nodes} nodes; use a part of it.");

    private NodeIds NumberMixed(long[] numbers)
    {
        others.CopyTo(numbers, smallCount);
        var places = Enumerable.Range(0, numbers.Length).ToArray();
        nodeOfPlace = new int[numbers.Length];
        if (otherTexts.TrueForAll(id => id is null || (FromTable && Numerals.TryWhole(id, out _))))
        {
            return NumberIntegers(numbers, places);
        }

        var texts = new string[numbers.Length];
        for (var place = 0; place < texts.Length; place++)
        {
            texts[place] = (place < smallCount ? null : otherTexts[place - smallCount]) ?? Digits(numbers[place]);
        }

        if (FromTable)
        {
            var worded = otherTexts.Index().Where(id => id.Item is not null).Select(id => (id.Item!, others[id.Index]));
            SuspectIds.Report(file, texts, worded);
        }

        var ids = new NodeIds(texts, places);
        for (var node = 0; node < places.Length; node++)
        {
            nodeOfPlace[places[node]] = node;
        }

        return ids;
    }

    private NodeIds NumberIntegers(long[] numbers, int[] places)
    {
        for (var other = 0; other < otherTexts.Count; other++)
        {
            _ = otherTexts[other] is { } id && Numerals.TryWhole(id, out numbers[smallCount + other]);
        }

        if (otherTexts.FindIndex(id => id is not null) is >= 0 and var first)
        {
            file.Notes.Add(
                $"Ids such as {Quoted(otherTexts[first]!)} were read as integers "
                    + $"({Digits(numbers[smallCount + first])})."
            );
        }

        Array.Sort(numbers, places);
        var nodes = 0;
        for (var i = 0; i < numbers.Length; i++)
        {
            if (nodes == 0 || numbers[i] != numbers[nodes - 1])
            {
                numbers[nodes++] = numbers[i];
            }

            nodeOfPlace![places[i]] = nodes - 1;
        }

        return new NodeIds(numbers[..nodes]);
    }
}
