namespace Ddm.Core;

/// <summary>One of the <see cref="ReadOptions"/> as a part of a note, perhaps with a value.</summary>
internal sealed record ReadOption(string Flag, string Word, string Property, object? Given = null) : NotePart
{
    public static readonly ReadOption Format = new("format", "readAs", nameof(ReadOptions.Format));
    public static readonly ReadOption Header = new("header", "header", nameof(ReadOptions.Header));
    public static readonly ReadOption Separator = new("separator", "separator", nameof(ReadOptions.Separator));
    public static readonly ReadOption From = new("from", "columns", nameof(ReadOptions.SourceColumn));
    public static readonly ReadOption To = new("to", "columns", nameof(ReadOptions.TargetColumn));
    public static readonly ReadOption Sheet = new("sheet", "sheet", nameof(ReadOptions.Sheet));
    public static readonly ReadOption TwoMode = new("two-mode", "twoMode", nameof(ReadOptions.TwoMode));
    public static readonly ReadOption Relation = new("relation", "relation", nameof(ReadOptions.Relation));
    public static readonly ReadOption Directed = new("directed", "directed", nameof(ReadOptions.Directed));
    public static readonly ReadOption Reversed = new("reversed", "reversed", nameof(ReadOptions.Reversed));
    public static readonly ReadOption Weight = new("weight", "weighted", nameof(ReadOptions.WeightColumn));
    public static readonly ReadOption Normalised = new("normalised", "normalised", nameof(ReadOptions.Normalised));
    public static readonly ReadOption Time = new("time", "timeColumn", nameof(ReadOptions.TimeColumn));
    public static readonly ReadOption TimeUnit = new("time-unit", "timeUnit", nameof(ReadOptions.TimeUnit));
    public static readonly ReadOption Window = new("window", "windows", nameof(ReadOptions.Window));
    public static readonly ReadOption Loop = new("loop", "looped", nameof(ReadOptions.Loop));
    public static readonly ReadOption LargestComponent = new(
        "largest-component",
        "largestComponent",
        nameof(ReadOptions.LargestComponent)
    );
    public static readonly ReadOption Attributes = new("attributes", "attributes", nameof(ReadOptions.AttributesFile));
    public static readonly ReadOption IdColumn = new("id-column", "idColumn", nameof(ReadOptions.IdColumn));
    public static readonly ReadOption IdOffset = new("id-offset", "idOffset", nameof(ReadOptions.IdOffset));
    public static readonly ReadOption IdsWithin = new("ids-within", "idsWithin", nameof(ReadOptions.IdsWithin));
    public static readonly ReadOption MissingIds = new("missing-ids", "missingIds", nameof(ReadOptions.MissingIds));

    /// <summary>The formats by the names that --format takes.</summary>
    public static IReadOnlyList<(string Name, NetworkFormat Format)> Formats { get; } =
    [
        ("edges", NetworkFormat.EdgeList),
        ("matrix", NetworkFormat.AdjacencyMatrix),
        ("lists", NetworkFormat.AdjacencyList),
        ("sif", NetworkFormat.Sif),
        ("graphml", NetworkFormat.GraphMl),
        ("gexf", NetworkFormat.Gexf),
        ("gml", NetworkFormat.Gml),
        ("pajek", NetworkFormat.Pajek),
        ("mtx", NetworkFormat.MatrixMarket),
        ("json", NetworkFormat.NodeLinkJson),
        ("dl", NetworkFormat.UcinetDl),
    ];

    /// <summary>A value as it follows a flag.</summary>
    public static string Shown(object value) =>
        value switch
        {
            string text => Wording.Quoted(text),
            bool yes => yes ? "yes" : "no",
            NetworkFormat format => Formats.First(each => each.Format == format).Name,
            _ => Text.Invariant($"{value}"),
        };

    public ReadOption Of(object value) => this with { Given = value };

    public override string For(Caller caller) =>
        caller switch
        {
            Caller.Tool => Given is null ? $"--{Flag}" : $"--{Flag} {Shown(Given)}",
            Caller.Script => Given is null ? $"`|> {Word}`" : $"`|> {Word} {InCode(Given)}`",
            _ => Given is null ? Property : $"{Property} = {InCode(Given)}",
        };

    private string InCode(object value) =>
        value switch
        {
            string text => '"' + Wording.Quoted(text)[1..^1].Replace(@"\", @"\\").Replace("\"", "\\\"") + '"',
            bool yes => yes ? "true" : "false",
            NetworkFormat format => $"NetworkFormat.{format}",
            _ => Flag == IdOffset.Flag ? Shown(value) : $"\"{Shown(value)}\"",
        };

    /// <summary>The columns of both ends, which a script gives with one word.</summary>
    public sealed record Ends(int? Source = null, int? Target = null) : NotePart
    {
        public override string For(Caller caller) =>
            caller == Caller.Script
                ? Source is null
                    ? From.For(caller)
                    : $"`|> {From.Word} \"{Source}\" \"{Target}\"`"
                : (From with { Given = Source }).For(caller)
                    + (caller == Caller.Tool && Source is not null ? " " : " and ")
                    + (To with { Given = Target }).For(caller);
    }
}
