using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>What one compiled method does, read from its instructions (ECMA-335, partition III).</summary>
internal sealed class MethodCode
{
    private static readonly Dictionary<short, OpCode> Instructions =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(instruction => instruction.Value);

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

    private static int OperandLength(OperandType kind, ReadOnlySpan<byte> rest) => kind switch
    {
        OperandType.InlineNone => 0,
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        OperandType.InlineSwitch => 4 + (4 * MemoryMarshal.Read<int>(rest)),
        _ => 4,
    };

    private void Read(MethodBody body)
    {
        hash.Add(string.Join(' ', body.LocalVariables)).Add(string.Join(' ', body.ExceptionHandlingClauses));
        for (ReadOnlySpan<byte> rest = body.GetILAsByteArray(); !rest.IsEmpty;)
        {
            var instruction = Instructions[rest[0] == 0xFE ? (short)(0xFE00 | rest[1]) : rest[0]];
            rest = rest[instruction.Size..];
            var operand = rest[..OperandLength(instruction.OperandType, rest)];
            rest = rest[operand.Length..];
            hash.Add<short>([instruction.Value]);
            switch (instruction.OperandType)
            {
                case OperandType.InlineString:
                    hash.Add(method.Module.ResolveString(MemoryMarshal.Read<int>(operand)));
                    break;
                case OperandType.InlineMethod or OperandType.InlineField or OperandType.InlineType or OperandType.InlineTok:
                    Use(instruction, MemoryMarshal.Read<int>(operand));
                    break;
                case OperandType.InlineSig:
                    Doubt = "calls through a pointer";
                    break;
                default:
                    hash.Add(operand);
                    break;
            }
        }
    }

    private void Use(OpCode instruction, int token)
    {
        var member = method.Module.ResolveMember(
            token, method.DeclaringType?.GetGenericArguments(), method.IsGenericMethod ? method.GetGenericArguments() : null)!;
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
