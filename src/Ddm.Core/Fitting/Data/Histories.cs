namespace Ddm.Core.Fitting;

/// <summary>One fitted person, and the unit that they count in.</summary>
/// <param name="Person">Their turns.</param>
/// <param name="Unit">Its number.</param>
/// <param name="Place">Their place in the unit.</param>
/// <param name="SharedWithNext">The number of turns at the start in which the next person heard and answered the same.</param>
internal sealed record History(FittedPerson Person, int Unit, int Place, int SharedWithNext);

/// <summary>Puts people with the same beginnings next to each other, so that a filter can follow those once.</summary>
internal static class Histories
{
    public static History[] InOrder(FittedPerson[][] units)
    {
        var sorted = units.SelectMany((people, unit) => people.Select((person, place) => new History(person, unit, place, 0)))
            .OrderBy(history => history.Person.Turns, Comparer<Turn[]>.Create(Compare)).ToArray();
        return [.. sorted.Zip(sorted.Skip(1), (one, next) => one with { SharedWithNext = Shared(one.Person.Turns, next.Person.Turns) }), .. sorted.TakeLast(1)];
    }

    private static (double, double, TurnUse, int, int) Key(Turn turn) => (turn.Evidence.Plus, turn.Evidence.Minus, turn.Use, turn.Stance, turn.Previous);

    private static int Shared(Turn[] one, Turn[] other) => one.Zip(other).TakeWhile(pair => Key(pair.First) == Key(pair.Second)).Count();

    private static int Compare(Turn[] one, Turn[] other) => Shared(one, other) is var shared && shared < Math.Min(one.Length, other.Length)
        ? Key(one[shared]).CompareTo(Key(other[shared]))
        : one.Length - other.Length;
}
