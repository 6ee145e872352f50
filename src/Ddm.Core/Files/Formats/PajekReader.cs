using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads Pajek's networks (.net), and the first network of a project (.paj) with its partitions and vectors.</summary>
internal sealed class PajekReader(Lines lines, NetworkDraft draft)
{
    private readonly Rows rows = new(lines, ' ');
    private readonly HashSet<int> described = [];
    private int nodes = -1;
    private int firstMode;
    private long declaredOn;
    private string section = "";
    private string vector = "";
    private long expected;
    private long read;
    private int fewestFields;

    // Until the end, the draft knows vertex v as v − 1.
    public void Read()
    {
        while (rows.Next())
        {
            if (rows[0] is [(byte)'*', ..])
            {
                if (!OpenSection())
                {
                    break;
                }
            }
            else if (!rows.Tagged)
            {
                ReadRow();
            }
        }

        CloseSection();
        if (nodes < 0)
        {
            throw lines.Bad("the file has no *Vertices line, so it is cut off or not Pajek; check the file and --format.");
        }

        GiveIds();
    }

    private bool OpenSection()
    {
        var name = rows.Text(0).ToLowerInvariant();
        if (name == "*vertices" && section == "*vector" && read == 0)
        {
            return true;
        }

        CloseSection();
        if (nodes >= 0 && name is "*network" or "*vertices" && section != "*other")
        {
            draft.File.Notes.Add($"Another network starts on line {rows.Line}, and only the first was read.");
            return false;
        }

        (read, expected, fewestFields) = (0, 0, int.MaxValue);
        switch (section = name)
        {
            case "*network":
                break;
            case "*vertices" when nodes < 0:
                DeclareVertices();
                break;
            case "*vertices" or "*permutation" or "*cluster" or "*hierarchy" or "*description":
                section = "*other";
                break;
            case "*edges" or "*arcs" or "*edgeslist" or "*arcslist" or "*matrix" or "*partition" or "*vector" when nodes < 0:
                throw rows.Bad($"{name} comes before *Vertices; put '*Vertices N' first.");
            case "*edges" or "*arcs":
                // Infomap and others count the rows here.
                expected = rows.Count == 2 && Numerals.TryPlain(rows[1], out var count) ? count : 0;
                break;
            case "*edgeslist" or "*arcslist":
                break;
            case "*matrix":
                expected = firstMode > 0 ? (long)firstMode * (nodes - firstMode) : (long)nodes * nodes;
                draft.Mirrored = firstMode == 0;
                break;
            case "*partition" or "*vector":
                (section, expected, vector) = ("*vector", nodes, rows.Count > 1
                    ? string.Join(' ', rows.Texts()[1..]) : name[1..]);
                break;
            default:
                throw rows.Bad(
                    $"the section {Quoted(rows.Text(0))} is unknown; "
                    + "use *Vertices, *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix.");
        }

        return true;
    }

    private void CloseSection()
    {
        if (read < expected)
        {
            throw lines.Bad(
                $"the section {section} ends after {read} of {expected} entries, so it is cut off; get the file again.");
        }
    }

    private void DeclareVertices()
    {
        long first = 0;
        if (!Numerals.TryInteger(rows.Text(1), out var count) || count < 0
            || (rows.Count > 2 && Numerals.TryInteger(rows.Text(2), out first) && (first < 0 || first > count)))
        {
            throw rows.Bad("*Vertices needs the number of nodes and, for two modes, how many of them are in the first.");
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
                    draft.Add(from, Vertex(field), section == "*arcslist" ? Direction.OneWay : Direction.BothWays);
                }

                break;
            case "*matrix" or "*vector":
                ReadCells();
                break;
            case "" or "*network":
                throw rows.Bad("data come before *Vertices; put '*Vertices N' first, or check --format.");
        }
    }

    private int Vertex(int field)
    {
        var known = Numerals.TryPlain(rows[field], out var number) || Numerals.TryInteger(rows.Text(field), out number);

        // In lists, a minus sign gives the edge a negative value.
        number = number < 0 && section is "*edgeslist" or "*arcslist" ? -number : number;
        return known && number >= 1 && number <= nodes
            ? (int)number - 1
            : throw rows.Bad($"{Quoted(rows.Text(field))} is not a vertex; "
                + $"line {declaredOn} declares the numbers 1 to {nodes}.");
    }

    private void ReadEdge()
    {
        if (rows.Count < 2 || (lines.Unfinished && read > 0 && rows.Count == 2 && fewestFields > 2))
        {
            throw rows.Bad("the row is incomplete; complete it, or get the file again if it is cut off.");
        }

        var weight = rows.Count > 2 && Numerals.TryReal(rows.Text(2), out var value) ? value : 1;
        draft.AddValued(Vertex(0), Vertex(1), section == "*arcs" ? Direction.OneWay : Direction.BothWays, weight);
        (fewestFields, read) = (Math.Min(fewestFields, rows.Count), read + 1);
    }

    private void ReadCells()
    {
        for (var field = 0; field < rows.Count; field++, read++)
        {
            if (!Numerals.TryLoose(rows.Text(field), out var value) || read == expected)
            {
                throw rows.Bad(
                    $"{Quoted(rows.Text(field))} does not fit the section {section}, which needs {Counted(expected, "number")}.");
            }

            if (section == "*vector")
            {
                draft.Set(vector, (int)read, rows.Text(field));
            }
            else if (value != 0)
            {
                var (row, column) = Math.DivRem(read, nodes - firstMode);
                draft.AddValued((int)row, firstMode + (int)column, firstMode > 0 ? Direction.BothWays : Direction.Unstated, value);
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
            draft.Set("label", vertex, fields[1]);
        }

        for (; at < Math.Min(5, fields.Length) && Numerals.IsNumber(fields[at]); at++)
        {
            draft.Set("xyz"[at - 2].ToString(), vertex, fields[at]);
        }

        if (at < fields.Length && fields[at] is "ellipse" or "box" or "diamond" or "triangle" or "cross" or "empty"
            or "house" or "man" or "woman")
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
        var labelled = draft.Attributes.Has("label") && draft.LabelsServeAsIds(nodes);
        var keys = new int[nodes];
        for (var vertex = 0; vertex < nodes; vertex++)
        {
            keys[vertex] = labelled ? draft.Ids.Key(draft.Attributes["label", vertex]!, declaredOn) : draft.Ids.Key(vertex + 1);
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
