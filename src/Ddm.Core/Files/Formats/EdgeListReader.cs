using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads a table with an edge in each row.</summary>
internal sealed class EdgeListReader
{
    private readonly NetworkDraft draft;
    private readonly Sample sample;
    private readonly EdgeLayout layout;
    private readonly CountComments comments;
    private readonly Rows rows;
    private readonly bool headerGiven;
    private readonly bool formatGiven;
    private Direction direction;
    private double weight;
    private long shortRows;
    private long longRows;
    private long zeroWeights;
    private long repeatedHeaders;
    private long hashtags;
    private long commentedRows;

    public EdgeListReader(Lines lines, Preamble preamble, Sample sample, ReadOptions options, NetworkDraft draft)
    {
        (this.draft, this.sample, headerGiven) = (draft, sample, options.Header is not null);
        formatGiven = options.Format == NetworkFormat.EdgeList;
        comments = new CountComments(preamble);
        layout = new EdgeLayout(sample, preamble, comments, lines.File, options);
        rows = sample.Body(lines, layout.HasHeader);
    }

    public void Read()
    {
        int Column(string flag, string name) => Headings.Chosen(draft.File, flag, name, layout.Names, layout.Width);
        var weightColumn = draft.Options.WeightColumn is { } name ? Column("--weight", name) : -1;
        var timeColumn = draft.Options.Window is null ? -1 : Column("--time", draft.Options.TimeColumn ?? "time");
        draft.Times = timeColumn < 0 ? null : new(draft.File, NumberSpelling.Standard);
        draft.Ids.FromTable = true;
        var heading = System.Text.Encoding.UTF8.GetBytes(layout.HasHeader
            ? layout.Names.ElementAtOrDefault(layout.Source) ?? "" : "");
        while (rows.Next())
        {
            if (rows.Tagged && !IsData())
            {
                continue;
            }

            if (rows.Filled != layout.Width)
            {
                CheckWidth();
            }

            weight = weightColumn < 0 ? 1 : draft.Weight(rows.Text(weightColumn), NumberSpelling.Standard, rows.Line);
            draft.Times?.Add(rows.Text(timeColumn), rows.Line);
            direction = comments.Directed || (layout.Type >= 0 && System.Text.Ascii.EqualsIgnoreCase(rows[layout.Type], "directed"u8))
                ? Direction.OneWay : Direction.Unstated;
            var source = rows[layout.Source];
            if (!comments.TwoMode && !source.SequenceEqual(heading)
                && draft.Ids.TryKey(source, out var from) && draft.Ids.TryKey(rows[layout.Target], out var to))
            {
                draft.Add(from, to, direction, weight);
            }
            else
            {
                AddNamed();
            }

            zeroWeights += layout.Weight >= 0 && rows[layout.Weight] is [(byte)'0', ..] && IsZero() ? 1 : 0;
        }

        comments.CheckEdges(rows.Lines, draft.Rows);
        if (!layout.HasHeader && !headerGiven && !comments.TwoMode)
        {
            FirstRow.Judge(sample, layout, rows.Lines, draft);
        }

        NoteRows();
        draft.Numbered = CheckNodes;
    }

    private void CheckNodes(int nodes)
    {
        comments.CheckNodes(draft.File, nodes);
        if (nodes == 2 && draft.Rows > 3 && layout.Width > 3 && !layout.Chosen && !formatGiven
            && !Headings.NameTheEnds(layout.Names))
        {
            throw draft.File.Bad(
                "as an edge list, all the rows would join the same two nodes; give --format matrix for an adjacency matrix, "
                + "or choose the ends with --from and --to.");
        }
    }

    private bool IsZero() => Numerals.TryLoose(rows.Text(layout.Weight), out var weight) && weight == 0;

    private bool IsData()
    {
        var fits = rows.Count == layout.Width;
        if (fits && sample.HasTextIds)
        {
            hashtags++;
            return true;
        }

        commentedRows += fits ? 1 : 0;
        return false;
    }

    private void AddNamed()
    {
        var (source, target) = (rows.Text(layout.Source), rows.Text(layout.Target));
        if (layout.HasHeader && source == layout.Names.ElementAtOrDefault(layout.Source) && !Numerals.IsInteger(source)
            && target == layout.Names.ElementAtOrDefault(layout.Target))
        {
            repeatedHeaders++;
        }
        else if (source == "" || target == "")
        {
            throw rows.Bad(
                $"the edge has an empty end, in column {(source == "" ? layout.Source : layout.Target) + 1}; "
                + "fill it in, delete the row, or choose other columns with --from and --to.");
        }
        else if (source.Contains('\n') || target.Contains('\n'))
        {
            throw rows.Bad("an id in quotes runs over several lines; close the quote.");
        }
        else if (comments.TwoMode)
        {
            draft.Add(draft.InMode(1, source, rows.Line), draft.InMode(2, target, rows.Line), direction, weight);
        }
        else
        {
            draft.Add(draft.Ids.Key(source, rows.Line), draft.Ids.Key(target, rows.Line), direction, weight);
        }
    }

    private void CheckWidth()
    {
        var needed = Math.Max(layout.Source, layout.Target) + 1;
        if (rows.Count == layout.Width || (rows.Count > layout.Width && rows.Filled < layout.Width))
        {
            return;
        }

        var cut = rows.Count < layout.Width && rows.Lines.Unfinished && shortRows == 0 && draft.Rows > 0;
        if (cut || rows.Count < needed)
        {
            throw Misfit(cut
                ? "the file seems cut off; get it again, or complete or delete the row"
                : "complete or delete the row, or set --separator");
        }

        // Between blanks, only an optional weight is safe: more could be a name with a space, or a list of neighbours.
        var weightOnly = Math.Max(rows.Count, layout.Width) <= (comments.IsKonect ? 4 : 3)
            && (rows.Count == 2 || rows[2][..Math.Min(1, rows[2].Length)].SequenceEqual("{"u8)
                || Numerals.IsNumber(rows.Text(2)));
        if (!layout.Chosen && rows.Separator == ' ' && !weightOnly)
        {
            throw Misfit(
                "write one edge in each row, with quotes around names with spaces, or give --from 1 --to 2 if the rest are not nodes");
        }

        if (!layout.Chosen && rows.Separator != ' ' && rows.Count > layout.Width && (layout.HasHeader || !weightOnly))
        {
            throw Misfit(
                $"put names that hold {Sample.Name(rows.Separator)} in quotes, or give --from and --to to ignore the rest");
        }

        shortRows += rows.Count < layout.Width ? 1 : 0;
        longRows += rows.Count > layout.Width ? 1 : 0;
    }

    private BadInputException Misfit(string remedy) => rows.Bad(
        $"the row {Quoted(string.Join(rows.Separator, rows.Texts()))} has {Counted(rows.Count, "field")} where "
        + $"{layout.Width} were expected, parted by {Sample.Name(rows.Separator)}; {remedy}.");

    private void NoteRows()
    {
        var notes = draft.File.Notes;
        if (shortRows + longRows > 0 && !layout.HasHeader && !layout.Chosen)
        {
            notes.Add("The rows differ in length. Each gave one edge, and its other fields were ignored as weights.");
        }

        if (zeroWeights > 0)
        {
            notes.Add(
                $"Kept {Counted(zeroWeights, "edge")} with 0 in column {layout.Weight + 1}; "
                + "if 0 means no edge, delete those rows.");
        }

        if (repeatedHeaders > 0)
        {
            notes.Add($"Skipped {Counted(repeatedHeaders, "repeat")} of the header.");
        }

        if (hashtags > 0)
        {
            notes.Add($"Read {Counted(hashtags, "row")} starting with # as edges; put a space after the # of a comment.");
        }

        commentedRows += sample.DoubtfulComments + (sample.HasTextIds ? rows.RowLikeComments : 0);
        if (commentedRows > 0)
        {
            notes.Add(
                $"Skipped {Counted(commentedRows, "row")} starting with #, % or // as comments; "
                + "put an id that starts so in quotes.");
        }
    }
}
