using System.Reflection;

namespace Ddm.Core;

/// <summary>Makes terms, each only once, and works out those that are constant.</summary>
internal sealed class RuleTerms
{
    /// <summary>The greatest size of any <see cref="int"/>.</summary>
    public const double AnyInt = 1L << 31;

    // Up to here, a double holds a whole number exactly, also with a half added.
    private const double MostExact = 1L << 51;

    // With those that turn out to be of no use.
    private const int MostTerms = 2048;

    private readonly Dictionary<(Operation, object?, bool IsWhole, RuleTerm?, RuleTerm?, RuleTerm?), RuleTerm> known =
    [];

    public RuleTerm Whole(int value) => Of(Operation.Constant, (double)value, Math.Abs((double)value));

    public RuleTerm Real(double value) => Of(Operation.Constant, value, double.NaN);

    /// <exception cref="NotSupportedException">The formula is too long.</exception>
    public RuleTerm Of(Operation operation, object? source, double most, params RuleTerm[] operands)
    {
        if (known.Count > MostTerms)
        {
            throw Obstacle.TooLong();
        }

        if (operands.Length > 0 && Array.TrueForAll(operands, operand => operand.Operation == Operation.Constant))
        {
            var folded = Folded(operation, source, operands[0].Value, operands[^1].Value);
            return double.IsNaN(most) ? Real(folded) : Whole((int)folded);
        }

        // By its bits, since 0 and −0 are equal.
        var name = source is double value ? BitConverter.DoubleToInt64Bits(value) : source;
        var key = (
            operation,
            name,
            !double.IsNaN(most),
            operands.ElementAtOrDefault(0),
            operands.ElementAtOrDefault(1),
            operands.ElementAtOrDefault(2)
        );
        known.TryAdd(key, new(operation, source, operands, most));
        return known[key];
    }

    /// <summary>An operation on whole numbers, or on real ones.</summary>
    public RuleTerm Apply(Operation operation, params RuleTerm[] operands)
    {
        var (first, last) = (operands[0], operands[^1]);
        var most = operation switch
        {
            Operation.Less or Operation.AtMost or Operation.Equal => 1,
            Operation.Add or Operation.Subtract => first.Most + last.Most,
            Operation.Multiply => first.Most * last.Most,
            Operation.Divide when first.IsWhole => throw new Obstacle("a division of whole numbers"),
            _ => Math.Max(first.Most, last.Most),
        };
        return most < AnyInt || double.IsNaN(most) || operation is Operation.Min or Operation.Max
                ? Of(operation, null, most, operands)
            : most > MostExact || operation == Operation.Abs ? throw new Obstacle("a whole number that may overflow")
            : Wrapped(Of(operation, null, double.NaN, operands));
    }

    public RuleTerm Not(RuleTerm truth) =>
        truth is { Operation: Operation.Equal, Operands: [{ IsTruth: true } denied, { Value: 0 }] }
            ? denied
            : Apply(Operation.Equal, truth, Whole(0));

    public RuleTerm Select(RuleTerm truth, RuleTerm whenTrue, RuleTerm whenFalse) =>
        whenTrue == whenFalse ? whenTrue
        : truth.Operation == Operation.Constant ? (truth.Value != 0 ? whenTrue : whenFalse)
        : truth is { Operation: Operation.Equal, Operands: [var denied, { Value: 0 }] }
            ? Select(denied, whenFalse, whenTrue)
        : truth.IsTruth && whenTrue == Whole(1) && whenFalse == Whole(0) ? truth
        : Compared(truth, whenTrue, whenFalse) is { } comparison ? comparison
        : Of(Operation.Select, null, Math.Max(whenTrue.Most, whenFalse.Most), truth, whenTrue, whenFalse);

    /// <summary>1, −1, or 0 where neither holds.</summary>
    public RuleTerm Sign(RuleTerm isPlus, RuleTerm isMinus) =>
        Select(isPlus, Whole(1), Select(isMinus, Whole(-1), Whole(0)));

    /// <summary>A test of whatever a term selects. Where that is a constant, as most stances are, it costs nothing.</summary>
    public RuleTerm Test(RuleTerm term, Func<RuleTerm, RuleTerm> test)
    {
        Dictionary<RuleTerm, RuleTerm> tested = [];
        return Within(term);

        RuleTerm Within(RuleTerm part) =>
            tested[part] = tested.GetValueOrDefault(part)
                ?? (
                    part is { Operation: Operation.Select, Operands: [var truth, var whenTrue, var whenFalse] }
                        ? Select(truth, Within(whenTrue), Within(whenFalse))
                        : test(part)
                );
    }

    private static double Folded(Operation operation, object? source, double a, double b) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Negate => -a,
            Operation.Abs => Math.Abs(a),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Floor => Math.Floor(a),
            Operation.Min => Math.Min(a, b),
            Operation.Max => Math.Max(a, b),
            Operation.Less => a < b ? 1 : 0,
            Operation.AtMost => a <= b ? 1 : 0,
            Operation.Equal => a == b ? 1 : 0,
            _ when source is MethodInfo function => (double)
                function.Invoke(null, function.GetParameters().Length == 1 ? [a] : [a, b])!,
            _ => throw new NotSupportedException(),
        };

    /// <summary>The choice as one comparison, if it is a side of `if abs x > limit then sign x`, as most stances are.</summary>
    private RuleTerm? Compared(RuleTerm truth, RuleTerm whenTrue, RuleTerm whenFalse)
    {
        var zero = Whole(0);
        if (truth is not { Operation: Operation.Less, Operands: [var low, var high] })
        {
            return null;
        }

        if (whenTrue == zero && IsLess(whenFalse, high, low))
        {
            return whenFalse;
        }

        if (whenFalse != zero || high is not { Operation: Operation.Abs, Operands: [{ IsWhole: false } x] })
        {
            return null;
        }

        RuleTerm Limit() => Select(Apply(Operation.Less, low, zero), Real(0), low);
        return IsLess(whenTrue, zero, x) ? Apply(Operation.Less, Limit(), x)
            : IsLess(whenTrue, x, zero) ? Apply(Operation.Less, x, Apply(Operation.Negate, Limit()))
            : null;

        static bool IsLess(RuleTerm term, RuleTerm low, RuleTerm high) =>
            term.Operation == Operation.Less && term.Operands[0] == low && term.Operands[1] == high;
    }

    /// <summary>What an <see cref="int"/> keeps of an exact result.</summary>
    private RuleTerm Wrapped(RuleTerm exact)
    {
        var laps = Apply(Operation.Add, Apply(Operation.Multiply, exact, Real(0.5 / AnyInt)), Real(0.5));
        var lost = Apply(Operation.Multiply, Apply(Operation.Floor, laps), Real(2 * AnyInt));
        return Of(Operation.Subtract, null, AnyInt, exact, lost);
    }
}
