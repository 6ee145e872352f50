using System.Collections.Concurrent;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Moves some agents, in whole vectors. It stops at the first vector in which the rule fails.</summary>
/// <param name="slots">The <see cref="Outputs"/>, then each part of the next state, then the formula's inputs.</param>
/// <param name="cursor">For loops over neighbours.</param>
/// <param name="first">The first agent.</param>
/// <param name="end">The agent after the last.</param>
/// <returns>The first agent of that vector, or −1.</returns>
internal unsafe delegate nint FormulaLoop(nint* slots, TieCursor* cursor, nint first, nint end);

/// <summary>The first slots of a loop: the marks of each stance, and one vector each about a failure.</summary>
internal enum Outputs
{
    Plus,
    Minus,
    Fails,
    Stance,
    Failure,
    Count,
}

/// <summary>
/// Compiles a formula to one loop over vectors of agents. Each operation is the one that the rule has, in its order, so
/// each lane gets the bits of a call. Both ways of a choice are computed, and each agent takes its own.
/// </summary>
internal sealed class FormulaCompiler
{
    private static readonly ConcurrentDictionary<string, FormulaLoop> Known = [];

    private readonly Formula formula;
    private readonly ILGenerator il;
    private readonly Dictionary<RuleTerm, (InputForm Form, LocalBuilder Slot)> inputs = [];
    private readonly Dictionary<RuleTerm, Pace> paces = [];
    private readonly LocalBuilder agent,
        cursor,
        zero,
        one;

    // The variable that has each term so far: as a mask, or as a number.
    private Dictionary<(RuleTerm, bool AsMask), LocalBuilder> held = [];

    private FormulaCompiler(Formula formula, InputForm[] forms, ILGenerator il)
    {
        (this.formula, this.il) = (formula, il);
        il.Emit(OpCodes.Ldarg_1);
        cursor = Keep(typeof(TieCursor*));
        il.Emit(OpCodes.Ldarg_2);
        agent = Keep(typeof(nint));
        (zero, one) = (OfVector("get_Zero"), OfVector("get_One"));
        foreach (var (index, term) in formula.Inputs.Index())
        {
            inputs[term] = (forms[index], Slot((int)Outputs.Count + formula.States.Length + index));
        }
    }

    /// <summary>How often a term has to be computed.</summary>
    private enum Pace
    {
        Once,
        EachAgent,
        EachTie,
    }

    public static FormulaLoop Loop(Formula formula, InputForm[] forms) =>
        Known.GetOrAdd($"{formula.Shape} {string.Join(' ', forms)}", _ =>
        {
            Type[] parameters = [typeof(nint*), typeof(TieCursor*), typeof(nint), typeof(nint)];
            var method = new DynamicMethod("Formula", typeof(nint), parameters, typeof(Formula).Module, true);
            new FormulaCompiler(formula, forms, method.GetILGenerator()).Write();
            return method.CreateDelegate<FormulaLoop>();
        });

    private void Write()
    {
        var outputs = Enumerable.Range(0, (int)Outputs.Count + formula.States.Length).Select(Slot).ToArray();
        foreach (var term in formula.Terms.Where(term => PaceOf(term) == Pace.Once))
        {
            Held(term, term.IsTruth);
        }

        // Stances are marked one round late, when they are ready, so that they do not clog the processor's queues.
        LocalBuilder[] unmarked = [Copy(agent), Copy(zero), Copy(zero)];
        Label top = il.DefineLabel(),
            failed = il.DefineLabel();
        il.MarkLabel(top);

        // All is read before a state is written, which may be in its old place.
        var (states, plus, minus) = (Array.ConvertAll(formula.States, Number), Mask(formula.Plus), Mask(formula.Minus));
        Push(OfLanes(nameof(InputLanes.Lanes), Mask(formula.Fails)));
        il.Emit(OpCodes.Brtrue, failed);
        WriteResults();
        Raise(agent, Vector<double>.Count);
        Push(agent);
        il.Emit(OpCodes.Ldarg_3);
        il.Emit(OpCodes.Blt, top);
        WriteMarks();
        il.Emit(OpCodes.Ldc_I4_M1);
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Ret);

        il.MarkLabel(failed);
        var start = Whole(0, typeof(nint));
        OfLanes(nameof(InputLanes.Store), outputs[(int)Outputs.Fails], start, Number(formula.Fails));
        OfLanes(nameof(InputLanes.Store), outputs[(int)Outputs.Stance], start, Number(formula.Stance));
        OfLanes(nameof(InputLanes.Store), outputs[(int)Outputs.Failure], start, Number(formula.Failure));

        // The lanes that fail may be only padding.
        WriteResults();
        WriteMarks();
        Push(agent);
        il.Emit(OpCodes.Ret);

        void WriteResults()
        {
            foreach (var (index, state) in states.Index())
            {
                OfLanes(nameof(InputLanes.Store), outputs[(int)Outputs.Count + index], agent, state);
            }

            WriteMarks();
            Assign(unmarked, [agent, plus, minus]);
        }

        void WriteMarks()
        {
            OfLanes(nameof(InputLanes.Mark), outputs[(int)Outputs.Plus], unmarked[0], unmarked[1]);
            OfLanes(nameof(InputLanes.Mark), outputs[(int)Outputs.Minus], unmarked[0], unmarked[2]);
        }
    }

    private Pace PaceOf(RuleTerm term)
    {
        if (!paces.TryGetValue(term, out var pace))
        {
            paces[term] = pace = term.Operation switch
            {
                Operation.Carried => Pace.EachTie,
                Operation.Total => Pace.EachAgent,
                _ when term.IsInput => inputs[term].Form switch
                {
                    <= InputForm.Shared => Pace.Once,
                    < InputForm.Speakers => Pace.EachAgent,
                    _ => Pace.EachTie,
                },
                _ => term.Operands.Select(PaceOf).DefaultIfEmpty().Max(),
            };
        }

        return pace;
    }

    private LocalBuilder Number(RuleTerm term) => Held(term, asMask: false);

    private LocalBuilder Mask(RuleTerm term) => Held(term, asMask: true);

    /// <summary>Writes what computes a term, unless that is written already.</summary>
    private LocalBuilder Held(RuleTerm term, bool asMask)
    {
        if (!held.TryGetValue((term, asMask), out var local))
        {
            local =
                asMask == term.IsTruth ? Compute(term)
                : asMask ? OfVector("OnesComplement", OfVector("Equals", Number(term), zero))
                : OfVector("BitwiseAnd", Mask(term), one);
            held[(term, asMask)] = local;
        }

        return local;
    }

    private LocalBuilder Compute(RuleTerm term)
    {
        LocalBuilder Way(RuleTerm way) => Held(way, term.IsTruth);
        LocalBuilder OnNumbers(string name) => OfVector(name, Array.ConvertAll(term.Operands, Number));
        return (term.Operation, term.Operands) switch
        {
            _ when term.IsInput => Read(term),
            (Operation.Constant, _) => term.Value == 0 ? zero : OfVector("get_AllBitsSet"),
            (Operation.Total, _) => WriteLoop((LoopVariable)term.Source!),
            (Operation.Select, [{ IsInput: true } truth, var way, _]) when inputs[truth].Form == InputForm.Always =>
                Way(way),
            (Operation.Select, [var truth, var way, { IsTruth: true, Value: 0 }]) => OfVector(
                "BitwiseAnd",
                Way(way),
                Mask(truth)
            ),
            (Operation.Select, [var truth, { IsTruth: true, Value: 0 }, var way]) => OfVector(
                "AndNot",
                Way(way),
                Mask(truth)
            ),
            (Operation.Select, [var truth, { IsTruth: true, Value: 1 }, { IsTruth: true } way]) => OfVector(
                "BitwiseOr",
                Way(way),
                Mask(truth)
            ),
            (Operation.Select, [var truth, var way, var other]) => OfVector(
                "ConditionalSelect",
                Mask(truth),
                Way(way),
                Way(other)
            ),
            (Operation.Equal, [{ IsTruth: true } denied, { IsTruth: true, Value: 0 }]) => OfVector(
                "OnesComplement",
                Mask(denied)
            ),
            (Operation.Equal, _) => OnNumbers("Equals"),
            (Operation.Less, _) => OnNumbers("LessThan"),
            (Operation.AtMost, _) => OnNumbers("LessThanOrEqual"),
            (Operation.Sqrt, _) => OnNumbers("SquareRoot"),
            (Operation.Negate, [var x]) => OfVector("Xor", Number(x), SignBits()),
            (Operation.Function, _) => ForEachLane((MethodInfo)term.Source!, Array.ConvertAll(term.Operands, Number)),
            _ => OnNumbers(term.Operation.ToString()),
        };
    }

    private LocalBuilder Read(RuleTerm input) =>
        inputs[input] is var (form, slot) && form == InputForm.Always
            ? OfVector("get_AllBitsSet")
            : OfLanes(form.ToString(), slot, form < InputForm.Speakers ? agent : cursor);

    /// <summary>All lanes go through their ties together, each in its own order, until the last has none left.</summary>
    private LocalBuilder WriteLoop(LoopVariable wanted)
    {
        var carried = Array.FindAll(formula.Terms, term =>
            term is { Operation: Operation.Carried, Source: LoopVariable each } && each.Loop == wanted.Loop
        );
        var variables = Array.ConvertAll(carried, term => (LoopVariable)term.Source!);
        HashSet<RuleTerm> seen = [];
        Array.ForEach(variables, variable => Prepare(variable.Next));
        var values = Array.ConvertAll(variables, variable => Copy(Number(variable.First)));
        var (left, tie) = (Copy(Number(wanted.Ties)), Whole(0, typeof(int)));

        // What the body computes is not there if it never runs.
        var outside = new Dictionary<(RuleTerm, bool), LocalBuilder>(held);
        Label top = il.DefineLabel(),
            done = il.DefineLabel();
        il.MarkLabel(top);
        var hasTie = OfVector("LessThan", zero, left);
        Push(OfLanes(nameof(InputLanes.Lanes), hasTie));
        il.Emit(OpCodes.Brfalse, done);
        OfLanes(nameof(InputLanes.Seek), cursor, agent, tie);
        foreach (var (term, value) in carried.Zip(values))
        {
            held[(term, false)] = value;
        }

        var nexts = variables.Zip(values, (each, value) =>
            OfVector("ConditionalSelect", hasTie, Number(each.Next), value)
        );
        Assign([.. values, left], [.. nexts, OfVector("Subtract", left, one)]);
        Raise(tie, 1);
        il.Emit(OpCodes.Br, top);
        il.MarkLabel(done);
        held = outside;
        foreach (var total in formula.Terms.Where(term => term.Operation == Operation.Total))
        {
            if (Array.IndexOf(variables, total.Source) is >= 0 and var index)
            {
                held[(total, false)] = values[index];
            }
        }

        return values[Array.IndexOf(variables, wanted)];

        void Prepare(RuleTerm term)
        {
            if (PaceOf(term) != Pace.EachTie)
            {
                Held(term, term.IsTruth);
            }
            else if (seen.Add(term))
            {
                Array.ForEach(term.Operands, Prepare);
            }
        }
    }

    /// <summary>Functions such as the exponential are the platform's own, and are called for each agent.</summary>
    private LocalBuilder ForEachLane(MethodInfo function, LocalBuilder[] operands)
    {
        var results = Enumerable
            .Range(0, Vector<double>.Count)
            .Select(lane =>
                Call(function, [.. operands.Select(each => OfVector("GetElement", each, Whole(lane, typeof(int))))])
            )
            .ToArray();
        var width = results.Length switch
        {
            2 => typeof(Vector128),
            4 => typeof(Vector256),
            _ => typeof(Vector512),
        };
        return Intrinsic(width, "AsVector", Intrinsic(width, "Create", results));
    }

    private LocalBuilder SignBits()
    {
        il.Emit(OpCodes.Ldc_R8, -0.0);
        return OfVector("Create", Keep(typeof(double)));
    }

    private LocalBuilder OfVector(string name, params LocalBuilder[] operands) =>
        Intrinsic(operands.Length == 0 ? typeof(Vector<double>) : typeof(Vector), name, operands);

    /// <summary>The runtime turns these calls into single instructions, however long the loop.</summary>
    private LocalBuilder Intrinsic(Type owner, string name, params LocalBuilder[] operands)
    {
        var types = Array.ConvertAll(operands, operand => operand.LocalType);
        var found = owner
            .GetMember(name)
            .Cast<MethodInfo>()
            .Where(method => method.GetGenericArguments().Length <= 1)
            .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(typeof(double)) : method)
            .First(method =>
                method.GetParameters().Select(each => each.ParameterType).SequenceEqual(types)
                // Comparisons also come in a form that gives whole numbers.
                && method.ReturnType != typeof(Vector<long>)
            );
        return Call(found, operands);
    }

    private LocalBuilder OfLanes(string name, params LocalBuilder[] operands) =>
        Call(typeof(InputLanes).GetMethod(name)!, operands);

    /// <summary>The variable that has its result, if it has one.</summary>
    private LocalBuilder Call(MethodInfo method, LocalBuilder[] operands)
    {
        Array.ForEach(operands, Push);
        il.Emit(OpCodes.Call, method);
        return method.ReturnType == typeof(void) ? null! : Keep(method.ReturnType);
    }

    private LocalBuilder Slot(int index)
    {
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, index * nint.Size);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Ldind_I);
        return Keep(typeof(nint));
    }

    private LocalBuilder Whole(int value, Type type)
    {
        il.Emit(OpCodes.Ldc_I4, value);
        return Keep(type);
    }

    private void Raise(LocalBuilder counter, int by)
    {
        Push(counter);
        il.Emit(OpCodes.Ldc_I4, by);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, counter);
    }

    private void Assign(LocalBuilder[] variables, LocalBuilder[] values)
    {
        foreach (var (variable, value) in variables.Zip(values))
        {
            Push(value);
            il.Emit(OpCodes.Stloc, variable);
        }
    }

    private LocalBuilder Copy(LocalBuilder local)
    {
        Push(local);
        return Keep(local.LocalType);
    }

    private void Push(LocalBuilder local) => il.Emit(OpCodes.Ldloc, local);

    /// <summary>Takes the value on the stack into a new variable.</summary>
    private LocalBuilder Keep(Type type)
    {
        var local = il.DeclareLocal(type);
        il.Emit(OpCodes.Stloc, local);
        return local;
    }
}
