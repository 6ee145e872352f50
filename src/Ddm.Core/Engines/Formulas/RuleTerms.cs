namespace Ddm.Core;

/// <summary>Makes terms, each only once, and works out those that are constant.</summary>
internal sealed unsafe class RuleTerms
{
    // More would leave the cache.
    private const int MostTerms = 512;

    private readonly Dictionary<(Operation, object?, bool IsWhole, RuleTerm?, RuleTerm?, RuleTerm?), RuleTerm> known =
    [];

    public RuleTerm Whole(int value) => Of(Operation.Constant, (double)value, Math.Abs((double)value));

    public RuleTerm Real(double value) => Of(Operation.Constant, value, double.NaN);

    /// <exception cref="NotSupportedException">A whole number might overflow, or the formula is too long.</exception>
    public RuleTerm Of(Operation operation, object? source, double most, params RuleTerm[] operands)
    {
        if (most > int.MaxValue || known.Count > MostTerms)
        {
            throw new NotSupportedException();
        }

        if (operands.Length > 0 && Array.TrueForAll(operands, operand => operand.Operation == Operation.Constant))
        {
            return Of(Operation.Constant, Folded(operation, source, operands), most);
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
        return Of(
            operation,
            null,
            operands: operands,
            most: operation switch
            {
                Operation.Sign or Operation.Less or Operation.AtMost or Operation.Equal => 1,
                Operation.Add or Operation.Subtract => first.Most + last.Most,
                Operation.Multiply => first.Most * last.Most,
                Operation.Divide when first.IsWhole => double.PositiveInfinity,
                _ => Math.Max(first.Most, last.Most),
            }
        );
    }

    public RuleTerm Not(RuleTerm truth) => Apply(Operation.Equal, truth, Whole(0));

    public RuleTerm Select(RuleTerm truth, RuleTerm whenTrue, RuleTerm whenFalse) =>
        whenTrue == whenFalse ? whenTrue
        : truth.Operation == Operation.Constant ? (truth.Value != 0 ? whenTrue : whenFalse)
        : truth is { Operation: Operation.Equal, Operands: [var denied, { Value: 0 }] }
            ? Select(denied, whenFalse, whenTrue)
        : Of(Operation.Select, null, Math.Max(whenTrue.Most, whenFalse.Most), truth, whenTrue, whenFalse);

    private static double Folded(Operation operation, object? source, RuleTerm[] operands)
    {
        var lanes = stackalloc double[4 * TermLanes.Count];
        for (var index = 0; index < operands.Length; index++)
        {
            lanes[index * TermLanes.Count] = operands[index].Value;
        }

        var to = lanes + (3 * TermLanes.Count);
        TermLanes.Compute(operation, source, lanes, lanes + TermLanes.Count, lanes + (2 * TermLanes.Count), to, 1);
        return *to;
    }
}
