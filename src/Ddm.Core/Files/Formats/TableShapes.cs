namespace Ddm.Core;

/// <summary>Weighs the shapes in which a table may hold a network, and reads it in the best.</summary>
internal static class TableShapes
{
    /// <summary>The score of a list of edges, which any table may be. The other shapes' scores are set against it.</summary>
    private const double AnyTable = 2;

    /// <summary>Fills the draft, and gives the name of the format.</summary>
    public static string Read(Lines lines, Preamble preamble, NetworkDraft draft)
    {
        var options = draft.Options;
        var sample = Sample.Take(lines, preamble, options.Separator, Sample.ManyRows);
        sample.DropTitles(draft.File.Notes);
        if (sample.Rival is { } rival)
        {
            draft.File.Notes.Add(
                $"The rows were split at {Sample.Name(sample.Separator)}, though {Sample.Name(rival)} would also fit; --separator settles it.");
        }

        string Edges() => new EdgeListReader(lines, new CountComments(preamble), sample, draft).Read();
        string Matrix(MatrixLayout layout) => new AdjacencyMatrixReader(lines, sample, layout, draft).Read();
        string Lists(ListLayout layout) => ListReader.Read(lines, sample, layout, draft);
        MatrixLayout AsMatrix(bool twoMode) => new(sample, options.Header, twoMode);
        ListLayout AsLists(bool sif) => new(sample, options.Header, sif);
        switch (options.Format)
        {
            case NetworkFormat.AdjacencyMatrix:
                return Matrix(AsMatrix(twoMode: true) is var sides && (options.TwoMode || sides.Score(asked: false) > 6) ? sides : AsMatrix(false));
            case NetworkFormat.AdjacencyList or NetworkFormat.Sif:
                return Lists(AsLists(options.Format == NetworkFormat.Sif));
            case NetworkFormat.EdgeList:
            case var _ when (options.SourceColumn ?? options.TargetColumn ?? options.TimeColumn) is not null || options.Window is not null:
            case var _ when Headings.NameTheEnds(sample.Cells[0]) || sample.CommentedNames(Headings.NameTheEnds) is not [] || new CountComments(preamble).IsKonect:
                return Edges();
        }

        var (square, twoKinds, lists, sif) = (AsMatrix(false), AsMatrix(true), AsLists(false), AsLists(true));
        var zerosAndOnes = sample.Width > 2 && sample.Cells.Count > 2 && sample.Cells.Skip(1).All(row => row.Skip(1).All(cell => cell is "0" or "1"));
        Reading<Func<string>>[] shapes =
        [
            new(Edges, zerosAndOnes && square.Score(false) > AnyTable ? 0.1 : AnyTable, "a list of edges", "--format edges"),
            new(() => Matrix(square), options.TwoMode ? 0 : square.Score(false), "an adjacency matrix", "--format matrix"),
            new(() => Matrix(twoKinds), twoKinds.Score(options.TwoMode), "a matrix of two kinds of node", "--format matrix --two-mode"),
            new(() => Lists(lists), options.TwoMode || options.WeightColumn is not null ? 0 : lists.Score, "a list of each node's neighbours", "--format lists"),
            new(() => Lists(sif), options.TwoMode ? 0 : sif.Score, "SIF, with a relation in its second column", "--format sif"),
        ];
        return Readings.Choose(draft.File, "the table", shapes.Where(shape => shape.Score > 0))();
    }
}
