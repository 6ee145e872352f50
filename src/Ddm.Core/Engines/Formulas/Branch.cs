namespace Ddm.Core;

/// <summary>What a function has come to at one instruction, for the agents who get there.</summary>
/// <param name="taken">Not 0 for those agents, among all who entered the method.</param>
/// <param name="values">The state, the check, and each call's variables and stack: terms, or shared objects.</param>
internal sealed class Branch(RuleTerm taken, List<object?> values)
{
    /// <summary>Stands for objects that differ between agents. They do no harm unless they are used.</summary>
    public static readonly object Unknown = new();

    public RuleTerm Taken { get; set; } = taken;

    public List<object?> Values => values;

    public RuleTerm State
    {
        get => (RuleTerm)values[0]!;
        set => values[0] = value;
    }

    /// <summary>NaN for an agent at whom the function has failed, by asking for the sign of NaN.</summary>
    public RuleTerm Check
    {
        get => (RuleTerm)values[1]!;
        set => values[1] = value;
    }

    /// <summary>The draws so far.</summary>
    public int Normals { get; set; }

    public int Uniforms { get; set; }

    public void Push(object? value) => values.Add(value);

    public object? Pop()
    {
        var value = values[^1];
        values.RemoveAt(values.Count - 1);
        return value == Unknown ? throw new NotSupportedException() : value;
    }

    public RuleTerm PopNumber() => Pop() as RuleTerm ?? throw new NotSupportedException();

    /// <summary>Those of its agents for whom something is not 0, or null if that is nobody.</summary>
    public Branch? Where(RuleTerm truth, RuleTerms terms) =>
        truth.Value == 0
            ? null
            : new(
                Taken.Operation == Operation.Constant ? truth : terms.Select(truth, Taken, terms.Whole(0)),
                [.. values]
            )
            {
                Normals = Normals,
                Uniforms = Uniforms,
            };

    /// <summary>
    /// Two branches that meet. They must have drawn alike, since an agent's draws follow those of the agent before it.
    /// </summary>
    public Branch Join(Branch? other, RuleTerms terms)
    {
        if (other is null)
        {
            return this;
        }

        if ((Normals, Uniforms, values.Count) != (other.Normals, other.Uniforms, other.Values.Count))
        {
            throw new NotSupportedException();
        }

        for (var index = 0; index < values.Count; index++)
        {
            values[index] = (values[index], other.Values[index]) switch
            {
                (RuleTerm own, RuleTerm theirs) => terms.Select(Taken, own, theirs),
                var (own, theirs) => own == theirs ? own : Unknown,
            };
        }

        Taken =
            terms.Not(Taken) == other.Taken || Taken == terms.Not(other.Taken)
                ? terms.Whole(1)
                : terms.Select(Taken, terms.Whole(1), other.Taken);
        return this;
    }
}
