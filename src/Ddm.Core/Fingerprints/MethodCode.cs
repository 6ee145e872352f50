using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>What one compiled method does, read from its instructions.</summary>
internal sealed class MethodCode
{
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
            switch (instruction.Code.OperandType)
            {
                case OperandType.InlineString:
                    hash.Add(method.Module.ResolveString(instruction.Number));
                    break;
                case OperandType.InlineMethod or OperandType.InlineField or OperandType.InlineType or OperandType.InlineTok:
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

        // C# keeps its lambdas in such fields, and fills them at first use.
        if (member is not FieldInfo { IsStatic: true, DeclaringType.Name: ['<', ..] })
        {
            Uses.Add(member);
            Doubt = instruction == OpCodes.Stsfld ? $"changes {member.Name.Split('@')[0]}" : Doubt;
        }
    }
}
