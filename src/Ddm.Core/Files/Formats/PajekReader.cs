using System.Net;
using System.Text.RegularExpressions;
using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads Pajek's networks (.net), and one of a project (.paj) with its partitions and vectors.</summary>
internal sealed partial class PajekReader(Lines lines, NetworkDraft draft)
{
    private static readonly string[] Shapes = Words("ellipse box diamond triangle cross empty house man woman");

    private const string Skipped = "*other";

    private readonly Rows rows = new(lines, ' ');
    private readonly HashSet<int> described = [];
    private readonly PajekVectors vectors = new(draft);
    private readonly List<string> networks = [];
    private readonly Dictionary<string, string> relationNames = [];

    // In an archive, the option has chosen this file.
    private readonly string? chosen = draft.File.IsPart ? null : draft.Options.Sheet;
    private bool inChosen = true;
    private int nodes = -1;
    private int firstMode;
    private long declaredOn;
    private string section = "";
    private string relation = "1";
    private long expected;
    private long read;
    private int fewestFields;

    /// <summary>Whether some line opens a network or a project. A title may stand above it.</summary>
    public static bool Starts(string text) => Opening().IsMatch(text);

    // Until the end, the draft knows vertex v as v − 1.
    public void Read()
    {
        while (rows.Next())
        {
            if (rows[0] is [(byte)'*', ..] && (section != "" || rows[0] is [_, >= (byte)'A', ..]))
            {
                OpenSection();
            }
            else if (!rows.Tagged)
            {
                ReadRow();
            }
        }

        CloseSection();
        if (nodes < 0)
        {
            throw lines.Bad(
                chosen is not null && networks.Count > 0
                    ? (Note)$"{ReadOption.Sheet.Of(chosen)} is not in the file; give one of {Listed(networks)}, "
                        + $"or its number from 1."
                    : $"the file has no *Vertices line, so it is cut off or not Pajek; "
                        + $"check the file and {ReadOption.Format}."
            );
        }

        if (networks.Count > 1 && chosen is null)
        {
            draft.File.Notes.Add(
                $"The file holds the networks {Listed(networks)}, and only the first was read, "
                    + $"with every partition of its size"
                    + (
                        draft.File.IsPart
                            ? "; unpack the file to choose another."
                            : (Note)$"; {ReadOption.Sheet} chooses another."
                    )
            );
        }

        GiveIds();
    }

    [GeneratedRegex(
        @"(^|[\r\n])[ \t]*\*(vertices\s+\d|network\b|partition\b|vector\b)|^\*vertices",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Opening();

    private void OpenSection()
    {
        var name = rows.Text(0).ToLowerInvariant();
        var title = string.Join(' ', rows.Texts()[1..]);
        if (name == "*vertices" && section is "*vector" or "*unused" && read == 0 && expected == 0)
        {
            // The length of a partition, or of something that is not read.
            expected = Numerals.TryPlain(rows[1], out var length) && section == "*vector" ? length : -1;
            return;
        }

        CloseSection();
        if (name == "*network" || (name == "*vertices" && section != "*network"))
        {
            networks.Add(name == "*network" && title != "" ? title : Digits(networks.Count + 1));
            draft.CheckDeclared(networks.Count, 0, rows.Line);
            inChosen =
                nodes < 0
                && (
                    chosen is null
                    || chosen == Digits(networks.Count)
                    || chosen.Equals(networks[^1], StringComparison.OrdinalIgnoreCase)
                );
        }

        (read, expected, fewestFields) = (0, 0, int.MaxValue);
        section = name;
        switch (section)
        {
            case "*network":
                break;
            case "*partition" or "*vector":
                section = "*vector";
                vectors.Open(title != "" ? title : name[1..]);
                break;
            case "*permutation" or "*hierarchy":
                section = "*unused";
                break;
            case "*cluster" or "*description":
            case "*vertices" or "*edges" or "*arcs" or "*edgeslist" or "*arcslist" or "*matrix" when !inChosen:
                section = Skipped;
                break;
            case "*vertices":
                DeclareVertices();
                break;
            case "*edges" or "*arcs" or "*edgeslist" or "*arcslist" or "*matrix":
                OpenTies();
                break;
            default:
                throw rows.Bad(
                    $"the section {Quoted(rows.Text(0))} is unknown; "
                        + "use *Vertices, *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix."
                );
        }
    }

    private void OpenTies()
    {
        if (nodes < 0)
        {
            throw rows.Bad($"{section} comes before *Vertices; put '*Vertices N' first.");
        }

        // As in *Arcs :2 "dislike".
        var words = rows.Texts()[1..].SkipWhile(word => word == ":").ToArray();
        relation = rows[1] is [(byte)':', ..] && words.Length > 0 ? words[0].TrimStart(':') : "1";
        if (rows[1] is [(byte)':', ..] && words.Length > 1)
        {
            relationNames[relation] = words[1];
        }

        // Infomap and others count the rows here.
        expected =
            section == "*matrix" ? (long)(firstMode > 0 ? firstMode : nodes) * (nodes - firstMode)
            : section is "*edges" or "*arcs" && rows.Count == 2 && Numerals.TryPlain(rows[1], out var count) ? count
            : 0;
        draft.Mirrored |= section == "*matrix" && firstMode == 0;
    }

    private void CloseSection()
    {
        if (read < expected)
        {
            throw lines.Bad(
                $"the section {section} ends after {read} of {expected} entries, so it is cut off; get the file again."
            );
        }
    }

    private void DeclareVertices()
    {
        long first = 0;
        if (
            !Numerals.TryInteger(rows.Text(1), out var count)
            || count < 0
            || (rows.Count > 2 && Numerals.TryInteger(rows.Text(2), out first) && (first < 0 || first > count))
        )
        {
            throw rows.Bad(
                "*Vertices needs the number of nodes and, for two modes, how many of them are in the first."
            );
        }

        draft.CheckDeclared(count, 0, rows.Line);
        (nodes, firstMode, declaredOn) = ((int)count, first < count ? (int)first : 0, rows.Line);
    }

    private void ReadRow()
    {
        switch (section)
        {
            case "*vertices":
                ReadVertex();
                break;
            case "*edges" or "*arcs":
                ReadEdge();
                break;
            case "*edgeslist" or "*arcslist":
                for (int field = 1, from = Vertex(0); field < rows.Count; field++)
                {
                    Add(from, Vertex(field), relation, rows[field][0] == '-' ? -1 : 1);
                }

                break;
            case "*matrix":
                ReadCells();
                break;
            case "*vector":
                vectors.Add(rows);
                read += rows.Count;
                break;
            case "*unused":
                read++;
                break;
        }
    }

    private void Add(int from, int to, string ofRelation, double value)
    {
        if (draft.Relations.Keeps(relationNames.GetValueOrDefault(ofRelation, ofRelation), ofRelation))
        {
            var direction =
                section is "*arcs" or "*arcslist" ? Direction.OneWay
                : section == "*matrix" && firstMode == 0 ? Direction.Unstated
                : Direction.BothWays;
            draft.AddValued(from, to, direction, value);
        }
    }

    private int Vertex(int field)
    {
        var known = Numerals.TryPlain(rows[field], out var number) || Numerals.TryInteger(rows.Text(field), out number);

        // In lists, a minus sign gives the edge a negative value.
        number = number < 0 && section is "*edgeslist" or "*arcslist" ? -number : number;
        return known && number >= 1 && number <= nodes
            ? (int)number - 1
            : throw rows.Bad(
                $"{Quoted(rows.Text(field))} is not a vertex; "
                    + $"line {declaredOn} declares the numbers 1 to {nodes}."
            );
    }

    private void ReadEdge()
    {
        // A row may start with its relation, as in "2: 1 3".
        var first = rows[0] is [.., (byte)':'] ? 1 : 0;
        var fields = rows.Count - first;
        if (fields < 2 || (lines.Unfinished && read > 0 && fields == 2 && fewestFields > 2))
        {
            throw rows.Bad("the row is incomplete; complete it, or get the file again if it is cut off.");
        }

        var value =
            Numerals.TryDecimal(rows[first + 2], out var given)
            || (fields > 2 && Numerals.TryReal(rows.Text(first + 2), out given))
                ? given
            : draft.Options.WeightColumn is null ? 1
            : draft.Weight(rows.Text(first + 2), NumberSpelling.Standard, rows.Line);
        Add(Vertex(first), Vertex(first + 1), first == 0 ? relation : rows.Text(0)[..^1], value);
        fewestFields = Math.Min(fewestFields, fields);
        read++;
    }

    private void ReadCells()
    {
        for (var field = 0; field < rows.Count; field++, read++)
        {
            if (!Numerals.TryLoose(rows.Text(field), out var value) || read == expected)
            {
                throw rows.Bad(
                    $"{Quoted(rows.Text(field))} does not fit the section {section}, "
                        + $"which needs {Counted(expected, "number")}."
                );
            }

            if (value != 0)
            {
                var (row, column) = Math.DivRem(read, nodes - firstMode);
                Add((int)row, firstMode + (int)column, relation, value);
            }
        }
    }

    // number, label, coordinates, shape, then pairs of a name and a value
    private void ReadVertex()
    {
        var vertex = Vertex(0);
        if (!described.Add(vertex))
        {
            throw rows.Bad($"vertex {vertex + 1} is described twice; delete one row, or put *Edges above the edges.");
        }

        var fields = rows.Texts();
        var at = 2;
        if (fields.Length > 1)
        {
            draft.Set("label", vertex, WebUtility.HtmlDecode(fields[1]));
            draft.File.Misread(Misreadings.InFirstRelease, draft.Attributes["label", vertex] != fields[1]);
        }

        for (; at < Math.Min(5, fields.Length) && Numerals.IsNumber(fields[at]); at++)
        {
            draft.Set("xyz"[at - 2].ToString(), vertex, fields[at]);
        }

        if (at < fields.Length && Shapes.Contains(fields[at]))
        {
            draft.Set("shape", vertex, fields[at++]);
        }

        for (; at + 1 < fields.Length && fields[at] is not (['[', ..] or "label"); at += 2)
        {
            draft.Set(fields[at], vertex, fields[at + 1]);
        }
    }

    private void GiveIds()
    {
        draft.CheckBacked(nodes, described.Count, declaredOn);
        vectors.Attach(nodes, firstMode);
        var labelled = draft.Attributes.Has("label") && draft.LabelsServeAsIds(nodes);
        var keys = new int[nodes];
        for (var vertex = 0; vertex < nodes; vertex++)
        {
            keys[vertex] = labelled
                ? draft.Ids.Key(draft.Attributes["label", vertex]!, declaredOn)
                : draft.Ids.Key(vertex + 1);
            if (firstMode > 0)
            {
                draft.Set("mode", vertex, vertex < firstMode ? "1" : "2");
            }
        }

        if (labelled)
        {
            draft.RetireLabels(nodes, vertex => Digits(vertex + 1));
        }

        draft.Rekey(keys);
    }
}
