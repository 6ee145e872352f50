using System.Reflection;
using System.Reflection.Emit;

namespace Ddm.Core;

/// <summary>Which of our members a user's function may call, read from the code and values that it leads to.</summary>
internal sealed class CodeSurvey
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    // Beyond this, a function has led into a large library or table.
    private const int MostVisits = 100_000;

    private readonly HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
    private readonly Queue<object> pending = [];
    private readonly List<MethodBase> calls = [];
    private readonly List<object> held = [];

    public CodeSurvey(object function)
    {
        Reach(function);
        try
        {
            while (seen.Count < MostVisits && pending.TryDequeue(out var next))
            {
                Visit(next);
            }

            IsComplete = pending.Count == 0;
        }
        catch (Exception unreadable) when (unreadable is SystemException or TargetInvocationException)
        {
            IsComplete = false;
        }
    }

    /// <summary>Whether it was read to the end. If not, it may call anything.</summary>
    public bool IsComplete { get; }

    /// <summary>The library's methods that it calls.</summary>
    public IReadOnlyList<MethodBase> Calls => calls;

    /// <summary>The core's objects that it holds.</summary>
    public IReadOnlyList<object> Held => held;

    /// <summary>Whether it reads any of these properties of a type, which may be generic.</summary>
    public bool Reads(Type owner, params string[] properties) =>
        calls.Exists(call =>
            call.DeclaringType?.Name == owner.Name && properties.Any(property => call.Name == "get_" + property)
        );

    private void Reach(object? item)
    {
        if (item is not (null or IConvertible or Pointer or nint or nuint) && seen.Add(item))
        {
            pending.Enqueue(item);
        }
    }

    private void Visit(object item)
    {
        switch (item)
        {
            case Type type when Libraries.IsUsers(type):
                // Anything may call a virtual method, such as that of a lambda.
                Array.ForEach(Array.FindAll(type.GetMethods(Declared), method => method.IsVirtual), Reach);
                Reach(type.BaseType);
                break;
            case MethodBase method when Libraries.IsUsers(method):
                Read(method);
                break;
            case MethodBase method:
                calls.Add(method);
                break;
            case FieldInfo { IsStatic: true } field when Libraries.IsUsers(field):
                Reach(field.GetValue(null));
                break;
            case MemberInfo:
                break;
            case Delegate function:
                Reach(function.Method);
                Reach(function.Target);
                break;
            case Array items:
                foreach (var each in items.GetType().GetElementType()!.IsPrimitive ? Array.Empty<object>() : items)
                {
                    Reach(each);
                }

                break;
            case var ours when ours.GetType().Assembly == typeof(CodeSurvey).Assembly:
                held.Add(ours);
                break;
            default:
                Reach(item.GetType());
                for (var type = item.GetType(); type is not null; type = type.BaseType)
                {
                    Array.ForEach(type.GetFields(Declared), field => Reach(field.GetValue(item)));
                }

                break;
        }
    }

    private void Read(MethodBase method)
    {
        Reach(method.DeclaringType);
        foreach (var instruction in method.GetMethodBody() is { } body ? Instruction.Of(body) : [])
        {
            if (instruction.Code.OperandType is OperandType.InlineMethod or OperandType.InlineField)
            {
                Reach(instruction.Member(method));
            }
        }
    }
}
