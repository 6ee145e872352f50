namespace Ddm.Core;

/// <summary>The type of an attribute, named as in GraphML.</summary>
internal enum AttributeType
{
    Boolean,
    Int,
    Long,
    Float,
    Double,
    String,
}

/// <summary>Named values of nodes, held sparsely so that many names do not multiply by many nodes.</summary>
internal sealed class NodeAttributes
{
    private readonly Dictionary<string, Column> columns = [];

    public List<string> Names { get; } = [];

    public string? this[string name, int node] =>
        columns.TryGetValue(name, out var column) ? column.Values.GetValueOrDefault(node, column.Default) : null;

    public bool Has(string name) => columns.ContainsKey(name);

    /// <summary>A value as a number, in the spelling of its column, or null.</summary>
    public double? Number(string name, int node) =>
        this[name, node] is { } text ? columns[name].Number(text.Trim()) : null;

    /// <summary>The declared type, if the values keep to it, or else the narrowest that holds them.</summary>
    public AttributeType TypeOf(string name)
    {
        var column = columns[name];
        var values = column
            .Values.Values.Append(column.Default)
            .OfType<string>()
            .Select(text => text.Trim())
            .Where(text => !Numerals.IsMissing(text))
            .Distinct()
            .ToList();
        bool Holds(AttributeType type, string text) =>
            type switch
            {
                AttributeType.Boolean => bool.TryParse(text, out _) || (column.Declared == type && text is "0" or "1"),
                AttributeType.Int => Numerals.TryPlain(text, out var whole) && whole == (int)whole,
                AttributeType.Long => Numerals.TryPlain(text, out _),

                // 007 and ids of many digits are codes, which a number would change.
                AttributeType.Float or AttributeType.Double => column.Spelling.TryRead(text, out _)
                    && (!Numerals.IsInteger(text) || Numerals.TryPlain(text, out _)),
                _ => true,
            };
        AttributeType?[] types = [column.Declared, AttributeType.Boolean, AttributeType.Long, AttributeType.Double];
        return Array.Find(types, each =>
            each is { } type
            && (values.Count > 0 || type == column.Declared)
            && values.TrueForAll(text => Holds(type, text))
        ) ?? AttributeType.String;
    }

    /// <summary>Makes sure of a column; one that exists keeps its values.</summary>
    public Column Named(string name, InputFile file)
    {
        if (!columns.TryGetValue(name, out var column))
        {
            Names.Add(name);
            columns[name] = column =
                Names.Count <= FileLimits.AttributeNames
                    ? new Column()
                    : throw file.Bad(
                        $"the nodes have more than the limit of {FileLimits.AttributeNames} attributes; "
                            + "export fewer."
                    );
        }

        return column;
    }

    /// <summary>Takes in another file's values, for the nodes at these places that have none yet.</summary>
    public void Absorb(NodeAttributes other, int[] places)
    {
        foreach (var name in other.Names)
        {
            var theirs = other.columns[name];
            if (
                columns.TryAdd(
                    name,
                    new()
                    {
                        Declared = theirs.Declared,
                        Spelling = theirs.Spelling,
                        Days = theirs.Days,
                    }
                )
            )
            {
                Names.Add(name);
            }

            foreach (var (node, place) in places.Index())
            {
                if (other[name, node] is { Length: > 0 } value)
                {
                    columns[name].Values.TryAdd(place, value);
                }
            }
        }
    }

    public void Remove(string name)
    {
        Names.Remove(name);
        columns.Remove(name);
    }

    /// <summary>Moves every value to another node, or drops it where that is <paramref name="none"/>.</summary>
    public void Renumber(Func<int, int> renumber, int? none = null)
    {
        foreach (var column in columns.Values)
        {
            var moved = new Dictionary<int, string?>(column.Values.Count);
            foreach (var (node, value) in column.Values)
            {
                if (renumber(node) is var to && to != none)
                {
                    moved[to] = value;
                }
            }

            column.Values = moved;
        }
    }

    internal sealed class Column
    {
        public Dictionary<int, string?> Values { get; set; } = [];

        public string? Default { get; set; }

        public AttributeType? Declared { get; set; }

        public NumberSpelling Spelling { get; set; } = NumberSpelling.Standard;

        /// <summary>For a column of dates, each one's days since the earliest.</summary>
        public Lazy<Dictionary<string, double>>? Days { get; set; }

        /// <summary>Takes a type by its name in GraphML or GEXF.</summary>
        public void Declare(string? type) =>
            Declared =
                type is null ? null
                : Enum.TryParse<AttributeType>(type == "integer" ? "int" : type, ignoreCase: true, out var known)
                && Enum.IsDefined(known)
                    ? known
                : AttributeType.String;

        public double? Number(string text) =>
            Spelling.TryRead(text, out var number) ? number
            : Days is not null && Days.Value.TryGetValue(text, out var days) ? days
            : null;
    }
}
