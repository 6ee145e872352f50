using System.Reflection;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// Reads a rule's compiled code into terms. It follows both ways of each branch, and joins them where they meet. At any
/// instruction that is not listed here, or a jump back, it throws <see cref="NotSupportedException"/>.
/// </summary>
internal sealed partial class RuleReader
{
    // These end a recursion, and a walk into a large library.
    private const int MostInstructions = 4000,
        MostDepth = 32;

    private readonly RuleTerms terms = new();
    private int instructions,
        depth;

    /// <summary>The values that it took for constants.</summary>
    public List<(FieldInfo Field, object? Owner, object? Value)> Fields { get; } = [];

    /// <summary>What the function comes to. Its stance is on the stack.</summary>
    public Course Read(Delegate step) =>
        Call(
            new(
                terms.Whole(1),
                [terms.Of(Operation.State, null, double.NaN), terms.Whole(0), step, Part.Me, Part.Heard]
            ),
            step.GetType().GetMethod("Invoke")!,
            isVirtual: true
        );

    /// <summary>Reads a method whose arguments are on the stack, and leaves its result there.</summary>
    private Course Follow(Course caller, MethodInfo method, int arguments)
    {
        if (method.GetMethodBody() is not { ExceptionHandlingClauses.Count: 0 } body || ++depth > MostDepth)
        {
            throw new NotSupportedException();
        }

        var (firstArgument, firstLocal, entered) = (caller.Values.Count - arguments, caller.Values.Count, caller.Taken);
        caller.Values.AddRange(
            body.LocalVariables.Select(local =>
                local.LocalType.IsValueType ? Held(Activator.CreateInstance(local.LocalType)) : null
            )
        );
        caller.Taken = terms.Whole(1);
        Dictionary<int, Course> waiting = [];
        Course? course = caller,
            returned = null;
        foreach (var instruction in Instruction.Of(body))
        {
            course = waiting.Remove(instruction.Offset, out var jumped) ? jumped.Join(course, terms) : course;
            if (course is null)
            {
                continue;
            }

            // "ldloc.2", "ble.un.s"
            var name = ++instructions > MostInstructions ? [] : instruction.Code.Name!.Split('.');
            switch (name)
            {
                case ["ldarg" or "ldloc", ..]:
                    course.Push(
                        course.Values[(name[0] == "ldarg" ? firstArgument : firstLocal) + Number(instruction, name)]
                    );
                    break;
                case ["starg" or "stloc", ..]:
                    var (place, stored) = (Number(instruction, name), course.Pop());
                    var kind =
                        name[0] == "stloc"
                            ? body.LocalVariables[place].LocalType
                            : method
                                .GetParameters()
                                .ElementAtOrDefault(place - (method.IsStatic ? 0 : 1))
                                ?.ParameterType;
                    course.Values[(name[0] == "starg" ? firstArgument : firstLocal) + place] = IsFollowed(kind)
                        ? stored
                        : Course.Unknown;
                    break;
                case ["ret"]:
                    course.Values.RemoveRange(
                        firstArgument,
                        course.Values.Count - firstArgument - (method.ReturnType == typeof(void) ? 0 : 1)
                    );
                    (returned, course) = (returned?.Join(course, terms) ?? course, null);
                    break;
                case ["switch"]:
                    var chosen = course.PopNumber();
                    var jumps = MemoryMarshal.Cast<byte, int>(instruction.Operand.Span)[1..];
                    for (var index = 0; index < jumps.Length; index++)
                    {
                        Jump(terms.Apply(Operation.Equal, chosen, terms.Whole(index)), instruction, jumps[index]);
                    }

                    break;
                case ["br" or "brtrue" or "brfalse" or "beq" or "bne" or "blt" or "ble" or "bgt" or "bge", ..]:
                    Jump(
                        Condition(course, name[0][1..], isUnordered: name.Contains("un")),
                        instruction,
                        instruction.Number
                    );
                    break;
                case ["call" or "callvirt"]:
                    course = Call(
                        course,
                        instruction.Member(method) as MethodInfo ?? throw new NotSupportedException(),
                        name[0] == "callvirt"
                    );
                    break;
                default:
                    Compute(course, instruction, name, method);
                    break;
            }
        }

        depth--;
        (returned ?? throw new NotSupportedException()).Taken = entered;
        return returned;

        void Jump(RuleTerm truth, Instruction from, int distance)
        {
            if (course?.Where(truth, terms) is { } jumping)
            {
                waiting[from.End + distance] =
                    distance < 0
                        ? throw new NotSupportedException()
                        : waiting.GetValueOrDefault(from.End + distance)?.Join(jumping, terms) ?? jumping;
            }

            course = course?.Where(terms.Not(truth), terms);
        }
    }

    /// <summary>Whether terms can stand for a variable of this type. A narrower number would be cut short when stored.</summary>
    private static bool IsFollowed(Type? kind) =>
        kind is { IsValueType: false, IsByRef: false, IsPointer: false }
        || kind == typeof(double)
        || kind == typeof(int)
        || kind == typeof(bool);

    /// <summary>The number in an instruction's name, or else its operand.</summary>
    private static int Number(Instruction instruction, string[] name) =>
        !instruction.Operand.IsEmpty ? instruction.Number
        : name[^1] == "m1" ? -1
        : name[^1][0] - '0';

    /// <summary>An instruction that neither jumps nor calls.</summary>
    private void Compute(Course course, Instruction instruction, string[] name, MethodInfo within)
    {
        switch (name)
        {
            case ["nop" or "tail" or "volatile", ..]:
                return;
            case ["pop"]:
                course.Values.RemoveAt(course.Values.Count - 1);
                return;
        }

        course.Push(
            name switch
            {
                ["dup"] => course.Values[^1],
                ["ldnull"] => null,
                ["ldc", "i4", ..] => terms.Whole(Number(instruction, name)),
                ["ldc", "r8"] => terms.Real(MemoryMarshal.Read<double>(instruction.Operand.Span)),
                ["ldsfld"] => Field((FieldInfo)instruction.Member(within), null),
                ["ldfld"] => Field((FieldInfo)instruction.Member(within), Shared(course.Pop())),
                ["isinst"] => Shared(course.Pop()) is var shared
                && ((Type)instruction.Member(within)).IsInstanceOfType(shared)
                    ? shared
                    : null,

                // A whole number may be held as −0, which adding 0 clears.
                ["conv", "r8"] => course.PopNumber() is var number && number.IsWhole
                    ? terms.Apply(Operation.Add, number, terms.Real(0))
                    : number,
                ["neg"] => terms.Apply(Operation.Negate, course.PopNumber()),
                ["add"] => OfTwo(course, Operation.Add),
                ["sub"] => OfTwo(course, Operation.Subtract),
                ["mul"] => OfTwo(course, Operation.Multiply),
                ["div"] => OfTwo(course, Operation.Divide),
                ["ceq" or "clt" or "cgt", ..] => Condition(course, name[0][1..], isUnordered: name.Contains("un")),
                _ => throw new NotSupportedException(),
            }
        );
    }

    private RuleTerm OfTwo(Course course, Operation operation)
    {
        var second = course.PopNumber();
        return terms.Apply(operation, course.PopNumber(), second);
    }

    /// <summary>Not 0 where a branch is taken, and 1 where a comparison holds.</summary>
    /// <param name="course">It has the operands.</param>
    /// <param name="kind">The instruction's name without its first letter.</param>
    /// <param name="isUnordered">For reals, whether it holds with NaN. For others, whether they count as unsigned.</param>
    private RuleTerm Condition(Course course, string kind, bool isUnordered)
    {
        if (kind == "r")
        {
            return terms.Whole(1);
        }

        var second = course.Pop();
        if (kind is "rtrue" or "rfalse")
        {
            var truth = second as RuleTerm ?? terms.Whole(second is null ? 0 : 1);
            return kind == "rtrue" ? truth : terms.Not(truth);
        }

        var first = course.Pop();
        var same =
            first is RuleTerm one && second is RuleTerm other
                ? terms.Apply(Operation.Equal, one, other)
                : terms.Whole(Shared(first) == Shared(second) ? 1 : 0);
        return (kind, first, second) switch
        {
            ("eq", _, _) => same,
            ("ne", _, _) => terms.Not(same),
            ("gt", _, null or RuleTerm { IsWhole: true, Value: 0 }) when isUnordered => terms.Not(same),
            ("lt" or "le", RuleTerm a, RuleTerm b) => Below(a, b),
            ("gt" or "ge", RuleTerm a, RuleTerm b) => Below(b, a),
            _ => throw new NotSupportedException(),
        };

        RuleTerm Below(RuleTerm low, RuleTerm high) =>
            !isUnordered ? terms.Apply(kind[1] == 't' ? Operation.Less : Operation.AtMost, low, high)
            : low.IsWhole ? throw new NotSupportedException()
            : terms.Not(terms.Apply(kind[1] == 't' ? Operation.AtMost : Operation.Less, high, low));
    }

    private object? Field(FieldInfo field, object? owner)
    {
        var value =
            IsFollowed(field.FieldType) && !field.IsDefined(typeof(ThreadStaticAttribute))
                ? field.GetValue(owner)
                : throw new NotSupportedException();
        Fields.Add((field, owner, value));
        return field.FieldType.IsValueType ? Held(value) : value;
    }

    private object Held(object? value) =>
        value switch
        {
            double real => terms.Real(real),
            int whole => terms.Whole(whole),
            bool truth => terms.Whole(truth ? 1 : 0),
            _ => Course.Unknown,
        };
}
