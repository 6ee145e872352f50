using System.Runtime.CompilerServices;
using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>What a reader has found so far: edges and attributes, by the keys of the ids.</summary>
internal sealed partial class NetworkDraft(InputFile file, ReadOptions options)
{
    public InputFile File => file;

    public ReadOptions Options => options;

    public IdKeys Ids { get; } = new(file);

    public NodeAttributes Attributes { get; } = new();

    /// <summary>Told the number of nodes, once that is known.</summary>
    public Action<int>? Numbered { get; set; }

    public void Set(string attribute, int key, string value) => Attributes.Named(attribute, file).Values[key] = value;

    /// <summary>The key of a node in a network whose two sides each number their nodes from 1.</summary>
    public int InMode(int mode, string id, long line)
    {
        if (!Attributes.Has("mode"))
        {
            file.Notes.Add(
                "The two sides of this two-mode network number their nodes apart, so the ids became L1, L2, ... "
                    + "and R1, R2, ...."
            );
        }

        var key = Ids.Key((mode == 1 ? "L" : "R") + id, line);
        Set("mode", key, mode == 1 ? "1" : "2");
        return key;
    }

    /// <summary>The keys of a matrix's labels, which must differ.</summary>
    public int[] Keys(List<string> labels, long line) =>
        [.. Distinct(labels, line).Select(label => Ids.Key(label, line))];

    /// <summary>The keys of a two-mode matrix's rows, then of its columns. Shared labels are told apart.</summary>
    public int[] KeysOfTwoModes(List<string> rows, List<string> columns, long line)
    {
        var shared = rows.Intersect(columns).Any();
        int Key(int mode, string label)
        {
            var key = shared ? InMode(mode, label, line) : Ids.Key(label, line);
            Set("mode", key, Digits(mode));
            return key;
        }

        return
        [
            .. Distinct(rows, line).Select(label => Key(1, label)),
            .. Distinct(columns, line).Select(label => Key(2, label)),
        ];
    }

    /// <summary>Refuses counts beyond the limits, before anything is allocated for them.</summary>
    public void CheckDeclared(long nodes, long edges, long line)
    {
        if (nodes > FileLimits.Nodes || edges > FileLimits.Edges)
        {
            var (count, limit, noun) =
                nodes > FileLimits.Nodes ? (nodes, FileLimits.Nodes, "nodes") : (edges, FileLimits.Edges, "edges");
            throw file.Bad(line, $"{count} {noun} are more than the limit of {limit}; use a part of the network.");
        }
    }

    /// <summary>Refuses a large count of nodes that a small file merely declares.</summary>
    public void CheckBacked(long nodes, int described, long line)
    {
        if (nodes > FileLimits.FreeNodes && nodes > FileLimits.NodesPerRow * (Rows + described))
        {
            throw file.Bad(
                line,
                $"{nodes} nodes are declared for {Counted(Rows, "edge")}, "
                    + $"more than the limit of {FileLimits.NodesPerRow} to an edge; "
                    + "correct the count."
            );
        }
    }

    /// <summary>Whether each key below <paramref name="nodes"/> has a label of its own; notes if not.</summary>
    public bool LabelsServeAsIds(int nodes)
    {
        var seen = new HashSet<string>();
        for (var key = 0; key < nodes; key++)
        {
            var label = Attributes["label", key];
            if (string.IsNullOrEmpty(label) || !seen.Add(label))
            {
                var cause = string.IsNullOrEmpty(label)
                    ? "some nodes have no label"
                    : $"the label {Quoted(label)} stands twice";
                file.Notes.Add(
                    $"The ids are the nodes' numbers, as {cause}; the labels are kept as the attribute 'label'."
                );
                return false;
            }
        }

        return true;
    }

    /// <summary>Once the labels are the ids, keeps the file's own numbers as an attribute in their place.</summary>
    public void RetireLabels(int nodes, Func<int, string> number)
    {
        if (Enumerable.Range(0, nodes).Any(key => Attributes["label", key] != number(key)))
        {
            for (var key = 0; key < nodes; key++)
            {
                Set("file_id", key, number(key));
            }
        }

        Attributes.Remove("label");
    }

    /// <summary>The highest key after the first edge.</summary>
    public int HighestKey()
    {
        var highest = -1;
        foreach (var key in Ties.Ends[2..])
        {
            highest = Math.Max(highest, key);
        }

        return highest;
    }

    public bool FirstEdgeStandsAlone() => !Ties.Ends[2..].ContainsAny(Ties.Ends[0], Ties.Ends[1]);

    /// <summary>Takes back the first edge, and its ends unless other edges have them.</summary>
    public void DropFirst()
    {
        foreach (var key in Ties.Ends[..2])
        {
            if (key >= 0 && !Ties.Ends[2..].Contains(key))
            {
                Ids.Forget(key);
            }
        }

        Ties.RemoveFirst();
    }

    /// <summary>Gives edges and attributes other keys, and drops attributes sent to <paramref name="none"/>.</summary>
    public void Rekey(int[] keys, int? none = null)
    {
        foreach (ref var end in Ties.Ends)
        {
            end = keys[end];
        }

        Attributes.Renumber(key => keys[key], none);
    }

    /// <summary>Numbers the nodes, makes the graph, and notes what that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Graph Graph, Contacts? Contacts) Finish(out NodeIds ids)
    {
        ids = Ids.Number();
        Numbered?.Invoke(ids.Count);
        if (Ids.FromTable)
        {
            SuspectIds.ReportCodes(file, ids);
        }

        foreach (ref var end in Ties.Ends)
        {
            end = Ids.Node(end);
        }

        Attributes.Renumber(Ids.Node);
        SettleTies(ids.Count);
        var (graph, contacts) = Build(ids.Count);
        NoteTies(graph, contacts);
        return (graph, contacts);
    }

    private List<string> Distinct(List<string> labels, long line) =>
        labels.CountBy(label => label).FirstOrDefault(label => label.Value > 1).Key is { } twice
            ? throw file.Bad(
                line,
                $"the label {Quoted(twice)} stands twice; give each node its own, or check {ReadOption.Header}."
            )
            : labels;
}
