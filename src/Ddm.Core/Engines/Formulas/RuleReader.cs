using System.Reflection;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// Reads a rule's compiled code into terms. It follows both branches of each choice, and joins them where they meet. At
/// any instruction that is not listed here, or a jump back, it throws <see cref="NotSupportedException"/>.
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
    public Branch Read(Delegate step) =>
        Call(
            new(
                terms.Whole(1),
                [terms.Of(Operation.State, null, double.NaN), terms.Whole(0), step, Part.Me, Part.Heard]
            ),
            step.GetType().GetMethod("Invoke")!,
            isVirtual: true
        );

    /// <summary>Reads a method whose arguments are on the stack, and leaves its result there.</summary>
    private Branch Follow(Branch caller, MethodInfo method, int arguments)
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
        Dictionary<int, Branch> waiting = [];
        Branch? branch = caller,
            returned = null;
        foreach (var instruction in Instruction.Of(body))
        {
            branch = waiting.Remove(instruction.Offset, out var jumped) ? jumped.Join(branch, terms) : branch;
            if (branch is null)
            {
                continue;
            }

            // "ldloc.2", "ble.un.s"
            var name = ++instructions > MostInstructions ? [] : instruction.Code.Name!.Split('.');
            switch (name)
            {
                case ["ldarg" or "ldloc", ..]:
                    branch.Push(
                        branch.Values[(name[0] == "ldarg" ? firstArgument : firstLocal) + Number(instruction, name)]
                    );
                    break;
                case ["starg" or "stloc", ..]:
                    var (place, stored) = (Number(instruction, name), branch.Pop());
                    var kind =
                        name[0] == "stloc"
                            ? body.LocalVariables[place].LocalType
                            : method
                                .GetParameters()
                                .ElementAtOrDefault(place - (method.IsStatic ? 0 : 1))
                                ?.ParameterType;
                    branch.Values[(name[0] == "starg" ? firstArgument : firstLocal) + place] = IsFollowed(kind)
                        ? stored
                        : Branch.Unknown;
                    break;
                case ["ret"]:
                    branch.Values.RemoveRange(
                        firstArgument,
                        branch.Values.Count - firstArgument - (method.ReturnType == typeof(void) ? 0 : 1)
                    );
                    returned = returned?.Join(branch, terms) ?? branch;
                    branch = null;
                    break;
                case ["switch"]:
                    var chosen = branch.PopNumber();
                    var jumps = MemoryMarshal.Cast<byte, int>(instruction.Operand.Span)[1..];
                    for (var index = 0; index < jumps.Length; index++)
                    {
                        Jump(terms.Apply(Operation.Equal, chosen, terms.Whole(index)), instruction, jumps[index]);
                    }

                    break;
                case ["br" or "brtrue" or "brfalse" or "beq" or "bne" or "blt" or "ble" or "bgt" or "bge", ..]:
                    Jump(
                        Condition(branch, name[0][1..], isUnordered: name.Contains("un")),
                        instruction,
                        instruction.Number
                    );
                    break;
                case ["call" or "callvirt"]:
                    branch = Call(
                        branch,
                        instruction.Member(method) as MethodInfo ?? throw new NotSupportedException(),
                        name[0] == "callvirt"
                    );
                    break;
                default:
                    Compute(branch, instruction, name, method);
                    break;
            }
        }

        depth--;
        (returned ?? throw new NotSupportedException()).Taken = entered;
        return returned;

        void Jump(RuleTerm truth, Instruction from, int distance)
        {
            if (branch?.Where(truth, terms) is { } jumping)
            {
                waiting[from.End + distance] =
                    distance < 0
                        ? throw new NotSupportedException()
                        : waiting.GetValueOrDefault(from.End + distance)?.Join(jumping, terms) ?? jumping;
            }

            branch = branch?.Where(terms.Not(truth), terms);
        }
    }

    /// <summary>Whether terms can stand for such a variable. A narrower number would be cut when stored.</summary>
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
    private void Compute(Branch branch, Instruction instruction, string[] name, MethodInfo within)
    {
        switch (name)
        {
            case ["nop" or "tail" or "volatile", ..]:
                return;
            case ["pop"]:
                branch.Values.RemoveAt(branch.Values.Count - 1);
                return;
        }

        branch.Push(
            name switch
            {
                ["dup"] => branch.Values[^1],
                ["ldnull"] => null,
                ["ldc", "i4", ..] => terms.Whole(Number(instruction, name)),
                ["ldc", "r8"] => terms.Real(MemoryMarshal.Read<double>(instruction.Operand.Span)),
                ["ldsfld"] => Field((FieldInfo)instruction.Member(within), null),
                ["ldfld"] => Field((FieldInfo)instruction.Member(within), Shared(branch.Pop())),
                ["isinst"] => Shared(branch.Pop()) is var shared
                && ((Type)instruction.Member(within)).IsInstanceOfType(shared)
                    ? shared
                    : null,

                // A whole number may be held as −0, which adding 0 clears.
                ["conv", "r8"] => branch.PopNumber() is var number && number.IsWhole
                    ? terms.Apply(Operation.Add, number, terms.Real(0))
                    : number,
                ["neg"] => terms.Apply(Operation.Negate, branch.PopNumber()),
                ["add"] => OfTwo(branch, Operation.Add),
                ["sub"] => OfTwo(branch, Operation.Subtract),
                ["mul"] => OfTwo(branch, Operation.Multiply),
                ["div"] => OfTwo(branch, Operation.Divide),
                ["ceq" or "clt" or "cgt", ..] => Condition(branch, name[0][1..], isUnordered: name.Contains("un")),
                _ => throw new NotSupportedException(),
            }
        );
    }

    private RuleTerm OfTwo(Branch branch, Operation operation)
    {
        var second = branch.PopNumber();
        return terms.Apply(operation, branch.PopNumber(), second);
    }

    /// <summary>Not 0 where a jump is taken, and 1 where a comparison holds.</summary>
    /// <param name="branch">It has the operands.</param>
    /// <param name="kind">The instruction's name without its first letter.</param>
    /// <param name="isUnordered">For reals, whether it holds with NaN. For others, whether they are unsigned.</param>
    private RuleTerm Condition(Branch branch, string kind, bool isUnordered)
    {
        if (kind == "r")
        {
            return terms.Whole(1);
        }

        var second = branch.Pop();
        if (kind is "rtrue" or "rfalse")
        {
            var truth = second as RuleTerm ?? terms.Whole(second is null ? 0 : 1);
            return kind == "rtrue" ? truth : terms.Not(truth);
        }

        var first = branch.Pop();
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
            _ => Branch.Unknown,
        };
}
