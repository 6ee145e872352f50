using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>
/// The nodes of a format that declares them, perhaps after their edges. Until <see cref="Finish"/>, the draft knows
/// each by its slot here.
/// </summary>
internal sealed class DeclaredNodes(NetworkDraft draft)
{
    private readonly Dictionary<string, int> slots = [];
    private readonly List<(string Id, long Line, bool Declared)> nodes = [];
    private (int From, int To, Direction Direction, long Line)? edge;

    /// <summary>The named values of the open edge. A later one replaces an earlier one of its name.</summary>
    public List<(string Key, string Value)> EdgeValues { get; } = [];

    public int Declare(string id, long line)
    {
        var slot = Mention(id, line);
        if (nodes[slot].Declared)
        {
            throw draft.File.Bad(
                line,
                $"the node {Quoted(id)} is already declared on line {nodes[slot].Line}; give each node its own id."
            );
        }

        nodes[slot] = (id, line, true);
        return slot;
    }

    /// <summary>Starts an edge, whose <see cref="EdgeValues"/> may follow until the next one starts.</summary>
    public void OpenEdge(string source, string target, Direction direction, long line)
    {
        CloseEdge();
        edge = (Mention(source, line), Mention(target, line), direction, line);
    }

    public void CloseEdge()
    {
        if (edge is var (from, to, direction, line))
        {
            draft.Add(from, to, direction, EdgeValues, line);
        }

        edge = null;
        EdgeValues.Clear();
    }

    /// <summary>Gives the draft the ids: the labels, if they are wanted and every node has its own.</summary>
    public void Finish(bool labelsAreIds)
    {
        CloseEdge();
        if (nodes.Find(node => !node.Declared) is ({ } id, var line, _))
        {
            throw draft.File.Bad(
                line,
                $"the edge names the node {Quoted(id)}, which is never declared; declare it, or delete the edge."
            );
        }

        var labelled = labelsAreIds && draft.Attributes.Has("label") && draft.LabelsServeAsIds(nodes.Count);
        string IdOf(int slot) => labelled ? draft.Attributes["label", slot]! : nodes[slot].Id;
        int[] keys = [.. nodes.Select((node, slot) => draft.Ids.Key(IdOf(slot), node.Line))];
        if (labelled)
        {
            draft.RetireLabels(nodes.Count, slot => nodes[slot].Id);
        }

        draft.Rekey(keys);
    }

    private int Mention(string id, long line)
    {
        if (!slots.TryGetValue(id, out var slot))
        {
            draft.CheckDeclared(nodes.Count + 1, 0, line);
            slots[id] = slot = nodes.Count;
            nodes.Add((id, line, false));
        }

        return slot;
    }
}
