namespace Ddm.Core;

/// <summary>Which columns of an edge list hold what. A column that is absent is −1.</summary>
internal sealed class EdgeLayout
{
    // Beyond these, a column is used only if an option or its heading names it.
    private const int MostJudged = 32;

    private readonly Sample sample;
    private readonly InputFile file;
    private readonly ReadOptions options;
    private readonly Dictionary<int, ColumnProfile> profiles = [];

    public EdgeLayout(Sample sample, CountComments counts, InputFile file, ReadOptions options)
    {
        (this.sample, this.file, this.options) = (sample, file, options);
        var first = sample.Cells[0];
        Chosen = options.SourceColumn is not null || options.TargetColumn is not null;
        HasHeader = EdgeHeader.IsPresent(sample, options, file);
        Names =
            !HasHeader ? CommentedNames()
            : EdgeHeader.HasRowNames(sample) ? ["", .. first]
            : first;
        Width = Math.Max(HasHeader ? Names.Length : sample.Width, 2);
        Dictionary =
            Width > 2 && sample.Cells[^1] is [.., ['{', .., '}']] last && last.Length == Width ? Width - 1 : -1;
        (Weight, Time) = (Asked(ReadOption.Weight, options.WeightColumn), Asked(ReadOption.Time, options.TimeColumn));
        Group = options.IdsWithin is { } group ? Headings.Chosen(file, ReadOption.IdsWithin, group, Names, Width) : -1;
        (Source, Target) = ChooseEnds(counts.IsKonect);
        RefuseOtherTables();

        var others = Enumerable.Range(0, Width).Except([Source, Target, Weight, Time, Group]).ToList();
        var judged = others.FindAll(column => column < MostJudged || Name(column) != "");
        Direction = judged.FirstOrDefault(HoldsDirections, -1);
        Relation = judged.FirstOrDefault(HoldsRelations, -1);
        LikelyTime =
            Time >= 0
                ? Time
                : judged
                    .Where(column => Headings.IsTime(Name(column)))
                    .Concat(judged.Where(column => HoldsTimes(column) || (counts.IsKonect && column == 3)))
                    .FirstOrDefault(-1);
        var weights = judged
            .Where(column => Headings.IsWeight(Name(column)))
            .Concat(judged.Where(MayHoldWeights))
            .Concat(judged.Where(HoldsSigns))
            .Where(column => column != Direction)
            .ToList();
        if (options.Window is not null)
        {
            Time = LikelyTime >= 0 || Dictionary >= 0 ? LikelyTime : OnlyPossibleTime(judged);
            (Time, Clock) = WithClock(judged);
        }

        LikelyWeight = Weight >= 0 ? -1 : weights.FirstOrDefault(column => column != Time, -1);
        if (options.WeightColumn is not null && Weight < 0 && Dictionary < 0)
        {
            // Where columns have no names, the one that looks like weights answers to "weight".
            Weight =
                LikelyWeight >= 0
                    ? LikelyWeight
                    : Headings.Chosen(file, ReadOption.Weight, options.WeightColumn, Names, Width);
            file.Misread(Misreadings.Weights, Weight != weights.FirstOrDefault(Weight));
        }
        else if (Weight >= 0 && !HasHeader && Names is not [] && !Headings.NameTheEnds(Names))
        {
            var wasGuessed = Headings.Plain(options.WeightColumn!) == "weight";
            file.Misread(Misreadings.Weights, wasGuessed && Weight != Target + 1);
        }

        NoteDirection();
        NoteOtherColumns(others, settled: Chosen || Dictionary == 2 || counts.IsKonect || Headings.NameTheEnds(Names));
    }

    public bool HasHeader { get; }

    /// <summary>Whether an option chose the ends.</summary>
    public bool Chosen { get; }

    public string[] Names { get; }

    public int Width { get; }

    public int Source { get; }

    public int Target { get; }

    /// <summary>The column from which weights are taken.</summary>
    public int Weight { get; }

    /// <summary>The column from which times are taken.</summary>
    public int Time { get; }

    /// <summary>The column with the time of day, if <see cref="Time"/> has only the day.</summary>
    public int Clock { get; } = -1;

    /// <summary>The column with groups that each number their nodes apart.</summary>
    public int Group { get; }

    /// <summary>The column that may hold weights, although none were asked for by its name.</summary>
    public int LikelyWeight { get; }

    public int LikelyTime { get; }

    /// <summary>The column that says of each edge whether it is directed.</summary>
    public int Direction { get; }

    public int Relation { get; }

    /// <summary>The column in which NetworkX writes an edge's values, as {'weight': 2}.</summary>
    public int Dictionary { get; }

    public ColumnProfile this[int column] =>
        profiles.TryGetValue(column, out var known) ? known : profiles[column] = new(sample.Column(column, Body));

    private int Body => HasHeader ? 1 : 0;

    public string Name(int column) => column < Names.Length ? Names[column] : "";

    public string Described(int column) => "column " + ReadOption.Shown(AsOption(column));

    /// <summary>The value by which an option chooses a column.</summary>
    public object AsOption(int column) =>
        Name(column) == "" || Numerals.IsInteger(Name(column)) ? column + 1 : Name(column);

    public NumberSpelling Spelling(int column) => sample.Spelling(sample.Column(column, Body));

    // Any comment may have as many words as there are columns, so the ends or an option must vouch for it.
    private string[] CommentedNames()
    {
        bool AreNames(string[] words) =>
            Headings.NameTheEnds(words)
            || (EdgeHeader.HasChosenName(words, options) && !words.Take(2).Select(Headings.Plain).Contains("weight"));
        var tagged = sample.TaggedNames;
        return tagged.Length == sample.Width && EdgeHeader.HasChosenName(tagged, options)
            ? tagged
            : sample.CommentedNames(AreNames);
    }

    private int OnlyPossibleTime(List<int> others)
    {
        bool MayBeTimes(int column) =>
            this[column].IsNumeric
            && !Headings.IsWeight(Name(column))
            && !IsIndex(column)
            && (
                this[column].Rises
                || TimeUnit.Evident(this[column].Values.ConvertAll(time => Times.Moment(time) ?? 0)) is not null
            );
        if (others.FindAll(MayBeTimes) is not [var only])
        {
            throw file.Bad($"no column was found to hold the times of the contacts; choose it with {ReadOption.Time}.");
        }

        file.Notes.Add($"The times were taken from {Described(only)}; {ReadOption.Time} chooses another.");
        return only;
    }

    private (int Day, int Clock) WithClock(List<int> others)
    {
        List<int> columns = Time < 0 ? [] : [Time, .. others];
        var fields = columns.ConvertAll(column =>
            (Name(column), sample.Column(column, Body).Where(cell => cell != "").Take(Sample.FewRows).ToArray())
        );
        if (Time < 0 || DateAndClock.Find(0, fields, options) is not var (day, clock))
        {
            return (Time, -1);
        }

        file.Notes.Add(
            $"Each time is the day in {Described(columns[day])} and the clock in {Described(columns[clock])}."
        );
        file.Misread(Misreadings.Times, !sample.Whole || this[columns[day]].Distinct.Count > 1);
        return (columns[day], columns[clock]);
    }

    private int Asked(ReadOption option, string? choice) =>
        choice is null
        || (
            !Numerals.IsInteger(choice)
            && (Dictionary >= 0 || (Names.Length == 0 && Headings.Plain(choice) == option.Flag))
        )
            ? -1
            : Headings.Chosen(file, option, choice, Names, Width);

    private (int, int) ChooseEnds(bool firstTwo)
    {
        int? Given(ReadOption option, string? choice) =>
            choice is null ? null : Headings.Chosen(file, option, choice, Names, Width);
        var source = Given(ReadOption.From, options.SourceColumn);
        var target = Given(ReadOption.To, options.TargetColumn);
        if (source is null || target is null)
        {
            var open = OpenColumns();
            var found =
                firstTwo ? (0, 1)
                : open.Count > 2 || Names.Length > 0
                    ? Readings.Choose(file, "the pair of ends", new EndReadings(this, open).All())
                : (open[0], open[1]);
            file.Misread(
                Misreadings.InFirstRelease,
                !firstTwo && (Headings.Ends(Names) ?? [open[0], open[1]]).Except([found.Item1, found.Item2]).Any()
            );
            (source, target) = (source ?? found.Item1, target ?? found.Item2);
            if (Chosen)
            {
                file.Notes.Add(
                    $"Only one end was chosen, so the ends are {Described(source.Value)} and {Described(target.Value)}."
                );
            }
        }

        int[] ends = [source.Value, target.Value];
        var both = ends.FirstOrDefault(column => column == Weight || column == Time, -1);
        return Group == source || Group == target
                ? throw file.Bad(
                    $"{Described(Group)} is an end of the edges; give another column to {ReadOption.IdsWithin}."
                )
            : source == target
                ? throw file.Bad(
                    $"both ends of the edges would be {Described(source.Value)}; "
                        + $"give two columns with {new ReadOption.Ends()}."
                )
            : both >= 0
                ? throw file.Bad(
                    $"{Described(both)} is an end of the edges, so it cannot give their weights or times; "
                        + $"choose another column."
                )
            : (source.Value, target.Value);
    }

    /// <summary>The columns that are left for the ends: always two or more.</summary>
    private List<int> OpenColumns()
    {
        var named = Headings.Ends(Names) ?? [];
        var open = Enumerable.Range(0, Width).Where(column => column < MostJudged || named.Contains(column)).ToList();
        Predicate<int>[] unfit =
        [
            column => column == Weight || column == Time || column == Dictionary || column == Group,
            column =>
                !named.Contains(column)
                && 2 * sample.Column(column, Body).Count(cell => cell != "") <= sample.Cells.Count - Body - 1,
            column => IsEmpty(column) || IsArrow(column),
            column => IsIndex(column) && !named.Contains(column) && open.IndexOf(column) == 0,
        ];
        foreach (var rule in unfit)
        {
            foreach (var column in open.ToArray().Reverse().Where(column => open.Count > 2 && rule(column)))
            {
                open.Remove(column);
            }
        }

        return open;
    }

    private bool HoldsDirections(int column) =>
        Headings.Plain(Name(column)) is "type" or "directed"
        && this[column].Distinct.Any(value => Directions.Of(Headings.Plain(Name(column)), value) is not null);

    private bool HoldsSigns(int column) =>
        !IsArrow(column) && this[column].Filled > 0 && this[column].Distinct.All(value => Signs.Of(value) is not null);

    // Without names, words between the ends are a relation, and so are words after them if one is asked for.
    private bool HoldsRelations(int column) =>
        column != Direction
        && column != Dictionary
        && (
            Names.Length > 0
                ? Headings.IsRelation(Name(column))
                : this[column].Kind == CellKind.Text
                    && !IsArrow(column)
                    && ((column > Source && column < Target) || (column == 2 && options.Relation is not null))
        );

    // After the ends, a few weights may rise by chance.
    private bool HoldsTimes(int column) =>
        this[column] is { Kind: CellKind.Date } or { IsTimestamp: true }
        || (
            this[column].Rises
            && !IsIndex(column)
            && !Headings.IsWeight(Name(column))
            && (column < Source || this[column].Distinct.Count >= 8)
        );

    // Three columns without names are most often edges with weights, even if these rise.
    private bool MayHoldWeights(int column) =>
        column > Source
        && (this[column].IsNumeric || this[column].IsBinary)
        && !IsIndex(column)
        && (column != LikelyTime || (Names.Length == 0 && column == 2 && Time < 0 && !this[column].IsTimestamp))
        && !Headings.Plain(Name(column)).EndsWith("id", StringComparison.Ordinal);

    private bool IsArrow(int column) =>
        sample.Column(column, Body).All(cell => cell is "->" or "--" or "-" or "<->" or "=>");

    private bool IsEmpty(int column) => sample.Column(column, Body).All(cell => cell is "" or "{}");

    private bool IsIndex(int column) =>
        column < Names.Length
        && (
            Headings.Plain(Names[column]) is "" or "unnamed0"
            || (
                (Headings.IsRowNumber(Names[column]) || Headings.Plain(Names[column]) is "id" or "edge" or "edgeid")
                && Headings.CountUp(this[column].Values)
            )
        );

    private void RefuseOtherTables()
    {
        var last = sample.Cells.Count - 1;
        var (source, before) = (sample.Cell(last, Source), sample.Cell(last > Body ? last - 1 : last, Source));
        static bool Opens(string id) => id is ['(' or '[', ..] && !id.AsSpan().ContainsAny(')', ']');
        var cause =
            Opens(source) && Opens(before)
                ? "the ids are split inside brackets; remove the brackets, or put each id in quotes."
            : Chosen ? null
            : sample.Cells.Exists(row => row is [_, "{}" or ['{', '\'', ..], ..])
                ? "each node's neighbours follow it on lines of their own; write one edge in each row."
            : sample.Separator == ' ' && Names.Length == 0 && Width > 3 && (Dictionary >= 0 || HoldsSplitNames())
                ? "the ids seem to hold spaces, so the ends cannot be told apart; "
                    + "put each name in quotes, or write the file with commas or tabs between the columns."
            : HasHeader && Target == 1 && Headings.Plain(Name(0)) == "id" && Headings.Plain(Name(1)) == "label"
                ? (Note)$"this is a table of nodes (Id, Label); give the table of edges, "
                    + $"and join this one with {ReadOption.Attributes}."
            : null;
        if (cause is not null)
        {
            throw file.Bad(sample.LineNumbers[last], cause);
        }
    }

    // Given names and family names are four columns of words, of which the first two have little in common.
    private bool HoldsSplitNames() =>
        Enumerable
            .Range(0, 4)
            .All(column =>
                this[column] is { Kind: CellKind.Text, Distinct.Count: > 1 } profile
                && !profile.Distinct.Any(cell => cell.Contains(' '))
            )
        && this[0].Overlap(this[1]) < 0.1
        && this[2].Overlap(this[3]) < 0.1;

    private void NoteDirection()
    {
        var byNames = options.SourceColumn is null || options.TargetColumn is null;
        var isArc = byNames && Headings.AreTailAndHead(Name(Source), Name(Target));
        file.Misread(Misreadings.TailAndHead, isArc && (options.Directed || options.TwoMode));
        if (options.Directed && !options.Reversed && !Chosen && Names is not [] && !Headings.NameTheEnds(Names))
        {
            file.Notes.Add(
                $"Each arc runs from {Described(Source)} to {Described(Target)}, which hears it; "
                    + $"{ReadOption.Reversed} turns them round."
            );
        }
    }

    private void NoteOtherColumns(List<int> others, bool settled)
    {
        others.RemoveAll(column =>
            column == Weight
            || column == Time
            || column == Clock
            || (column == 0 && Names is ["", ..])
            || IsEmpty(column)
            || (column == Direction && options.Directed)
            || (column == Relation && options.Relation is not null)
            || (column == Dictionary && options.WeightColumn is not null)
        );
        if (others.Count > 0)
        {
            var listed = string.Join(", ", others.Take(8).Select(Described)) + (others.Count > 8 ? ", ..." : "");
            file.Notes.Add(
                options.WeightColumn is not null
                    ? $"Ignored the edges' other data: {listed}."
                    : $"Ignored the edges' weights or other data: {listed}"
                        + (
                            LikelyWeight >= 0
                                ? $"; if {Described(LikelyWeight)} holds weights, "
                                    + (Note)$"{ReadOption.Weight.Of(AsOption(LikelyWeight))} keeps them."
                                : "."
                        )
            );
        }

        if (others.Count > 0 && !settled)
        {
            var doubt =
                Source == 0 && Headings.CountUp(this[0].Values) ? ", although the first only counts the rows" : "";
            file.Notes.Add(
                $"The ends of the edges were taken from {Described(Source)} and {Described(Target)}{doubt}; "
                    + $"{new ReadOption.Ends()} choose others."
            );
        }

        if (
            !options.TwoMode
            && Headings.NameTwoKinds(Name(Source), Name(Target))
            && this[Source].Kind == CellKind.Whole
            && this[Source].Overlap(this[Target]) > 0
        )
        {
            file.Notes.Add(
                $"A number was read as the same agent in {Described(Source)} and {Described(Target)}; "
                    + $"if they are two kinds of node, each numbered apart, give {ReadOption.TwoMode}."
            );
        }
    }
}
