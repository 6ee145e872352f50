using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>What the opening comments of a SNAP or KONECT edge list say about it.</summary>
internal sealed class CountComments
{
    private readonly long edges;
    private readonly long line;

    public CountComments(Preamble preamble)
    {
        for (var i = 0; i < preamble.Comments.Count; i++)
        {
            var words = Preamble.Words(preamble.Comments[i].ToLowerInvariant());
            if (i == 0 && preamble.Comments[i][0] == '%' && words is ["sym" or "asym" or "bip", ..])
            {
                IsKonect = true;
                TwoMode = words[0] == "bip";
                Dynamic = words.Contains("dynamic");
                Direction = words[0] == "asym" ? Direction.OneWay : Direction.BothWays;
            }
            else if (IsKonect && i == 1 && words is [var m, var left, var right] && Count(m) > 0)
            {
                (edges, Nodes, line) = (Count(m), Count(left) + (TwoMode ? Count(right) : 0), preamble.CommentLines[i]);
            }
            else if (words is ["nodes", var nodes, "edges", var count, ..])
            {
                (edges, Nodes, line) = (Count(count), Count(nodes), preamble.CommentLines[i]);
            }

            Direction =
                words is ["directed", "graph", ..] ? Direction.OneWay
                : words is ["undirected", "graph", ..] ? Direction.BothWays
                : Direction;
        }
    }

    public bool IsKonect { get; }

    /// <summary>Whether each column numbers its own nodes from 1.</summary>
    public bool TwoMode { get; }

    public Direction Direction { get; }

    /// <summary>Whether the rows add and remove ties.</summary>
    public bool Dynamic { get; }

    private long Nodes { get; }

    public void CheckEdges(Lines lines, long rows)
    {
        if (rows < edges)
        {
            throw lines.Bad(
                $"the file ends after {Counted(rows, "edge")}, but line {line} declares {edges}, so it is cut off; "
                    + "get it again, or delete that comment if you shortened it."
            );
        }
    }

    public void CheckNodes(InputFile file, int found)
    {
        if (Nodes > 0 && found != Nodes)
        {
            file.Notes.Add(
                $"Line {line} declares {Counted(Nodes, "node")}, but the edges name {found}, and those were kept."
            );
        }
    }

    private static long Count(string word) => Numerals.TryInteger(word, out var count) ? count : 0;
}
