namespace Ddm.Core;

/// <summary>One way to read a file that does not say how it is meant.</summary>
/// <param name="Value">What the reader needs to go on.</param>
/// <param name="Score">The evidence for it. Only the differences between rivals count.</param>
/// <param name="What">It in words, such as "a list of edges".</param>
/// <param name="Option">The option that asks for it.</param>
internal sealed record Reading<T>(T Value, double Score, string What, Note Option);

/// <summary>
/// Weighs rival readings: of an archive's parts, of a table's shape and of its columns. A clear winner is taken, a
/// close one is taken with a note, and a tie is refused. So an option is advised only if the evidence allows it.
/// </summary>
internal static class Readings
{
    private const double ClearLead = 1.5;
    private const double LeastLead = 0.05;

    /// <param name="file">Takes the note or the refusal.</param>
    /// <param name="subject">What is in doubt, to go before "was read as".</param>
    /// <param name="readings">At least one.</param>
    public static T Choose<T>(InputFile file, string subject, IEnumerable<Reading<T>> readings)
    {
        var ranked = readings.OrderByDescending(reading => reading.Score).ToList();
        var best = ranked[0];
        var rivals = ranked.Skip(1).TakeWhile(rival => best.Score - rival.Score < ClearLead).Take(3).ToList();
        var advice = rivals.Aggregate(new Note(""), (all, rival) =>
            $"{all}; if it is {rival.What}, give {rival.Option}"
        );
        if (rivals.Count > 0 && best.Score - rivals[0].Score < LeastLead)
        {
            throw file.Bad($"{subject} can be read in several ways; if it is {best.What}, give {best.Option}{advice}.");
        }

        if (rivals.Count > 0)
        {
            file.Notes.Add($"{char.ToUpperInvariant(subject[0])}{subject[1..]} was read as {best.What}{advice}.");
        }

        return best.Value;
    }
}
