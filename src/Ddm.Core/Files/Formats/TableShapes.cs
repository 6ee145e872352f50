namespace Ddm.Core;

/// <summary>Weighs the shapes in which a table may hold a network, and reads it in the best.</summary>
internal sealed class TableShapes
{
    private readonly Lines lines;
    private readonly NetworkDraft draft;
    private readonly ReadOptions options;
    private readonly CountComments comments;
    private readonly Sample sample;

    public TableShapes(Lines lines, Preamble preamble, NetworkDraft draft)
    {
        this.lines = lines;
        this.draft = draft;
        options = draft.Options;
        comments = new CountComments(preamble);
        sample = Sample.Take(lines, preamble, options.Separator, Sample.ManyRows);
        sample.DropTitles(draft.File.Notes);
        if (sample.Rival is { } rival)
        {
            draft.File.Notes.Add(
                $"The rows were split at {Sample.Name(sample.Separator)}, though {Sample.Name(rival)} would also fit; "
                    + $"{ReadOption.Separator} settles it."
            );
        }
    }

    /// <summary>Whether the options, the headings or the comments leave only a list of edges.</summary>
    private bool MustBeEdges =>
        (options.SourceColumn ?? options.TargetColumn) is not null
        || options.Window is not null
        || comments.IsKonect
        || Headings.NameTheEnds(sample.Cells[0])
        || sample.CommentedNames(Headings.NameTheEnds) is not [];

    /// <summary>Fills the draft, and gives the name of the format.</summary>
    public string Read() =>
        options.Format switch
        {
            NetworkFormat.AdjacencyMatrix => Matrix(
                    twoMode: options.TwoMode || Matrix(twoMode: true).Score > Plausibility.Clear
                )
                .Value(),
            NetworkFormat.AdjacencyList or NetworkFormat.Sif => Lists(sif: options.Format == NetworkFormat.Sif).Value(),
            _ when options.Format == NetworkFormat.EdgeList || MustBeEdges => ReadEdges(),
            _ => ReadBest(),
        };

    // As Seldon writes them: a node, the number k of its neighbours, those k, and perhaps k weights.
    private bool HasCountedNeighbours()
    {
        static int Count(string[] row) =>
            row.Length > 1
            && Numerals.TryInteger(row[1], out var count)
            && count is >= 0 and < FileLimits.Columns
            && (row.Length == 2 + count || row.Length == 2 + (2 * count))
            && row.Take(2 + (int)count).All(Numerals.IsInteger)
                ? (int)count
                : -1;
        return sample.Cells.Count > 3
            && sample.Cells.TrueForAll(row => Count(row) >= 0)
            && sample.Cells.Exists(row => Count(row) > 1)
            && Headings.CountUp([.. sample.Column(0, 0)]);
    }

    private string ReadBest()
    {
        if (HasCountedNeighbours())
        {
            throw draft.File.Bad(
                $"each row seems to give a node, its number of neighbours and then those, a layout that is not read; "
                    + $"write one edge in each row, or give {ReadOption.Format.Of(NetworkFormat.EdgeList)} or "
                    + $"{ReadOption.Format.Of(NetworkFormat.AdjacencyList)} if column 2 is no count."
            );
        }

        var survey = new ListLayout(sample, options, sif: false);
        var isSurvey =
            survey.Columns is [var first, ..]
            && (
                Headings.IsNomination(sample.Cells[0][first])
                || (survey.Columns.Length > 2 && Headings.IsId(sample.Cell(0, survey.Owner)))
            );
        if (options.IdsWithin is not null)
        {
            return isSurvey || survey.Columns.Length > 2 ? Lists(sif: false).Value() : ReadEdges();
        }

        return isSurvey && GroupedIds.Doubt(sample, survey) is { } doubt
            ? throw draft.File.Bad(
                $"this survey's {doubt}, and if they are the same, "
                    + $"give {ReadOption.Format.Of(NetworkFormat.AdjacencyList)}."
            )
            : Readings.Choose(draft.File, "the table", Rivals().Where(shape => shape.Score > Plausibility.None))();
    }

    private List<Reading<Func<string>>> Rivals()
    {
        var edges = new Reading<Func<string>>(
            ReadEdges,
            Plausibility.AnyTable,
            "a list of edges",
            $"{ReadOption.Format.Of(NetworkFormat.EdgeList)}"
        );
        if (options.TwoMode)
        {
            return [edges, Matrix(twoMode: true)];
        }

        // As edges, a table of nothing but 0 and 1 would have two nodes.
        var square = Matrix(twoMode: false);
        var senseless =
            square.Score > Plausibility.AnyTable
            && sample.Cells.Skip(1).All(row => row.Skip(1).All(cell => cell is "0" or "1"));
        return
        [
            .. senseless ? [] : new[] { edges },
            square,
            Matrix(twoMode: true),
            Lists(sif: false),
            Lists(sif: true),
        ];
    }

    private string ReadEdges() => new EdgeListReader(lines, comments, sample, draft).Read();

    private Reading<Func<string>> Matrix(bool twoMode)
    {
        var layout = new MatrixLayout(sample, options.Header, twoMode);
        var fit = new MatrixFit(sample, layout);
        Note option = $"{ReadOption.Format.Of(NetworkFormat.AdjacencyMatrix)}";
        return new(
            () => new AdjacencyMatrixReader(lines, sample, layout, draft).Read(),
            options.TwoMode && fit.CouldHaveTwoModes ? Plausibility.Certain : fit.Score,
            twoMode ? "a matrix of two kinds of node" : "an adjacency matrix",
            twoMode ? (Note)$"{option} and {ReadOption.TwoMode}" : option
        );
    }

    private Reading<Func<string>> Lists(bool sif)
    {
        var layout = new ListLayout(sample, options, sif);
        return new(
            () => ListReader.Read(lines, sample, layout, draft),
            new ListFit(sample, layout).Score is var score
            && score < Plausibility.Clear
            && options.WeightColumn is not null
                ? Plausibility.None
                : score,
            sif ? "SIF, with a relation in its second column" : "a list of each node's neighbours",
            $"{ReadOption.Format.Of(sif ? NetworkFormat.Sif : NetworkFormat.AdjacencyList)}"
        );
    }
}
