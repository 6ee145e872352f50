namespace Ddm.Core;

/// <summary>The ties of a run, as a graph that others may share, and the edits that events have made since.</summary>
internal sealed class TieEdits
{
    private readonly Dictionary<(int From, int To), TieEdit> edits = [];
    private Graph unedited = null!;
    private Graph? current;
    private bool keepsEdits,
        anyRemoved;

    /// <param name="first">The graph at step 0.</param>
    /// <param name="keepsEdits">Whether other graphs will take its place, to which the edits apply as well.</param>
    public void Begin(Graph first, bool keepsEdits)
    {
        current = first;
        unedited = first;
        this.keepsEdits = keepsEdits;
        anyRemoved = false;
        edits.Clear();
    }

    public void Rebase(Graph next)
    {
        if (next != unedited)
        {
            unedited = next;
            current = anyRemoved || edits.Count > 0 ? null : next;
        }
    }

    public void NoteRemoval()
    {
        anyRemoved = true;
        current = null;
    }

    /// <summary>Adds or cuts a tie, and says whether that changes anything.</summary>
    public bool Set(int from, int to, bool isThere)
    {
        var isEdited = edits.TryGetValue((from, to), out var last);
        if (isEdited ? last != TieEdit.Cut == isThere : !keepsEdits && unedited.Weight(from, to) != 0 == isThere)
        {
            return false;
        }

        var edit =
            !isThere ? TieEdit.Cut
            : isEdited ? TieEdit.Renewed
            : TieEdit.Added;
        edits[(from, to)] = edit;
        current = null;
        if (!unedited.IsDirected)
        {
            edits[(to, from)] = edit;
        }

        return true;
    }

    /// <summary>Another graph with the edits that are kept.</summary>
    public Graph Applied(Graph other, ReadOnlySpan<bool> removed) =>
        anyRemoved || edits.Count > 0 ? other.Edited(removed, edits) : other;

    /// <summary>The same object for as long as nothing changes.</summary>
    public Graph Current(ReadOnlySpan<bool> removed)
    {
        if (current is null)
        {
            current = unedited.Edited(removed, edits);
            if (!keepsEdits)
            {
                unedited = current;
                edits.Clear();
            }
        }

        return current;
    }
}
