using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads UCINET DL: full and half matrices, edge lists and node lists, of one mode or two.</summary>
internal sealed class DlReader
{
    private readonly Lines lines;
    private readonly NetworkDraft draft;
    private readonly DlHeader header;
    private readonly Side rows;
    private readonly Side columns;
    private readonly List<string> relations;
    private readonly long matrices;

    public DlReader(Lines lines, NetworkDraft draft)
    {
        this.lines = lines;
        this.draft = draft;
        header = new DlHeader(lines);
        var (height, width) =
            header.Count("nr") > 0 ? (header.Count("nr"), header.Count("nc")) : (header.Count("n"), header.Count("n"));
        matrices = Math.Max(1, header.Count("nm"));
        if (height < 1 || width < 1)
        {
            throw lines.Bad("the header lacks the number of nodes; give n, or nr and nc, above 'data:'.");
        }

        draft.CheckDeclared(Math.Max(height, width), 0, header.Line);
        var (down, across) = (header.Labels("row", height), header.Labels("column", width));
        var twoMode = header.Count("nr") > 0 && !(height == width && down.Count > 0 && down.SequenceEqual(across));
        rows = new(
            (int)height,
            0,
            down.Count > 0 ? down
                : header.Labels("", height) is [_, ..] both ? both
                : twoMode ? []
                : across
        );
        columns = twoMode ? new((int)width, rows.Size, across) : rows;
        relations = header.Labels("matrix", matrices);
        if (Array.Find([rows, columns], side => side.Labels.Count > side.Size) is { } crowded)
        {
            throw lines.Bad(
                $"the header has {crowded.Labels.Count} labels for {Counted(crowded.Size, "node")}; "
                    + $"put quotes round those with spaces."
            );
        }
    }

    private Direction Direction =>
        rows == columns && header.Format is not (['l', ..] or ['u', ..]) ? Direction.Unstated : Direction.BothWays;

    // Until the end, the draft knows a node by its place: the rows' first, and then the columns' of a second mode.
    public void Read()
    {
        switch (header.Format)
        {
            case "fullmatrix" or "full" or "fm" or "lowerhalf" or "lh" or "upperhalf" or "uh":
                ReadMatrices();
                break;
            case "edgelist1" or "edgelist2" or "edgelist" or "el1" or "el2" or "el":
            case "nodelist1" or "nodelist2" or "nodelist" or "nl1" or "nl2" or "nl":
                ReadLists();
                break;
            default:
                throw lines.Bad(
                    $"the DL format {Quoted(header.Format)} is not read; export it as fullmatrix, "
                        + $"edgelist1 or nodelist1."
                );
        }

        draft.CheckBacked(rows == columns ? rows.Size : (long)rows.Size + columns.Size, rows.Labels.Count, header.Line);
        var keys =
            rows == columns
                ? draft.Keys(rows.Ids(), header.Line)
                : draft.KeysOfTwoModes(rows.Ids(), columns.Ids(), header.Line);
        foreach (ref var end in draft.Ties.Ends)
        {
            end = keys[end];
        }
    }

    private IEnumerable<string[]> DataLines()
    {
        string? Next() => lines.Next(out var line) ? lines.File.Decode(Lines.Trimmed(line)) : null;
        for (var text = header.FirstData; text is not null; text = Next())
        {
            if (DlHeader.Words(text) is [_, ..] words)
            {
                yield return words;
            }
        }
    }

    private bool Keeps(long matrix) =>
        draft.Relations.Keeps(
            matrix < relations.Count ? relations[(int)matrix] : Digits(matrix + 1),
            Digits(matrix + 1)
        );

    private void ReadMatrices()
    {
        using var words = DataLines().SelectMany(line => line).Where(word => word != "!").GetEnumerator();
        string Next() =>
            words.MoveNext()
                ? words.Current
                : throw lines.Bad(
                    "the data end before the matrix does, so the file is cut off; get it again, or correct its header."
                );
        draft.Mirrored = Direction == Direction.Unstated;
        for (var matrix = 0; matrix < matrices; matrix++)
        {
            var kept = Keeps(matrix);
            int[] labelled =
            [
                .. Enumerable
                    .Range(0, header.ColumnsEmbedded ? columns.Size : 0)
                    .Select(_ => Node(columns, Next(), true)),
            ];
            for (var row = 0; row < rows.Size; row++)
            {
                var from = header.RowsEmbedded ? Node(rows, Next(), true) : row;
                var end = header.Format[0] == 'l' ? Math.Min(row + 1, columns.Size) : columns.Size;
                for (var column = header.Format[0] == 'u' ? row : 0; column < end; column++)
                {
                    var skipped = column == row && rows == columns && !header.HasDiagonal;
                    if (!skipped && Value(Next(), column == row) is not 0 and var value && kept)
                    {
                        draft.AddValued(
                            from,
                            header.ColumnsEmbedded ? labelled[column] : columns.First + column,
                            Direction,
                            value
                        );
                    }
                }
            }

            // Such a matrix has no cells, however many are declared.
            if (!header.HasDiagonal && rows == columns && rows.Size == 1)
            {
                break;
            }
        }

        if (words.MoveNext())
        {
            throw lines.Bad(
                $"{Quoted(words.Current)} comes after the matrix's last cell; correct n or nm in the header."
            );
        }
    }

    private void ReadLists()
    {
        var (matrix, kept, fewestWords) = (0, Keeps(0), 0);
        foreach (var words in DataLines())
        {
            if (words is ["!", ..])
            {
                kept = ++matrix < matrices ? Keeps(matrix) : kept;
                continue;
            }

            var from = Node(rows, words[0], header.RowsEmbedded);
            var edge = header.Format[0] == 'e';
            var needsValue = draft.Options.WeightColumn is not null || (fewestWords == 3 && lines.Unfinished);
            if (edge && (words.Length > 3 || (words.Length == 2 && needsValue)))
            {
                throw lines.Bad(
                    words.Length > 3
                        ? "the row has more than two nodes and a value; put quotes round labels with spaces."
                        : "the weight is missing; fill it in, or get the file again if it is cut off."
                );
            }

            fewestWords =
                words.Length == 1 ? fewestWords
                : fewestWords == 0 ? words.Length
                : Math.Min(fewestWords, words.Length);
            var value = edge && words.Length == 3 ? Value(words[2], false) : 1;
            var targets = words.Skip(1).Take(edge ? 1 : words.Length);
            foreach (var to in targets.Select(word => Node(columns, word, header.ColumnsEmbedded)))
            {
                if (kept && value != 0)
                {
                    draft.AddValued(from, to, Direction, value);
                }
            }
        }
    }

    private double Value(string word, bool onDiagonal) =>
        Numerals.TryReal(word, out var value) ? value
        : (word == "." || Numerals.IsMissing(word)) && (onDiagonal || draft.Options.WeightColumn is null) ? 0
        : throw lines.Bad(
            $"the value {Quoted(word)} is not a number; correct it, or say 'labels embedded' in the header."
        );

    private int Node(Side side, string word, bool byLabel)
    {
        var place =
            byLabel ? side.Find(word)
            : Numerals.TryInteger(word, out var number) ? number - 1
            : -1;
        return place >= 0 && place < side.Size
            ? side.First + (int)place
            : throw lines.Bad(
                $"{Quoted(word)} is not among the {Counted(side.Size, "node")} that the header declares; "
                    + $"correct it or the header."
            );
    }

    /// <summary>The nodes of one mode.</summary>
    private sealed class Side(int size, int first, List<string> labels)
    {
        private readonly Dictionary<string, int> places = labels
            .Index()
            .DistinctBy(label => label.Item.ToUpperInvariant())
            .ToDictionary(label => label.Item.ToUpperInvariant(), label => label.Index);

        public int Size => size;

        public int First => first;

        public List<string> Labels => labels;

        /// <summary>A label's place, which is the next free one if it is new. UCINET ignores case.</summary>
        public int Find(string label)
        {
            labels.AddRange(places.TryAdd(label.ToUpperInvariant(), labels.Count) ? [label] : []);
            return places[label.ToUpperInvariant()];
        }

        public List<string> Ids() =>
            [
                .. labels,
                .. Enumerable
                    .Range(labels.Count + 1, size - labels.Count)
                    .Select(number => (labels.Count > 0 ? "unnamed " : "") + Digits(number)),
            ];
    }
}
