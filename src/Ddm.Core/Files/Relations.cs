using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>The kinds of tie in a file, such as likes and dislikes, of which one may be chosen.</summary>
internal sealed class Relations(InputFile file, string? chosen)
{
    /// <summary>In place of a choice: keeps all ties, and reads the relation of each.</summary>
    public const string Every = "\0";

    // Enough to tell that they are too many to be layers.
    private const int MostNamed = LayerSet.MostLayers + 1;

    private readonly List<string> names = [];
    private bool found,
        anyUnnamed;

    /// <summary>In order. Letter case does not tell two apart.</summary>
    public string[] Names => [.. names.Order(StringComparer.Ordinal).Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>Whether ties of a relation are wanted. Some formats number their relations too.</summary>
    public bool Keeps(string name, string? number = null)
    {
        if (names.Count < MostNamed && name != "" && !names.Contains(name))
        {
            names.Add(name);
        }

        anyUnnamed |= name == "";
        var kept =
            chosen is null or Every || chosen == number || chosen.Equals(name, StringComparison.OrdinalIgnoreCase);
        found |= kept;
        return kept;
    }

    public void Finish()
    {
        if (chosen == Every && (anyUnnamed || names.Count is 0 or MostNamed))
        {
            throw file.Bad(
                names.Count == MostNamed
                    ? $"there are over {LayerSet.MostLayers} relations, too many to be layers; list some in `layers`."
                    : $"{(names.Count == 0 ? "the" : "some")} ties have no relation, so they belong to no layer; "
                        + "name that of each tie, as in a column headed 'layer'."
            );
        }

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
