namespace Ddm.Core;

/// <summary>A record, a tuple, a structure or a closure, whose fields may differ between agents. It never changes.</summary>
internal sealed class Compound(Type type, object?[] fields)
{
    public Type Type => type;

    /// <summary>In the order of <see cref="StateLayout.FieldsOf"/>.</summary>
    public object?[] Fields => fields;
}

/// <summary>What a function has come to at one instruction, for the agents who get there.</summary>
/// <param name="taken">Not 0 for those agents, among all who entered the method.</param>
/// <param name="values">
/// The state, the failure, and each call's variables and stack: terms, compounds, or shared objects.
/// </param>
internal sealed class Branch(RuleTerm taken, List<object?> values)
{
    /// <summary>Stands for objects that differ between agents. They do no harm unless they are used.</summary>
    public static readonly object Unknown = new();

    public RuleTerm Taken { get; set; } = taken;

    public List<object?> Values => values;

    public object State
    {
        get => values[0]!;
        set => values[0] = value;
    }

    /// <summary>The <see cref="Fault"/> at which the function has failed for an agent, or 0.</summary>
    public RuleTerm Failure => (RuleTerm)values[1]!;

    /// <summary>The draws so far, and where the last was made.</summary>
    public (int Normals, int Uniforms, CodeSite? Last) Draws { get; set; }

    /// <summary>One value from two of one shape. It is the very first one, if each of its terms stays.</summary>
    public static object? Zip(object? one, object? other, Func<RuleTerm, RuleTerm, RuleTerm> join)
    {
        switch (one, other)
        {
            case (RuleTerm first, RuleTerm second):
                return join(first, second);
            case (Compound first, Compound second) when first.Type == second.Type:
                object?[] fields = [.. first.Fields.Zip(second.Fields, (a, b) => Zip(a, b, join))];
                return fields.SequenceEqual(first.Fields, ReferenceEqualityComparer.Instance)
                    ? first
                    : new Compound(first.Type, fields);
            default:
                return one == other ? one : Unknown;
        }
    }

    public void Push(object? value) => values.Add(value);

    public object? Pop()
    {
        var value = values[^1];
        values.RemoveAt(values.Count - 1);
        return value == Unknown ? throw new NotSupportedException() : value;
    }

    public RuleTerm PopNumber() => Pop() as RuleTerm ?? throw new NotSupportedException();

    /// <summary>The function throws for some agents, unless it has already.</summary>
    public void Fail(RuleTerm truth, Fault fault, RuleTerms terms) =>
        values[1] = terms.Select(Failure, Failure, terms.Select(truth, terms.Whole((int)fault), terms.Whole(0)));

    public Branch Copy(RuleTerm taken) => new(taken, [.. values]) { Draws = Draws };

    /// <summary>Those of its agents for whom something is not 0, or null if that is nobody.</summary>
    public Branch? Where(RuleTerm truth, RuleTerms terms) =>
        truth.Value == 0
            ? null
            : Copy(Taken.Operation == Operation.Constant ? truth : terms.Select(truth, Taken, terms.Whole(0)));

    /// <summary>An agent's draws follow those of the agent before it, so all must make as many.</summary>
    public void ExpectDrawsOf(Branch other)
    {
        if ((Draws.Normals, Draws.Uniforms) != (other.Draws.Normals, other.Draws.Uniforms))
        {
            var isMore = Draws.Normals + Draws.Uniforms > other.Draws.Normals + other.Draws.Uniforms;
            throw new Obstacle("a draw within an `if` or a loop over neighbours", (isMore ? this : other).Draws.Last);
        }
    }

    /// <summary>Two branches that meet.</summary>
    public Branch Join(Branch? other, RuleTerms terms)
    {
        if (other is null)
        {
            return this;
        }

        ExpectDrawsOf(other);
        for (var index = 0; index < values.Count; index++)
        {
            values[index] = Zip(values[index], other.Values[index], (own, theirs) => terms.Select(Taken, own, theirs));
        }

        Taken =
            terms.Not(Taken) == other.Taken || Taken == terms.Not(other.Taken)
                ? terms.Whole(1)
                : terms.Select(Taken, terms.Whole(1), other.Taken);
        return this;
    }
}

/// <summary>How arithmetic can throw.</summary>
internal enum Fault
{
    SignOfNaN = 1,
    Overflow,
}
