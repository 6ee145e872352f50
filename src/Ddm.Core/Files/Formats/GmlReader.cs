using static Ddm.Core.GmlTokens;
using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads GML: lists of keys, each with a number, a string or another list.</summary>
internal sealed class GmlReader(Lines lines, NetworkDraft draft)
{
    private readonly GmlTokens tokens = new(lines);
    private readonly DeclaredNodes nodes = new(draft);
    private readonly List<(string Key, string Value)> values = [];
    private readonly HashSet<string> quotedKeys = [];
    private Direction direction = Direction.BothWays;

    public void Read()
    {
        var graphs = 0;
        while (NextPair(depth: 0, out var key, out var kind))
        {
            if (kind == Kind.Open && key.Equals("graph", StringComparison.OrdinalIgnoreCase) && ++graphs == 1)
            {
                ReadGraph();
            }
            else if (kind == Kind.Open)
            {
                SkipList(depth: 1);
            }
        }

        if (graphs == 0)
        {
            throw lines.Bad(
                $"the file ends without a 'graph [', so it is cut off or not GML; "
                    + $"check the file and {ReadOption.Format}."
            );
        }

        if (graphs > 1)
        {
            draft.File.Notes.Add($"The file holds {graphs} graphs, and only the first was read.");
        }

        nodes.Finish(labelsAreIds: true);
        draft.Redirect(direction);
    }

    private static string Id(string text) => Numerals.TryInteger(text, out var number) ? Digits(number) : text;

    private void ReadGraph()
    {
        while (NextPair(depth: 1, out var key, out var kind))
        {
            var line = lines.Number;
            switch (key.ToLowerInvariant(), kind == Kind.Open)
            {
                case ("node", true):
                    ReadValues();
                    AddNode(line);
                    break;
                case ("edge", true):
                    ReadValues();
                    var (source, target) = (Id(Only("source", "edge", line)), Id(Only("target", "edge", line)));
                    nodes.OpenEdge(source, target, Direction.OfGraph, line);
                    nodes.EdgeValues.AddRange(values.Where(pair => pair.Key is not ("source" or "target")));
                    break;
                case ("node" or "edge", false):
                    throw lines.Bad($"'{key}' is followed by {Quoted(tokens.Text)}; a [ must come first.");
                case ("directed", false):
                    direction = tokens.Text == "1" ? Direction.OneWay : Direction.BothWays;
                    break;
                case (_, true):
                    SkipList(depth: 2);
                    break;
            }
        }
    }

    private void AddNode(long line)
    {
        var slot = nodes.Declare(Id(Only("id", "node", line)), line);
        foreach (var (key, value) in values.Where(pair => pair.Key != "id"))
        {
            draft.Set(key, slot, value);
            draft.Attributes.Named(key, draft.File).Declared ??= quotedKeys.Contains(key) ? AttributeType.String : null;
        }
    }

    private string Only(string key, string list, long line)
    {
        var found = values.FindAll(pair => pair.Key == key);
        var count = found is [] ? "no" : "more than one";
        return found is [var only]
            ? only.Value
            : throw draft.File.Bad(line, $"the {list} has {count} '{key}'; it needs exactly one.");
    }

    private void ReadValues()
    {
        values.Clear();
        quotedKeys.Clear();
        while (NextPair(depth: 2, out var key, out var kind))
        {
            if (kind == Kind.Open && key is "node" or "edge")
            {
                throw lines.Bad($"a new {key} starts inside a node or edge; add the missing ].");
            }
            else if (kind == Kind.Open)
            {
                SkipList(depth: 3);
            }
            else if (values.Count < FileLimits.Columns)
            {
                values.Add((key, tokens.Text));
                _ = kind == Kind.Quoted && quotedKeys.Add(key);
            }
            else
            {
                throw lines.Bad($"the list has more than the limit of {FileLimits.Columns} values; export fewer.");
            }
        }
    }

    private void SkipList(int depth)
    {
        if (depth > FileLimits.Nesting)
        {
            throw lines.Bad($"the lists nest deeper than the limit of {FileLimits.Nesting} levels; flatten them.");
        }

        while (NextPair(depth, out _, out var kind))
        {
            if (kind == Kind.Open)
            {
                SkipList(depth + 1);
            }
        }
    }

    /// <summary>Reads a key and the first token of its value; false at the end of the list.</summary>
    private bool NextPair(int depth, out string key, out Kind kind)
    {
        (kind, key) = (tokens.Next(), tokens.Text);
        if (kind == (depth == 0 ? Kind.End : Kind.Close))
        {
            return false;
        }

        if (kind != Kind.End && (kind != Kind.Word || !(char.IsLetter(key[0]) || key[0] == '_')))
        {
            throw lines.Bad($"{Quoted(key)} stands where a key should; check the quotes and brackets before it.");
        }

        kind = kind == Kind.End ? kind : tokens.Next();
        return kind switch
        {
            Kind.End => throw lines.Bad("the file ends inside a list, so it is cut off or lacks a ]; get it again."),
            Kind.Close => throw lines.Bad($"the key {Quoted(key)} has no value; give it one, and put text in quotes."),
            _ => true,
        };
    }
}
