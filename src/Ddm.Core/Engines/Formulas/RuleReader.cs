using System.Reflection;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// Reads a rule's compiled code into terms. It follows both branches of each choice, and joins them where they meet. At
/// any instruction that is not listed here, it throws <see cref="NotSupportedException"/>.
/// </summary>
internal sealed partial class RuleReader(RuleTerms terms)
{
    // These end a recursion, a loop of unknown length, and a walk into a large library.
    private const int MostInstructions = 20_000,
        MostDepth = 32;

    private readonly List<Frame> frames = [];
    private int instructions;

    /// <summary>The values that it took for constants.</summary>
    public List<(FieldInfo Field, object? Owner, object? Value)> Fields { get; } = [];

    public StateLayout Layout { get; private set; } = null!;

    /// <summary>The calls within which it is, or has failed.</summary>
    public CodeSite[] Trail => [.. frames.Select(frame => frame.Site)];

    /// <summary>What the function comes to. Its stance is on the stack.</summary>
    public Branch Read(Delegate step)
    {
        var invoke = step.GetType().GetMethod("Invoke")!;
        Layout = StateLayout.Of(invoke.GetParameters()[0].ParameterType.GenericTypeArguments[0]);
        List<object?> values = [StateOf(Operation.State), terms.Whole(0), step, Part.Me, Part.Heard];
        return Call(new(terms.Whole(1), values), invoke, isVirtual: true);
    }

    /// <summary>Reads a method whose arguments are on the stack, and leaves its result there.</summary>
    private Branch Follow(Branch caller, MethodBase method, int arguments)
    {
        if (method.GetMethodBody() is not { } body || frames.Count == MostDepth)
        {
            throw new NotSupportedException();
        }

        var (frame, entered) = (new Frame(method, body, caller.Values.Count, arguments), caller.Taken);
        frames.Add(frame);
        if (body.ExceptionHandlingClauses.Any(clause => clause.Flags != ExceptionHandlingClauseOptions.Finally))
        {
            throw new Obstacle("a `try`");
        }

        caller.Values.AddRange(body.LocalVariables.Select(local => Blank(local.LocalType)));
        caller.Taken = terms.Whole(1);
        var returned = Walk(caller, 0);
        frames.RemoveAt(frames.Count - 1);
        returned.Taken = entered;
        return returned;
    }

    /// <summary>
    /// Reads on from an offset: to the end of the method or of a `finally`, or back to the head of a loop over
    /// neighbours. The branch that is furthest behind goes first, so that the others wait to be joined.
    /// </summary>
    private Branch Walk(Branch start, int offset, int head = -1)
    {
        var frame = frames[^1];
        Dictionary<int, Branch> waiting = new() { [offset] = start };
        Branch? ended = null;
        while (waiting.Count > 0 && waiting.Remove(offset = waiting.Keys.Min(), out var branch))
        {
            var instruction = frame.At = frame.Code[offset];

            // "ldloc.2", "ble.un.s"
            var name = ++instructions > MostInstructions ? throw Obstacle.TooLong() : instruction.Code.Name!.Split('.');
            switch (name)
            {
                case ["ret"] when head >= 0:
                    throw new Obstacle("a loop over neighbours that may end early");
                case ["ret"]:
                    var results = frame.Method is MethodInfo giving && giving.ReturnType != typeof(void) ? 1 : 0;
                    branch.Values.RemoveRange(frame.FirstArgument, branch.Values.Count - frame.FirstArgument - results);
                    ended = ended?.Join(branch, terms) ?? branch;
                    continue;
                case var _ when offset == head || name is ["endfinally"]:
                    ended = ended?.Join(branch, terms) ?? branch;
                    continue;
                case ["switch"]:
                    var chosen = branch.PopNumber();
                    var jumps = MemoryMarshal.Cast<byte, int>(instruction.Operand.Span)[1..];
                    for (var index = 0; index < jumps.Length; index++)
                    {
                        var truth = terms.Apply(Operation.Equal, chosen, terms.Whole(index));
                        branch = Jump(branch, truth, instruction.End + jumps[index]);
                    }

                    break;
                case ["br" or "brtrue" or "brfalse" or "beq" or "bne" or "blt" or "ble" or "bgt" or "bge", ..]:
                    var jumping = Condition(branch, name[0][1..], isUnordered: name.Contains("un"));
                    branch = Jump(branch, jumping, instruction.End + instruction.Number);
                    break;
                case ["leave", ..]:
                    var target = instruction.End + instruction.Number;
                    foreach (var clause in frame.Body.ExceptionHandlingClauses)
                    {
                        bool Guards(int place) =>
                            place >= clause.TryOffset && place - clause.TryOffset < clause.TryLength;
                        branch = Guards(offset) && !Guards(target) ? Walk(branch, clause.HandlerOffset) : branch;
                    }

                    branch = Jump(branch, terms.Whole(1), target);
                    break;
                case ["newobj"]:
                    branch = Construct(branch, (ConstructorInfo)instruction.Member(frame.Method));
                    break;
                case ["call" or "callvirt"]:
                    branch = Call(branch, (MethodBase)instruction.Member(frame.Method), name[0] == "callvirt");
                    break;
                default:
                    Compute(branch, frame, name);
                    break;
            }

            Send(branch, instruction.End);
        }

        return ended ?? throw new NotSupportedException();

        void Send(Branch? branch, int target)
        {
            if (branch is not null)
            {
                waiting[target] = waiting.GetValueOrDefault(target)?.Join(branch, terms) ?? branch;
            }
        }

        // Gives those who stay.
        Branch? Jump(Branch? branch, RuleTerm truth, int target)
        {
            Send(branch?.Where(truth, terms), target);
            return branch?.Where(terms.Not(truth), terms);
        }
    }

    /// <summary>The number in an instruction's name, or else its operand.</summary>
    private static int Number(Instruction instruction, string[] name) =>
        !instruction.Operand.IsEmpty ? instruction.Number
        : name[^1] == "m1" ? -1
        : name[^1][0] - '0';

    /// <summary>An instruction that neither jumps nor calls.</summary>
    private void Compute(Branch branch, Frame frame, string[] name)
    {
        var instruction = frame.At;
        int Variable() => (name[0][2] == 'a' ? frame.FirstArgument : frame.FirstLocal) + Number(instruction, name);
        T Member<T>()
            where T : MemberInfo => (T)instruction.Member(frame.Method);
        switch (name)
        {
            case ["nop" or "tail" or "volatile", ..]:
                return;
            case ["pop"]:
                branch.Values.RemoveAt(branch.Values.Count - 1);
                return;
            case ["starg" or "stloc", ..]:
                branch.Values[Variable()] = Stored(branch.Pop(), frame.TypeOf(Variable()));
                return;
            case ["initobj"]:
                branch.Values[PopAddress(branch)] = Blank(Member<Type>());
                return;
            case ["stfld"]:
                SetField(branch, Member<FieldInfo>());
                return;
        }

        branch.Push(
            name switch
            {
                ["ldarg" or "ldloc", ..] => branch.Values[Variable()],
                ["ldarga" or "ldloca", ..] => new Address(Variable()),
                ["ldobj"] => PopValue(branch),
                ["dup"] => branch.Values[^1],
                ["ldnull"] => null,
                ["ldc", "i4", ..] => terms.Whole(Number(instruction, name)),
                ["ldc", "r8"] => terms.Real(MemoryMarshal.Read<double>(instruction.Operand.Span)),
                ["ldsfld"] => Field(Member<FieldInfo>(), null),
                ["ldfld"] => Field(Member<FieldInfo>(), PopValue(branch) ?? throw new NotSupportedException()),
                ["isinst"] => branch.Pop() is { } value && Member<Type>().IsAssignableFrom(TypeOf(value))
                    ? value
                    : null,

                // A whole number may be held as −0, which adding 0 clears.
                ["conv", "r8"] => branch.PopNumber() is var number && number.IsWhole
                    ? terms.Apply(Operation.Add, number, terms.Real(0))
                    : number,
                ["neg"] => terms.Apply(Operation.Negate, branch.PopNumber()),
                ["add"] => OfTwo(branch, Operation.Add),
                ["add", "ovf"] => OfTwo(branch, Operation.Add, isChecked: true),
                ["sub"] => OfTwo(branch, Operation.Subtract),
                ["mul"] => OfTwo(branch, Operation.Multiply),
                ["div"] => OfTwo(branch, Operation.Divide),
                ["ceq" or "clt" or "cgt", ..] => Condition(branch, name[0][1..], isUnordered: name.Contains("un")),
                _ => throw new NotSupportedException(),
            }
        );
    }

    private RuleTerm OfTwo(Branch branch, Operation operation, bool isChecked = false)
    {
        var (second, first) = (branch.PopNumber(), branch.PopNumber());
        var result = terms.Apply(operation, first, second);
        if (isChecked && result.Most >= RuleTerms.AnyInt)
        {
            var exact = terms.Of(operation, null, double.NaN, first, second);
            branch.Fail(terms.Not(terms.Apply(Operation.Equal, result, exact)), Fault.Overflow, terms);
        }

        return result;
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
        var same = (first, second) switch
        {
            (RuleTerm one, RuleTerm other) => terms.Apply(Operation.Equal, one, other),
            (null, _) or (_, null) => terms.Whole(first == second ? 1 : 0),
            _ => terms.Whole(Shared(first) == Shared(second) ? 1 : 0),
        };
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

    /// <summary>A method that is being read. Its arguments and then its variables lie among a branch's values.</summary>
    private sealed class Frame(MethodBase method, MethodBody body, int firstLocal, int arguments)
    {
        public MethodBase Method => method;

        public MethodBody Body => body;

        public int FirstArgument => firstLocal - arguments;

        public int FirstLocal => firstLocal;

        public Dictionary<int, Instruction> Code { get; } = Instruction.Of(body).ToDictionary(each => each.Offset);

        public Instruction At { get; set; }

        public CodeSite Site => new(method, At.End == 0 ? Code[0] : At);

        public Type? TypeOf(int variable) =>
            variable >= firstLocal
                ? body.LocalVariables[variable - firstLocal].LocalType
                : method.GetParameters().ElementAtOrDefault(^(firstLocal - variable))?.ParameterType;
    }
}
