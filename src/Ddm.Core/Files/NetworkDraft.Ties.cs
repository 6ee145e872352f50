using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Ddm.Core.Wording;

namespace Ddm.Core;

// The draft's ties: what the options keep of their direction, weights and times, and notes on the rest.
internal sealed partial class NetworkDraft
{
    private readonly List<int> bothWays = [];
    private readonly List<int> ofGraph = [];
    private readonly HashSet<Direction> ownDirections = [];
    private (long Count, long Line) signs;
    private bool anyOfGraph;
    private bool anyOneWay;
    private bool anyUnstated;
    private long windows;

    // A numeric value of the ties whose name does not say that it is a weight.
    private string? otherNumber;

    public TieList Ties { get; } = new(file, options.WeightColumn is not null);

    public Relations Relations { get; } = new(file, options.Relation);

    /// <summary>The time of each tie, if windows are asked for and the reader has any.</summary>
    public Times? Times { get; set; }

    /// <summary>The column that would keep the weights which the file has.</summary>
    public string? WeightOnOffer { get; set; }

    /// <summary>The column that would keep the times which the file has.</summary>
    public object? TimeOnOffer { get; set; }

    /// <summary>Whether the ties are a matrix's cells, where an undirected edge rightly stands twice.</summary>
    public bool Mirrored { get; set; }

    /// <summary>The ties added, self-loops and repeats included.</summary>
    public long Rows => Ties.Count;

    public long SelfLoops { get; private set; }

    public long Duplicates { get; private set; }

    private bool KeepsDirection => options.Directed && (anyOneWay || anyUnstated);

    /// <summary>A tie's last value of a name, in other letter case if need be.</summary>
    public static string? ValueOf(List<(string Key, string Value)> values, string name) =>
        values.FindLast(pair => pair.Key == name).Value
        ?? values.FindLast(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int from, int to, Direction direction = Direction.Unstated, double weight = 1)
    {
        if (options.Directed && direction is Direction.BothWays or Direction.OfGraph)
        {
            (direction == Direction.BothWays ? bothWays : ofGraph).Add(Ties.Count);
        }

        anyOfGraph |= direction == Direction.OfGraph;
        anyOneWay |= direction == Direction.OneWay;
        anyUnstated |= direction == Direction.Unstated;
        Ties.Add(from, to, weight);
    }

    /// <summary>Adds a tie of a format in which its one value has no name.</summary>
    public void AddValued(int from, int to, Direction direction, double value)
    {
        WeightOnOffer ??= value == 1 ? null : "weight";
        Add(from, to, direction, value);
    }

    /// <summary>Adds a tie of a format that gives it named values.</summary>
    public void Add(int from, int to, Direction direction, List<(string Key, string Value)> values, long line)
    {
        string? Named(Predicate<string> fits) => values.Find(pair => fits(pair.Key)).Key;
        string Value(string name, string what) => ValueOf(values, name) ?? throw Lacking(values, name, what, line);

        if (!Relations.Keeps(Named(Headings.IsRelation) is { } relation ? Value(relation, "relation") : ""))
        {
            return;
        }

        var time = options.TimeColumn ?? Named(key => Headings.IsTime(key) || key == "start");
        WeightOnOffer ??=
            Named(Headings.IsWeight) is { } offer && Value(offer, "weight") is not ("1" or "1.0") ? offer : null;
        otherNumber ??= values
            .Find(pair =>
                Headings.Plain(pair.Key) is not ("id" or "key" or "label" or "from" or "to" or "index" or "directed")
                && pair.Key != time
                && !Headings.IsWeight(pair.Key)
                && Numerals.TryReal(pair.Value, out _)
            )
            .Key;
        TimeOnOffer ??= time;
        if (options.Window is not null)
        {
            Times ??= new(file, NumberSpelling.Standard);
            Times.Add(WholeTime(Value(time ?? "time", "time"), values), line);
        }

        Add(
            from,
            to,
            OwnDirection(values, direction),
            options.WeightColumn is { } name ? Weight(Value(name, "weight").Trim(), NumberSpelling.Standard, line) : 1
        );
    }

    /// <summary>Says what <see cref="Direction.OfGraph"/> stands for, once all the ties are in.</summary>
    public void Redirect(Direction direction)
    {
        bothWays.AddRange(direction == Direction.BothWays ? ofGraph : []);
        anyOneWay |= anyOfGraph && direction == Direction.OneWay;
        file.Misread(Misreadings.EdgeDirections, options.Directed && ownDirections.Any(own => own != direction));
    }

    public double Weight(string text, NumberSpelling spelling, long line)
    {
        if (spelling.TryRead(text, out var weight))
        {
            return weight;
        }

        if (Signs.Of(text) is { } sign)
        {
            signs = (signs.Count + Math.Abs(sign), signs.Count == 0 ? line : signs.Line);
            return sign;
        }

        return text.ToUpperInvariant() is "TRUE" or "FALSE"
            ? (text.Length == 4 ? 1 : 0)
            : throw file.Bad(
                line,
                Numerals.IsMissing(text)
                    ? "the weight is missing; fill it in, or delete the tie."
                    : "the field of the weight " + NumberSpelling.Fault(text)
            );
    }

    /// <summary>The graph of the finished ties, and their windows if these were asked for.</summary>
    public (Graph Graph, Contacts? Contacts) Build(int nodes)
    {
        var graph = Ties.ToGraph(nodes, KeepsDirection);
        if (graph.Edges == 0)
        {
            throw file.Bad(
                $"the network has no edges{(SelfLoops > 0 ? " but self-loops" : "")}; the model needs at least one."
            );
        }

        Contacts? contacts = null;
        if (Ties.Windows is not null)
        {
            var graphs = Ties.ToGraphs(nodes, KeepsDirection);
            graphs = options.Normalised
                ? new(graphs.ToDictionary(each => each.Key, each => each.Value.Normalised()))
                : graphs;
            var silence = Graph.Simplified(nodes, [], KeepsDirection, graphs.Values[0].IsWeighted ? [] : null);
            contacts = new Contacts(graphs, silence, windows, options.Loop);
        }

        return (options.Normalised ? graph.Normalised() : graph, contacts);
    }

    private BadInputException Lacking(List<(string Key, string Value)> values, string name, string what, long line)
    {
        var others = values.ConvertAll(pair => pair.Key).FindAll(key => what != "time" || !Headings.IsWeight(key));
        return file.Bad(
            line,
            $"the edge has no {Quoted(name)}, so its {what} is missing; give it one"
                + (others.Count > 0 ? $", or choose one of {Listed(others)} with --{what}." : ".")
        );
    }

    private Direction OwnDirection(List<(string Key, string Value)> values, Direction otherwise)
    {
        var own = values.Select(pair => Directions.Of(pair.Key, pair.Value)).LastOrDefault(each => each is not null);
        if (own is not null && otherwise == Direction.OfGraph)
        {
            ownDirections.Add(own.Value);
        }
        else if (own is not null && options.Directed)
        {
            file.Misread(Misreadings.EdgeDirections, own == Direction.BothWays != (otherwise == Direction.BothWays));
        }

        return own ?? otherwise;
    }

    private string WholeTime(string time, List<(string Key, string Value)> values)
    {
        var fields = values.ConvertAll(pair => (pair.Key, Values: new[] { pair.Value.Trim() }));
        var chosen = values.FindIndex(pair => pair.Value == time);
        if (DateAndClock.Find(chosen, fields, options) is not var (day, clock))
        {
            return time.Trim();
        }

        file.Misread(Misreadings.Times);
        return DateAndClock.Join(fields[day].Values[0], fields[clock].Values[0]);
    }

    /// <summary>Turns the ties, whose ends are now nodes, into those that the options ask for.</summary>
    private void SettleTies(int nodes)
    {
        Relations.Finish();
        if (signs.Count > 0 && signs.Count < Ties.Weights!.Count(weight => weight != 0))
        {
            throw file.Bad(
                signs.Line,
                "the weight is a bare sign among numbers, so it may mean that there is none; write it as a number."
            );
        }

        if (options.Window is { } length)
        {
            Ties.Windows = new TimeWindows(file, options, length).Of(
                Times
                    ?? throw file.Bad(
                        $"the ties have no times; leave out {ReadOption.Window}, or give a list of contacts."
                    )
            );
            windows = Ties.Windows.DefaultIfEmpty().Max() + 1;
        }

        if (KeepsDirection)
        {
            bothWays.FindAll(tie => Ties.Ends[2 * tie] != Ties.Ends[(2 * tie) + 1]).ForEach(Ties.AddOpposite);
        }

        if (options.Reversed)
        {
            Ties.Reverse();
        }

        (SelfLoops, var zeros) = Ties.Prune();
        if (zeros > 0)
        {
            file.Notes.Add($"Read {Counted(zeros, "tie")} of weight 0 as no tie.");
        }

        if (Mirrored && !KeepsDirection)
        {
            Mirrored = Ties.ToGraph(nodes, directed: true).IsSymmetric();
            anyOneWay |= !Mirrored;
            foreach (ref var weight in CollectionsMarshal.AsSpan(Mirrored ? Ties.Weights : null))
            {
                weight /= 2;
            }
        }
    }

    private void NoteTies(Graph graph, Contacts? contacts)
    {
        var kept = contacts?.Ties ?? graph.Edges;
        Duplicates = (Ties.Count / (Mirrored && !KeepsDirection ? 2 : 1)) - kept;
        var weightless = options.WeightColumn is null;
        var isOpen = !options.Directed && !anyOneWay && anyUnstated;
        Note remedy = isOpen ? (Note)$"; if the edges have a direction, {ReadOption.Directed} keeps it" : "";
        Note?[] notes =
        [
            anyOneWay && !options.Directed
                ? (Note)$"The direction of the edges was ignored; {ReadOption.Directed} keeps it."
                : null,
            options.Directed && !KeepsDirection
                ? (Note)$"The file's edges are undirected, so each carries both ways despite {ReadOption.Directed}."
                : null,
            WeightOnOffer is not null && weightless
                ? (Note)$"The weights of the edges were ignored; {ReadOption.Weight.Of(WeightOnOffer)} keeps them."
                : null,
            WeightOnOffer is null && otherNumber is not null && weightless
                ? $"The edges' {Quoted(otherNumber)} was ignored; if it is a weight, "
                    + (Note)$"{ReadOption.Weight.Of(otherNumber)} keeps it."
                : null,
            TimeOnOffer is not null && options.Window is null
                ? (Note)$"The times of the edges were ignored; {ReadOption.Time.Of(TimeOnOffer)} with "
                    + (Note)$"{ReadOption.Window} replays them in order."
                : null,
            SelfLoops > 0 ? (Note)$"Dropped {Counted(SelfLoops, "self-loop")}." : null,
            Duplicates <= 0
                ? null
                : (weightless ? "Dropped " : "Added up the weights of ")
                    + (Note)$"{Counted(Duplicates, "duplicate edge")}{(contacts is null ? "" : " within windows")}"
                    + (KeepsDirection ? "." : (Note)$", counting both directions as the same edge{remedy}."),
        ];
        file.Notes.AddRange(notes.OfType<Note>());
    }
}
