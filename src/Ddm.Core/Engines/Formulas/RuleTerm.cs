using System.Reflection;

namespace Ddm.Core;

internal enum Operation
{
    // What a formula reads of each agent.
    Constant,
    Setting,
    State,
    ShowsPlus,
    ShowsMinus,
    ForcedPlus,
    ForcedMinus,
    TakesPart,
    Step,
    Plus,
    Minus,
    Weight,
    Broadcast,
    Ties,
    Normal,
    Uniform,

    // What it reads of each neighbour.
    OtherIndex,
    OtherState,
    OtherStance,
    OtherWeight,
    OtherMuted,
    OtherForced,

    // A variable of a loop over neighbours: before one tie, and after the last.
    Carried,
    Total,

    // What it computes. Comparisons give 1 or 0, and Select takes its second operand where its first is not 0.
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Floor,
    Min,
    Max,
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

    /// <summary>
    /// A constant's value, a setting, the number of a draw or of a part of the state, a <see cref="LoopVariable"/>, or
    /// the <see cref="MethodInfo"/> of a function.
    /// </summary>
    public object? Source => source;

    public RuleTerm[] Operands => operands;

    /// <summary>The greatest size of a whole number, or NaN for a real one.</summary>
    public double Most => most;

    public bool IsWhole => !double.IsNaN(most);

    /// <summary>NaN unless it is a constant.</summary>
    public double Value => operation == Operation.Constant ? (double)source! : double.NaN;

    /// <summary>Whether it can only be 0 or 1, so that a mask can stand for it.</summary>
    public bool IsTruth { get; } =
        operation switch
        {
            Operation.Constant => most <= 1 && source is 0.0 or 1.0,
            Operation.Select => operands[1].IsTruth && operands[2].IsTruth,
            _ => operation
                is (>= Operation.ShowsPlus and <= Operation.TakesPart)
                    or (>= Operation.Less and <= Operation.Equal),
        };

    /// <summary>Whether a loop is handed it. Constants are, so that rules which differ in them share a loop.</summary>
    public bool IsInput => operation < Operation.Carried && !(operation == Operation.Constant && IsTruth);
}

/// <summary>A variable that a loop over neighbours changes.</summary>
internal sealed class LoopVariable(int loop, RuleTerm ties, RuleTerm first)
{
    /// <summary>The loop's number within the rule.</summary>
    public int Loop => loop;

    /// <summary>How often the loop goes round: 0 for an agent who does not come to it.</summary>
    public RuleTerm Ties => ties;

    public RuleTerm First => first;

    /// <summary>Its value before one tie.</summary>
    public RuleTerm Carried { get; set; } = null!;

    /// <summary>Its value after that tie.</summary>
    public RuleTerm Next { get; set; } = null!;
}
