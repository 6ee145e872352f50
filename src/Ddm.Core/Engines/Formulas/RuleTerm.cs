namespace Ddm.Core;

internal enum Operation
{
    // What a formula reads.
    Constant,
    Setting,
    State,
    Stance,
    Step,
    IsForced,
    Plus,
    Minus,
    Ties,
    Normal,
    Uniform,

    // What it computes. Comparisons give 1 or 0, and Select takes its second operand where its first is not 0.
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Min,
    Max,
    Sign,
    Less,
    AtMost,
    Equal,
    Select,
    Function,
}

/// <summary>One value of a formula, which each agent has. Whole numbers and truth values are doubles too.</summary>
internal sealed class RuleTerm(Operation operation, object? source, RuleTerm[] operands, double most)
{
    public Operation Operation => operation;

    /// <summary>A constant's value, a setting, the number of a draw, or a function of one or two numbers.</summary>
    public object? Source => source;

    public RuleTerm[] Operands => operands;

    /// <summary>The greatest size of a whole number, or NaN for a real one.</summary>
    public double Most => most;

    public bool IsWhole => !double.IsNaN(most);

    /// <summary>NaN unless it is a constant.</summary>
    public double Value => operation == Operation.Constant ? (double)source! : double.NaN;
}
