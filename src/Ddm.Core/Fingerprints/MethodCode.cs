using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>What one compiled method does, read from its instructions.</summary>
internal sealed class MethodCode
{
    public const string TakesHash = "takes a hash code, which may differ from process to process";

    private static readonly ConditionalWeakTable<MethodBase, MethodCode> Known = [];

    private readonly MethodBase method;
    private readonly Fingerprint hash = new();

    private MethodCode(MethodBase method)
    {
        this.method = method;
        hash.Add(Name(method));
        try
        {
            if (method.GetMethodBody() is { } body)
            {
                Read(body);
            }
            else if (method.IsStatic || !(method.IsAbstract || method.DeclaringType!.IsSubclassOf(typeof(Delegate))))
            {
                Doubt = $"calls {method.Name}, whose code cannot be read";
            }
        }
        catch (SystemException)
        {
            Doubt = $"calls {method.Name}, whose code cannot be read";
        }

        Hash = hash.ToString();
    }

    /// <summary>It holds names in place of tokens, which shift with any edit of the script.</summary>
    public string Hash { get; }

    /// <summary>The methods, fields and types that it names.</summary>
    public List<MemberInfo> Uses { get; } = [];

    /// <summary>The types of the objects that it makes, or that a library hands to it.</summary>
    public List<Type> Makes { get; } = [];

    /// <summary>The types of the objects that it changes.</summary>
    public List<Type> Changes { get; } = [];

    /// <summary>Whether it may turn a value into text, which shows names that are in no instruction.</summary>
    public bool MayShowNames { get; private set; }

    /// <summary>Why its runs cannot be reused, if its own instructions show a reason.</summary>
    public string? Doubt { get; private set; }

    public static MethodCode Of(MethodBase method) => Known.GetValue(method, unknown => new(unknown));

    private static string Name(MemberInfo member) => $"{member.DeclaringType} {member}";

    private void Read(MethodBody body)
    {
        hash.Add(string.Join(' ', body.LocalVariables)).Add(string.Join(' ', body.ExceptionHandlingClauses));
        foreach (var instruction in Instruction.Of(body))
        {
            hash.Add<short>([instruction.Code.Value]);
            if (instruction.Code == OpCodes.Stelem_I4 || instruction.Code == OpCodes.Stelem_R8)
            {
                Changes.Add(instruction.Code == OpCodes.Stelem_I4 ? typeof(int[]) : typeof(double[]));
            }

            switch (instruction.Code.OperandType)
            {
                case OperandType.InlineString:
                    hash.Add(method.Module.ResolveString(instruction.Number));
                    break;
                case OperandType.InlineMethod
                or OperandType.InlineField
                or OperandType.InlineType
                or OperandType.InlineTok:
                    Use(instruction.Code, instruction.Member(method));
                    break;
                case OperandType.InlineSig:
                    Doubt = "calls through a pointer";
                    break;
                default:
                    hash.Add(instruction.Operand.Span);
                    break;
            }
        }
    }

    private void Use(OpCode instruction, MemberInfo member)
    {
        if (member is FieldInfo constants && constants.Attributes.HasFlag(FieldAttributes.HasFieldRVA))
        {
            // The items of a literal array.
            var bytes = new byte[RuntimeHelpers.SizeOf(constants.FieldType.TypeHandle)];
            RuntimeHelpers.InitializeArray(bytes, constants.FieldHandle);
            hash.Add<byte>(bytes);
            return;
        }

        hash.Add(Name(member));

        // C# keeps its lambdas and literals in such fields, and fills them at first use.
        if (
            member is FieldInfo { IsStatic: true }
            && member.DeclaringType?.Name is ['<', '>', ..] or "<PrivateImplementationDetails>"
        )
        {
            return;
        }

        Uses.Add(member);
        if (member is MethodBase called)
        {
            Call(called);
        }
        else if (instruction == OpCodes.Stsfld)
        {
            Doubt = $"changes {member.Name.Split('@')[0]}";
        }
        else if (instruction == OpCodes.Newarr || instruction == OpCodes.Stelem)
        {
            (instruction == OpCodes.Newarr ? Makes : Changes).Add(((Type)member).MakeArrayType());
        }
        else if (
            instruction == OpCodes.Stfld
            && !IsNamed("set_RandomSource")
            && member is { DeclaringType.IsValueType: false, Name: not ['<', '>', ..] }
        )
        {
            Changes.Add(member.DeclaringType);
        }
    }

    private void Call(MethodBase called)
    {
        // Every record has these two methods. They count only where something else calls them.
        if (Libraries.TakesUnsteadyHash(called) && !IsNamed(nameof(GetHashCode)))
        {
            Doubt = TakesHash;
        }

        var isGenerated =
            method.IsDefined(typeof(CompilerGeneratedAttribute)) || method.DeclaringType?.Name is ['<', ..];
        MayShowNames |= Libraries.MayShowNames(called) && !(isGenerated && IsNamed(nameof(ToString)));

        if (Libraries.Changes(called) || Libraries.Draws(called))
        {
            Changes.Add(called.DeclaringType!);
        }

        // A distribution that is given no random numbers shares those of all others.
        if (
            called.IsConstructor
                ? !Libraries.IsMathNets(called) || Libraries.TakesRandom(called)
                : !Libraries.IsUsers(called) && !Libraries.IsMathNets(called)
        )
        {
            Make((called as MethodInfo)?.ReturnType ?? called.DeclaringType!);
        }
        else if (Libraries.IsMathNets(called) && called is MethodInfo { ReturnType.IsArray: true } giving)
        {
            Make(giving.ReturnType);
        }
    }

    private void Make(Type type)
    {
        Makes.Add(type);
        if (type.GetElementType() is { } item)
        {
            Make(item);
        }
    }

    private bool IsNamed(string name) => method.Name.Contains(name, StringComparison.Ordinal);
}
