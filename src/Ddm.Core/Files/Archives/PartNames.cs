namespace Ddm.Core;

/// <summary>What a file is read for.</summary>
internal enum Wanted
{
    Network,
    Attributes,
    Table,
}

/// <summary>What the name of a sheet, or of a file in an archive, promises.</summary>
internal static class PartNames
{
    private static readonly string[] NetworkExtensions = Wording.Words(
        "graphml gexf gml net mtx dl sif edges edgelist adjlist"
    );

    private static readonly string[] EdgeWords = Wording.Words("edge link ties arcs matrix adjacen contact tij");
    private static readonly string[] NodeWords = ["node", "vertices", "vertex", "attribute"];
    private static readonly string[] ProseWords = Wording.Words(
        "readme license licence citation gprops meta about notes"
    );

    /// <summary>The extension in lower case, without its point and without .gz.</summary>
    public static string Extension(string name) =>
        Path.GetExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name)
            .TrimStart('.')
            .ToLowerInvariant();

    public static bool IsNodeTable(string name) =>
        Mentions(name, NodeWords) && AsNetwork(name) < 0 && !IsProse(name) && !IsPajekVector(name);

    public static bool IsPajekVector(string name) => Extension(name) is "clu" or "vec";

    /// <summary>The score of a part as a reading of its archive.</summary>
    public static double Promise(string name, Wanted wanted) =>
        wanted == Wanted.Network ? AsNetwork(name)
        : wanted == Wanted.Attributes && IsNodeTable(name) ? 4
        : IsProse(name) ? -4
        : 0;

    private static double AsNetwork(string name) =>
        IsProse(name) || IsPajekVector(name) ? -4
        : Extension(name) is "paj" ? 6
        : NetworkExtensions.Contains(Extension(name)) ? 4
        : Mentions(name, EdgeWords) || Path.GetFileName(name).StartsWith("out.", StringComparison.Ordinal) ? 4
        : Mentions(name, NodeWords) && Extension(name) != "json" ? -2
        : 0;

    private static bool IsProse(string name) =>
        Extension(name) is "md" or "html" or "htm" or "pdf" or "png" or "jpg" or "doc" or "docx" or "bib" or "py" or "r"
        || Array.Exists(ProseWords, word =>
            Path.GetFileName(name).StartsWith(word, StringComparison.OrdinalIgnoreCase)
        );

    private static bool Mentions(string name, string[] words) =>
        Array.Exists(words, word => Path.GetFileName(name).Contains(word, StringComparison.OrdinalIgnoreCase));
}
