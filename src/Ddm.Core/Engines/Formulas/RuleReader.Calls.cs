using System.Reflection;

namespace Ddm.Core;

// Calls on the agent, on what it hears and on Math become terms. Any other method is read in its turn.
internal sealed partial class RuleReader
{
    private readonly Dictionary<MethodInfo, Delegate> functions = [];

    public HashSet<AgentSetting> Settings { get; } = [];

    /// <summary>An object of the script's, which is the same for all agents.</summary>
    private static object? Shared(object? value) =>
        value is RuleTerm or Part ? throw new NotSupportedException() : value;

    private Branch Call(Branch branch, MethodInfo method, bool isVirtual)
    {
        var arguments = method.GetParameters().Length + (method.IsStatic ? 0 : 1);
        var first = branch.Values.Count - arguments;
        if (
            !method.GetParameters().All(parameter => IsFollowed(parameter.ParameterType))
            || !(method.ReturnType == typeof(void) || IsFollowed(method.ReturnType))
        )
        {
            throw new NotSupportedException();
        }

        switch (method.IsStatic ? null : branch.Values[first])
        {
            case null when method.DeclaringType == typeof(Math):
                branch.Push(
                    OfMath(
                        branch,
                        method,
                        [.. Enumerable.Range(0, arguments).Select(_ => branch.PopNumber()).Reverse()]
                    )
                );
                return branch;
            case null when method.IsStatic:
                return Follow(branch, method, arguments);
            case Part part:
                var argument = arguments > 1 ? branch.Pop() : null;
                branch.Values.RemoveAt(branch.Values.Count - 1);
                if ((part.Name, method.Name, argument) is ("me", "set_State", RuleTerm state))
                {
                    branch.State = state;
                }
                else
                {
                    branch.Push(OfPart(branch, part, method.Name, argument));
                }

                return branch;
            case Delegate { HasSingleTarget: true } function
                when method.Name == "Invoke" && (function.Target is null) == function.Method.IsStatic:
                branch.Values[first] = function.Target;
                branch.Values.RemoveRange(first, function.Method.IsStatic ? 1 : 0);
                return Call(branch, function.Method, isVirtual: false);
            case { } receiver
                when receiver != Branch.Unknown
                    && receiver is not (RuleTerm or ValueType)
                    && method.DeclaringType is { IsInterface: false }:
                return Follow(branch, isVirtual && method.IsVirtual ? Override(receiver, method) : method, arguments);
            default:
                throw new NotSupportedException();
        }
    }

    /// <summary>The runtime's own choice, which also knows overrides that have another name.</summary>
    private static MethodInfo Override(object receiver, MethodInfo method)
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
        return method.CreateDelegate(kind.MakeGenericType(signature), receiver).Method;
    }

    private object OfPart(Branch branch, Part part, string member, object? argument) =>
        (part.Name, member, argument) switch
        {
            ("me", "get_State", _) => branch.State,
            ("me", "get_Stance", _) => terms.Of(Operation.Stance, null, 1),
            ("me", "get_Step", _) => terms.Of(Operation.Step, null, Formula.MostSteps),
            ("me", "get_IsForced", _) => terms.Of(Operation.IsForced, null, 1),
            ("me", "get_Item", AgentSetting setting) => Setting(setting),
            ("me", "Normal", _) => terms.Of(Operation.Normal, branch.Normals++, double.NaN),
            ("me", "get_Random", _) => Part.Random,
            ("random", "NextDouble", _) => terms.Of(Operation.Uniform, branch.Uniforms++, double.NaN),
            ("heard", "get_Plus", _) => terms.Of(Operation.Plus, null, double.NaN),
            ("heard", "get_Minus", _) => terms.Of(Operation.Minus, null, double.NaN),
            ("heard", "get_Weight", _) => terms.Of(Operation.Ties, null, double.NaN),
            ("heard", "get_Count", _) => terms.Of(Operation.Ties, null, HeardCounts.Most),
            _ => throw new NotSupportedException(),
        };

    private RuleTerm Setting(AgentSetting setting)
    {
        Settings.Add(setting);
        return terms.Of(Operation.Setting, setting, double.NaN);
    }

    private RuleTerm OfMath(Branch branch, MethodInfo method, RuleTerm[] operands)
    {
        switch (method.Name, operands)
        {
            case (nameof(Math.Sign), _):
                var sign = terms.Apply(Operation.Sign, operands);
                branch.Check =
                    branch.Check.Value == 0 ? sign : terms.Of(Operation.Add, null, double.NaN, branch.Check, sign);
                return sign;
            case (nameof(Math.Abs) or nameof(Math.Sqrt) or nameof(Math.Min) or nameof(Math.Max), _):
                return terms.Apply(Enum.Parse<Operation>(method.Name), operands);
            case (_, [{ IsWhole: false }] or [{ IsWhole: false }, { IsWhole: false }])
                when method.ReturnType == typeof(double):
                functions.TryAdd(
                    method,
                    method.CreateDelegate(
                        operands.Length == 1 ? typeof(Func<double, double>) : typeof(Func<double, double, double>)
                    )
                );
                return terms.Of(Operation.Function, functions[method], double.NaN, operands);
            default:
                throw new NotSupportedException();
        }
    }

    /// <summary>Stands for an object that the engine hands to a rule.</summary>
    private sealed record Part(string Name)
    {
        public static readonly Part Me = new("me"),
            Heard = new("heard"),
            Random = new("random");
    }
}
