namespace Ddm.Core;

/// <summary>The format of a network file.</summary>
public enum NetworkFormat
{
    /// <summary>The content decides.</summary>
    Detect,

    /// <summary>A table with an edge in each row.</summary>
    EdgeList,

    /// <summary>A square table, with or without labels, in which every cell but 0 is an edge.</summary>
    AdjacencyMatrix,

    /// <summary>GraphML.</summary>
    GraphMl,

    /// <summary>Gephi's GEXF.</summary>
    Gexf,

    /// <summary>The Graph Modelling Language.</summary>
    Gml,

    /// <summary>Pajek's .net.</summary>
    Pajek,

    /// <summary>Matrix Market's .mtx.</summary>
    MatrixMarket,

    /// <summary>A row for each node, with its neighbours or those whom it names.</summary>
    AdjacencyList,

    /// <summary>Cytoscape's SIF: a node, a relation and the nodes so related.</summary>
    Sif,

    /// <summary>JSON with lists of nodes and of links, as NetworkX, D3 and Cytoscape write it.</summary>
    NodeLinkJson,

    /// <summary>UCINET's DL.</summary>
    UcinetDl,
}

/// <summary>How to read a network file. Whatever is left unset is decided from the content.</summary>
public sealed record ReadOptions
{
    /// <summary>The file's format.</summary>
    public NetworkFormat Format { get; init; }

    /// <summary>Whether a table's first row names its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>What parts a table's columns. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>The column with one end of each edge: a name, or a number from 1.</summary>
    public string? SourceColumn { get; init; }

    /// <summary>The column with the other end of each edge: a name, or a number from 1.</summary>
    public string? TargetColumn { get; init; }

    /// <summary>Whether to keep only the largest connected component.</summary>
    public bool LargestComponent { get; init; }

    /// <summary>A table of node attributes, to be joined by id.</summary>
    public string? AttributesFile { get; init; }

    /// <summary>The column of <see cref="AttributesFile"/> with the ids: a name, or a number from 1.</summary>
    public string? IdColumn { get; init; }

    /// <summary>What to add to the ids of <see cref="AttributesFile"/>: 1 if only they count from 0.</summary>
    public int? IdOffset { get; init; }

    /// <summary>The column with groups that each number their nodes apart. Node 7 of group A gets the id A/7.</summary>
    public string? IdsWithin { get; init; }

    /// <summary>The codes that stand for nobody in a table of ties, with commas between them.</summary>
    public string? MissingIds { get; init; }

    /// <summary>A workbook's sheet, an archive's file or a Pajek project's network, by name or number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether an edge's two ends, or a matrix's rows and columns, are nodes of two kinds.</summary>
    public bool TwoMode { get; init; }

    /// <summary>The one relation to keep, in a file that has several.</summary>
    public string? Relation { get; init; }

    /// <summary>Whether to keep direction: the tie a → b means that b hears a.</summary>
    public bool Directed { get; init; }

    /// <summary>With <see cref="Directed"/>, whether to turn each arc round, as for who follows whom.</summary>
    public bool Reversed { get; init; }

    /// <summary>The column or edge attribute with the weights. Any name takes a format's unnamed values.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>Whether to divide each agent's incoming weights by their absolute sum W.</summary>
    public bool Normalised { get; init; }

    /// <summary>The time that one step hears of a contact list, in its times' unit, or in seconds for dates.</summary>
    public double? Window { get; init; }

    /// <summary>With <see cref="Window"/>, the column or edge attribute with the times.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>With <see cref="Window"/>, whether the first window follows the last.</summary>
    public bool Loop { get; init; }

    /// <summary>What the times count: ns, us, ms, s, min, h, d or date. A window is then in seconds.</summary>
    public string? TimeUnit { get; init; }

    internal Caller Caller { get; init; } = Caller.Program;

    /// <summary>Whether the window was given with a unit, as 1h is, and so is not in that of the times.</summary>
    internal bool WindowIsInSeconds { get; init; }

    internal string[] MissingCodes => MissingIds?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>What makes these options unusable whatever the file, or null.</summary>
    internal Note? Mistake =>
        IdColumn is not null && AttributesFile is null
            ? (Note)
                $"{ReadOption.IdColumn} names a column of the attributes table; give that with {ReadOption.Attributes}."
        : IdOffset is not null && AttributesFile is null
            ? (Note)
                $"{ReadOption.IdOffset} shifts the ids of the attributes table; give that with {ReadOption.Attributes}."
        : TimeUnit is not null && Core.TimeUnit.Named(TimeUnit) is null
            ? (Note)$"{ReadOption.TimeUnit.Of(TimeUnit)} is unknown; give one of {Core.TimeUnit.Names}."
        : Reversed && !Directed
            ? (Note)$"{ReadOption.Reversed} turns arcs round, and without direction there are none; "
                + (Note)$"give {ReadOption.Directed} too."
        : Window is null && OptionOfWindows is { } option
            ? (Note)$"{option} is for contacts in windows of time; give their length with {ReadOption.Window}."
        : Window is { } length && !(length > 0 && double.IsFinite(length))
            ? (Note)$"{ReadOption.Window} is {Text.Of(length)}; it must be above 0."
        : null;

    private ReadOption? OptionOfWindows =>
        Loop ? ReadOption.Loop
        : TimeColumn is not null ? ReadOption.Time
        : TimeUnit is not null ? ReadOption.TimeUnit
        : null;

    /// <summary>For the formats in which every id is declared, and so is somebody and stands once.</summary>
    internal void RefuseIdOptions(InputFile file, string format)
    {
        if ((IdsWithin ?? MissingIds) is not null)
        {
            var option = IdsWithin is null ? ReadOption.MissingIds : ReadOption.IdsWithin;
            throw file.Bad($"{option} is for a table of edges or a survey, and this is {format}; leave it out.");
        }
    }

    // F# has no `with` for C# records, so the language changes them through these.
    internal ReadOptions With(ReadOption option)
    {
        var changed = this with { };
        var property = typeof(ReadOptions).GetProperty(option.Property)!;
        property.SetValue(changed, property.PropertyType == typeof(bool) ? true : option.Given);
        return changed;
    }

    internal ReadOptions WithWindowInSeconds() => this with { WindowIsInSeconds = true };

    internal ReadOptions For(Caller caller) => this with { Caller = caller };
}
