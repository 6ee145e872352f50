namespace Ddm.Core;

/// <summary>An edge of a GEXF file, whose spells and values may each have their own times.</summary>
internal sealed class GexfEdge(string source, string target, Direction direction, long line)
{
    private const string Weight = "weight";

    // What version 0.2 gave every contact.
    private string? lastWeight;

    /// <summary>A later value replaces an earlier one of its name. One that always holds has no start.</summary>
    public List<(string Key, string Value, string? Start)> Values { get; } = [];

    /// <summary>The start of each spell.</summary>
    public List<string> Spells { get; } = [];

    /// <summary>The title of the attribute in which Gephi keeps weights that change.</summary>
    public string? WeightTitle { get; init; }

    /// <summary>Gives the draft the edge or, in windows of time, a contact for each of its spells.</summary>
    public void AddTo(DeclaredNodes nodes, NetworkDraft draft)
    {
        var (options, starts) = (draft.Options, Starts());
        lastWeight = options.WeightColumn is { } name
            ? NetworkDraft.ValueOf([(Weight, "1"), .. Values.Select(each => (each.Key, each.Value))], name)
            : null;
        var bySpells = options.Window is not null && options.TimeColumn is null or "start" or "timestamp";
        if (!bySpells || starts is [])
        {
            Add(nodes, draft, starts.FirstOrDefault(), Values);
            return;
        }

        var stated = Values.Find(value => value.Key is "start" or "timestamp").Value;
        draft.File.Misread(Misreadings.Times, starts is not [var only] || only != stated);

        // In the order of time, so that each contact needs only the values that began since the one before it.
        var changes = new Queue<(string Key, string Value, string? Start)>(
            Values.OrderBy(value => Moment(value.Start))
        );
        var held = changes.DistinctBy(value => value.Key).ToList();
        foreach (var start in starts.OrderBy(Moment))
        {
            while (changes.TryPeek(out var change) && Moment(change.Start) <= Moment(start))
            {
                held.RemoveAll(value => value.Key == change.Key);
                held.Add(changes.Dequeue());
            }

            Add(nodes, draft, start, held);
        }
    }

    private static double Moment(string? time) => time is null ? double.NegativeInfinity : Times.Moment(time) ?? 0;

    private static bool IsWeight(string key) => key.Equals(Weight, StringComparison.OrdinalIgnoreCase);

    /// <summary>Those of the spells, or else the edge's own, or else those of its weights.</summary>
    private List<string> Starts() =>
        Spells.Count > 0 ? Spells
        : Values.Find(value => value.Key is "start" or "timestamp").Value is { } own ? [own]
        :
        [
            .. Values
                .Where(value => IsWeight(value.Key) || value.Key == WeightTitle)
                .Select(value => value.Start)
                .OfType<string>(),
        ];

    private void Add(
        DeclaredNodes nodes,
        NetworkDraft draft,
        string? start,
        List<(string Key, string Value, string? Start)> held
    )
    {
        nodes.OpenEdge(source, target, direction, line);
        var (values, options) = (nodes.EdgeValues, draft.Options);
        values.AddRange(held.Select(value => (value.Key, value.Value)));
        if (held.FindLast(value => value.Key == WeightTitle && value.Start is not null).Value is { } changing)
        {
            values.Add((Weight, changing));
        }

        // Gephi leaves out a weight of 1, which is the format's default.
        values.InsertRange(0, values.Exists(value => IsWeight(value.Key)) ? [] : [(Weight, "1")]);
        if (start is not null && (options.Window is null || options.TimeColumn is null or "start" or "timestamp"))
        {
            values.RemoveAll(value => value.Key is "start" or "timestamp");
            values.Insert(0, (options.TimeColumn ?? "start", start));
        }

        if (options.WeightColumn is { } name)
        {
            var weight = NetworkDraft.ValueOf(values, name);
            draft.File.Misread(Misreadings.Weights, Moment(lastWeight) != Moment(weight));
        }
    }
}
