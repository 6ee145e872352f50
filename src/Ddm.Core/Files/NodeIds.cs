namespace Ddm.Core;

/// <summary>The ids of the nodes, in an order that depends on the set of ids alone.</summary>
internal sealed class NodeIds
{
    private readonly long[]? numbers;
    private readonly string[] texts = [];
    private readonly IComparer<string> order = StringComparer.Ordinal;

    /// <summary>From distinct numbers in rising order.</summary>
    public NodeIds(long[] numbers) => this.numbers = numbers;

    /// <summary>Sorts distinct ids, and <paramref name="along"/> with them.</summary>
    public NodeIds(string[] texts, int[] along)
    {
        this.texts = texts;
        order = Array.TrueForAll(texts, Numerals.IsInteger) ? Comparer<string>.Create(CompareIntegers) : order;
        if (order != StringComparer.Ordinal)
        {
            Array.Sort(texts, along, order);
            return;
        }

        var places = Enumerable.Range(0, texts.Length).ToArray();
        SortFrom(0, places, new ulong[texts.Length], texts.All(text => System.Text.Ascii.IsValid(text)) ? 7 : 16);
        this.texts = Array.ConvertAll(places, place => texts[place]);
        Array.ConvertAll(places, place => along[place]).CopyTo(along, 0);
    }

    public int Count => numbers?.Length ?? texts.Length;

    public string this[int node] => numbers is null ? texts[node] : Wording.Digits(numbers[node]);

    /// <summary>The node with an id, or −1.</summary>
    public int Find(string id) =>
        Math.Max(
            -1,
            numbers is null ? Array.BinarySearch(texts, id, order)
                : Numerals.TryPlain(id, out var number) ? Array.BinarySearch(numbers, number)
                : -1
        );

    /// <summary>The ids of some nodes, given in rising order, which are reordered to match.</summary>
    public NodeIds Only(int[] nodes) =>
        numbers is null
            ? new NodeIds(Array.ConvertAll(nodes, node => texts[node]), nodes)
            : new NodeIds(Array.ConvertAll(nodes, node => numbers[node]));

    // By value, at any length; 007 comes just before 7.
    private static int CompareIntegers(string a, string b)
    {
        var (aNegative, bNegative) = (a.StartsWith('-'), b.StartsWith('-'));
        if (aNegative != bNegative)
        {
            return aNegative ? -1 : 1;
        }

        var x = a.AsSpan().TrimStart("-0");
        var y = b.AsSpan().TrimStart("-0");
        var bySize = x.Length != y.Length ? x.Length - y.Length : x.SequenceCompareTo(y);
        return bySize == 0 ? string.CompareOrdinal(a, b)
            : aNegative ? -bySize
            : bySize;
    }

    // Comparing strings costs two cache misses a time, so this sorts by as many characters as fit in a number, and
    // then each run of equals by the next. No id holds a character 0, which stands for its end.
    private void SortFrom(int start, Span<int> places, Span<ulong> heads, int bitsPerCharacter)
    {
        var next = start + (64 / bitsPerCharacter);
        for (var i = 0; i < places.Length; i++)
        {
            var (text, head) = (texts[places[i]], 0UL);
            for (var at = start; at < next; at++)
            {
                head = (head << bitsPerCharacter) | (at < text.Length ? text[at] : 0UL);
            }

            heads[i] = head;
        }

        heads.Sort(places);
        for (int first = 0, length; first < places.Length; first += length)
        {
            length = heads[first..].IndexOfAnyExcept(heads[first]) is >= 0 and var other
                ? other
                : places.Length - first;
            if (length > 1 && heads[first] != 0)
            {
                SortFrom(next, places.Slice(first, length), heads.Slice(first, length), bitsPerCharacter);
            }
        }
    }
}
