using System.Text;
using System.Text.RegularExpressions;
using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads a table with an edge in each row.</summary>
internal sealed partial class EdgeListReader
{
    private readonly NetworkDraft draft;
    private readonly ReadOptions options;
    private readonly Sample sample;
    private readonly EdgeLayout layout;
    private readonly CountComments comments;
    private readonly Rows rows;
    private readonly NumberSpelling weights;
    private readonly bool twoMode;
    private readonly bool saysWhetherDirected;
    private readonly HashSet<string> nobody;
    private long rowsWithoutTie;
    private long rowsWithNobody;
    private long shortRows;
    private long longRows;
    private long zeroWeights;
    private long repeatedHeaders;
    private long hashtags;
    private long commentedRows;

    public EdgeListReader(Lines lines, CountComments comments, Sample sample, NetworkDraft draft)
    {
        this.draft = draft;
        this.sample = sample;
        this.comments = comments;
        options = draft.Options;
        layout = new EdgeLayout(sample, comments, lines.File, options);
        rows = sample.Body(lines, layout.HasHeader);
        twoMode = comments.TwoMode || options.TwoMode;
        saysWhetherDirected = layout.Direction >= 0 && Headings.Plain(layout.Name(layout.Direction)) == "directed";
        nobody = [.. options.MissingCodes];
        weights = layout.Weight < 0 ? NumberSpelling.Standard : layout.Spelling(layout.Weight);
        draft.Times =
            layout.Time < 0
                ? null
                : new(draft.File, layout.Spelling(layout.Time)) { Heading = layout.Name(layout.Time) };
        draft.TimeOnOffer = layout.LikelyTime < 0 ? null : layout.AsOption(layout.LikelyTime);
        draft.Ids.FromTable = true;
    }

    public string Read()
    {
        ReadRows();
        draft.Ids.Settle(draft.Ties);
        comments.CheckEdges(rows.Lines, draft.Rows + rowsWithoutTie + rowsWithNobody);
        if (!layout.HasHeader && options.Header is null && !twoMode && layout.Group < 0 && rowsWithNobody == 0)
        {
            FirstRow.Judge(sample, layout, rows.Lines, draft);
        }

        NoteRows();
        draft.Numbered = CheckNodes;
        return "edge list";
    }

    [GeneratedRegex(
        """['"](?<key>[^'"]*)['"]\s*:\s*(np\.\w+\()?(?:'(?<value>[^']*)'|"(?<value>[^"]*)"|(?<value>[^,})]*))"""
    )]
    private static partial Regex KeyAndValue();

    private static List<(string Key, string Value)> Entries(string dictionary) =>
        [
            .. KeyAndValue()
                .Matches(dictionary)
                .Select(entry => (entry.Groups["key"].Value, entry.Groups["value"].Value)),
        ];

    private void ReadRows()
    {
        var heading = Encoding.UTF8.GetBytes(layout.HasHeader ? layout.Name(layout.Source) : "");
        var byDictionary =
            layout.Dictionary >= 0
            && layout.Weight < 0
            && layout.Time < 0
            && (options.WeightColumn is not null || options.Window is not null || options.Relation is not null);
        while (rows.Next())
        {
            if ((rows.Tagged && !IsData()) || (rows[layout.Source].SequenceEqual(heading) && IsHeader()))
            {
                continue;
            }

            if (rows.Filled != layout.Width)
            {
                CheckWidth();
            }

            if (nobody.Count > 0 && (IsNobody(layout.Source) || IsNobody(layout.Target)))
            {
                KeepLoneEnd();
                continue;
            }

            SheetErrors.Refuse(rows, layout.Source);
            SheetErrors.Refuse(rows, layout.Target);
            if (rows[layout.Source].IsEmpty || rows[layout.Target].IsEmpty)
            {
                throw rows.Bad(
                    $"the edge has an empty end, "
                        + $"in column {(rows[layout.Source].IsEmpty ? layout.Source : layout.Target) + 1}; "
                        + SuspectIds.MissingEnd("")
                );
            }

            var tie = draft.Ties.Count;
            if (byDictionary)
            {
                draft.Add(0, 0, DirectionOfRow(), Entries(rows.Text(layout.Dictionary)), rows.Line);
            }
            else if (
                options.Relation is null
                || draft.Relations.Keeps(layout.Relation < 0 ? "" : rows.Text(layout.Relation))
            )
            {
                draft.Add(0, 0, DirectionOfRow(), layout.Weight < 0 ? 1 : Weight());
                draft.Times?.Add(Time(), rows.Line);
                zeroWeights +=
                    layout.LikelyWeight >= 0
                    && rows[layout.LikelyWeight] is [(byte)'0' or (byte)'F' or (byte)'f', ..]
                    && IsZero()
                        ? 1
                        : 0;
            }

            if (twoMode || layout.Group >= 0 || draft.Ties.Count == tie)
            {
                NameEnds(tie);
            }
            else
            {
                draft.Ids.Assign(draft.Ties, 2 * tie, rows[layout.Source], rows.Line);
                draft.Ids.Assign(draft.Ties, (2 * tie) + 1, rows[layout.Target], rows.Line);
            }
        }
    }

    private Direction DirectionOfRow()
    {
        if (layout.Direction < 0 || rows[layout.Direction].IsEmpty)
        {
            return comments.Direction;
        }

        var cell = rows[layout.Direction];
        var isOneWay =
            Ascii.EqualsIgnoreCase(cell, "directed"u8)
            || (saysWhetherDirected && Directions.Of("directed", rows.Text(layout.Direction)) == Direction.OneWay);
        draft.File.Misread(Misreadings.EdgeDirections, saysWhetherDirected && options.Directed && !isOneWay);
        return isOneWay ? Direction.OneWay : Direction.BothWays;
    }

    private string Time() =>
        layout.Clock < 0 ? rows.Text(layout.Time) : DateAndClock.Join(rows.Text(layout.Time), rows.Text(layout.Clock));

    private bool IsNobody(int column) => nobody.Contains(Numerals.AsId(rows.Text(column)));

    private void KeepLoneEnd()
    {
        rowsWithNobody++;
        foreach (var (mode, column) in new[] { (1, layout.Source), (2, layout.Target) })
        {
            if (!IsNobody(column) && !rows[column].IsEmpty)
            {
                SheetErrors.Refuse(rows, column);
                Key(mode, column);
            }
        }
    }

    private int Key(int mode, int column)
    {
        var id = GroupedIds.Of(rows, layout.Group, rows.Text(column));
        return twoMode ? draft.InMode(mode, id, rows.Line) : draft.Ids.Key(id, rows.Line);
    }

    private double Weight() =>
        Numerals.TryDecimal(rows[layout.Weight], out var weight)
        && (weights.HasDecimalPoint || !rows[layout.Weight].Contains((byte)'.'))
            ? weight
            : draft.Weight(rows.Text(layout.Weight), weights, rows.Line);

    // The ends of a tie of another relation are nodes all the same.
    private void NameEnds(int tie)
    {
        var ends = (Key(1, layout.Source), Key(2, layout.Target));
        if (tie < draft.Ties.Count)
        {
            (draft.Ties.Ends[2 * tie], draft.Ties.Ends[(2 * tie) + 1]) = ends;
        }
        else
        {
            rowsWithoutTie++;
        }
    }

    private void CheckNodes(int nodes)
    {
        comments.CheckNodes(draft.File, nodes);
        if (
            nodes == 2
            && draft.Rows > 2
            && layout.Width > 3
            && draft.Times is null
            && layout[layout.Source].Distinct.IsSubsetOf(["0", "1"])
            && !layout.Chosen
            && options.Format != NetworkFormat.EdgeList
            && !Headings.NameTheEnds(layout.Names)
        )
        {
            throw draft.File.Bad(
                $"as an edge list, all the rows would join the same two nodes; "
                    + $"if it is a matrix, give {ReadOption.Format.Of(NetworkFormat.AdjacencyMatrix)}, "
                    + $"with {ReadOption.TwoMode} unless it is square, "
                    + $"or choose the ends with {new ReadOption.Ends()}."
            );
        }
    }

    private bool IsZero() =>
        Numerals.TryDecimal(rows[layout.LikelyWeight], out var weight)
            ? weight == 0
            : MatrixLayout.Value(rows.Text(layout.LikelyWeight)) == 0;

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

    private bool IsHeader()
    {
        var repeated =
            layout.HasHeader
            && !Numerals.IsInteger(layout.Name(layout.Source))
            && rows.Text(layout.Target) == layout.Name(layout.Target);
        repeatedHeaders += repeated ? 1 : 0;
        return repeated;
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
            throw Misfit(
                cut
                    ? "the file seems cut off; get it again, or complete or delete the row"
                    : (Note)
                        $"complete or delete the row, or give {ReadOption.Format.Of(NetworkFormat.AdjacencyList)} if "
                        + $"each row has a node and all its neighbours"
            );
        }

        if (!layout.Chosen && !EndsAreClear() && (rows.Separator == ' ' || rows.Count > layout.Width))
        {
            throw Misfit(
                $"put names that hold {Sample.Name(rows.Separator)} in quotes, "
                    + $"or give {ReadOption.Format.Of(NetworkFormat.AdjacencyList)} if each row has a node and all its "
                    + $"neighbours"
            );
        }

        shortRows += rows.Count < layout.Width ? 1 : 0;
        longRows += rows.Count > layout.Width ? 1 : 0;
    }

    /// <summary>Whether the rest of a row of another length is neither part of a name nor more neighbours.</summary>
    private bool EndsAreClear()
    {
        var after = Math.Max(layout.Source, layout.Target) + 1;
        bool IsWhole(int field) => Numerals.TryPlain(rows[field], out _) || Numerals.TryWhole(rows.Text(field), out _);
        bool IsValue(int field) => rows[field] is [(byte)'{' or (byte)'#', ..] || Numerals.IsNumber(rows.Text(field));
        var numbered = IsWhole(layout.Source) && IsWhole(layout.Target);
        if (
            Math.Max(rows.Count, layout.Width) <= (comments.IsKonect ? 4 : 3)
            && (!layout.HasHeader || rows.Separator == ' ')
        )
        {
            return rows.Count == after || IsValue(after) || numbered;
        }

        // Under a header, a longer row may have shifted its weight or time.
        return !(layout.HasHeader && (layout.Weight >= 0 || layout.Time >= 0))
            && (
                numbered
                    ? Enumerable.Range(after, rows.Count - after).Any(field => !IsWhole(field))
                        || (
                            rows.Count == after
                            && Enumerable
                                .Range(after, layout.Width - after)
                                .Any(column => layout[column].Kind != CellKind.Whole)
                        )
                    : !layout.HasHeader && !IsValue(layout.Target) && rows.Count > after && IsValue(after)
            );
    }

    private BadInputException Misfit(Note remedy) =>
        rows.Bad(
            $"the row {Quoted(string.Join(rows.Separator, rows.Texts()))} has {Counted(rows.Count, "field")} where "
                + $"{layout.Width} were expected, parted by {Sample.Name(rows.Separator)}; {remedy}."
        );

    private void NoteRows()
    {
        var notes = draft.File.Notes;
        if (shortRows + longRows > 0 && !layout.HasHeader && !layout.Chosen)
        {
            notes.Add("The rows differ in length. Each gave one edge, and its other fields were not read as nodes.");
        }

        if (
            zeroWeights > 0
            && options.WeightColumn is null
            && (
                Headings.IsWeight(layout.Name(layout.LikelyWeight))
                || layout[layout.LikelyWeight].IsBinary
                || layout.LikelyWeight == layout.Target + 1
            )
        )
        {
            notes.Add(
                $"Kept {Counted(zeroWeights, "edge")} with 0 in {layout.Described(layout.LikelyWeight)}; "
                    + $"if 0 means no tie, give {ReadOption.Weight.Of(layout.AsOption(layout.LikelyWeight))}, "
                    + $"or delete those rows."
            );
        }

        if (comments.Dynamic && (options.WeightColumn is null || options.Window is not null))
        {
            notes.Add(
                $"In this dynamic KONECT file, -1 in column 3 removes a tie, but every row was read as one; "
                    + $"{ReadOption.Weight.Of(3)} without windows adds them up, "
                    + $"which leaves the ties that remain at the end."
            );
        }

        if (weights.Doubt is { } doubt)
        {
            notes.Add($"Among the weights, {doubt}.");
        }

        if (layout.Relation >= 0 && options.Relation is null)
        {
            layout[layout.Relation].Values.ForEach(relation => draft.Relations.Keeps(relation));
        }

        if (
            layout.Dictionary >= 0
            && Entries(layout[layout.Dictionary].Values[^1]).Find(entry => Headings.IsWeight(entry.Key)).Key is { } key
        )
        {
            draft.WeightOnOffer = key;
        }

        if (nobody.Count > 0)
        {
            notes.Add($"Read {Counted(rowsWithNobody, "row")} with a code for nobody as no tie.");
        }

        if (repeatedHeaders > 0)
        {
            notes.Add($"Skipped {Counted(repeatedHeaders, "repeat")} of the header.");
        }

        if (hashtags > 0)
        {
            notes.Add(
                $"Read {Counted(hashtags, "row")} starting with # as edges; put a space after the # of a comment."
            );
        }

        commentedRows += sample.DoubtfulComments + (sample.HasTextIds ? rows.RowLikeComments : 0);
        if (commentedRows > 0)
        {
            notes.Add(
                $"Skipped {Counted(commentedRows, "row")} starting with #, % or // as comments; "
                    + "put an id that starts so in quotes."
            );
        }
    }
}
