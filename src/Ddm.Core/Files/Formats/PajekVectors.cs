using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>
/// Pajek's partitions and vectors: a number for each vertex. They may come before their network, after another, or in
/// files of their own, so only their length says whom they describe.
/// </summary>
internal sealed class PajekVectors(NetworkDraft draft)
{
    private readonly List<(string Name, List<string> Values)> all = [];

    public void Open(string name) => all.Add((name, []));

    public void Add(Rows row)
    {
        foreach (var text in row.Texts())
        {
            draft.CheckDeclared(all[^1].Values.Count + 1, 0, row.Line);
            all[^1]
                .Values.Add(
                    Numerals.IsNumber(text)
                        ? text
                        : throw row.Bad($"{Quoted(text)} does not fit a partition or vector, which holds numbers.")
                );
        }
    }

    /// <summary>Makes attributes of all that fit the vertices, or those of one mode.</summary>
    public void Attach(int nodes, int firstMode)
    {
        foreach (var name in draft.File.Siblings.Where(PartNames.IsPajekVector))
        {
            Open(Path.GetFileName(name));
            for (var rows = new Rows(new Lines(draft.File.Sibling(name)), ' '); rows.Next(); )
            {
                if (rows[0] is not [(byte)'*', ..] && !rows.Tagged)
                {
                    Add(rows);
                }
            }
        }

        foreach (var (given, values) in all)
        {
            var first =
                values.Count == nodes || values.Count == firstMode ? 0
                : values.Count == nodes - firstMode ? firstMode
                : -1;
            if (first < 0 || values.Count == 0)
            {
                draft.File.Notes.Add(
                    $"Left out {Quoted(given)}, "
                        + $"which has {Counted(values.Count, "value")} for {Counted(nodes, "node")}."
                );
                continue;
            }

            if (values.Count < nodes)
            {
                draft.File.Notes.Add(
                    $"{Quoted(given)} has {Counted(values.Count, "value")}, "
                        + $"and was given to the nodes of mode {(first == 0 ? 1 : 2)}."
                );
            }

            foreach (var (vertex, value) in values.Index())
            {
                draft.Set(given, first + vertex, value);
            }
        }
    }
}
