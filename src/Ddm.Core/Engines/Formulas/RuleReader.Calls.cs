using System.Reflection;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

// Calls on the agent, on what it hears and on Math become terms. Any other method is read in its turn.
internal sealed partial class RuleReader
{
    public HashSet<AgentSetting> Settings { get; } = [];

    private Branch Call(Branch branch, MethodBase method, bool isVirtual)
    {
        var arguments = method.GetParameters().Length + (method.IsStatic ? 0 : 1);
        var first = branch.Values.Count - arguments;
        var result = (method as MethodInfo)?.ReturnType ?? typeof(void);
        if (!method.GetParameters().All(parameter => IsFollowed(parameter.ParameterType)) || !IsFollowed(result))
        {
            throw new NotSupportedException();
        }

        switch (method.IsStatic ? null : branch.Values[first])
        {
            case null when method.DeclaringType == typeof(Math):
                RuleTerm[] operands = [.. Enumerable.Range(0, arguments).Select(_ => branch.PopNumber()).Reverse()];
                branch.Push(OfMath(branch, (MethodInfo)method, operands));
                return branch;
            case null when method.IsStatic:
            case Address when !(isVirtual && method.IsVirtual):
                return Follow(branch, method, arguments);
            case Part part:
                var argument = arguments > 1 ? branch.Pop() : null;
                branch.Values.RemoveAt(branch.Values.Count - 1);
                return OnPart(branch, part, method.Name, argument);
            case Delegate { HasSingleTarget: true } function
                when method.Name == "Invoke" && (function.Target is null) == function.Method.IsStatic:
                branch.Values[first] = function.Target;
                branch.Values.RemoveRange(first, function.Method.IsStatic ? 1 : 0);
                return Call(branch, function.Method, isVirtual: false);
            case { } receiver when receiver is not ValueType && method.DeclaringType is { IsInterface: false }:
                var type = TypeOf(receiver);
                return Follow(
                    branch,
                    isVirtual && method.IsVirtual ? Override(type, (MethodInfo)method) : method,
                    arguments
                );
            default:
                throw new NotSupportedException();
        }
    }

    /// <summary>The runtime's own choice, which also knows overrides that have another name.</summary>
    private static MethodInfo Override(Type receiver, MethodInfo method)
    {
        Type[] signature = [.. method.GetParameters().Select(parameter => parameter.ParameterType), method.ReturnType];
        var kind = signature.Length switch
        {
            1 => typeof(Func<>),
            2 => typeof(Func<,>),
            3 => typeof(Func<,,>),
            4 => typeof(Func<,,,>),
            _ => throw new NotSupportedException(),
        };
        var sample = RuntimeHelpers.GetUninitializedObject(receiver);
#pragma warning disable CA1816 // No constructor has run, so no finaliser may.
        GC.SuppressFinalize(sample);
#pragma warning restore CA1816
        return method.CreateDelegate(kind.MakeGenericType(signature), sample).Method;
    }

    private Branch OnPart(Branch branch, Part part, string member, object? argument)
    {
        var (normals, uniforms, _) = branch.Draws;
        switch (part.Name, member, argument)
        {
            case ("ties", "MoveNext", _):
                return Loop(branch, part);
            case ("ties", "Dispose", _):
                break;
            case ("me", "set_State", RuleTerm or Compound):
                branch.State = argument;
                break;
            case ("me", "Normal", _):
                branch.Push(terms.Of(Operation.Normal, normals, double.NaN));
                branch.Draws = (normals + 1, uniforms, frames[^1].Site);
                break;
            case ("random", "NextDouble", _):
                branch.Push(terms.Of(Operation.Uniform, uniforms, double.NaN));
                branch.Draws = (normals, uniforms + 1, frames[^1].Site);
                break;
            default:
                branch.Push(OfPart(branch, part, member, argument));
                break;
        }

        return Math.Max(branch.Draws.Normals, branch.Draws.Uniforms) > Formula.MostDraws
            ? throw new Obstacle(Text.Invariant($"more than {Formula.MostDraws} draws of one kind"))
            : branch;
    }

    private object OfPart(Branch branch, Part part, string member, object? argument)
    {
        RuleTerm Truth(Operation operation) => terms.Of(operation, null, 1);
        RuleTerm Real(Operation operation) => terms.Of(operation, null, double.NaN);
        return (part.Name, member, argument) switch
        {
            ("me", "get_State", _) => branch.State,
            ("me", "get_Stance", _) => terms.Sign(Truth(Operation.ShowsPlus), Truth(Operation.ShowsMinus)),
            ("me", "get_Step", _) => terms.Of(Operation.Step, null, Formula.MostSteps),
            ("me", "get_IsForced", _) => terms.Select(
                Truth(Operation.ForcedPlus),
                terms.Whole(1),
                Truth(Operation.ForcedMinus)
            ),
            ("me", "get_Item", AgentSetting setting) => Setting(setting),
            ("me", "get_Random", _) => Part.Random,
            ("heard", "get_Plus", _) or ("heard", "For", RuleTerm { Value: 1 }) => Real(Operation.Plus),
            ("heard", "get_Minus", _) or ("heard", "For", RuleTerm { Value: -1 }) => Real(Operation.Minus),
            ("heard", "get_Weight", _) => Real(Operation.Weight),
            ("heard", "get_Broadcast", _) => Real(Operation.Broadcast),
            ("heard", "get_Count", _) => terms.Of(Operation.Ties, null, HeardCounts.Most),
            ("heard", "GetEnumerator", _) => new Part("ties", typeof(IDisposable)),
            ("ties", "get_Current", _) when part == open => Neighbour(),
            _ => throw new NotSupportedException(),
        };
    }

    private RuleTerm Setting(AgentSetting setting)
    {
        Settings.Add(setting);
        return terms.Of(Operation.Setting, setting, double.NaN);
    }

    private RuleTerm OfMath(Branch branch, MethodInfo method, RuleTerm[] operands)
    {
        switch (method.Name, operands)
        {
            case (nameof(Math.Sign), [var x]):
                var zero = terms.Whole(0);

                // NaN passes no comparison, so it cannot get into `if abs x > limit then sign x`.
                var isNumber =
                    x.IsWhole
                    || (
                        branch.Taken.Operation is Operation.Less or Operation.AtMost
                        && branch.Taken.Operands.Contains(terms.Apply(Operation.Abs, x))
                    );
                branch.Fail(isNumber ? zero : terms.Not(terms.Apply(Operation.Equal, x, x)), Fault.SignOfNaN, terms);
                return terms.Sign(terms.Apply(Operation.Less, zero, x), terms.Apply(Operation.Less, x, zero));
            case (
                nameof(Math.Abs)
                    or nameof(Math.Sqrt)
                    or nameof(Math.Floor)
                    or nameof(Math.Min)
                    or nameof(Math.Max),
                _
            ):
                return terms.Apply(Enum.Parse<Operation>(method.Name), operands);
            case (_, [{ IsWhole: false }] or [{ IsWhole: false }, { IsWhole: false }])
                when method.ReturnType == typeof(double):
                return terms.Of(Operation.Function, method, double.NaN, operands);
            default:
                throw new NotSupportedException();
        }
    }

    /// <summary>Stands for an object that the engine hands to a rule. Only an enumerator's type may be asked for.</summary>
    private sealed class Part(string name, Type? type = null)
    {
        public static readonly Part Me = new("me"),
            Heard = new("heard"),
            Random = new("random");

        public string Name => name;

        public Type? Type => type;
    }
}
