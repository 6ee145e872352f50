using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>The kinds of tie in a file, such as likes and dislikes, of which one may be chosen.</summary>
internal sealed class Relations(InputFile file, string? chosen)
{
    // One more than a message lists.
    private const int MostNamed = 9;

    private readonly List<string> names = [];
    private bool found;

    /// <summary>Whether ties of a relation are wanted. Some formats number their relations too.</summary>
    public bool Keeps(string name, string? number = null)
    {
        if (names.Count < MostNamed && name != "" && !names.Contains(name))
        {
            names.Add(name);
        }

        var kept = chosen is null || chosen == number || chosen.Equals(name, StringComparison.OrdinalIgnoreCase);
        found |= kept;
        return kept;
    }

    public void Finish()
    {
        if (chosen is not null && !found)
        {
            throw file.Bad(
                $"no tie is of the relation {Quoted(chosen)}; "
                    + (
                        names.Count > 0
                            ? (Note)$"choose one of {Listed(names)} with {ReadOption.Relation}."
                            : (Note)$"the file names none, so leave out {ReadOption.Relation}."
                    )
            );
        }

        if (chosen is null && names.Count > 1)
        {
            file.Notes.Add(
                $"The relations {Listed(names)} were merged; {ReadOption.Relation.Of(names[0])} keeps one of them."
            );
        }
    }
}
