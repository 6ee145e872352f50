namespace Ddm.Core.Fitting;

/// <summary>One fitted person, and the unit that they count in.</summary>
/// <param name="Person">Their occasions.</param>
/// <param name="Unit">Its number.</param>
/// <param name="Place">Their place in the unit.</param>
/// <param name="SharedWithNext">The opening occasions at which the next person heard and answered alike.</param>
internal sealed record History(FittedPerson Person, int Unit, int Place, int SharedWithNext);

/// <summary>Puts people with the same beginnings next to each other, so that a filter can follow those once.</summary>
internal static class Histories
{
    public static History[] InOrder(FittedPerson[][] units)
    {
        var sorted = units
            .SelectMany((people, unit) => people.Select((person, place) => new History(person, unit, place, 0)))
            .OrderBy(history => history.Person.Occasions, Comparer<Occasion[]>.Create(Compare))
            .ToArray();
        return
        [
            .. sorted.Zip(sorted.Skip(1), (one, next) =>
                one with
                {
                    SharedWithNext = Shared(one.Person.Occasions, next.Person.Occasions),
                }
            ),
            .. sorted.TakeLast(1),
        ];
    }

    private static (double, double, OccasionUse, int, int) Key(Occasion occasion) =>
        (occasion.Evidence.Plus, occasion.Evidence.Minus, occasion.Use, occasion.Stance, occasion.Previous);

    private static int Shared(Occasion[] one, Occasion[] other) =>
        one.Zip(other).TakeWhile(pair => Key(pair.First) == Key(pair.Second)).Count();

    private static int Compare(Occasion[] one, Occasion[] other) =>
        Shared(one, other) is var shared && shared < Math.Min(one.Length, other.Length)
            ? Key(one[shared]).CompareTo(Key(other[shared]))
            : one.Length - other.Length;
}
